// Between them, the bulk loops have every kind of set of exits and of byte map.
pub static HTML: Transducer = replace { "<" => "&lt;", '"' => "&quot;", "\\" => "\\textbackslash{}", delete("\r") };
pub static QUOTE: Transducer = insert("[") replace { b'\x00'..=b'\x1f' => "^?", '"' => "\\\"" } insert("]");
pub static HIGH: Transducer = replace { b'\x80'..=b'\xff' => "??", "<" => "&lt;" };
pub static SCATTERED: Transducer = replace { one_of("!#%')+-/13\"<") => "<>", b'\xc3' => "" };
pub static SHIFT: Transducer = replace { translate('a'..='z', 'A'..='Z'), "<" => "&lt;" };
pub static MIRROR: Transducer = replace { translate("abcdefghijklmnopqrstuvwxyz", "zyxwvutsrqponmlkjihgfedcba") };
#[fst(strategy = "table")]
pub static NAMES: Transducer = replace { "&lt;" => "<", "&lt" => "<", "&long;" => "a longer text", "é" => "e", "\\\\" => "/" };

// Searches from code and from a table, four lanes, and two passes.
#[fst(strategy = "code")]
pub static CODE: Transducer = HTML;
#[fst(optimize = "size")]
pub static SMALL: Transducer = HIGH;
#[fst(strategy = "code")]
pub static EXITS: Transducer = (one_of("<\"") | delete(byte - one_of("<\"")))*;
pub static VOWELS: Transducer = replace { one_of("aeiou")+ => "_" };
pub static TRIM: Transducer = replace { delete(" "+) before ("<" | end) };

pub static PORTS: Map<u16> = { "http" => 80, "https" => 443, "imap" => 143, "x11" => 6000 };
