use crate::context::SPACES;
use crate::support::{PANEL, TYPED_PAIR, Text, model, written};

const HAND: &str = "family F { requirement hand : one of { left, right } from element.hand }";
const TURNED: &str = "(-1.,0.,0.) (0.,0.,1.)";

/// Makes #50 a window.
const WINDOW: &str = "#50=IFCWINDOW('0window000000000000000',$,'Window',$,$,#9,#51,$,2100.,900.,$,$,$);";

/// A leaf that stands open at `x` towards `y`, and the chord of its swing.
fn with_symbol(text: &Text, x: i32, y: i32) -> Text {
    text.with(&format!(
        "#51=IFCPRODUCTDEFINITIONSHAPE($,$,(#52,#200));
         #200=IFCSHAPEREPRESENTATION(#6,'FootPrint','Curve2D',(#201));
         #201=IFCINDEXEDPOLYCURVE(#202,$,$);
         #202=IFCCARTESIANPOINTLIST2D((({x}.,0.),({x}.,{y}.),({}.,0.)));",
        900 - x
    ))
}

fn is_turned(text: &Text) -> bool {
    text.configure(&PANEL.replace("provides type.", "// provides type."), &[50]).seat().ends_with(TURNED)
}

fn assumes_side(text: &Text) -> bool {
    text.fitting(PANEL, |_, fitting| fitting.assumes_side())
}

fn with_body(text: &Text, points: &str) -> Text {
    text.with(&format!(
        "#52=IFCSHAPEREPRESENTATION(#6,'Body','Tessellation',(#53,#210));
         #210=IFCTRIANGULATEDFACESET(#211,$,$,((1,2,3)),$);
         #211=IFCCARTESIANPOINTLIST3D(({points}));"
    ))
}

#[test]
fn the_plan_symbol_shows_hand_and_side_and_goes_before_the_type() {
    for (x, y, hand) in [(0, 900, "left"), (900, 900, "right"), (0, -900, "right"), (900, -900, "left")] {
        for base in [model(""), model(TYPED_PAIR)] {
            let door = with_symbol(&base, x, y);
            assert_eq!((door.asks(HAND), is_turned(&door)), (format!("hand = {hand}"), y < 0), "{x} {y}");
            assert_eq!(door.configured().asks(HAND), format!("hand = {hand}"));
            assert!(!assumes_side(&door));
        }
    }
    let against_type = with_symbol(&model(TYPED_PAIR), 0, 900).element(50).1;
    assert!(against_type.notes[0].contains("drawn with the other hand"), "{:?}", against_type.notes);
}

#[test]
fn an_open_leaf_or_a_handle_in_the_body_shows_the_hand() {
    let open = with_body(&model(""), "(880.,0.,2100.),(880.,-860.,2100.),(880.,-860.,0.)");
    assert_eq!((open.asks(HAND), is_turned(&open)), ("hand = left".into(), true));
    let with_handle = with_body(&model(""), "(100.,-50.,1050.),(100.,110.,1050.),(200.,110.,1050.)");
    assert_eq!(with_handle.asks(HAND), "hand = right");
    assert!(assumes_side(&with_handle));
}

#[test]
fn a_type_that_is_placed_mirrored_has_the_other_hand() {
    let mapped = model(TYPED_PAIR).replace("(#72),$", "(#72),(#55)").with(
        "#52=IFCSHAPEREPRESENTATION(#6,'Body','MappedRepresentation',(#54));
         #54=IFCMAPPEDITEM(#55,#57);
         #55=IFCREPRESENTATIONMAP(#8,#56);
         #56=IFCSHAPEREPRESENTATION(#6,'Body','CSG',(#53));
         #57=IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,#7,$,$);",
    );
    let mirrored = mapped.with(
        "#57=IFCCARTESIANTRANSFORMATIONOPERATOR3D(#58,#59,#61,$,$);
         #58=IFCDIRECTION((-1.,0.,0.));
         #59=IFCDIRECTION((0.,1.,0.));
         #61=IFCCARTESIANPOINT((900.,0.,0.));",
    );
    assert_eq!([mapped.asks(HAND), mirrored.asks(HAND)], ["hand = right", "hand = left"]);
}

#[test]
fn without_evidence_the_side_is_assumed_until_it_is_decided() {
    let decided = |text: &Text, reversed| {
        text.fitting(PANEL, |building, mut fitting| {
            fitting.reversed = Some(reversed);
            written(building, &[fitting]).unwrap().0
        })
    };
    let first = model("").configured();
    assert!(assumes_side(&model("")) && assumes_side(&first) && !assumes_side(&model(TYPED_PAIR)));
    let reversed = decided(&first, true);
    assert!(reversed.seat().ends_with(TURNED) && !assumes_side(&reversed), "{}", reversed.seat());
    assert_eq!([decided(&reversed, true), reversed.configured()], [reversed.clone(), reversed.clone()]);
    let confirmed = decided(&reversed, false);
    assert_eq!((confirmed.seat(), assumes_side(&confirmed)), (first.seat(), false));
}

