//! A full disk, a kill, a closed pipe, and article numbers as file names.

use std::process::Stdio;

use crate::support::{Folder, finish};

const EARLIER: &str = "configure house.ifc --family window.family -o out.ifc --step out.step --store out.db";

/// Each writes a file of more than 4 KiB.
const WRITERS: [&str; 6] = [
    "configure house.ifc --family window.family --set finish=oak --in-place",
    "configure house.ifc --family window.family --set finish=oak -o out.ifc --step out.step --store out.db",
    "publish door.family -o out.step",
    "elements house.ifc --family door.family -o out.xlsx --force",
    "export --store out.db --to ap214 -o parts",
    "store add door.family --store out.db",
];

fn with_earlier_results() -> Folder {
    let folder = Folder::new();
    folder.write("out.xlsx", "an earlier schedule");
    [EARLIER, "export --store out.db --to json -o parts"].iter().for_each(|it| assert_eq!(folder.run(it).status, 0));
    folder
}

#[test]
fn a_disk_that_fills_up_changes_nothing() {
    let folder = with_earlier_results();
    let (before, exported) = (folder.contents(), folder.read("parts/catalogue.json"));
    for arguments in WRITERS {
        // With this signal ignored, writing past the limit fails as on a full disk.
        let ran = finish(&mut folder.after("trap '' XFSZ; ulimit -f 4", arguments));
        assert!(ran.status == 2 && ran.err.starts_with("error: "), "{arguments}: {}", ran.err);
        assert!(folder.contents() == before && folder.read("parts/catalogue.json") == exported, "{arguments}");
    }
}

#[test]
fn a_kill_in_the_middle_of_a_file_leaves_the_earlier_ones_whole() {
    let folder = with_earlier_results();
    let state = || {
        let files = ["house.ifc", "out.ifc", "out.step", "out.xlsx", "parts/catalogue.json", "parts/manifest.json"];
        (
            files.map(|name| folder.read(name)),
            ["families", "runs"].map(|it| folder.run(&format!("store list {it} --store out.db")).out),
        )
    };
    let before = state();
    for arguments in WRITERS {
        let status = folder.after("ulimit -c 0; ulimit -f 4", arguments).output().unwrap().status;
        assert_eq!(status.code(), None, "{arguments} was not killed");
        assert!(state() == before, "{arguments}");
    }
    assert_eq!(folder.run(WRITERS[1]).status, 0);
}

#[test]
fn closed_pipes_stop_no_work() {
    let folder = with_earlier_results();
    let configure = "configure house.ifc --family window.family -o piped.ifc";
    for arguments in
        [configure, "elements house.ifc --json", "schema", "completions zsh", "--help", "store list --store out.db"]
    {
        let writer = std::io::pipe().unwrap().1;
        let mut command = folder.command(arguments);
        assert_eq!(
            command.stdout(writer.try_clone().unwrap()).stderr(writer).status().unwrap().code(),
            Some(0),
            "{arguments}"
        );
    }
    assert!(folder.read("piped.ifc") == folder.read("out.ifc"));
    folder.write("requests", "{\"op\": \"options\"}\n".repeat(3));
    let mut session = folder.after("exec <requests", "session window.family");
    let ran = finish(session.stdout(std::io::pipe().unwrap().1));
    assert_eq!((ran.status, &*ran.err), (0, ""));
}

#[test]
fn a_full_standard_output_is_an_error() {
    let full = Stdio::from(std::fs::File::create("/dev/full").unwrap());
    let ran = finish(Folder::new().command("schema").stdout(full));
    assert!(ran.status == 2 && ran.err.contains("standard output"), "{}", ran.err);
}

#[test]
fn article_numbers_stay_inside_the_folder_of_an_export() {
    let folder = Folder::new();
    let long = "𠮷".repeat(67);
    let articles = ["../../up", "/tmp/root", r"..\\back", "C:drive", "CON", ".hidden", "..", &long];
    for (number, article) in articles.iter().enumerate() {
        folder.write("f.family", format!("family F{number} {{ requirement a : 1..2\narticle \"{article}\" }}"));
        folder.write("orders.csv", "order,a\nO1,1\n");
        let ran = folder.run(&format!("solve f.family --batch orders.csv --store p.db --project p{number}"));
        assert_eq!(ran.status, 0, "{}", ran.err);
    }
    std::fs::create_dir_all(folder.path("a/b")).unwrap();
    let before = folder.contents().len();
    let ran = folder.run("export --store p.db --to ap214 -o a/b/parts");
    assert_eq!(ran.status, 0, "{}", ran.err);
    let entries = |name| std::fs::read_dir(folder.path(name)).unwrap().count();
    assert_eq!(["", "a", "a/b", "a/b/parts"].map(entries), [before, 1, 1, articles.len() + 1]);
}

#[test]
fn no_output_of_an_order_list_replaces_the_store() {
    let folder = with_earlier_results();
    folder.write("orders.csv", "order,width\nO1,900\n");
    folder.refuses("solve window.family --batch orders.csv --store out.db --assembly out.db", "out.db", "two outputs");
}
