use mortise_ifc_bridge::Building;
use mortise_model::Selector;

use crate::support::{TYPED_PAIR, Text, model};

/// A stair of 5 by 3 m behind the wall, with a shaft of 1 m2 in it, and a triangulated hall of 5 by 2 m in front.
pub(crate) const SPACES: &str = "
#100=IFCSPACE('0stair0000000000000000',$,'1',$,$,#9,#101,'Stair',$,$,$);
#101=IFCPRODUCTDEFINITIONSHAPE($,$,(#102));
#102=IFCSHAPEREPRESENTATION(#6,'Body','SweptSolid',(#103));
#103=IFCEXTRUDEDAREASOLID(#104,#8,#105,2500.);
#104=IFCARBITRARYPROFILEDEFWITHVOIDS(.AREA.,$,#106,(#108));
#105=IFCDIRECTION((0.,0.,1.));
#106=IFCINDEXEDPOLYCURVE(#107,(IFCLINEINDEX((1,3,2,4,1))),$);
#107=IFCCARTESIANPOINTLIST2D(((0.,200.),(5000.,3200.),(0.,3200.),(5000.,200.)));
#108=IFCINDEXEDPOLYCURVE(#109,$,$);
#109=IFCCARTESIANPOINTLIST2D(((2000.,1000.),(3000.,1000.),(3000.,2000.),(2000.,2000.),(2000.,1000.)));
#110=IFCSPACE('0hall00000000000000000',$,'2',$,$,#9,#111,'Hall',$,$,$);
#111=IFCPRODUCTDEFINITIONSHAPE($,$,(#112));
#112=IFCSHAPEREPRESENTATION(#6,'Body','Tessellation',(#113));
#113=IFCTRIANGULATEDFACESET(#114,$,$,((1,3,2),(1,4,3),(1,2,5),(2,3,5),(3,4,5),(4,1,5)),$);
#114=IFCCARTESIANPOINTLIST3D(((0.,-2000.,0.),(5000.,-2000.,0.),(5000.,0.,0.),(0.,0.,0.),(0.,0.,3000.)));
#120=IFCRELAGGREGATES('0spaces000000000000000',$,$,$,#10,(#100,#110));
";

fn stating(object: u64, first: u64, name: &str, value: &str) -> String {
    let [set, relation] = [first + 1, first + 2];
    format!(
        "#{first}=IFCPROPERTYSINGLEVALUE('{name}',$,{value},$);
         #{set}=IFCPROPERTYSET('{set:022}',$,'Set',$,(#{first}));
         #{relation}=IFCRELDEFINESBYPROPERTIES('{relation:022}',$,$,$,(#{object}),#{set});"
    )
}

fn asks(text: &Text, domain: &str, source: &str) -> String {
    text.asks(&format!("family F {{ requirement x : {domain} from {source} }}"))
}

fn selects(text: &Text, selector: &str) -> bool {
    let (building, door) = text.element(50);
    building.selects(&door, &Selector::parse(selector, "test").unwrap())
}

#[test]
fn the_host_and_the_storey_are_read() {
    let plain = model(&stating(20, 200, "IsExternal", "IFCBOOLEAN(.T.)"));
    assert_eq!(asks(&plain, "bool", "host.Set.IsExternal"), "x = true");
    assert!(selects(&plain, "host.thickness == 200 mm and host.class == IfcWall and not host.name"));
    assert!(selects(&plain, "storey.name == ground and storey.elevation == 0"));
    let layered = model(
        "#200=IFCMATERIALLAYER($,120.,$,$,$,$,$);\n#201=IFCMATERIALLAYERSET((#200,#200),$,$);
         #202=IFCRELASSOCIATESMATERIAL('0material0000000000000',$,$,$,(#20),#201);",
    );
    assert_eq!(asks(&layered, "100..500 mm", "host.thickness"), "x = 240 mm");
    assert_eq!(asks(&model("#35="), "100..500 mm", "host.thickness"), "");
}

