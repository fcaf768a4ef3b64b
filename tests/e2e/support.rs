//! A scratch folder to run `mortise` in, and IfcOpenShell to judge what it wrote.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

pub(crate) struct Ran {
    pub(crate) status: i32,
    pub(crate) out: String,
    pub(crate) err: String,
}

impl Ran {
    pub(crate) fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {}\n{}", self.out, self.err))
    }

    pub(crate) fn elements(&self) -> Vec<Value> {
        self.json()["elements"].as_array().expect("a list of elements").clone()
    }

    pub(crate) fn element(&self, name: &str) -> Value {
        self.elements().into_iter().find(|element| element["name"] == name).expect("an element of this name")
    }
}

pub(crate) fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// A folder of the real files, or `None` after saying that the test is skipped.
pub(crate) fn corpus(folder: &str) -> Option<PathBuf> {
    variable("MORTISE_CORPUS").map(|corpus| Path::new(&corpus).join(folder))
}

/// An environment variable that a test needs, or `None` after saying that the test is skipped.
pub(crate) fn variable(name: &str) -> Option<std::ffi::OsString> {
    let value = std::env::var_os(name);
    if value.is_none() {
        // The test harness hides what `eprintln!` prints in a test that passes.
        std::io::Write::write_all(&mut std::io::stderr(), format!("skipped: {name} is not set\n").as_bytes())
            .expect("standard error");
    }
    value
}

pub(crate) struct Folder(tempfile::TempDir);

impl Folder {
    /// A folder with the example building and families.
    pub(crate) fn new() -> Self {
        let folder = tempfile::tempdir().expect("a scratch folder");
        mortise_host::Demo::unpack(folder.path()).expect("the examples");
        Self(folder)
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).expect("a scratch file");
    }

    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).expect("a written file")
    }

    /// Replaces text that must be in the file.
    pub(crate) fn edit(&self, name: &str, old: &str, new: &str) {
        let text = String::from_utf8(self.read(name)).expect("UTF-8");
        assert!(text.contains(old), "{name} has no {old}");
        self.write(name, text.replace(old, new));
    }

    /// Every file with its content.
    pub(crate) fn contents(&self) -> std::collections::BTreeMap<PathBuf, Option<Vec<u8>>> {
        let entries = std::fs::read_dir(self.0.path()).expect("the folder").flatten();
        entries.map(|entry| (entry.path(), std::fs::read(entry.path()).ok())).collect()
    }

    /// Arguments are split at spaces.
    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_mortise"));
        command.current_dir(self.0.path()).args(arguments.split_whitespace());
        command
    }

    pub(crate) fn run(&self, arguments: &str) -> Ran {
        finish(&mut self.command(arguments))
    }

    pub(crate) fn inspect(&self, model: &str) -> Value {
        self.python("inspect_ifc.py", model, &[])
    }

    /// The JSON that one of the tests' scripts prints about a file.
    pub(crate) fn python(&self, script: &str, file: &str, more: &[&str]) -> Value {
        let scripts = root().join("tests/python");
        finish(Command::new("bash").args([scripts.join("run"), scripts.join(script), self.path(file)]).args(more))
            .json()
    }
}

pub(crate) fn finish(command: &mut Command) -> Ran {
    let output = command.output().expect("the program starts");
    let text = |bytes| String::from_utf8(bytes).expect("UTF-8");
    Ran { status: output.status.code().expect("no signal"), out: text(output.stdout), err: text(output.stderr) }
}
