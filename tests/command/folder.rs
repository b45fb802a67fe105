//! A folder to run the command in.

use std::ffi::OsStr;
use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

pub fn sample() -> Vec<u8> {
    (0..60_000u64)
        .flat_map(|number| format!("{} ", number * number % 99_991).into_bytes())
        .collect()
}

/// A folder that starts with the file `a`.
pub struct Folder(pub tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.put("a", &sample());
        folder
    }

    pub fn path(&self, name: impl AsRef<OsStr>) -> PathBuf {
        self.0.path().join(name.as_ref())
    }

    pub fn put(&self, name: impl AsRef<OsStr>, data: &[u8]) {
        fs::write(self.path(name), data).unwrap();
    }

    pub fn get(&self, name: impl AsRef<OsStr>) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn listing(&self) -> String {
        let mut names: Vec<String> = fs::read_dir(&self.0)
            .unwrap()
            .map(|entry| entry.unwrap().file_name().to_string_lossy().into())
            .collect();
        names.sort();
        names.join(" ")
    }

    /// A shell that runs `script` here, where `$HZ` is the program.
    pub fn shell(&self, script: &str) -> Command {
        let mut command = Command::new("sh");
        command.args(["-c", script]).env("HZ", env!("CARGO_BIN_EXE_huffziv")).current_dir(&self.0);
        command
    }

    pub fn succeeds(&self, script: &str) -> Output {
        let output = self.shell(script).output().unwrap();
        assert!(output.status.success(), "{script}: {}", String::from_utf8_lossy(&output.stderr));
        output
    }

    /// It must fail with one line that starts with `message`, and leave the folder as it was.
    pub fn fails(&self, script: &str, message: &str) {
        let before = self.listing();
        let output = self.shell(script).output().unwrap();
        let errors = String::from_utf8(output.stderr).unwrap();
        assert_eq!(
            (output.status.code(), errors.lines().count()),
            (Some(1), 1),
            "{script}: {errors}"
        );
        assert!(errors.starts_with(&format!("huffziv: {message}")), "{errors}");
        assert_eq!(self.listing(), before);
    }
}
