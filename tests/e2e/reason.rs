//! `options`, `count`, `solve`, `check` and `session`.

use std::io::Write;
use std::process::Stdio;

use serde_json::{Value, json};

use crate::support::{Folder, root};

const SHELF: &str = "family Shelf {
  requirement width : 400..2000 mm
  attribute lit : bool
  working module board {
    instance Oak  { span = 1200 mm, price = 60 EUR }
    instance Pine { span = 800 mm,  price = 25 EUR }
  }
  auxiliary module lamp when lit { instance L1 { price = 9 EUR } }
  rule \"The board must not sag\": width <= board.span
  rule \"A lamp needs room\": lit => width >= 1000 mm
  minimize price
}";

fn shelf() -> Folder {
    let folder = Folder::new();
    folder.write("shelf.family", SHELF);
    folder
}

/// Thirty pigeons in 29 holes, which no SAT solver refutes quickly.
fn hard() -> String {
    let pigeons = (0..30).map(|pigeon| format!("attribute p{pigeon} : 1..29 \n"));
    let apart = (0..30).flat_map(|a| (0..a).map(move |b| format!("rule p{a} != p{b} \n")));
    format!("family Hard {{ {} }}", pigeons.chain(apart).collect::<String>())
}

fn converse(folder: &Folder, family: &str, requests: &[&str]) -> Vec<Value> {
    let mut child = folder
        .command(&format!("session {family}"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("a session");
    child.stdin.take().expect("its input").write_all(requests.join("\r\n").as_bytes()).expect("open input");
    let output = child.wait_with_output().expect("its output");
    assert!(output.status.success());
    serde_json::Deserializer::from_slice(&output.stdout).into_iter().map(|reply| reply.expect("JSON")).collect()
}

#[test]
fn options_count_and_solve_follow_the_choices() {
    let folder = shelf();
    let expected =
        json!({"width": [{"from": 1000, "to": 1200, "step": 1}], "lit": [true], "board": ["Oak"], "lamp": ["L1"]});
    assert_eq!(folder.run("options shelf.family lit=yes --json").json()["domains"], expected);
    assert_eq!(folder.run("count shelf.family").out, format!("{}\n", 801 + 401 + 201));
    assert_eq!(folder.run("count shelf.family lamp=none board=pine").out, "401\n");
    let solved = folder.run("solve shelf.family width=0.7m --best 5 --json").json();
    assert_eq!(solved["values"], json!({"width": 700, "lit": false, "board": "Pine", "lamp": null}));
    assert_eq!(
        json!([solved["optimal"], solved["alternatives"][0]["computed"]["price"], solved["alternatives"][1]]),
        json!([true, 60, null])
    );
}

#[test]
fn choices_without_a_variant_are_explained_and_repaired() {
    let folder = shelf();
    let ran = folder.run("solve shelf.family board=Pine lit=true");
    let expected = "No variant has these choices:\n  Choice: board = Pine\n  Choice: lit = true\n  Rule: The board must not sag\n  \
                    Rule: A lamp needs room\nWithdraw lit = true\n      or board = Pine\n";
    assert_eq!((ran.status, ran.out.as_str()), (1, expected));
    let counted = folder.run("count shelf.family board=Pine lit=true");
    assert_eq!((counted.status, counted.out.as_str()), (1, "0\n"));
    for bad in ["width=5000", "wdth=500", "lit=perhaps", "width"] {
        assert_eq!(folder.run(&format!("options shelf.family {bad}")).status, 2, "{bad}");
    }
}

#[test]
fn check_names_each_finding_with_its_place_and_cause() {
    let folder = shelf();
    let ran = folder.run("check shelf.family");
    assert_eq!(
        (ran.status, ran.out.as_str()),
        (1, "shelf.family:2: width can never be 1201..2000 mm\n  shelf.family:9: The board must not sag\n")
    );
    assert_eq!(folder.run("check door.family").status, 0);
    std::fs::copy(root().join("examples/bicycle/bicycle.family"), folder.path("bicycle.family")).unwrap();
    assert_eq!(folder.run("check bicycle.family --json").json()["findings"][2]["kind"], "stray-cell");
    assert!(folder.run("count bicycle.family").err.contains("warning: bicycle.family:"));
}

#[test]
fn a_session_sets_explains_revises_and_completes() {
    let replies = converse(
        &shelf(),
        "shelf.family",
        &[
            r#"{"op": "set", "name": "board", "value": "Pine"}"#,
            r#"{"op": "set", "name": "lamp", "value": "L1"}"#,
            r#"{"op": "why", "name": "lamp", "value": null}"#,
            r#"{"op": "revise", "name": "width", "value": 1100, "pin": ["board"]}"#,
            r#"{"op": "revise", "name": "width", "value": 1100, "apply": false}"#,
            r#"{"op": "revise", "name": "width", "value": "1.1 m"}"#,
            r#"{"op": "count", "seconds": 60}"#,
            r#"{"op": "complete"}"#,
            r#"{"op": "revise", "name": "board", "later_only": true}"#,
            r#"{"op": "reset"}"#,
        ],
    );
    let changed =
        json!({"width": [{"from": 400, "to": 800, "step": 1}], "lit": [false], "board": ["Pine"], "lamp": [null]});
    assert_eq!(replies[0], json!({"ok": true, "changed": changed}));
    assert_eq!(
        json!([replies[1]["ok"], replies[1]["choices"], replies[1]["rules"][0]["line"]]),
        json!([false, {"board": "Pine"}, 9])
    );
    assert_eq!(json!([replies[2]["standing"], replies[3]["ok"]]), json!(["forced", false]));
    assert_eq!(replies[4], json!({"ok": true, "repairs": [{"board": "Pine"}], "withdrawn": {}, "changed": {}}));
    assert_eq!(json!([replies[5]["withdrawn"], replies[5]["changed"]["board"]]), json!([{"board": "Pine"}, ["Oak"]]));
    assert_eq!(
        json!([replies[6]["count"], replies[7]["computed"]["price"], replies[8]["values"]]),
        json!(["2", 60, ["Oak"]])
    );
    assert_eq!(replies[9]["changed"]["board"], json!(["Oak", "Pine"]));
}

#[test]
fn a_session_outlives_bad_requests() {
    let long = "x".repeat(3 << 20);
    let bad =
        ["nonsense", r#"{"op": "fly"}"#, r#"{"op": "set", "name": "lit"}"#, r#"{"op": "unset", "nme": "lit"}"#, &long];
    let replies = converse(&shelf(), "shelf.family", &[&bad[..], &["", r#"{"op": "options"}"#]].concat());
    assert_eq!(
        replies.iter().map(|reply| reply["reasons"][0].is_string()).collect::<Vec<_>>(),
        [true, true, true, true, true, false]
    );
    assert_eq!(replies[5]["domains"]["lamp"], json!([null, "L1"]));
}

#[test]
fn hard_work_is_cancelled_or_times_out_as_unknown() {
    let folder = Folder::new();
    folder.write("hard.family", hard());
    let replies = converse(
        &folder,
        "hard.family",
        &[r#"{"op": "options"}"#, r#"{"op": "cancel"}"#, r#"{"op": "count", "seconds": 0.1}"#],
    );
    assert_eq!(
        json!([replies[0]["unknown"], replies[1]["ok"], replies[2]]),
        json!([true, true, {"ok": true, "count": null}])
    );
    for command in ["options", "count", "solve"] {
        assert_eq!(folder.run(&format!("{command} hard.family --time-limit 0.1 --json")).json()["unknown"], true);
    }
    assert_eq!(
        folder.run("check hard.family --time-limit 0.1 --json").json(),
        json!({"findings": [], "complete": false})
    );
}
