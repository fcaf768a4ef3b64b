use crate::support::{PANEL, TYPED_PAIR, model};

const OTHER_FAMILY: &str = "family F {
    requirement acoustic : at least 0..50 dB from Pset_DoorCommon.AcousticRating
    requirement security : one of { RC2 } from Pset_DoorCommon.SecurityRating
    requirement operation : one of { SINGLE_SWING_RIGHT } from element.operation
}";

#[test]
fn the_products_own_values_are_no_requirements() {
    for before in [model(""), model(TYPED_PAIR)] {
        let after = before.configured();
        assert_eq!(after.property(50, "Pset_DoorCommon", "SecurityRating").unwrap(), "RC2");
        for source in [PANEL, OTHER_FAMILY] {
            assert_eq!(after.asks(source), before.asks(source));
            assert_eq!(after.configure(OTHER_FAMILY, &[50]).asks(source), before.asks(source));
        }
    }
    assert_eq!(model(TYPED_PAIR).asks(OTHER_FAMILY), "acoustic at least 32 dB; operation = SINGLE_SWING_RIGHT");
}

#[test]
fn a_property_that_the_architect_sets_later_is_new() {
    let first = model(TYPED_PAIR).configured();
    let on_element = first.with(
        "#900=IFCPROPERTYSET('0set000000000000000000',$,'Pset_DoorCommon',$,(#902));
         #901=IFCRELDEFINESBYPROPERTIES('0defines00000000000000',$,$,$,(#50),#900);
         #902=IFCPROPERTYSINGLEVALUE('FireRating',$,IFCLABEL('EI60'),$);",
    );
    for edited in [on_element, first.replace("'FireRating',$,IFCLABEL('EI30')", "'FireRating',$,IFCLABEL('EI60')")] {
        let second = edited.configured();
        assert!(edited.asks(PANEL).ends_with("fire = EI60") && second.asks(PANEL) == edited.asks(PANEL));
        assert!(second.0.contains("P-900x2100-right-EI60") && !second.0.contains("P-900x2100-right-EI30"));
        for class in ["IfcDoorType", "IfcPropertySet", "IfcStyledItem", "IfcMaterial", "IfcRelAssociatesMaterial"] {
            assert_eq!(second.count(class), first.count(class), "{class}");
        }
    }
}

#[test]
fn our_type_goes_when_the_architect_has_deleted_its_element() {
    let first = model("").configured();
    let typing = first.0.lines().find(|line| line.contains("IFCRELDEFINESBYTYPE")).unwrap();
    let deleted = first.with("#50=\n#35=").replace("(#20,#50)", "(#20)");
    for left in [typing, &typing.replace("(#50)", "()"), ""] {
        let second = deleted.replace(typing, left).try_configure(PANEL, &[]).unwrap();
        for class in ["IfcDoorType", "IfcRelDefinesByType", "IfcRelAssociatesMaterial"] {
            assert_eq!((first.count(class), second.count(class)), (1, 0), "{class} with `{left}`");
        }
    }
    assert_eq!(model(TYPED_PAIR).with("#71=").try_configure(PANEL, &[]).unwrap().count("IfcDoorType"), 1);
}

#[test]
fn a_hand_that_the_architect_sets_later_is_new() {
    let first = model("").configured();
    for edited in [first.replace("900.,$,$,$)", "900.,$,.SINGLE_SWING_RIGHT.,$)"), first.replace("G_LEFT", "G_RIGHT")] {
        assert!(edited.configured().0.contains("P-900x2100-right"));
    }
}

#[test]
fn a_size_that_the_architect_changes_later_is_new() {
    let first = model("").configured();
    let restated = first.replace("2100.,900.,$", "2100.,1400.,$");
    assert_eq!(restated.configured().size(), [Some(1400.0), Some(2100.0)]);
    let widened = first.with("#33=IFCBLOCK(#8,1500.,600.,2100.);").configured();
    assert_eq!((widened.size(), widened.seat()), ([Some(1500.0), Some(2100.0)], "(0.,30.,0.)".into()));
}

#[test]
fn a_product_of_another_size_does_not_change_what_was_asked() {
    let oversize = PANEL.replace("width  : 200..5000 mm", "width : at least 200..1000 mm");
    let first = model("").configure(&oversize, &[50]);
    assert!(first.line(50).unwrap().contains("2100.,1000."));
    assert_eq!((first.size(), first.seat()), ([Some(900.0), Some(2100.0)], "(-50.,30.,0.)".into()));
    assert_eq!(first.configured().seat(), "(0.,30.,0.)");
}

#[test]
fn the_products_body_does_not_supply_a_size_that_was_missing() {
    let flat =
        model("#35=\n#50=IFCSPACEHEATER('0heater000000000000000',$,$,$,$,#9,#51,$,$);\n#53=IFCBLOCK(#8,900.,60.,0.);");
    let source = PANEL.replace(" from element.height", "").replace("provides type.", "// ");
    assert_eq!(flat.configure(&source, &[50]).size(), [Some(900.0), None]);
}
