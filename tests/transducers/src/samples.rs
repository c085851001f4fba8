//! The grammars under test, and texts for them. The build script shares this file.

use fastrand::Rng;

pub struct Sample {
    pub name: &'static str,
    pub grammar: &'static str,
    /// What its texts are made of. The earlier a token, the more frequent it is.
    pub tokens: &'static [&'static str],
}

pub const SAMPLES: &[Sample] = &[
    Sample {
        name: "SOUNDEX",
        grammar: r#"
            let run(class) = class delete((class | one_of("HW"))*);
            let upper = (translate('a'..='z', 'A'..='Z') | 'A'..='Z')*;
            let squeeze = replace { run(one_of("BFPV")), run(one_of("CGJKQSXZ")), run(one_of("DT")),
                                    run("L"), run(one_of("MN")), run("R") };
            let digit = one_of("BFPV") => "1" | one_of("CGJKQSXZ") => "2" | one_of("DT") => "3"
                      | "L" => "4" | one_of("MN") => "5" | "R" => "6" | delete(one_of("AEIOUYHW"));
            upper >> squeeze >> any digit* insert("000") >> any{4} delete(any*)"#,
        tokens: &[
            "a", "h", "b", "n\nM", "r", "W", "ck", "t\r\nP", "l", "f", "e\nAsh",
        ],
    },
    Sample {
        name: "TAGS",
        grammar: r#"replace {
            "<comment" => "<C", "</comment>" => "</C>", "<com" => "", "\n    " => "\n", "&" => "&amp;",
            "<glob/>" => "a text too long for one store, which goes into a constant of its own",
        }"#,
        tokens: &[
            "\n    <comment lang=\"de\">some words, and enough of them for a vector</comment>",
            "<comment>é</comment>",
            "x",
            "<glob/>",
            "&",
            "<",
            "</comm",
            "<come",
            "\r\n  ",
            "\r",
        ],
    },
    Sample {
        name: "SPELL",
        grammar: r#"(translate("аб", "ab") | "щ" => "shch" | "e" => "ээ" | delete("ь") | (any - one_of("абщeь!")))*"#,
        tokens: &[
            "а",
            "щ",
            "б",
            "e",
            " ",
            "ь",
            "я",
            "\n",
            "語",
            "\r\n",
            "plain text, which is copied as it is",
        ],
    },
    Sample {
        name: "UNCOMMENT",
        grammar: r##"((byte - "#") | delete("#" (byte - "\n")*) "\n")* delete(("#" (byte - "\n")*)?)"##,
        tokens: &[
            "a line with a few words in it, and then some more ",
            "# remark, ",
            "\n",
            "\r\n",
        ],
    },
    Sample {
        name: "THOUSANDS",
        grammar: r#"let d = '0'..='9'; replace { d insert(",") before (d{3})+ ((any - d) | end) }"#,
        tokens: &[
            "1",
            "23",
            " words between the numbers, ",
            "4567",
            "\n",
            "é",
            "\r\n",
        ],
    },
    Sample {
        name: "MASK",
        grammar: r#"(('a'..='z' | " ") => "*" | '0'..='9' | one_of("\r\n"))*"#,
        tokens: &[
            "a text of more than one vector is hidden",
            "12",
            "x",
            "\n",
            "\r\n",
        ],
    },
    Sample {
        name: "SIGNED",
        grammar: r#"let d = '0'..='9'; ((insert("+") d+ delete("p") | insert("-") d+ delete("m")) "\n"?)*"#,
        tokens: &["1p", "23m", "456", "7p\n"],
    },
    Sample {
        name: "ESCAPE",
        grammar: r#"replace { translate('a'..='z', 'A'..='Z'), "<" => "&lt;", delete("\t"), "é" => "an e with an accent" }"#,
        tokens: &[
            "words, and enough of them to fill more than two vectors of 32 bytes. ",
            "<",
            "é",
            "\n",
            "\t<<",
            "è",
            "\r\n",
        ],
    },
    Sample {
        name: "CASCADE",
        grammar: r#"replace { "ab" => "c" } >> replace { delete(" "+) before end } >> (one_of("ac \n") | "d" => "dd")*"#,
        tokens: &["ab", "c", " ", "d", "a", "\n"],
    },
];

impl Sample {
    /// A text of at least `len` bytes.
    pub fn text(&self, random: &mut Rng, len: usize) -> Vec<u8> {
        let mut text = Vec::new();
        while text.len() < len {
            let rank = random.f64().powi(3) * self.tokens.len() as f64;
            text.extend_from_slice(self.tokens[rank as usize].as_bytes());
        }
        text
    }
}
