//! The slips of newcomers get a hint or a note.

use crate::support::Folder;

#[track_caller]
fn says(folder: &Folder, arguments: &str, status: i32, words: &str) {
    let ran = folder.run(arguments);
    assert!(
        ran.status == status && (ran.out.clone() + &ran.err).contains(words),
        "{arguments}: {}{}",
        ran.out,
        ran.err
    );
}

#[test]
fn files_and_names() {
    let folder = Folder::new();
    folder.write("office.txt", "requirements \"Office\" { list \"All\" for IfcWindow { finish = oak } }");
    says(&folder, "configure house.ifc --family window.family --requirements office.txt --dry-run", 0, "-oak");
    says(&folder, "count door", 2, "did you mean `door.family`?");
    says(&folder, "count *.family", 2, "name each file on its own");
    says(&folder, "count window.family colour=oak", 2, "it has width, height");
    says(&folder, "publish door.family -o out/door.step", 2, "its folder does not exist");
    says(&folder, "configure house.ifc --family window.family -o out.xlsx", 2, "--report");
}

#[test]
fn the_language() {
    let folder = Folder::new();
    for (line, hint) in [
        ("module leaf { instance A }", "`working module`"),
        ("# a remark", "`//`"),
        ("attribute a : bool\nrule a then a", "`a => b`"),
        ("let u = 1,4", "`1.4`"),
        ("attribute w : 600-1200 mm", "`600..1200 mm`"),
        ("fits IfcDor", "IfcDoor"),
    ] {
        folder.write("f.family", format!("family F {{\n{line}\n}}"));
        says(&folder, "check f.family", 2, hint);
        says(&folder, "publish f.family -o f.step", 2, hint);
    }
}

#[test]
fn a_width_that_is_not_read_from_the_element() {
    let folder = Folder::new();
    folder.write("f.family", "family F { fits IfcDoor\nrequirement width : 600..2000 mm }");
    says(&folder, "configure house.ifc --family f.family --dry-run", 0, "chooses its width");
    assert!(
        !folder
            .run("configure house.ifc --family f.family --dry-run --set width=900")
            .err
            .contains("chooses its width")
    );
}

#[test]
fn the_life_of_a_store() {
    let (folder, family) = (Folder::new(), "--family window.family --store p.db");
    says(&folder, &format!("configure house.ifc {family} -o first.ifc"), 0, "Wrote first.ifc.");
    says(&folder, "export --store p.db --to csv -o erp --state released", 0, "no such variant is released");
    says(&folder, "export --store p.db --to csv -o erp --changed", 0, "in place of the earlier export");
    says(&folder, "store obsolete --run 1 --store p.db", 0, "obsolete");
    says(&folder, &format!("configure first.ifc {family} -o second.ifc"), 1, "project house has elements of it");
    says(&folder, &format!("configure first.ifc {family} -o second.ifc"), 1, "is obsolete");
}

#[test]
fn a_family_does_not_differ_from_what_was_published_of_it() {
    let folder = Folder::new();
    folder.write(
        "f.family",
        "family F { attribute a : 1..3\nlet cost = a * 2\nprivate cost\nrule cost < 5\narticle \"{a}\" }",
    );
    assert_eq!(folder.run("publish f.family -o f.step").status, 0);
    assert_eq!(folder.run("check f.family --against f.step --json").json()["differences"], serde_json::json!([]));
}

