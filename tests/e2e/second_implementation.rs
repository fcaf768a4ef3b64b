//! A building that `ifc_rs`, an independent implementation of IFC4, has written.

use glam::DVec3;
use ifc_rs::prelude::*;
use serde_json::{Value, json};

use crate::support::Folder;

fn wall_with_windows(sizes: &[(f64, f64)]) -> String {
    let developer = Organization::new(None, "Tests", None);
    let application = ApplicationInfo { developer, version: "1", name: "Tests", short_name: "tests" };
    let mut project =
        IfcProjectBuilder::new(application, OwnerInfo { owner: Person::empty(), organization_name: "Tests" }, "Hut");
    {
        let mut site = project.new_site("Site", DVec3::ZERO);
        let mut building = site.new_building("Hut", DVec3::ZERO);
        let mut storey = building.new_storey("Ground", 0.0);
        let layer = storey.material_layer("Brick", MaterialLayer::new(0.24, false));
        let layers = storey.material_layer_set([layer]);
        let usage =
            storey.material_layer_set_usage(layers, LayerSetDirectionEnum::Axis2, DirectionSenseEnum::Positive, 0.0);
        let wall_type = storey.wall_type(layers, "Brick wall", WallTypeEnum::NotDefined);
        let window_type =
            storey.window_type("Placeholder", WindowTypeEnum::Window, WindowPartitioningTypeEnum::SinglePanel);
        let timber = storey.material_constituent("Timber", "Framing");
        let material = storey.material_constituent_set([timber]);
        let extent = VerticalWallParameter { height: 3.0, length: 6.0, placement: DVec3::ZERO };
        let mut wall = storey.vertical_wall(usage, wall_type, "South", extent);
        for (index, &(width, height)) in sizes.iter().enumerate() {
            let placement = DVec3::new(0.5 + 2.5 * index as f64, 0.0, 0.9);
            wall.window_with_opening(
                material,
                window_type,
                &format!("W{index}"),
                WindowParameter { height, width, placement },
                Direction3D::from(DVec3::Z),
            );
        }
    }
    project.build()
}

#[test]
fn its_windows_are_configured_without_a_new_finding() {
    let folder = Folder::new();
    folder.write("hut.ifc", wall_with_windows(&[(1.2, 1.4), (0.735, 0.9)]));
    let ran = folder.run("configure hut.ifc --family window.family -o out.ifc --json");
    assert_eq!(ran.status, 0, "{}{}", ran.out, ran.err);
    let sizes: Vec<_> = ran.elements().iter().map(|window| json!([window["width_mm"], window["height_mm"]])).collect();
    assert_eq!(sizes, [json!([1200.0, 1400.0]), json!([735.0, 900.0])]);

    let (before, after) = (folder.inspect("hut.ifc"), folder.inspect("out.ifc"));
    let findings = |seen: &Value| seen["findings"].as_array().unwrap().clone();
    assert!(findings(&after).len() <= findings(&before).len(), "{}", after["findings"]);
    for window in after["elements"].as_array().unwrap() {
        for (end, axis) in [("low", 0), ("high", 0), ("low", 2), ("high", 2)] {
            let at = |part: &str| window[part][end][axis].as_f64().unwrap();
            assert!((at("body") - at("opening")).abs() < 0.001, "{window}");
        }
    }
}
