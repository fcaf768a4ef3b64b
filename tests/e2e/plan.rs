//! `plan`, and parts and plans in a session.

use serde_json::{Value, json};

use crate::support::{Folder, root};

const OFFICE: &str = "type=office storeys=2 width=12 length=15";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write(
        "building.family",
        std::fs::read(root().join("examples/building/building.family")).expect("the example"),
    );
    folder
}

#[test]
fn the_shortest_plan_is_the_same_from_every_form_of_the_family() {
    let folder = folder();
    assert_eq!(folder.run("publish building.family -o building.step").status, 0);
    assert_eq!(folder.run("publish building.step -o printed.family").status, 0);
    assert_eq!(folder.run("publish building.family -o frozen.step --freeze type=office --freeze storeys=2").status, 0);
    for family in ["building.family", "building.step", "printed.family", "frozen.step"] {
        let choices = if family == "frozen.step" { "width=12 length=15" } else { OFFICE };
        let plan = folder.run(&format!("plan {family} {choices} --json")).json();
        assert_eq!([&plan["makespan"], &plan["optimal"]], [&json!(40), &json!(true)], "{family}");
        assert_eq!(plan["capacities"], json!({"workers": 12, "technicians": 4, "cranes": 2}));
        let shell = plan["activities"].as_array().unwrap().iter().find(|it| it["name"] == "shell").unwrap();
        assert_eq!(
            [&shell["start"], &shell["end"], &shell["uses"]],
            [&json!(4), &json!(24), &json!({"workers": 10, "cranes": 1})]
        );
    }
    let lossy = folder.run("publish building.family -o class.step --format ap214");
    assert!((lossy.out + &lossy.err).contains("it is about the times of activities"));
}

#[test]
fn another_objective_comes_first_and_a_missed_deadline_is_explained() {
    let folder = folder();
    let plan =
        folder.run(&format!("plan building.family {OFFICE} --minimize services.insulation.workers --json")).json();
    assert_eq!(plan["values"]["services.insulation.workers"], 4);
    let late = folder.run(&format!("plan building.family {OFFICE} deadline=39"));
    assert!(
        late.status == 1 && late.out.contains("Rule: The building must be finished by the deadline"),
        "{}",
        late.out
    );
    for (arguments, message) in
        [("door.family", "has no activities"), ("building.family --maximize type", "is not a number")]
    {
        let refused = folder.run(&format!("plan {arguments}"));
        assert!(refused.status == 2 && refused.err.contains(message), "{}", refused.err);
    }
}

#[test]
fn the_chart_has_a_bar_for_each_task_and_keeps_text_as_text() {
    let folder = folder();
    folder.edit("building.family", "\"Clearing\"", "\"<b>Clearing & co\"");
    let plan = folder.run(&format!("plan building.family {OFFICE} --gantt plan.svg --json")).json();
    let chart = String::from_utf8(folder.read("plan.svg")).unwrap();
    assert_eq!(chart.matches("</title></path>").count(), plan["activities"].as_array().unwrap().len());
    for shown in ["&lt;b&gt;Clearing &amp; co", "shell: 4 d to 24 d", "Finishing works 2", "in use, of 12"] {
        assert!(chart.contains(shown), "{shown} in {chart}");
    }
}

#[test]
fn a_session_adds_and_removes_pieces_and_plans() {
    let folder = Folder::new();
    folder.write(
        "rack.family",
        "family Rack { part bays : Bay[1..3] \n resource crew : 1
         component Bay { attribute hours : 1..4 h \n activity mount { lasts hours \n uses crew: 1 } } }",
    );
    let requests = [
        json!({"op": "add", "name": "bays"}),
        json!({"op": "set", "name": "bays[2].hours", "value": 3}),
        json!({"op": "plan"}),
        json!({"op": "remove", "name": "bays", "piece": 1}),
        json!({"op": "remove", "name": "bays"}),
    ];
    folder.write("requests", requests.map(|request| format!("{request}\n")).concat());
    let input = std::fs::File::open(folder.path("requests")).unwrap();
    let out = crate::support::finish(folder.command("session rack.family").stdin(input)).out;
    let replies: Vec<Value> = out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!([&replies[0]["changed"]["bays[2]"], &replies[2]["makespan"]], [&json!(["Bay"]), &json!(4)]);
    assert_eq!(replies[3]["choices"], json!({"bays": 1, "bays[1].hours": 3}));
    assert_eq!(replies[4]["reasons"], json!(["`bays` can have no fewer pieces"]));
}