#[test]
fn spaces_adjoin_by_boundary_else_containment_else_geometry() {
    let by_geometry = model(SPACES);
    assert!(selects(&by_geometry, "space.name == stair and space.name == hall and space.name == 2"));
    let contained = by_geometry
        .replace("(#20,#50),#10", "(#20),#10")
        .with("#130=IFCRELCONTAINEDINSPATIALSTRUCTURE('0inside000000000000000',$,$,$,(#50),#110);");
    assert!(selects(&contained, "space.name != stair and space.name == hall"));
    let bounded = contained.with("#131=IFCRELSPACEBOUNDARY('0bound0000000000000000',$,$,$,#100,#30,$,$,$);");
    assert!(selects(&bounded, "space.name == stair and space.name != hall"));
}

#[test]
fn area_and_volume_come_from_quantities_else_geometry() {
    let plain = model(SPACES);
    assert!(selects(&plain, "space.area == 14 m2 and space.area == 10 and space.volume == 35 and space.volume == 10"));
    let stated = plain.with(
        "#130=IFCQUANTITYAREA('NetFloorArea',$,$,16.5,$);
         #131=IFCELEMENTQUANTITY('0quantity0000000000000',$,'BaseQuantities',$,$,(#130));
         #132=IFCRELDEFINESBYPROPERTIES('0defines00000000000000',$,$,$,(#100),#131);",
    );
    assert_eq!(asks(&stated, "at least 0..50 m2", "space.area"), "x at least 14 m2");
    let stated = stated.with("#2=IFCUNITASSIGNMENT((#3,#4));\n#4=IFCSIUNIT(*,.AREAUNIT.,$,.SQUARE_METRE.);");
    assert_eq!(asks(&stated, "at least 0..50 m2", "space.area"), "x at least 16.5 m2");
    assert_eq!(asks(&stated, "at least 0..5 kW", "space.Set.Load or space.area * 100 W/m2"), "x at least 1.65 kW");
}

#[test]
fn of_two_spaces_the_stricter_counts() {
    for [first, second] in [[100, 110], [110, 100]] {
        let both = |a, b| model(SPACES).with(&stating(first, 200, "P", a)).with(&stating(second, 210, "P", b));
        let (numbers, texts) = (both("IFCREAL(1.)", "IFCREAL(2.)"), both("IFCLABEL('b')", "IFCLABEL('a')"));
        assert_eq!(asks(&numbers, "at least 0..5", "space.Set.P"), "x at least 2");
        assert_eq!(asks(&numbers, "at most 0..5", "space.Set.P"), "x at most 1");
        assert_eq!(asks(&both("IFCBOOLEAN(.F.)", "IFCBOOLEAN(.T.)"), "bool", "space.Set.P"), "x = true");
        assert_eq!(asks(&texts, "ordered { b, a }", "space.Set.P"), "x = a");
        assert!(asks(&texts, "ordered { b, c }", "space.Set.P").contains("does not know"));
        let problem = asks(&texts, "one of { a, b }", "space.Set.P");
        assert!(problem.contains("in 1 Stair but") && problem.contains("in 2 Hall"), "{problem}");
    }
    assert_eq!(asks(&model(SPACES), r#"ordered { hall, core aka "1" }"#, "space.name"), "x = core");
}

#[test]
fn a_second_run_selects_the_same() {
    let selector = "ifcdoor and Pset_DoorCommon.FireRating == T30 and not Pset_DoorCommon.SecurityRating
        and space.name == stair and space.name == hall";
    let before = model(TYPED_PAIR).with(SPACES);
    assert!(selects(&before, selector) && selects(&before.configured(), selector));
    let misspelt = Building::check_selector(&Selector::parse("not IfcDor", "test").unwrap());
    assert!(misspelt.unwrap_err().to_string().contains("IfcDoor"));
}
