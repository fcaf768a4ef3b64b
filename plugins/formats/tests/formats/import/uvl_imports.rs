//! UVL models that import others.

use std::fs;

use mortise_model::{Diagnostics, Family};

use super::{assert_faults, assert_survives_step, open, selections};

const WHEEL: (&str, &str) =
    ("wheel.uvl", "features\n Wheel\n  or\n   Light {kg 1}\n   Heavy {kg 3}\nconstraints\n sum(kg) < 4");

/// Writes the files, and reads the first.
fn project(files: &[(impl AsRef<str>, impl AsRef<str>)]) -> Result<Family, Diagnostics> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name.as_ref());
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text.as_ref()).unwrap();
    }
    open(&folder.path().join(files[0].0.as_ref()))
}

#[test]
fn each_import_is_a_copy_under_its_alias_with_its_own_constraints() {
    let bike = "imports\n wheel as front\n wheel as back\nfeatures\n Bike\n  mandatory\n   front.Wheel\n   back.Wheel
constraints\n sum(kg) > 2\n front.Heavy.kg <= back.Heavy.kg";
    let family = project(&[("bike.uvl", bike), WHEEL]).unwrap();
    let expected = ["front.Wheel front.Heavy back.Wheel back.Heavy", "front.Wheel front.Light back.Wheel back.Heavy"];
    assert_eq!(selections(&family), expected);
    let rule = family.rules.iter().find(|rule| rule.text == "in back: sum(kg) < 4").unwrap();
    assert!(rule.place.to_string().ends_with("wheel.uvl:7"));
    assert_survives_step(&family);
}

#[test]
fn an_import_is_found_from_the_file_that_names_it() {
    let cart =
        "imports\n parts.axle\nfeatures\n Cart\n  optional\n   parts.axle.Axle\nconstraints\n !parts.axle.w.Heavy";
    let axle = "imports\n wheel as w\nfeatures\n Axle\n  mandatory\n   w.Wheel";
    let family = project(&[("cart.uvl", cart), ("parts/axle.uvl", axle), ("parts/wheel.uvl", WHEEL.1)]).unwrap();
    assert_eq!(selections(&family), ["", "parts.axle.Axle parts.axle.w.Wheel parts.axle.w.Light"]);
}

#[test]
fn an_import_that_is_not_placed_adds_nothing() {
    let with = |constraint| {
        project(&[("a.uvl", &*format!("imports\n wheel\nfeatures\n A\nconstraints\n {constraint}")), WHEEL])
    };
    assert_eq!(with("A").unwrap().variables.len(), 1);
    assert_faults(with("wheel.Light"), &[(6, "no feature `wheel.Light` in the tree")]);
}

#[test]
fn faulty_imports_are_refused() {
    let main = "imports\n wheel\n missing\n \"/wheel\" as far\n broken\n broken as wheel2\n wheel as wheel2
features\n A\n  optional\n   wheel.Light\n   wheel.Wheel\n   other.Root";
    let faults = project(&[("a.uvl", main), WHEEL, ("broken.uvl", "features\n B\n C")]);
    let expected = [
        (3, "cannot import `missing`"),
        (4, "in or below the folder"),
        (7, "two imports are named `wheel2`"),
        (11, "only the root of an import can be placed: `wheel.Wheel`"),
        (12, "placed in the tree twice"),
        (13, "does not begin with the name of an import"),
        (3, "one root feature"),
    ];
    assert_faults(faults, &expected);
}

#[cfg(unix)]
#[test]
fn a_link_cannot_lead_out_of_the_folder() {
    let (inside, outside) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    fs::write(outside.path().join(WHEEL.0), WHEEL.1).unwrap();
    std::os::unix::fs::symlink(outside.path(), inside.path().join("link")).unwrap();
    let text = "imports\n link.wheel as w\nfeatures\n w.Wheel";
    assert_faults(super::read(inside.path().join("a.uvl"), text), &[(2, "in or below the folder")]);
}

#[test]
fn cycles_are_refused() {
    let importing = |other| format!("imports\n {other}\nfeatures\n R\n  optional\n   {other}.R");
    let faults = project(&[("a.uvl", importing("b")), ("b.uvl", importing("a"))]);
    assert_faults(faults, &[(2, "cycle: a.uvl imports b.uvl imports a.uvl")]);
}

#[test]
fn imports_cannot_nest_or_multiply_without_end() {
    let chain = |length: usize, second: &str| {
        let file =
            |at| format!("imports\n f{0} as a\n f{0} as b\nfeatures\n R\n  optional\n   a.R\n   {second}", at + 1);
        let text = |at| if at == length { "features\n R".into() } else { file(at) };
        project(&(0..=length).map(|at| (format!("f{at}.uvl"), text(at))).collect::<Vec<_>>()).unwrap_err().to_string()
    };
    assert!(chain(40, "B").contains("more than 32 levels"));
    assert!(chain(30, "b.R").contains("more than 10000 imports"));
}
