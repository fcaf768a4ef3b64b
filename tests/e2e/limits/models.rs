//! IFC models that refer to themselves, multiply, or have absurd numbers.

use super::{numbered, repeated};
use crate::support::{Folder, Ran};

const CONFIGURE: &str = "configure m.ifc --family door.family -o out.ifc";

/// A door #9 whose body is #20 and whose one property is #30. `changes` take the place of instances of their names.
fn with_model(changes: &str) -> Folder {
    let base = "#1=IFCPROJECT('0project00000000000000',$,'P',$,$,$,$,(#6),#3);
        #2=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);
        #3=IFCUNITASSIGNMENT((#2));
        #4=IFCCARTESIANPOINT((0.,0.,0.));
        #5=IFCAXIS2PLACEMENT3D(#4,$,$);
        #6=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-5,#5,$);
        #7=IFCLOCALPLACEMENT($,#5);
        #8=IFCPRODUCTDEFINITIONSHAPE($,$,(#10));
        #9=IFCDOOR('0door00000000000000000',$,'D',$,$,#7,#8,$,2.1,0.9,$,$,$);
        #10=IFCSHAPEREPRESENTATION(#6,'Body','CSG',(#20));
        #11=IFCPROPERTYSET('0set000000000000000000',$,'S',$,(#30));
        #12=IFCRELDEFINESBYPROPERTIES('0defines00000000000000',$,$,$,(#9),#11);
        #20=IFCBLOCK(#5,0.9,0.1,2.1);
        #30=IFCPROPERTYSINGLEVALUE('p',$,IFCLABEL('v'),$);";
    let stays = |line: &&str| line.split_inclusive('=').next().is_some_and(|name| !changes.contains(name));
    let kept = base.lines().map(str::trim).filter(stays).collect::<Vec<_>>().join("\n");
    let folder = Folder::new();
    let data = format!("DATA;\n{kept}\n{changes}\nENDSEC;");
    folder.write("m.ifc", format!("ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;{data}END-ISO-10303-21;"));
    folder
}

/// The model is read, with a note.
#[track_caller]
fn noted(changes: &str, note: &str) -> Ran {
    let ran = with_model(changes).capped("elements m.ifc");
    assert!(ran.status == 0 && ran.err.contains(note), "{}", ran.err);
    ran
}

/// #20 is the union of two of #119, and so on down to a block.
fn doubling_body() -> String {
    let unions = numbered(19, |n| format!("#{}=IFCBOOLEANRESULT(.UNION.,#{1},#{1});", 100 + n, 99 + n));
    format!("#20=IFCBOOLEANRESULT(.UNION.,#119,#119);{unions}#100=IFCBLOCK(#5,1.,1.,1.);")
}

#[test]
fn a_sound_model_has_no_note() {
    assert_eq!(noted("", "").err, "");
}

#[test]
fn a_cyclic_placement_leaves_its_element_untouched() {
    let folder = with_model("#7=IFCLOCALPLACEMENT(#40,#5);#40=IFCLOCALPLACEMENT(#7,#5);");
    let ran = folder.capped(CONFIGURE);
    assert!(ran.status == 1 && ran.out.contains("no usable placement"), "{}", ran.out);
    assert!(folder.read("out.ifc") == folder.read("m.ifc"));
}

#[test]
fn bodies_that_contain_themselves_or_multiply() {
    noted("#20=IFCMAPPEDITEM(#21,$);#21=IFCREPRESENTATIONMAP(#5,#10);", "#9 has a body that contains itself");
    noted(&doubling_body(), "#9 has a body that contains itself or multiplies");
    let door = |n: usize| {
        let shape = format!("#{}=IFCPRODUCTDEFINITIONSHAPE($,$,(#10));", 2000 + n);
        format!("{shape}#{}=IFCDOOR('{n:022}',$,$,$,$,#7,#{},$,2.1,0.9,$,$,$);", 1000 + n, 2000 + n)
    };
    with_model(&(doubling_body() + &numbered(500, door))).refuses("elements m.ifc", "m.ifc", "too many bodies");
}

