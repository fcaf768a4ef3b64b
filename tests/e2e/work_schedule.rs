//! Plans written into a model as work schedules.

use std::process::Command;

use serde_json::{Value, json};

use crate::support::{Folder, Ran, finish, root};

const FAMILY: &str = r#"family Fitted "Fitted door" {
  fits IfcDoor
  requirement selfClosing : bool from Pset_DoorCommon.SelfClosing default false
  attribute finish : one of { white, oak } default white
  time step 30 min
  activity make "Making" {
    activity cut "Cutting" { lasts 2 h }
    activity coat "Coating" { lasts 24 h }
    rule cut before coat or cut meets coat
  }
  activity hang "Hanging" { lasts 90 min }
  activity closer "Fitting the closer" when selfClosing { lasts 30 min }
  activity watch { lasts 90 min }
  rule make precedes hang
  rule make precedes hang and not (hang precedes make)
  rule closer finishes hang
  rule hang equals watch and watch equals hang
  article "F-{finish}-{selfClosing}"
}"#;

const PLAN: &str = "plan fitted.family --start 2028-02-28T08:00";

/// With `doors.ifc`, in which the doors are products of the family.
fn configured() -> Folder {
    let folder = Folder::new();
    folder.write("fitted.family", FAMILY);
    succeed(&folder, "configure house.ifc --family fitted.family -o doors.ifc");
    folder
}

fn succeed(folder: &Folder, arguments: &str) -> Ran {
    let ran = folder.run(arguments);
    assert_eq!(ran.status, 0, "{}{}", ran.out, ran.err);
    ran
}

fn inspect(folder: &Folder, model: &str) -> Value {
    let scripts = root().join("tests/python");
    let arguments = [scripts.join("run"), scripts.join("inspect_schedule.py"), folder.path(model)];
    let report = finish(Command::new("bash").args(arguments)).json();
    assert_eq!(report["findings"], json!([]));
    report
}

fn text(folder: &Folder, name: &str) -> String {
    String::from_utf8(folder.read(name)).expect("UTF-8")
}

fn items(list: &Value) -> &[Value] {
    list.as_array().expect("a list")
}

fn outline(parent: &Value, depth: usize) -> Vec<String> {
    let lines = items(&parent["tasks"]).iter().flat_map(|task| {
        assert_eq!(task["adds_up"], true, "{task}");
        let words = [&task["name"]].into_iter().chain(items(&task["time"])).chain(items(&task["successors"]));
        let line = " ".repeat(depth) + &words.filter_map(Value::as_str).collect::<Vec<_>>().join(", ");
        [line].into_iter().chain(outline(task, depth + 1))
    });
    lines.collect()
}

#[test]
fn each_product_gets_its_tasks_and_sequences_and_is_tied_to_its_elements() {
    let folder = configured();
    let doors = succeed(&folder, "configure house.ifc --family fitted.family -o doors.ifc --json").elements();
    let answer = succeed(&folder, &format!("{PLAN} --model doors.ifc -o out.ifc --gantt out.svg --json")).json();
    assert_eq!((&answer["makespan"], &answer["activities"]), (&json!(1650), &answer["plans"][0]["activities"]));
    assert!(answer["notes"].to_string().contains("no sequence leads from watch to hang"), "{answer}");
    assert!(text(&folder, "out.svg").contains("Hanging"));

    let report = inspect(&folder, "out.ifc");
    assert_eq!(report["counts"], json!([13, 13, 7]));
    let [schedule] = items(&report["schedules"]) else { panic!("{report}") };
    assert_eq!(schedule["context"], json!(["IfcProject"]));
    assert_eq!(schedule["time"], json!(["2028-02-28T08:00:00", "2028-02-29T11:30:00", "P1DT3H30M"]));
    for (summary, plan) in items(&schedule["tasks"]).iter().zip(items(&answer["plans"])) {
        let own = doors.iter().filter(|door| door["article"] == summary["name"]);
        let own: Value = own.map(|door| door["global_id"].clone()).collect();
        assert_eq!((&summary["products"], &plan["elements"]), (&own, &own));
    }
    let closing = items(&schedule["tasks"]).iter().find(|it| it["name"] == "F-white-1").expect("a closing door");
    let expected = [
        "Making, 2028-02-28T08:00:00, 2028-02-29T10:00:00, P1DT2H, FINISH_START hang",
        " Cutting, 2028-02-28T08:00:00, 2028-02-28T10:00:00, PT2H, FINISH_START make.coat",
        " Coating, 2028-02-28T10:00:00, 2028-02-29T10:00:00, P1D",
        "Hanging, 2028-02-29T10:00:00, 2028-02-29T11:30:00, PT1H30M, FINISH_FINISH closer, START_START watch",
        "Fitting the closer, 2028-02-29T11:00:00, 2028-02-29T11:30:00, PT30M",
        "watch, 2028-02-29T10:00:00, 2028-02-29T11:30:00, PT1H30M",
    ];
    assert_eq!(outline(closing, 0), expected);

    let (before, after) = (text(&folder, "doors.ifc"), text(&folder, "out.ifc"));
    let (data, end) = before.split_at(before.rfind("ENDSEC;").expect("the end of the data"));
    assert!(after.starts_with(data) && after.ends_with(end));
}

