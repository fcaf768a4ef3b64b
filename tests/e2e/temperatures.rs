//! Kelvin against degrees Celsius, for temperatures and for their differences.

use crate::ids_text::{entity, ids, property};
use crate::one_door::{one_door, own_property};
use crate::support::Folder;

fn folder(unit: &str, stated: &str, domain: &str) -> Folder {
    let folder = Folder::new();
    let records = own_property("Own", "Asked", &format!("IFCTHERMODYNAMICTEMPERATUREMEASURE({stated})"))
        + &format!("#4=IFCSIUNIT(*,.THERMODYNAMICTEMPERATUREUNIT.,$,.{unit}.);");
    folder.write("in.ifc", one_door("$", ",#4", &records));
    let body =
        format!("requirement t : {domain} from Own.Asked\n provides Got.Level = 40 degC\n provides Got.Rise = 5 K");
    folder.write("f.family", format!("family Warm {{\n fits IfcDoor\n {body}\n}}"));
    folder
}

#[test]
fn either_scale_is_read_as_a_temperature_or_a_difference() {
    for (unit, stated, domain, value) in [
        ("KELVIN", "295.15", "0..90 degC", 22),
        ("KELVIN", "12.", "0..20 degC", 12),
        ("DEGREE_CELSIUS", "26.85", "250..350 K", 300),
        ("DEGREE_CELSIUS", "12.", "0..20 K", 12),
    ] {
        let ran = folder(unit, stated, domain).run("configure in.ifc --family f.family -o out.ifc --json");
        assert_eq!(ran.element("Door")["values"]["t"], value, "{stated} {unit} in {domain}");
    }
}

#[test]
fn what_is_written_means_the_same_on_either_scale() {
    for (unit, stated, level) in [("KELVIN", "293.15", "(313.15)"), ("DEGREE_CELSIUS", "20.", "(40.)")] {
        let folder = folder(unit, stated, "0..90 degC");
        let asked = property("", "Got.Level", "313.15") + &property("", "Got.Rise", "5");
        folder.write("x.ids", ids(&entity("IFCDOOR"), &asked));
        assert_eq!(folder.run("configure in.ifc --family f.family --requirements x.ids -o out.ifc").status, 0);
        assert_eq!(folder.run("audit out.ifc --requirements x.ids").status, 0);
        let written = String::from_utf8(folder.read("out.ifc")).unwrap();
        assert!(written.contains(level) && written.contains("TEMPERATUREMEASURE(5.)"), "{written}");
        folder.run("configure out.ifc --family f.family -o again.ifc");
        assert!(folder.read("out.ifc") == folder.read("again.ifc"));
    }
}