#[test]
fn a_heavy_map_is_charged_to_no_one_body() {
    // Following the map takes most of a budget, and so does the rest of the body.
    let folder = with_model(&format!(
        "#10=IFCSHAPEREPRESENTATION(#6,'Body','x',(#20,#42));#20=IFCMAPPEDITEM(#21,$);#21=IFCREPRESENTATIONMAP(#5,#22);
        #22=IFCSHAPEREPRESENTATION(#6,'Body','x',(#42));#40=IFCCARTESIANPOINTLIST3D(({}));
        #41=IFCTRIANGULATEDFACESET(#40,$,$,((1,2,3)),$);#42=IFCGEOMETRICSET(({}));",
        repeated("(0.,0.,0.),(1.,0.,2.)", 500, ","),
        repeated("#41", 1000, ",")
    ));
    assert_eq!(folder.capped("elements m.ifc").err, "");
}

#[test]
fn faces_that_multiply() {
    let [points, bounds, faces] = ["#4", "#51", "#52"].map(|part| repeated(part, 1000, ","));
    let folder = with_model(&format!(
        "#50=IFCPOLYLOOP(({points}));#51=IFCFACEBOUND(#50,.T.);#52=IFCFACE(({bounds}));#53=IFCCLOSEDSHELL(({faces}));
        #54=IFCFACETEDBREP(#53);#55=IFCSHAPEREPRESENTATION(#6,'Body','Brep',(#54));#56=IFCPRODUCTDEFINITIONSHAPE($,$,(#55));
        #57=IFCSPACE('0space0000000000000000',$,'a',$,$,#7,#56,$,$,$,$);"
    ));
    let ran = folder.capped(&format!("{CONFIGURE} --select space.area>1"));
    assert!(ran.err.contains("#57 has a body that contains itself or multiplies"), "{}", ran.err);
}

#[test]
fn properties_and_relations_that_contain_themselves_or_multiply() {
    noted("#30=IFCCOMPLEXPROPERTY('c',$,'u',(#30));", "#30 is a complex property inside more than three");
    let long = format!("#30=IFCCOMPLEXPROPERTY('{}',$,'u',({}));", "x".repeat(40_000), repeated("#30", 130, ","));
    with_model(&long).refuses("elements m.ifc", "m.ifc", "#11 unfolds to more than 16 MiB");
    let many = repeated("#4", 15_000, ",");
    let pairs = format!("#12=IFCRELDEFINESBYPROPERTIES('x',$,$,$,({many}),({many}));");
    with_model(&pairs).refuses("elements m.ifc", "m.ifc", "#12 relates more pairs");
}

#[test]
fn a_unit_that_is_made_of_itself_is_not_replaced_by_another() {
    let inch = "#41=IFCCONVERSIONBASEDUNIT($,.LENGTHUNIT.,'inch',#40);#40=IFCMEASUREWITHUNIT(IFCREAL(0.0254),#41);";
    let ran = noted(&format!("#30=IFCPROPERTYSINGLEVALUE('p',$,IFCLENGTHMEASURE(3.),#41);{inch}"), "#41 is a unit");
    assert!(ran.out.contains("S.p = 3e0\n"), "{}", ran.out);
}

#[test]
fn references_to_nothing_are_noted() {
    noted("#11=IFCPROPERTYSET('0set000000000000000000',$,'S',$,(#777));", "#11 refers to an instance that is not");
    noted("#12=IFCRELDEFINESBYPROPERTIES('x',$,$,$,(#9),#777);", "#12 refers to an instance that is not");
}

#[test]
fn absurd_numbers_never_reach_the_output() {
    noted("#9=IFCDOOR('0door00000000000000000',$,'D',$,$,#7,#8,$,1.E308,0.9,$,$,$);", "#9 states a size of more");
    let folder = with_model("#20=IFCBOUNDINGBOX(#21,0.9,0.1,2.1);#21=IFCCARTESIANPOINT((0.,1.7E308,0.));");
    assert_eq!(folder.capped(CONFIGURE).status, 0);
    assert!(!String::from_utf8(folder.read("out.ifc")).unwrap().contains("IFCCARTESIANPOINT(($"));
    with_model("#999999999999999999=IFCDIRECTION((1.,0.));").refuses(CONFIGURE, "out.ifc", "18 digits");
}