#[test]
fn a_second_run_replaces_the_schedule_of_its_own_family() {
    let folder = configured();
    for files in ["doors.ifc -o a.ifc", "doors.ifc -o b.ifczip", "a.ifc -o c.ifc", "b.ifczip -o d.ifc"] {
        succeed(&folder, &format!("{PLAN} --model {files}"));
    }
    assert!(folder.read("b.ifczip").starts_with(b"PK"));
    assert!(folder.read("c.ifc") == folder.read("a.ifc") && folder.read("d.ifc") == folder.read("a.ifc"));

    folder.write("site.family", "family Site { activity dig { lasts 3 } }");
    let ran = succeed(&folder, "plan site.family --model a.ifc -o e.ifc --start 2028-01-30 --select IfcBuilding");
    assert!(ran.err.contains("taken as days"), "{}", ran.err);
    succeed(
        &folder,
        r#"plan fitted.family --model e.ifc -o f.ifc --start 2029-01-01 --select element.name=="Entrance""#,
    );
    let report = inspect(&folder, "f.ifc");
    let [doors, site] = items(&report["schedules"]) else { panic!("{report}") };
    assert_eq!(doors["tasks"][0]["products"], json!(["3uF0spTa9PD8jbFIgoqfoH"]));
    assert_eq!(doors["tasks"][0]["time"][0], "2029-01-01T00:00:00");
    let tasks = outline(doors, 0).len() + 2;
    assert_eq!((items(&doors["tasks"]).len(), &items(&report["counts"])[..2]), (1, &[json!(tasks), json!(tasks)][..]));
    assert_eq!(outline(&site["tasks"][0], 0), ["dig, 2028-01-30T00:00:00, 2028-02-02T00:00:00, P3D"]);
    let building = succeed(&folder, "elements house.ifc --class IfcBuilding --json").elements();
    assert_eq!(site["tasks"][0]["products"], json!([building[0]["global_id"]]));
}

#[test]
fn what_others_attach_to_a_task_is_never_lost() {
    let folder = configured();
    succeed(&folder, &format!("{PLAN} --model doors.ifc -o a.ifc"));
    let model = text(&folder, "a.ifc");
    let task = model.lines().find(|line| line.contains("'watch'")).and_then(|line| line.split('=').next());
    let added = format!(
        "#900000=IFCCREWRESOURCE('0KkVvJ0zX1qRzN8t3mA5bC',$,'Crew',$,$,$,$,$,$,$,$);\n\
         #900001=IFCRELASSIGNSTOPROCESS('0KkVvJ0zX1qRzN8t3mA5bD',$,$,$,(#900000),$,{},$);\nENDSEC;\nEND-ISO",
        task.expect("the task")
    );
    folder.edit("a.ifc", "ENDSEC;\nEND-ISO", &added);
    succeed(&folder, &format!("{PLAN} --model a.ifc -o b.ifc"));
    assert!(folder.read("b.ifc") == folder.read("a.ifc"));
    folder.edit("fitted.family", "watch", "look");
    let ran = folder.run(&format!("{PLAN} --model a.ifc -o c.ifc"));
    assert!(ran.status == 2 && ran.err.contains("(watch) is no longer planned"), "{}", ran.err);
}

