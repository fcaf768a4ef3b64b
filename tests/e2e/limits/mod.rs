//! Small inputs that ask for endless time or memory. `docs/limits.md` says what becomes of them.

mod families;
mod imports;
mod models;
mod outputs;
mod schemas;
mod tables;

use std::process::Command;

use crate::support::{Folder, Ran, finish};

/// 2 GB of address space, and a minute of processor time, which is several times what an unoptimised build needs.
/// The stack is that of a main thread on Windows.
const CAPS: &str = "ulimit -v 2000000; ulimit -t 60; ulimit -s 1024; ulimit -c 0";

impl Folder {
    /// A run after a line of shell commands. Each thread takes address space, so their number is fixed.
    fn after(&self, preparation: &str, arguments: &str) -> Command {
        let mut command = Command::new("bash");
        command.args(["-c", &format!("{preparation}; exec \"$@\""), "bash", env!("CARGO_BIN_EXE_mortise")]);
        command.args(arguments.split_whitespace()).current_dir(self.path(""));
        command.envs([("RAYON_NUM_THREADS", "2"), ("MALLOC_ARENA_MAX", "1"), ("MIMALLOC_ARENA_RESERVE", "64MiB")]);
        command
    }

    fn capped(&self, arguments: &str) -> Ran {
        finish(&mut self.after(CAPS, arguments))
    }

    /// The message must name the `file` and have the words of the `cause`.
    #[track_caller]
    fn refuses(&self, arguments: &str, file: &str, cause: &str) {
        let ran = self.capped(arguments);
        let said: String = ran.err.chars().take(600).collect();
        assert!(ran.status == 2 && ran.err.contains(file) && ran.err.contains(cause), "{}: {said}", ran.status);
    }
}

/// `levels` times `wrap` around `core`.
fn nested(core: &str, levels: usize, wrap: impl Fn(&str) -> String) -> String {
    (0..levels).fold(core.to_owned(), |inner, _| wrap(&inner))
}

fn repeated(item: &str, count: usize, between: &str) -> String {
    vec![item; count].join(between)
}

/// What `line` makes of each number from 1 to `count`.
fn numbered(count: usize, line: impl Fn(usize) -> String) -> String {
    (1..=count).map(line).collect()
}

#[test]
fn a_file_past_its_size_is_refused_unread() {
    let folder = Folder::new();
    for (name, mib, arguments, limit) in [
        ("huge.family", 257, "count huge.family", "256 MiB"),
        ("huge.ids", 257, "audit house.ifc --requirements huge.ids", "256 MiB"),
        ("leaves.csv", 257, "count door.family", "256 MiB"),
        ("huge.ifc", 16_385, "elements huge.ifc", "16384 MiB"),
    ] {
        std::fs::File::create(folder.path(name)).unwrap().set_len(mib << 20).unwrap();
        folder.refuses(arguments, name, limit);
    }
    folder.refuses("count /dev/zero", "/dev/zero", "256 MiB");
}

#[test]
fn a_request_that_is_too_long_or_too_deep_is_refused_and_the_session_goes_on() {
    let folder = Folder::new();
    let deep = format!(r#"{{"op": "set", "name": "a", "value": {}}}"#, "[".repeat(100_000));
    let lines = ["x".repeat(2 << 20), deep, r#"{"op": "count", "seconds": 1e999}"#.into(), r#"{"op": "count"}"#.into()];
    folder.write("requests", lines.join("\n"));
    folder.write("a.family", "family A { attribute a : 1..3 }");
    let ran = finish(&mut folder.after(&format!("{CAPS}; exec <requests"), "session a.family"));
    let causes = ["at most 1048576 bytes", "recursion limit", "out of range", r#""count":"3""#];
    assert_eq!(ran.out.lines().zip(causes).filter(|(reply, cause)| reply.contains(cause)).count(), 4, "{}", ran.out);
}
