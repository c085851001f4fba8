//! A scratch crate, and Cargo run on it.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

pub const REPOSITORY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

#[derive(Clone, Copy, PartialEq)]
pub enum Profile {
    Debug,
    Release,
}

impl Profile {
    pub fn folder(self) -> &'static str {
        match self {
            Self::Debug => "debug",
            Self::Release => "release",
        }
    }
}

pub struct Cost {
    pub seconds: f64,
    /// The peak resident memory of the largest process.
    pub megabytes: f64,
}

pub struct Project {
    folder: PathBuf,
    target: PathBuf,
    package: &'static str,
}

impl Project {
    /// `dependencies` is the rest of the manifest, with `REPOSITORY` for this repository's path.
    /// Projects with the same `target` share their built dependencies.
    pub fn new(package: &'static str, dependencies: &str, main: &str, target: &str) -> Self {
        let scratch = Path::new(REPOSITORY).join("benches/target/build-cost");
        let project = Self {
            folder: scratch.join(package),
            target: scratch.join(target),
            package,
        };
        let head = format!("[workspace]\n[package]\nname = \"{package}\"\nedition = \"2024\"\n");
        project.write(
            "Cargo.toml",
            &(head + &dependencies.replace("REPOSITORY", REPOSITORY)),
        );
        project.write("src/main.rs", main);
        project.output(Command::new("cargo").arg("fetch"));
        project
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.join(name)
    }

    /// Leaves the file alone if it has these contents, so that Cargo sees no change.
    pub fn write(&self, name: &str, contents: &str) {
        let path = self.path(name);
        if !fs::read(&path).is_ok_and(|old| old == contents.as_bytes()) {
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, contents).unwrap();
        }
    }

    pub fn clean(&self) {
        self.output(Command::new("cargo").arg("clean"));
    }

    pub fn build(&self, profile: Profile) -> Cost {
        let mut time = Command::new("/usr/bin/time");
        time.args([
            "--format=%e %M",
            "--output=cost.txt",
            "cargo",
            "build",
            "--offline",
        ]);
        self.output(time.args(matches!(profile, Profile::Release).then_some("--release")));
        let cost = fs::read_to_string(self.folder.join("cost.txt")).unwrap();
        let (seconds, kibibytes) = cost.trim().split_once(' ').unwrap();
        Cost {
            seconds: seconds.parse().unwrap(),
            megabytes: kibibytes.parse::<f64>().unwrap() * 1024.0 / 1e6,
        }
    }

    pub fn run(&self, profile: Profile, arguments: &[&str]) -> String {
        self.output(Command::new(self.binary(profile)).args(arguments))
    }

    /// The size of the release binary without its symbols.
    pub fn stripped_bytes(&self) -> f64 {
        self.output(
            Command::new("strip")
                .args(["-o", "stripped"])
                .arg(self.binary(Profile::Release)),
        );
        fs::metadata(self.folder.join("stripped")).unwrap().len() as f64
    }

    /// The version of one of its dependencies.
    pub fn version(&self, dependency: &str) -> String {
        let id = self.output(Command::new("cargo").args(["pkgid", dependency]));
        id.trim().rsplit('@').next().unwrap().into()
    }

    fn binary(&self, profile: Profile) -> PathBuf {
        self.target.join(profile.folder()).join(self.package)
    }

    fn output(&self, command: &mut Command) -> String {
        command
            .current_dir(&self.folder)
            .env("CARGO_TARGET_DIR", &self.target);
        let output = command
            .output()
            .unwrap_or_else(|error| panic!("{command:?}: {error}"));
        assert!(
            output.status.success(),
            "{command:?}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8(output.stdout).unwrap()
    }
}