#[test]
fn a_rule_with_a_quote_in_its_words_can_be_removed_from_a_design() {
    let folder = Folder::new();
    folder.write("f.family", "family F { attribute a : 1..3 }");
    folder.write("d.json", r#"{"values": {"a": 1}, "added_rules": ["\"5\\\"pipe\": a < 2"]}"#);
    says(&folder, "change f.family --design d.json a=3", 1, "impossible");
    says(&folder, "change f.family --design d.json a=3 --remove-rule 5\"pipe", 0, "Accepted");
}

#[test]
fn a_list_has_the_lines_of_each_list_that_it_extends() {
    let (folder, run) =
        (Folder::new(), "configure house.ifc --family door.family --requirements r.requirements --dry-run");
    for bases in ["A, B", "B, A"] {
        let lists = "list A { price <= 10 EUR }\nlist B { price >= 1 EUR }";
        folder.write("r.requirements", format!("requirements {{ {lists}\nlist C extends {bases} for IfcDoor {{ }} }}"));
        says(&folder, run, 1, "price <= 10 EUR");
    }
    folder.write("r.requirements", "requirements {\nlist A for IfcDoor {\ncloser < none } }");
    says(&folder, run, 2, "r.requirements:3");
}

#[test]
fn totals_and_amounts_in_an_order_list() {
    let (folder, run) = (Folder::new(), "solve f.family --batch o.csv");
    folder.write("f.family", "family F { attribute w : 1..9 }");
    folder.write(
        "o.csv",
        "customer,quantity,amount,w\nMeier,2,1500,1\nTotal Fitness,5,90,2\nSum,7,,3\nGrand total,7,,\n",
    );
    let orders = folder.run(&format!("{run} --json")).json()["orders"].clone();
    assert_eq!(
        orders.as_array().unwrap().iter().map(|it| it["quantity"].as_u64().unwrap()).collect::<Vec<_>>(),
        [2, 5]
    );
    says(&folder, run, 0, "row 4 is left out as a total");
    folder.write("o.csv", "qty,pieces,w\n1,2,3\n");
    says(&folder, run, 2, "could be the quantity");
}

#[test]
fn a_latest_start_that_cannot_be_told() {
    let (folder, body) =
        (Folder::new(), "activity t { lasts 1 d }\nactivity u { lasts 5 d }\nrule start(t) >= 3 * end(u)");
    for (time, status, words) in
        [("", 2, "latest start"), ("time step 1 d until -5 d", 2, "below zero"), ("time step 1 d until 99 d", 0, "16")]
    {
        folder.write("f.family", format!("family F {{\n{time}\n{body}\n}}"));
        says(&folder, "plan f.family", status, words);
    }
}

#[test]
fn a_mapping_that_spoils_a_list() {
    let folder = Folder::new();
    says(&folder, "configure house.ifc --family window.family --store p.db -o out.ifc", 0, "Wrote");
    for (rows, cause) in [("*,-", "no column"), ("part,X\nname,X", "the heading `X`")] {
        folder.write("m.csv", format!("column,heading\n{rows}\n"));
        says(&folder, "export --store p.db --to csv -o erp --option mapping=m.csv", 2, cause);
    }
}

#[test]
fn a_category_that_is_used_by_no_class() {
    let folder = Folder::new();
    folder.write("f.family", "family F { attribute a : 1..3 }");
    says(&folder, "publish f.family --format ap214 -o f.stp", 0, "Published");
    let published = std::fs::read_to_string(folder.path("f.stp")).unwrap();
    let usage = published.lines().find(|line| line.contains("CATEGORY_USAGE(")).unwrap();
    folder.write("f.stp", published.replace(usage, &format!("{},(#1));", usage.split(',').next().unwrap())));
    says(&folder, "count f.stp", 2, "to be a PRODUCT_CLASS");
}

#[test]
fn a_published_family_that_has_lost_a_module() {
    let folder = Folder::new();
    folder.write("f.family", "family F { working module m { instance A } }");
    says(&folder, "publish f.family -o f.step", 0, "Published");
    let published = std::fs::read_to_string(folder.path("f.step")).unwrap();
    let module = published.lines().find_map(|line| Some(line.split_once("=CLASS_CATEGORY_ASSOCIATION(")?.0)).unwrap();
    let knowledge = published.lines().find(|line| line.contains("=CONFIGURATION_KNOWLEDGE(")).unwrap();
    folder.edit("f.step", knowledge, &knowledge.replace(&format!("({module})"), "()"));
    says(&folder, "count f.step", 2, "no listed module");
}

#[test]
fn a_store_that_another_program_has_damaged() {
    for (damage, command, cause) in [
        ("UPDATE variants SET family_id = 99", "export --to csv -o erp", "its family is missing"),
        ("UPDATE elements SET quantity = -9", "export --to csv -o erp", "below zero"),
        (
            "UPDATE runs SET run_id = 9223372036854775807",
            "configure house.ifc --family window.family -o 2.ifc",
            "damaged",
        ),
    ] {
        let folder = Folder::new();
        says(&folder, "configure house.ifc --family window.family --store p.db -o 1.ifc", 0, "Wrote");
        let unguarded = "PRAGMA foreign_keys = OFF; PRAGMA ignore_check_constraints = ON";
        rusqlite::Connection::open(folder.path("p.db"))
            .unwrap()
            .execute_batch(&format!("{unguarded}; {damage}"))
            .unwrap();
        says(&folder, &format!("{command} --store p.db"), 2, cause);
    }
}
