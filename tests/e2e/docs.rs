//! The commands in the docs and in `--help`, and the shell completions.

use std::process::Command;

use crate::support::{Folder, finish, root};

#[test]
fn the_commands_in_the_docs_do_what_those_say() {
    let scripts = root().join("tests/python");
    let mut runner = Command::new("bash");
    let ran =
        finish(runner.args([scripts.join("run"), scripts.join("run_docs.py")]).arg(env!("CARGO_BIN_EXE_mortise")));
    assert_eq!(ran.status, 0, "{}{}", ran.out, ran.err);
}

#[test]
fn bash_completes_commands_and_options() {
    let folder = Folder::new();
    folder.write("mortise.bash", folder.run("completions bash").out);
    for (line, completed) in [("mortise conf", "configure"), ("mortise configure --dry", "--dry-run")] {
        let ask = format!(
            "source mortise.bash; COMP_WORDS=({line}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
             _mortise mortise \"${{COMP_WORDS[-1]}}\" \"${{COMP_WORDS[-2]}}\"; echo \"${{COMPREPLY[@]}}\""
        );
        assert_eq!(finish(Command::new("bash").args(["-c", &ask]).current_dir(folder.path(""))).out.trim(), completed);
    }
    for shell in ["zsh", "fish", "powershell", "elvish"] {
        assert!(folder.run(&format!("completions {shell}")).out.contains("where-used"), "{shell}");
    }
}

#[test]
fn every_example_of_the_repository_is_embedded() {
    let folder = Folder::new();
    assert_eq!(folder.run("examples all").status, 0);
    let groups = std::fs::read_dir(root().join("examples")).unwrap().flatten();
    let files = groups.flat_map(|group| std::fs::read_dir(group.path())).flatten().flatten();
    let files: Vec<_> = files.filter(|file| file.path().is_file() && file.file_name() != "build.py").collect();
    assert_eq!(files.len(), std::fs::read_dir(folder.path("all")).unwrap().count());
    for file in files {
        assert!(folder.read(&format!("all/{}", file.file_name().display())) == std::fs::read(file.path()).unwrap());
    }
}
