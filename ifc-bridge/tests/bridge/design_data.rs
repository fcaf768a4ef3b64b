use mortise_ifc_bridge::Building;

use crate::support::{PANEL, TYPED_PAIR, family, model};

fn providing(lines: &str) -> String {
    PANEL.replace("  shape {", &format!("{lines}\n  shape {{"))
}

#[test]
fn what_the_architect_put_on_the_old_type_stays_and_the_old_products_data_goes() {
    let before = model(TYPED_PAIR).replace("(#72),$,$,$,.DOOR.", "(#72,#80,#82),$,$,$,.GATE.").with(
        "#80=IFCPROPERTYSET('0own000000000000000000',$,'Office',$,(#81));
         #81=IFCPROPERTYSINGLEVALUE('Lot',$,IFCLABEL('7'),$);
         #82=IFCPROPERTYSET('0maker0000000000000000',$,'Pset_ManufacturerTypeInformation',$,(#83));
         #83=IFCPROPERTYSINGLEVALUE('ModelReference',$,IFCLABEL('Old 12'),$);
         #84=IFCDOCUMENTREFERENCE('detail.pdf',$,$,$,$);
         #85=IFCRELASSOCIATESDOCUMENT('0document0000000000000',$,$,$,(#70),#84);",
    );
    let silent_on_operation = PANEL.replace("  provides type.", "  // provides type.");
    let after = before.configure(&silent_on_operation, &[50]);
    assert_eq!(after.property(50, "Office", "Lot").unwrap(), "7");
    assert_eq!(after.property(50, "Pset_ManufacturerTypeInformation", "ModelReference").unwrap(), "Test panel");
    assert!(after.line(85).unwrap().contains("(#70,#50)"));
    assert_eq!(after.0.matches(".GATE.,.SINGLE_SWING_RIGHT.").count(), 2);
}

#[test]
fn lining_and_panels_are_entities_and_since_ifc4x3_sets() {
    let source = providing(
        "provides IfcDoorLiningProperties.LiningDepth = 0.1 m
         provides IfcDoorLiningProperties.LiningThickness = 40 mm
         provides IfcDoorPanelProperties.PanelOperation = \"SWINGING\"",
    );
    let after = model("").configure(&source, &[50]);
    assert!(after.0.contains("'DoorLiningProperties',$,100.,40.,") && after.0.contains(",.SWINGING.,$,.NOTDEFINED.,"));
    let newer = model("").replace("'IFC4'", "'IFC4X3_ADD2'").configure(&source, &[50]);
    assert_eq!(newer.count("IfcDoorLiningProperties"), 0);
    assert_eq!(newer.property(50, "Pset_DoorLiningProperties", "LiningDepth").unwrap(), "100 mm");
}

#[test]
fn quantities_are_real_ones_and_belong_to_the_element() {
    let after = model("").configure(&providing("provides Qto_DoorBaseQuantities.Width = width"), &[50]);
    assert!(after.0.contains("IFCQUANTITYLENGTH('Width',$,$,900.,$)"));
    assert_eq!(after.property(50, "Qto_DoorBaseQuantities", "Width").unwrap(), "900 mm");
    assert!(after.count("IfcElementQuantity") == 1 && after.0.contains(",'BaseQuantities',"));
}

#[test]
fn a_value_is_bounded_where_the_template_has_bounds() {
    let pump = model("#50=IFCPUMP('0pump00000000000000000',$,'Pump',$,$,#9,#51,$,$);\n#35=");
    let source = "family Pump { fits IfcPump provides Pset_PumpTypeCommon.FlowResistanceRange = 40 kPa }";
    assert!(pump.configure(source, &[50]).0.contains("IFCPROPERTYBOUNDEDVALUE('FlowResistanceRange'"));
}

#[test]
fn provisions_are_held_against_the_standards_templates() {
    let findings = |line: &str| Building::nonstandard_provisions(&family(&providing(&format!("provides {line}"))));
    assert_eq!(findings("Office.Anything = 3"), []);
    for (line, cause) in [
        ("Pset_DoorCommon.FireRatng = fire", "did you mean `FireRating`"),
        ("Pset_DoorComon.SmokeStop = true", "no set Pset_DoorComon"),
        ("Pset_WindowCommon.FireRating = fire", "is for IfcWindow"),
        ("Pset_DoorCommon.IsExternal = width", "cannot hold"),
        ("IfcDoorPanelProperties.PanelOperation = \"WOBBLING\"", "not in its enumeration"),
    ] {
        let found = findings(line);
        assert!(found.len() == 1 && found[0].1.contains(cause), "{found:?}");
    }
}
