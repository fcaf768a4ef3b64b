//! `publish` as source, with `--freeze` and with private things, and `check --against`.

use crate::support::{Folder, corpus, finish};

#[test]
fn printed_and_frozen_doors_configure_the_house_as_the_source_does() {
    let folder = Folder::new();
    let whole = folder.run("configure house.ifc --json --family door.family -o source.ifc").elements();
    folder.run("publish door.family -o door.step");
    assert_eq!(folder.run("publish door.step -o printed.family").status, 0);
    folder.run("configure house.ifc --family printed.family -o printed.ifc");
    assert!(folder.read("printed.ifc") == folder.read("source.ifc"));

    assert_eq!(folder.run("publish door.family --freeze fire=none --freeze external=no -o inner.step").status, 0);
    let frozen = folder.run("configure house.ifc --json --family inner.step -o frozen.ifc").elements();
    let is_inner = |door: &serde_json::Value| door["values"]["fire"] == "none" && door["values"]["external"] == false;
    assert!(whole.iter().any(is_inner) && whole.iter().any(|door| door["values"]["external"] == true));
    for (whole, frozen) in whole.iter().zip(&frozen) {
        match is_inner(whole) {
            true => assert_eq!(
                (&frozen["article"], &frozen["computed"]["price"]),
                (&whole["article"], &whole["computed"]["price"])
            ),
            false => assert_eq!(frozen["status"], "unmet"),
        }
    }
}

#[test]
fn contradictory_choices_give_the_reason_and_no_file() {
    let folder = Folder::new();
    let ran = folder.run("publish door.family --freeze fire=EI30 --freeze selfClosing=no -o x.family");
    assert!(ran.status == 1 && ran.out.contains("A fire door must close by itself"), "{}", ran.out);
    assert_eq!(folder.run("publish door.family --freeze fire=EI31 -o x.family").status, 2);
    assert!(!folder.path("x.family").exists());
}

#[test]
fn private_things_are_in_no_published_file() {
    let folder = Folder::new();
    let secrets = "private outlay, markup
      working module stop { instance Z1 { outlay = 4711 EUR, price = 5 EUR }  instance Z2 { outlay = 4713 EUR, price = stop.base * markup } }
      let markup = 1.375
      rule \"Wide ones are sold at a loss\": width > 950 mm => stop.outlay * markup < 0 EUR
      rule \"Oak is dear\": finish == oak => stop.outlay < 4712 EUR
      minimize outlay
      minimize price";
    folder.edit("door.family", "minimize price", &secrets.replace("stop.base", "8 EUR"));
    let ran = folder.run("publish door.family -o door.step");
    assert!(ran.out.contains("the objective `outlay`"), "{}{}", ran.out, ran.err);
    folder.run("publish door.family -o public.family");
    folder.run("publish door.family --freeze stop=Z2 -o frozen.family");
    let ran = folder.run("configure house.ifc --family door.family -o out.ifc --step run.step");
    assert!(ran.out.contains("sold at a loss"), "{}{}", ran.out, ran.err);
    for file in ["door.step", "public.family", "frozen.family", "run.step"] {
        let text = String::from_utf8(folder.read(file)).unwrap();
        for secret in ["outlay", "markup", "4711.", "4713.", "4713 EUR", "1.375", "at a loss", "Oak is dear"] {
            assert!(!text.contains(secret), "{secret} in {file}");
        }
    }
    let compared = folder.run("check door.step --against door.family --json").json();
    assert!(compared["lost"] == false && compared["gained"] == false);
}

#[test]
fn a_new_version_is_compared_with_the_old() {
    let folder = Folder::new();
    folder.write("new.family", folder.read("door.family"));
    folder.edit("new.family", "price = 16 EUR", "price = 17 EUR");
    folder.edit("new.family", "600..2600 mm", "600..2700 mm");
    let ran = folder.run("check new.family --against door.family");
    assert!(ran.status == 0 && ran.out.contains("changed property lock.price of K1: 16 EUR -> 17 EUR"), "{}", ran.out);
    folder.edit("new.family", "minimize price", "rule \"No oak outside\": external => finish != oak\nminimize price");
    let ran = folder.run("check new.family --against door.family --json");
    let (report, example) = (ran.json(), &ran.json()["lost_example"]);
    assert!(ran.status == 1 && report["lost"] == true && report["differences"].as_array().unwrap().len() == 3);
    assert!(example["values"]["finish"] == "oak" && example["rules"][0]["text"] == "No oak outside");
}

#[test]
fn real_models_count_the_same_printed_and_frozen() {
    let Some(models) = corpus("models") else { return };
    let folder = Folder::new();
    for model in ["berkeleydb.uvl", "e-shop.uvl", "printer.uvl", "megane.xml"] {
        let ran = finish(folder.command("publish -o first.family").arg(models.join(model)));
        assert_eq!(ran.status, 0, "{}", ran.err);
        let original = finish(folder.command("count").arg(models.join(model)));
        assert_eq!(folder.run("count first.family").out, original.out, "{model}");
    }
    let values = folder.run("solve first.family --json").json();
    let choices = values["values"].as_object().unwrap().iter().take(2).map(|(name, value)| format!("{name}={value}"));
    let choices: Vec<_> = choices.collect();
    assert_eq!(
        folder.run(&format!("publish first.family -o frozen.family --freeze {}", choices.join(" --freeze "))).status,
        0
    );
    assert_eq!(
        folder.run("count frozen.family").out,
        folder.run(&format!("count first.family {}", choices.join(" "))).out
    );
}