#[test]
fn ifc4x3_is_written_too() {
    let folder = configured();
    let model = "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');
        FILE_SCHEMA(('IFC4X3_ADD2'));ENDSEC;DATA;
        #1=IFCPROJECT('0KkVvJ0zX1qRzN8t3mA5bC',$,'Hut',$,$,$,$,$,$);
        #2=IFCBUILDING('0KkVvJ0zX1qRzN8t3mA5bD',$,'Hut',$,$,$,$,$,$,$,$,$);
        #3=IFCRELAGGREGATES('0KkVvJ0zX1qRzN8t3mA5bE',$,$,$,#1,(#2));
        ENDSEC;END-ISO-10303-21;";
    folder.write("hut.ifc", model);
    succeed(&folder, &format!("{PLAN} finish=oak selfClosing=true --model hut.ifc -o out.ifc --select IfcBuilding"));
    let report = inspect(&folder, "out.ifc");
    assert_eq!(report["counts"], json!([7, 7, 4]));
    assert_eq!(report["schedules"][0]["tasks"][0]["name"], "F-oak-1");
}

#[test]
fn refusals_say_why_and_write_nothing() {
    let folder = configured();
    folder.write("old.ifc", text(&folder, "house.ifc").replace("FILE_SCHEMA(('IFC4'))", "FILE_SCHEMA(('IFC2X3'))"));
    folder.write("ash.family", FAMILY.replace("white", "ash"));
    folder.write("late.family", FAMILY.replace("  article", "  rule \"Within a day\": makespan <= 24 h\n  article"));
    let before = folder.contents();
    let doors = "--model doors.ifc -o out.ifc";
    for (arguments, words) in [
        (format!("{PLAN} finish=oak {doors}"), ["doors.ifc", "has finish = white, not finish = oak"]),
        (format!("{PLAN} --model house.ifc -o out.ifc"), ["house.ifc", "IfcBuilding (see --select)"]),
        (format!("{PLAN} --model house.ifc -o out.ifc --select IfcPile"), ["house.ifc", "names nothing"]),
        (format!("{PLAN} {doors} --select IfcWindow"), ["doors.ifc", "names no element that has a product"]),
        (format!("{PLAN} {doors} --select IfcDor"), ["--select", "IfcDoor"]),
        (format!("{PLAN} --model old.ifc -o out.ifc --select IfcBuilding"), ["old.ifc", "IFC2X3"]),
        (format!("{PLAN} --model doors.ifc -o doors.ifc"), ["doors.ifc", "also an input"]),
        (format!("{PLAN} --model doors.ifc -o fitted.family"), ["fitted.family", "also an input"]),
        (format!("{PLAN} {doors} --gantt doors.ifc"), ["doors.ifc", "also an input"]),
        (format!("plan fitted.family {doors}"), ["--start", "required"]),
        (format!("plan fitted.family {doors} --start 2027-02-29"), ["--start", "not a date"]),
        (format!("plan fitted.family {doors} --start 9999-12-31"), ["--start", "after the year 9999"]),
        (format!("plan ash.family {doors} --start 2027-03-01"), ["no longer offered", "finish"]),
        (format!("plan late.family {doors} --start 2027-03-01"), ["has no plan", "Within a day"]),
    ] {
        let ran = folder.run(&arguments);
        assert!(ran.status == 2 && words.iter().all(|it| ran.err.contains(it)), "{arguments}: {}", ran.err);
    }
    let ran = folder.run("plan late.family --model house.ifc -o out.ifc --start 2027-03-01 --select IfcBuilding");
    assert!(ran.status == 1 && ran.out.contains("Within a day"), "{}{}", ran.out, ran.err);
    assert!(folder.contents() == before);
}
