//! Runs the binary in a scratch folder.

// Each test file uses its own part of this.
#![allow(dead_code)]

pub mod roads;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

pub const BINARY: &str = env!("CARGO_BIN_EXE_hitset");

pub fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures").join(name)
}

pub struct Scratch(tempfile::TempDir);

#[derive(Debug)]
pub struct Outcome {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Outcome {
    pub fn lines(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

impl Scratch {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let scratch = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, content)| scratch.write(name, content));
        scratch
    }

    /// A copy of a folder of fixtures.
    pub fn copy_of(folder: &str) -> Self {
        let scratch = Self::with(&[]);
        for entry in std::fs::read_dir(fixture(folder)).unwrap().map(Result::unwrap) {
            scratch
                .write(entry.file_name().to_str().unwrap(), std::fs::read(entry.path()).unwrap());
        }
        scratch
    }

    /// The site of each decision of `hitset run`, with a dash for none.
    #[track_caller]
    pub fn picks(&self, arguments: &str) -> String {
        let decisions = self.ok(&format!("run {arguments} --format jsonl")).lines();
        let sites: Vec<_> =
            decisions.iter().map(|line| line["site"].as_str().unwrap_or("-")).collect();
        sites.join(" ")
    }

    /// Checks that a command succeeds, and says something on standard error.
    #[track_caller]
    pub fn says(&self, line: &str, words: &str) -> Outcome {
        self.fails(line, 0, words)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// Words are split at spaces outside single quotes, and `@name` is a fixture.
    pub fn command(&self, line: &str) -> Command {
        let words = line.split('\'').enumerate().flat_map(|(i, part)| {
            if i % 2 == 1 { vec![part] } else { part.split_whitespace().collect() }
        });
        let mut command = Command::new(BINARY);
        command.args(words.map(|word| word.strip_prefix('@').map_or(word.into(), fixture)));
        command
            .current_dir(self.0.path())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    pub fn run(&self, line: &str) -> Outcome {
        let output = self.command(line).stdin(Stdio::null()).output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Outcome { status: output.status.code(), out, err }
    }

    #[track_caller]
    pub fn ok(&self, line: &str) -> Outcome {
        let outcome = self.run(line);
        assert_eq!(outcome.status, Some(0), "{line}: {}", outcome.err);
        outcome
    }

    #[track_caller]
    pub fn fails(&self, line: &str, status: i32, cause: &str) -> Outcome {
        let outcome = self.run(line);
        assert!(
            outcome.status == Some(status) && outcome.err.contains(cause),
            "{line}: {outcome:?}"
        );
        outcome
    }
}
