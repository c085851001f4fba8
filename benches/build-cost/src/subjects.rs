//! One program, written with each library as its documentation suggests.

use crate::project::Project;

/// A program that says of each argument whether it is a line of `words.txt`.
pub struct Subject {
    pub name: &'static str,
    package: &'static str,
    dependencies: &'static str,
    /// The body of the build script's `main`, if there is one.
    build_script: Option<&'static str>,
    /// The body of `fn contains(key: &str) -> bool`. `LITERALS` stands for the words.
    contains: &'static str,
}

const MACRO_DEPENDENCIES: &str = r#"
    [dependencies]
    fst-macros = { path = "REPOSITORY/fst-macros" }
    fst-runtime = { path = "REPOSITORY/fst-runtime" }"#;

pub const BASELINE: Subject = Subject {
    name: "no dictionary",
    package: "baseline",
    dependencies: "",
    build_script: None,
    contains: "key.is_empty()",
};

pub const OURS: Subject = Subject {
    name: "ours, build script",
    package: "with-script",
    dependencies: r#"
        [dependencies]
        fst-runtime = { path = "REPOSITORY/fst-runtime" }
        [build-dependencies]
        fst-build = { path = "REPOSITORY/fst-build" }"#,
    build_script: Some(r#"fst_build::Set::new("WORDS").file("words.txt").compile().unwrap();"#),
    contains: r#"
        mod list { fst_runtime::include_fst!("WORDS"); }
        list::WORDS.contains(key)"#,
};

pub const OURS_MACRO: Subject = Subject {
    name: "ours, macro",
    package: "with-macro",
    dependencies: MACRO_DEPENDENCIES,
    build_script: None,
    contains: r#"
        fst_macros::transducer! { static WORDS: Set = words("words.txt"); }
        WORDS.contains(key)"#,
};

pub const HASHIFY: Subject = Subject {
    name: "hashify",
    package: "with-hashify",
    dependencies: "[dependencies]\nhashify = \"0.3\"",
    build_script: None,
    contains: "hashify::set!(key.as_bytes(), LITERALS)",
};

pub const PHF: Subject = Subject {
    name: "phf",
    package: "with-phf",
    dependencies: "[dependencies]\nphf = \"0.14\"\n[build-dependencies]\nphf_codegen = \"0.14\"",
    build_script: Some(
        r#"
        let words = std::fs::read_to_string("words.txt").unwrap();
        let mut set = phf_codegen::Set::new();
        for word in words.lines() {
            set.entry(word);
        }
        let path = std::env::var("OUT_DIR").unwrap() + "/set.rs";
        std::fs::write(path, set.build().to_string()).unwrap();"#,
    ),
    contains: r#"
        static WORDS: phf::Set<&str> = include!(concat!(env!("OUT_DIR"), "/set.rs"));
        WORDS.contains(key)"#,
};

pub const FST: Subject = Subject {
    name: "fst",
    package: "with-fst",
    dependencies: "[dependencies]\nfst = \"0.4\"\n[build-dependencies]\nfst = \"0.4\"",
    build_script: Some(
        r#"
        let words = std::fs::read_to_string("words.txt").unwrap();
        let mut words: Vec<_> = words.lines().collect();
        words.sort_unstable();
        let set = fst::Set::from_iter(words).unwrap();
        let path = std::env::var("OUT_DIR").unwrap() + "/set.fst";
        std::fs::write(path, set.as_fst().as_bytes()).unwrap();"#,
    ),
    contains: r#"
        let bytes: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/set.fst"));
        fst::Set::new(bytes).unwrap().contains(key)"#,
};

impl Subject {
    /// Writes the crate, or those of its files that `list` changes.
    pub fn project(&self, list: &str) -> Project {
        let mut contains = self.contains.to_owned();
        if contains.contains("LITERALS") {
            let literals: String = list.lines().map(|word| format!("{word:?},")).collect();
            contains = contains.replace("LITERALS", &literals);
        }
        let main = format!(
            r#"fn contains(key: &str) -> bool {{ {contains} }}
            fn main() {{ std::env::args().skip(1).for_each(|key| println!("{{}}", contains(&key))); }}"#
        );
        let project = Project::new(self.package, self.dependencies, &main, "shared-target");
        project.write("words.txt", list);
        if let Some(script) = self.build_script {
            project.write("build.rs", &format!("fn main() {{ {script} }}"));
        }
        project
    }
}
