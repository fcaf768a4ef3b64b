//! Part 21, and what is read from it: published families, AP214 classes and buildings.
#![no_main]

use std::sync::LazyLock;

use mortise_formats::ap214::Ap214;
use mortise_formats::step::Step;
use mortise_fuzz::{accepted, import};
use mortise_ifc_bridge::{Building, Fitting};
use mortise_model::{Family, ValueId, Variant};
use step_express::part21::File;
use step_express::validate::validate_syntax;

static PANEL: LazyLock<Variant> = LazyLock::new(|| {
    let family = Family::parse(include_str!("../seeds/family/panel.family"), "panel.family").expect("it is sound");
    family.check(&[Some(ValueId(0)); 3]).expect("it has no rule")
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(file) = accepted(File::read(bytes.to_vec(), "fuzz.stp")) else { return };
    let mut written = Vec::new();
    file.edit().write_to(&mut written).expect("memory takes it");
    assert_eq!(written, bytes, "a file that was not edited stays byte for byte");
    file.instances().for_each(|instance| drop(accepted(instance.records())));
    validate_syntax(&file);

    import(&Step, "fuzz.stp", bytes);
    import(&Ap214::default(), "fuzz.stp", bytes);
    accepted(Building::read(bytes.to_vec(), "fuzz.ifc")).iter().for_each(configure);
});

/// What is written must be read again.
fn configure(building: &Building) {
    let elements = accepted(building.elements(&["IfcProduct"])).unwrap_or_default();
    for element in &elements {
        accepted(building.properties(element));
        building.requirements(element, PANEL.family());
    }
    let free = elements.iter().filter(|element| building.obstacle(element).is_none());
    let fittings: Vec<_> = free.map(|element| Fitting::new(element, &PANEL)).collect();
    let mut written = Vec::new();
    if building.configure(&fittings).is_ok_and(|edited| edited.write_to(&mut written).is_ok()) {
        Building::read(written, "written.ifc").unwrap_or_else(|fault| panic!("{fault}"));
    }
}
