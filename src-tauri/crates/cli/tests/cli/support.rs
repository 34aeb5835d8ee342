//! Runs `entente` in a folder of its own.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

pub struct Sandbox(TempDir);

pub struct Run {
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// With the example as the workspace `ws.entente`.
    pub fn with_example(name: &str) -> Self {
        let sandbox = Self::new();
        sandbox.run(&format!("init ws.entente --example {name}"), 0);
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        entente_core::io::files::write_file(&self.path(name), content.as_ref()).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Every file in and below a folder, by its path from there.
    pub fn files(&self, folder: &str) -> BTreeMap<String, Vec<u8>> {
        let mut found = BTreeMap::new();
        for entry in fs::read_dir(self.path(folder)).unwrap().map(Result::unwrap) {
            let name = entry.file_name().into_string().unwrap();
            if entry.path().is_dir() {
                let below = self.files(entry.path().to_str().unwrap()).into_iter();
                found.extend(below.map(|(path, bytes)| (format!("{name}/{path}"), bytes)));
            } else {
                found.insert(name, fs::read(entry.path()).unwrap());
            }
        }
        found
    }

    /// Runs the words of `line`, which must end with this exit status.
    #[track_caller]
    pub fn run(&self, line: &str, status: i32) -> Run {
        self.run_with(line, &[], status)
    }

    /// The same, with further arguments that may have spaces in them.
    #[track_caller]
    pub fn run_with(&self, line: &str, further: &[&str], status: i32) -> Run {
        self.run_in(&[], line, further, status)
    }

    /// The same, with variables in its environment.
    #[track_caller]
    pub fn run_in(
        &self,
        variables: &[(&str, &str)],
        line: &str,
        further: &[&str],
        status: i32,
    ) -> Run {
        let output = Command::new(env!("CARGO_BIN_EXE_entente"))
            .args(line.split_whitespace())
            .args(further)
            .current_dir(self.0.path())
            .env("ENTENTE_AUTHOR", "tester")
            .envs(variables.iter().copied())
            .output()
            .unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|b| String::from_utf8(b).unwrap());
        assert_eq!(output.status.code(), Some(status), "entente {line}\n{stdout}{stderr}");
        Run { stdout, stderr }
    }

    /// Runs it with `--json`; standard output must be one document.
    #[track_caller]
    pub fn json(&self, line: &str, status: i32) -> Value {
        serde_json::from_str(&self.run(&format!("{line} --json"), status).stdout).unwrap()
    }
}

/// The text of a file in `fixtures/`.
pub fn fixture(path: &str) -> String {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../fixtures");
    fs::read_to_string(fixtures.join(path)).unwrap()
}

pub fn hello_wsdl() -> String {
    fixture("examples/hello/HelloService.wsdl")
}

pub fn unzipped(bytes: &[u8]) -> BTreeMap<String, Vec<u8>> {
    let mut zip = zip::ZipArchive::new(std::io::Cursor::new(bytes)).unwrap();
    let count = zip.len();
    let file = |index| {
        let (mut entry, mut bytes) = (zip.by_index(index).unwrap(), Vec::new());
        std::io::copy(&mut entry, &mut bytes).unwrap();
        (entry.name().unwrap().to_string(), bytes)
    };
    (0..count).map(file).collect()
}

/// One key of each object in a list.
#[track_caller]
pub fn each(list: &Value, key: &str) -> Value {
    list.as_array().unwrap().iter().map(|item| item.get(key).unwrap().clone()).collect()
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "`{part}` is not in:\n{text}");
}
