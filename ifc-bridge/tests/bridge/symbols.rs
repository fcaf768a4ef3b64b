use crate::support::{PANEL, Text, model};

fn with_swing() -> String {
    PANEL.replace(
        "    box pane",
        "line leaf from (0, 0) to (0, width)\n arc swing around (0, 0) from (width, 0) to (0, width)\n box pane",
    )
}

/// A left-hand door with a symbol in a context of the file's own.
fn drawn() -> Text {
    model(
        "#51=IFCPRODUCTDEFINITIONSHAPE($,$,(#52,#200));
         #200=IFCSHAPEREPRESENTATION(#203,'Plan','Curve2D',(#201));
         #201=IFCINDEXEDPOLYCURVE(#202,$,$);
         #202=IFCCARTESIANPOINTLIST2D(((0.,0.),(0.,900.),(900.,0.)));
         #203=IFCGEOMETRICREPRESENTATIONSUBCONTEXT('Plan','Plan',*,*,*,*,#5,$,.PLAN_VIEW.,$);",
    )
}

#[test]
fn the_symbol_is_written_in_the_context_that_the_file_uses() {
    let after = drawn().configure(&with_swing(), &[50]);
    assert!(after.0.contains("(#203,'Plan','MappedRepresentation'") && after.0.contains("IFCARCINDEX"));
    assert_eq!((after.line(200), after.count("IfcGeometricRepresentationSubContext")), (None, 2));
    let without_plans = model("").configure(&with_swing(), &[50]);
    assert!(without_plans.0.contains("SUBCONTEXT('FootPrint','Model',*,*,*,*,#5,$,.PLAN_VIEW."));
}

#[test]
fn ifc2x3_has_its_arcs_as_trimmed_circles() {
    let older =
        model("#50=IFCDOOR('0door00000000000000000',$,'Door',$,$,#9,#51,$,2100.,900.);").replace("'IFC4'", "'IFC2X3'");
    let after = older.configure(&with_swing(), &[50]);
    assert_eq!((after.count("IfcTrimmedCurve"), after.count("IfcIndexedPolyCurve")), (1, 0));
}

#[test]
fn an_old_symbol_stays_only_while_it_is_true() {
    assert_eq!(drawn().configured().line(200), drawn().line(200));
    let wider = PANEL.replace("200..5000 mm from element.width", "one of { 1000 } mm");
    let (after, notes) = drawn().fitting(&wider, |building, it| crate::support::written(building, &[it]).unwrap());
    assert_eq!(after.line(200), None);
    assert!(notes.concat().contains("the old Plan drawing was removed"), "{notes:?}");
}
