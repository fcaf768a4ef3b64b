//! Solids from mesh files, in every output that has geometry.

use mortise_configurator::{Budget, Choice};
use mortise_model::Family;
use serde_json::{Value, json};

use crate::support::Folder;

/// 100 by 60 by 40, and high on the left: half of that box.
const WEDGE: &str = "v 0 0 0\nv 100 0 0\nv 0 0 40\nv 0 60 0\nv 100 60 0\nv 0 60 40
f 1 2 3\nf 4 6 5\nf 1 4 5 2\nf 2 5 6 3\nf 1 3 6 4\n";

/// Two faces of a box of 100 by 60 by 40.
const ANGLE: &str = "v 0 0 0\nv 100 0 0\nv 100 0 40\nv 0 0 40\nv 0 60 0\nv 100 60 0\nf 1 2 3 4\nf 1 5 6 2\n";

const FAMILY: &str = r##"family Fitting {
    fits IfcDoor
    attribute form : one of { wedge, mirrored, hollow, angle }
    attribute based : bool default false
    shape {
        material brass colour "#b08d3c" opacity 80 %
        mesh wedge at (10 mm, 20 mm, 30 mm) from "wedge.obj" size (200 mm, 60 mm, 40 mm) material brass when form == wedge
        mesh wedge at (10 mm, 20 mm, 30 mm) from "wedge.obj" in mm mirrored material brass when form == mirrored
        mesh hollow at (0, 0, 30 mm) from "hollow.obj" in mm material brass when form == hollow
        mesh angle at (0, 0, 30 mm) from "angle.obj" in mm material brass when form == angle
        box base at (0, 0, 0) size (10 mm, 10 mm, 10 mm) material brass when based
    }
}"##;

/// A cube of 50 with a cavity of 10, and apart from it a cube of 20.
fn hollow() -> String {
    let mut text = String::new();
    for (number, (start, side, is_cavity)) in [(0, 50, false), (20, 10, true), (60, 20, false)].into_iter().enumerate()
    {
        for corner in 0..8 {
            let [x, y, z] = [1, 2, 4].map(|bit| start + if corner & bit == 0 { 0 } else { side });
            text += &format!("v {x} {y} {z}\n");
        }
        for mut face in [[1, 3, 4, 2], [5, 6, 8, 7], [1, 2, 6, 5], [3, 7, 8, 4], [1, 5, 7, 3], [2, 4, 8, 6]] {
            if is_cavity {
                face.reverse();
            }
            text += &format!("f {}\n", face.map(|corner| (corner + 8 * number).to_string()).join(" "));
        }
    }
    text
}

fn folder() -> Folder {
    let folder = Folder::new();
    for (name, text) in [("f.family", FAMILY), ("wedge.obj", WEDGE), ("angle.obj", ANGLE), ("hollow.obj", &hollow())] {
        folder.write(name, text);
    }
    folder
}

fn door_in(schema: &str) -> String {
    let newer = if schema == "IFC2X3" { "" } else { ",$,$,$" };
    format!(
        "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('{schema}'));
ENDSEC;DATA;
#1=IFCPROJECT('0project00000000000000',#14,'P',$,$,$,$,(#5),#2);
#2=IFCUNITASSIGNMENT((#3));
#3=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);
#5=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-5,#8,$);
#7=IFCCARTESIANPOINT((0.,0.,0.));
#8=IFCAXIS2PLACEMENT3D(#7,$,$);
#9=IFCLOCALPLACEMENT($,#8);
#10=IFCPERSON($,'A',$,$,$,$,$,$);
#11=IFCORGANIZATION($,'B',$,$,$);
#12=IFCPERSONANDORGANIZATION(#10,#11,$);
#13=IFCAPPLICATION(#11,'1','C','C');
#14=IFCOWNERHISTORY(#12,#13,$,.NOCHANGE.,$,$,$,0);
#50=IFCDOOR('0door00000000000000000',#14,'Door',$,$,#9,$,$,2100.,1000.{newer});
ENDSEC;END-ISO-10303-21;"
    )
}

fn body(schema: &str, settings: &str) -> Value {
    let folder = folder();
    folder.write("in.ifc", door_in(schema));
    let ran = folder.run(&format!("configure in.ifc --family f.family -o out.ifc {settings}"));
    assert_eq!(ran.status, 0, "{}{}", ran.out, ran.err);
    let body = folder.python("inspect_body.py", "out.ifc", &[]);
    assert_eq!(body["findings"], json!([]), "{schema} {settings}");
    body
}