#[test]
fn a_window_faces_its_room() {
    let both = model(SPACES).with(WINDOW);
    let room_ahead = both.with("#110=").replace("(#100,#110)", "(#100)");
    let room_behind = both.with("#100=").replace("(#100,#110)", "(#110)");
    let terrace_ahead = both.replace("'Stair',$,$,$", "'Stair',$,.EXTERNAL.,$");
    assert_eq!([&room_ahead, &room_behind, &terrace_ahead].map(is_turned), [false, true, true]);
    assert!(!assumes_side(&room_ahead) && !assumes_side(&room_behind));
}

#[test]
fn without_spaces_a_window_faces_the_other_walls_or_away_from_its_sill() {
    let window = model(WINDOW);
    assert!(assumes_side(&window));
    let wall_behind = window.replace("(#20,#50)", "(#20,#50,#220)").with(
        "#220=IFCWALL('0wall20000000000000000',$,$,$,$,#9,#221,$,$);
         #221=IFCPRODUCTDEFINITIONSHAPE($,$,(#222));
         #222=IFCSHAPEREPRESENTATION(#6,'Body','CSG',(#223));
         #223=IFCBLOCK(#224,12000.,200.,3000.);
         #224=IFCAXIS2PLACEMENT3D(#225,$,$);
         #225=IFCCARTESIANPOINT((-5000.,-3000.,0.));",
    );
    let sill_ahead = with_body(&window, "(0.,150.,0.),(900.,150.,0.),(900.,60.,20.)");
    for window in [wall_behind, sill_ahead] {
        assert!(is_turned(&window) && !assumes_side(&window));
    }
}

#[test]
fn a_skylight_is_measured_in_its_own_plane() {
    let skylight = model(&WINDOW.replace("2100.,900.", "648.,900.")).with(
        "#35=
         #53=IFCBLOCK(#230,900.,60.,1000.);
         #230=IFCAXIS2PLACEMENT3D(#7,#231,#232);
         #231=IFCDIRECTION((0.,0.8,0.6));
         #232=IFCDIRECTION((1.,0.,0.));",
    );
    assert_eq!(skylight.size(), [Some(900.0), Some(1000.0)]);
}

#[test]
fn a_window_that_is_named_fixed_does_not_open() {
    let action = "family F { requirement action : one of { fixed, turn } from element.action }";
    for (name, asked) in [("M_Fixed:0915", "action = fixed"), ("Casement with fixed light", ""), ("Prefixed", "")] {
        assert_eq!(model(&WINDOW.replace("'Window'", &format!("'{name}'"))).asks(action), asked, "{name}");
    }
}

#[test]
fn only_a_family_with_that_outline_has_an_arched_product() {
    let arch = (0..=8).map(|step| (f64::from(step) * std::f64::consts::PI / 8.0).sin_cos());
    let arch = arch.map(|(sine, cosine)| format!("({:.1},0.,{:.1})", 450.0 + 450.0 * cosine, 1650.0 + 450.0 * sine));
    let arched = model(&format!(
        "#33=IFCINDEXEDPOLYCURVE(#240,$,$);
         #240=IFCCARTESIANPOINTLIST3D(((0.,200.,0.),(900.,0.,0.),{}));",
        arch.collect::<Vec<_>>().join(",")
    ));
    let outlines = "family F { requirement outline : one of { rectangular, arched } from element.outline }";
    assert_eq!([model("").asks(outlines), arched.asks(outlines)], ["outline = rectangular", "outline = arched"]);
    let (building, door) = arched.element(50);
    let reading = building.requirements(&door, &crate::support::family(PANEL));
    assert!(format!("{reading:?}").contains("arched"), "{reading:?}");
}

#[test]
fn one_doorway_gets_one_door() {
    let with_leaf = model(
        "#60=IFCDOOR('0leaf00000000000000000',$,'Leaf',$,$,#9,#61,$,2050.,820.,$,$,$);
         #61=IFCPRODUCTDEFINITIONSHAPE($,$,(#62));
         #62=IFCSHAPEREPRESENTATION(#6,'Body','CSG',(#63));
         #63=IFCBLOCK(#8,820.,40.,2050.);",
    );
    let obstacles = [50, 60].map(|number| {
        let (building, door) = with_leaf.element(number);
        building.obstacle(&door)
    });
    assert!(obstacles[0].is_none() && obstacles[1].as_ref().unwrap().contains("0door0"), "{obstacles:?}");
}
