// Prepares running text for a search index: private details go, and each word becomes its stem.
pub static INDEX: Transducer = replace {
    regex(r"[\w.+-]+@[\w-]+(\.[\w-]+)+") => "<email>",
    regex(r"(\(\d{3}\) |\d{3}-)?\d{3}-\d{4}") => "<phone>" after !word before !word,
    regex(r"\p{Alphabetic}+('\p{Alphabetic}+)*") >> lowercase* >> porter2,
};

// Snowball's English stemmer, Porter2, for one word in lower case.
let porter2 = irregular || any{0,2} || (prelude >> step1a >> (invariant || steps) >> postlude);

let irregular = "skis" => "ski" | "skies" => "sky" | "dying" => "die" | "lying" => "lie" | "tying" => "tie"
    | "idly" => "idl" | "gently" => "gentl" | "ugly" => "ugli" | "early" => "earli" | "only" => "onli"
    | "singly" => "singl" | ["sky", "news", "howe", "atlas", "cosmos", "bias", "andes"];
let invariant = ["inning", "outing", "canning", "herring", "earring", "proceed", "exceed", "succeed"];

// A y that is a consonant is written Y in between.
let v = one_of("aeiouy");
let c = any - v;
let prelude = replace { delete("'") after start }
    >> replace { "y" => "Y" after (start | one_of("aeiou") | c "y") "yy"* };
let postlude = replace { "Y" => "y" };

// The regions R1 and R2 are left contexts. R1 starts after the first consonant that follows a vowel,
// or else after one of three prefixes.
let prefix = ["gener", "commun", "arsen"];
let steps = (prefix any* >> in_regions(start prefix)) || in_regions(start c* v+ c);
let in_regions(to_r1) = step1b(to_r1) >> step1c >> step2(to_r1 any*) >> step3(to_r1 any*, to_r1 c* v+ c any*)
    >> step4(to_r1 c* v+ c any*) >> step5(to_r1 any*, to_r1 c* v+ c any*);
let ends_in(x) = start any* x;
let ends_short = ends_in(c v (c - one_of("wxY"))) | start v c;

// Where a suffix is kept as it is, that stops a shorter one from being taken.
let step1a = replace { delete(["'", "'s", "'s'"]) before end } >> replace {
    "sses" => "ss" before end,
    ["ied", "ies"] => "i" after any any before end,
    ["ied", "ies"] => "ie" before end,
    ["us", "ss"] before end,
    delete("s") after v any+ before end,
};

// A character that no word has marks where a suffix was.
let mark = "\0";
let double(x) = x delete(x mark);
let step1b(to_r1) = replace {
    ["eed", "eedly"] => "ee" after to_r1 any* before end,
    ["eed", "eedly"] before end,
    ["ed", "edly", "ing", "ingly"] => mark after v any* before end,
} >> replace {
    mark => "e" after ["at", "bl", "iz"],
    double("b") | double("d") | double("f") | double("g") | double("m")
        | double("n") | double("p") | double("r") | double("t"),
    mark => "e" after to_r1 & ends_short,
    delete(mark),
};
let step1c = replace { one_of("yY") => "i" after any c before end };

let suffixes2 = "tional" => "tion" | "enci" => "ence" | "anci" => "ance" | "abli" => "able" | "entli" => "ent"
    | ["izer", "ization"] => "ize" | ["ational", "ation", "ator"] => "ate" | ["alism", "aliti", "alli"] => "al"
    | ["fulness", "fulli"] => "ful" | ["ousli", "ousness"] => "ous" | ["iveness", "iviti"] => "ive"
    | ["biliti", "bli"] => "ble" | "lessli" => "less";
let step2(r1) = replace {
    suffixes2 after r1 before end,
    "ogi" => "og" after r1 & ends_in("l") before end,
    delete("li") after r1 & ends_in(one_of("cdeghkmnrt")) before end,
    inputs(suffixes2) before end,
};

let suffixes3 = "tional" => "tion" | "ational" => "ate" | "alize" => "al" | ["icate", "iciti", "ical"] => "ic"
    | delete(["ful", "ness"]);
let step3(r1, r2) = replace {
    suffixes3 after r1 before end,
    delete("ative") after r2 before end,
    inputs(suffixes3) before end,
};

let suffixes4 = ["al", "ance", "ence", "er", "ic", "able", "ible", "ant", "ement", "ment", "ent", "ism", "ate",
    "iti", "ous", "ive", "ize"];
let step4(r2) = replace {
    delete(suffixes4) after r2 before end,
    delete("ion") after r2 & ends_in(one_of("st")) before end,
    suffixes4 before end,
};

let step5(r1, r2) = replace {
    delete("e") after r2 | (r1 - ends_short) before end,
    delete("l") after r2 & ends_in("l") before end,
};