#[test]
fn a_model_since_ifc4_gets_a_set_of_triangles() {
    let alone = body("IFC4", "--set form=mirrored");
    assert_eq!([&alone["type"], &alone["items"]], [&json!("Tessellation"), &json!(["IfcTriangulatedFaceSet"])]);
    assert_eq!([&alone["volume"], &alone["size"]], [&json!(120_000), &json!([100, 60, 40])]);
    let mixed = body("IFC4X3_ADD2", "--set form=wedge --set based=true");
    assert_eq!([&mixed["type"], &mixed["volume"]], [&json!("SurfaceOrSolidModel"), &json!(241_000)]);
    assert_eq!(mixed["size"], json!([210, 80, 70]));
}

#[test]
fn an_ifc2x3_model_gets_solids_or_surfaces() {
    let closed = body("IFC2X3", "--set form=mirrored --set based=true");
    assert_eq!([&closed["type"], &closed["volume"]], [&json!("SolidModel"), &json!(121_000)]);
    let hollow = body("IFC2X3", "--set form=hollow");
    assert_eq!(hollow["items"], json!(["IfcFacetedBrepWithVoids", "IfcFacetedBrep"]));
    let open = body("IFC2X3", "--set form=angle --set based=true");
    assert_eq!(open["items"], json!(["IfcShellBasedSurfaceModel", "IfcExtrudedAreaSolid"]));
    assert_eq!(open["size"], json!([100, 60, 70]));
}

#[test]
fn opencascade_measures_the_meshes_of_an_assembly() {
    let folder = folder();
    let measured = |choices: &str, key: &str| {
        assert_eq!(folder.run(&format!("solve f.family {choices} --assembly f.stp")).status, 0);
        crate::ap214::assert_obeys_the_schema(&folder, "f.stp");
        let found = folder.python("inspect_step.py", "f.stp", &[]);
        let mut measures = Vec::new();
        for piece in found.as_array().unwrap() {
            assert!(piece["valid"] == true && piece["colour"] == "#b08d3c" && piece["opacity"] == 80, "{piece}");
            measures.push(piece[key].as_f64().unwrap().round() as i64);
        }
        measures.sort_unstable();
        measures
    };
    assert_eq!(measured("form=wedge based=true", "volume"), [1000, 240_000]);
    assert_eq!(measured("form=mirrored", "volume"), [120_000]);
    assert_eq!(measured("form=hollow", "volume"), [8000, 124_000]);
    assert_eq!(measured("form=angle based=true", "area"), [600, 10_000]);
}

#[test]
fn an_elevation_shows_the_outline_of_a_mesh_and_not_its_box() {
    let folder = folder();
    let corners = |form: &str| {
        assert_eq!(folder.run(&format!("solve f.family form={form} --report f.html")).status, 0);
        let page = String::from_utf8(folder.read("f.html")).unwrap();
        let paths = page.split("<path d=\"M").skip(1).map(|rest| rest.split_once("Z\"").unwrap().0);
        let mut corners: Vec<_> = paths.flat_map(|path| path.split(' ')).map(str::to_owned).collect();
        corners.sort();
        corners
    };
    assert_eq!(corners("wedge"), ["0.0,0.0", "0.0,34.0", "170.0,34.0"]);
    assert_eq!(corners("mirrored"), ["0.0,68.0", "170.0,0.0", "170.0,68.0"]);
    // The two triangles of the upright face have no line between them.
    assert_eq!(corners("angle").len(), 4);
}

#[test]
fn the_page_gets_the_triangles_of_a_mesh() {
    let family = Family::open(folder().path("f.family")).unwrap();
    let choices = Choice::read_all(&family, &[("form".into(), "wedge".into())]).unwrap();
    let product = mortise_suite::page::product::product(&family, &choices, &Budget::unlimited()).unwrap();
    let numbers: Vec<f64> = serde_json::from_value(product["solids"][0]["triangles"].clone()).unwrap();
    assert_eq!(numbers.len(), 8 * 9);
    let has = |corner: [f64; 3]| numbers.chunks(3).any(|it| it == corner);
    assert!(has([0.01, 0.02, 0.07]) && has([0.21, 0.08, 0.03]) && !has([0.21, 0.08, 0.07]));
}
