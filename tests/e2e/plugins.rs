//! Plugins that are programs.

use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use crate::back_ends::{Bench, column};
use crate::support::finish;

fn with_plugin(name: &str, script: &str) -> Bench {
    let bench = Bench::sqlite();
    bench.json(&bench.orders("a", [900]));
    bench.folder.write(name, format!("#!/bin/sh\n{script}\n"));
    std::fs::set_permissions(bench.folder.path(name), PermissionsExt::from_mode(0o755)).expect("a program");
    bench
}

fn command(bench: &Bench, arguments: &str) -> Command {
    let mut command = bench.folder.command(arguments);
    let path = format!("{}:{}", bench.folder.path("").display(), std::env::var("PATH").expect("a PATH"));
    command.env("PATH", path).env("MORTISE_STORE", &bench.store);
    command
}

#[test]
fn an_exporter_is_listed_and_receives_the_catalogue() {
    let bench = with_plugin("mortise-export-erp", r#"cat > "$1/got.json"; echo '{"notes": ["sent"]}'"#);
    assert!(column(&finish(&mut command(&bench, "plugins --json")).json(), "name").contains(&"erp".into()));
    let reply = finish(&mut command(&bench, "export --to erp -o out --json")).json();
    assert_eq!([&reply["files"][0], &reply["notes"][0]], ["got.json", "sent"]);
    bench.json("export --to json -o plain");
    assert_eq!(bench.folder.read("out/got.json"), bench.folder.read("plain/catalogue.json"));
}

#[test]
fn a_failing_exporter_is_named_and_leaves_nothing() {
    for (script, seconds, cause) in [
        ("echo half > \"$1/a\"; echo no licence >&2; exit 3", "60", "no licence"),
        ("echo hello", "60", "not the JSON object"),
        ("exec sleep 60", "0.2", "stopped after"),
    ] {
        let bench = with_plugin("mortise-export-erp", script);
        let before = bench.folder.contents();
        let ran = finish(command(&bench, "export --to erp -o out").env("MORTISE_PLUGIN_SECONDS", seconds));
        assert!(ran.status == 2 && ran.err.contains("mortise-export-erp") && ran.err.contains(cause), "{}", ran.err);
        assert!(bench.folder.contents() == before);
    }
}

#[test]
fn a_killed_export_leaves_the_earlier_one_and_does_not_count() {
    let bench = with_plugin("mortise-export-erp", "echo half > \"$1/a\"; kill -9 $PPID");
    bench.json("export --to csv -o out");
    let before = bench.folder.read("out/manifest.json");
    assert_eq!(command(&bench, "export --to erp -o out").status().unwrap().code(), None);
    assert!(bench.folder.read("out/manifest.json") == before && !bench.folder.path("out/a").exists());
    assert_eq!(bench.rows("SELECT format FROM exports"), ["csv"]);
}

#[test]
fn an_importer_gives_families_and_schedules() {
    let script = r#"if grep -q family; then printf '{"family": "family A { attribute a : 1..%s }"}' "$(cat "$1")"
else printf '%s' '{"schedule": "Name,finish\nOffice door,oak\n"}'; fi"#;
    let bench = with_plugin("mortise-import-erp", script);
    bench.folder.write("in.erp", "7");
    assert_eq!(finish(&mut command(&bench, "count in.erp")).out.trim(), "7");
    let ran = finish(&mut command(
        &bench,
        "configure house.ifc --family door.family --requirements in.erp -o out.ifc --json",
    ));
    assert_eq!(ran.element("Office door")["values"]["finish"], "oak");
}
