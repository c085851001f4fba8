// M. F. Porter's suffix-stripping algorithm of 1980, for one word in lower case.

// A y is a consonant at the start and after a vowel. It is written Y until the last step.
let plain_vowel = one_of("aeiou");
let vowel = plain_vowel | "y";
let consonant = byte - vowel;
let mark_y = replace {
    "y" => "Y" after (start | plain_vowel) "yy"*,
    "y" => "Y" after (consonant "y") "yy"*,
};

// Conditions on the stem. Its measure counts the places where a consonant follows a vowel.
let has_vowel = vowel byte*;
let measure_1 = vowel consonant byte*;
let measure_2 = measure_1 measure_1;
let exactly_1 = start consonant* vowel+ consonant+ vowel*;
let ends_short = consonant vowel (consonant - one_of("wxY"));

// Only the longest suffix counts: where its condition fails, it stays and no shorter one is tried.
let strip(suffixes, condition) = replace {
    suffixes after condition before end,
    inputs(suffixes) before end,
};

let plurals = replace { "sses" => "ss" | "ies" => "i" | "ss" | delete("s") before end };

// A + marks where -ed or -ing was, for the repairs that follow.
let participles = replace {
    "eed" => "ee" after measure_1 before end,
    "eed" before end,
    ["ed", "ing"] => "+" after has_vowel before end,
};
let repair = replace {
    "+" => "e" after ["at", "bl", "iz"] before end,
    "bb+" => "b" | "dd+" => "d" | "ff+" => "f" | "gg+" => "g" | "mm+" => "m"
        | "nn+" => "n" | "pp+" => "p" | "rr+" => "r" | "tt+" => "t" before end,
    "+" => "e" after exactly_1 & (start byte* ends_short) before end,
    delete("+") before end,
};
let final_y = strip(one_of("yY") => "i", has_vowel);

let double_suffixes = strip(
    ["ational", "ation", "ator"] => "ate" | "tional" => "tion" | "enci" => "ence" | "anci" => "ance"
        | ["izer", "ization"] => "ize" | "abli" => "able" | ["alli", "alism", "aliti"] => "al"
        | "entli" => "ent" | "eli" => "e" | ["ousli", "ousness"] => "ous"
        | ["iveness", "iviti"] => "ive" | "fulness" => "ful" | "biliti" => "ble",
    measure_1,
);
let derivations = strip(
    ["icate", "iciti", "ical"] => "ic" | "alize" => "al" | delete(["ative", "ful", "ness"]),
    measure_1,
);
let residue = ["al", "ance", "ence", "er", "ic", "able", "ible", "ant", "ement", "ment", "ent",
               "ou", "ism", "ate", "iti", "ous", "ive", "ize"];
let residues = replace {
    delete(residue) after measure_2 before end,
    delete("ion") after measure_2 & (byte* one_of("st")) before end,
    residue before end,
};

let final_e = replace {
    delete("e") after measure_2 | (exactly_1 - (start byte* ends_short)) before end,
};
let final_l = replace { delete("l") after measure_2 & (byte* "l") before end };

/// The stem of an English word in lower case.
pub static STEM: Transducer = (byte - one_of("Y+"))* >> mark_y >> plurals >> participles >> repair
    >> final_y >> double_suffixes >> derivations >> residues >> final_e >> final_l
    >> replace { "Y" => "y" };
