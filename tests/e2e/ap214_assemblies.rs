//! Assemblies, measured from the written file alone.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use glam::DVec3;
use mortise_configurator::{Budget, Choice, best};
use mortise_formats::ap214::{Style, assemblies};
use mortise_model::{Datum, Family, Form, Solid, Variant, unknown_kind};
use step_express::part21::{File, Id, Record, Value};

use crate::support::Folder;

struct Assembly(File);

impl Assembly {
    fn new(text: impl Into<Vec<u8>>) -> Self {
        Self(File::read(text.into(), "assembly.stp").expect("Part 21"))
    }

    fn all(&self, entity: &str) -> Vec<(Id, Record<'_>)> {
        let records =
            self.0.instances().flat_map(|i| i.records().expect("records").into_iter().map(move |r| (i.id(), r)));
        records.filter(|(_, record)| record.name == entity).collect()
    }

    /// Follows the attributes at these positions, starting from a reference.
    fn at(&self, start: &Value, path: &[usize]) -> Record<'_> {
        let record = start.as_reference().and_then(|id| self.0.get(id)?.try_record()).expect("a simple instance");
        path.split_first().map_or_else(|| record.clone(), |(next, rest)| self.at(record.get(*next), rest))
    }

    fn vector(&self, start: &Value, path: &[usize]) -> DVec3 {
        DVec3::from_slice(&self.at(start, path).get(1).items().iter().filter_map(Value::as_real).collect::<Vec<_>>())
    }

    /// By the divergence theorem, so that a face that is missing or turned inwards shows.
    fn volume(&self, solid: &Value) -> f64 {
        let (mut volume, mut balance) = (0.0, BTreeMap::new());
        for face in self.at(solid, &[1]).get(1).items() {
            let (outline, mut area, mut corners) =
                (self.at(&self.at(face, &[]).get(1).items()[0], &[1]), DVec3::ZERO, vec![]);
            for edge in outline.get(1).items() {
                let oriented = self.at(edge, &[]);
                let sense = if oriented.get(4).as_bool() == Some(true) { 1.0 } else { -1.0 };
                *balance.entry(oriented.get(3).as_reference()).or_insert(0.0) += sense;
                let (from, to, curve) =
                    (self.vector(edge, &[3, 1, 1]), self.vector(edge, &[3, 2, 1]), self.at(edge, &[3, 3]));
                let disc = curve.get(2).as_real().map(|radius| PI * radius * radius * self.vector(edge, &[3, 3, 1, 2]));
                area += sense * disc.unwrap_or(from.cross(to) / 2.0);
                corners.push(from);
            }
            volume += match self.at(face, &[2]).get(2).as_real() {
                Some(radius) => 2.0 * PI * radius * radius * corners[0].distance(corners[2]) / 3.0,
                None => {
                    assert!(area.normalize().dot(self.vector(face, &[2, 1, 2])) > 0.999);
                    corners[0].dot(area) / 3.0
                }
            };
        }
        assert!(balance.values().all(|sum| *sum == 0.0), "the shell is not closed");
        volume
    }

    /// Each solid below a shape representation: its name, first vertex and volume.
    fn solids(&self, shape: &Value, offset: DVec3) -> Vec<(String, DVec3, f64)> {
        let mut solids = Vec::new();
        for item in self.at(shape, &[]).get(1).items().iter().filter(|i| self.at(i, &[]).name == "MANIFOLD_SOLID_BREP")
        {
            let face = self.at(item, &[1]).get(1).items()[0].clone();
            let edge = self.at(&self.at(&face, &[]).get(1).items()[0], &[1]).get(1).items()[0].clone();
            solids.push((text(&self.at(item, &[]), 0), offset + self.vector(&edge, &[3, 1, 1]), self.volume(item)));
        }
        let shifts = self.all("REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION");
        for ((_, relation), (_, shift)) in self.all("REPRESENTATION_RELATIONSHIP").iter().zip(shifts) {
            if relation.get(3) == shape {
                solids.extend(self.solids(relation.get(2), offset + self.vector(shift.get(0), &[3, 1])));
            }
        }
        solids
    }

    fn part_ids(&self) -> Vec<String> {
        self.all("PRODUCT").iter().map(|(_, product)| text(product, 0)).collect()
    }
}

fn text(record: &Record, position: usize) -> String {
    record.get(position).as_text().expect("text").to_owned()
}

fn door(choices: &[(&str, &str)]) -> Variant {
    let family = Family::open(Folder::new().path("door.family")).expect("the door");
    let choose =
        |(name, value): &(&str, &str)| Choice::read(&family, name, Some(&Datum::text(value))).expect("a choice");
    let choices: Vec<_> = choices.iter().map(choose).collect();
    best(&family, &choices, 1, &Budget::default()).expect("an answer").remove(0).variant
}

#[warn(clippy::wildcard_enum_match_arm)]
fn cubic_millimetres(solid: &Solid) -> f64 {
    1e9 * match &solid.form {
        Form::Box { size } => size.iter().product(),
        Form::Cylinder { diameter, length, .. } => PI * diameter * diameter / 4.0 * length,
        Form::Extrusion { profile, length, .. } => {
            let edges = profile.iter().zip(profile.iter().cycle().skip(1));
            edges.map(|(a, b)| a[0] * b[1] - b[0] * a[1]).sum::<f64>().abs() / 2.0 * length
        }
        Form::Mesh { mesh, size } => {
            let vertices = mesh.vertices(*size);
            let corners = mesh.triangles().iter().map(|it| it.map(|at| DVec3::from(vertices[at as usize])));
            corners.map(|[a, b, c]| a.dot(b.cross(c)) / 6.0).sum()
        }
        _ => unknown_kind(),
    }
}

#[warn(clippy::wildcard_enum_match_arm)]
fn assert_same_solids(variant: &Variant) -> Assembly {
    let file = Assembly::new(assemblies(&[("P-1", variant)], Style::Cad));
    let root = file.all("SHAPE_REPRESENTATION").into_iter().chain(file.all("ADVANCED_BREP_SHAPE_REPRESENTATION"));
    let root = { root }.find(|(_, shape)| text(shape, 0) == "P-1").expect("the product's shape").0;
    let mut found = file.solids(&root.into(), DVec3::ZERO);
    for solid in variant.solids() {
        let slack = match solid.form {
            Form::Box { .. } => 1e-5,
            Form::Cylinder { diameter, .. } => diameter * 500.0 + 1e-5,
            Form::Extrusion { .. } | Form::Mesh { .. } => f64::INFINITY,
            _ => unknown_kind(),
        };
        let is_it = |(name, at, volume): &(String, DVec3, f64)| {
            *name == solid.name
                && at.distance(DVec3::from(solid.at) * 1e3) < slack
                && (volume / cubic_millimetres(solid) - 1.0).abs() < 1e-6
        };
        found.remove(found.iter().position(is_it).unwrap_or_else(|| panic!("{solid:?} is not in {found:?}")));
    }
    assert_eq!(found, []);
    file
}

#[test]
fn the_tree_is_the_bill_and_the_solids_are_the_variants() {
    let variant = door(&[("width", "1601"), ("height", "2450"), ("glazed", "true"), ("fire", "EI30")]);
    let (cad, pdm) = (assert_same_solids(&variant), Assembly::new(assemblies(&[("P-1", &variant)], Style::Pdm)));
    let (pieces, lines) = (cad.all("NEXT_ASSEMBLY_USAGE_OCCURRENCE"), pdm.all("PRODUCT_DEFINITION_RELATIONSHIP"));
    let quantities = pdm.all("QUANTIFIED_ASSEMBLY_COMPONENT_USAGE");
    assert_eq!(lines.len(), variant.bill().len());
    for line in variant.bill() {
        let name = &variant.family().variable(line.variable).name;
        let parent = variant.bill().iter().find(|above| Some(above.variable) == line.parent);
        let parent = parent.map_or("P-1".to_owned(), |above| format!("Door-{}-", above.item));
        let is_it = |file: &Assembly, usage: &Record| {
            let id = |position| text(&file.at(usage.get(position), &[2, 2]), 0);
            text(usage, 1) == *name && id(3).starts_with(&parent) && id(4).starts_with(&format!("Door-{}-", line.item))
        };
        assert_eq!(pieces.iter().filter(|(_, usage)| is_it(&cad, usage)).count(), line.quantity as usize, "{name}");
        let at = lines.iter().position(|(_, usage)| is_it(&pdm, usage)).unwrap();
        assert_eq!(pdm.at(quantities[at].1.get(0), &[]).get(0).as_real(), Some(line.quantity.into()));
    }
    let (_, design) = &cad.all("CONFIGURATION_DESIGN")[0];
    assert_eq!(text(&cad.at(design.get(1), &[2]), 0), "P-1");
    let specification = cad.at(design.get(0), &[]);
    assert!(specification.get(7).items().iter().any(|offer| text(&cad.at(offer, &[3]), 0) == "fire=EI30"));
}

#[test]
fn every_axis_and_winding_gives_a_closed_solid() {
    let mut shapes = String::new();
    for axis in ["x", "y", "z"] {
        let start = format!("at (1 mm, 2 mm, 3 mm) along {axis}");
        shapes += &format!(
            "cylinder pins {start} diameter 5 mm length 9 mm material m
             extrusion a {start} length 7 mm profile (0, 0) (9 mm, 0) (9 mm, 0) (2 mm, 2 mm) (0, 8 mm) (0, 0) material m
             extrusion b {start} length 7 mm profile (0, 0) (0, 3 mm) (4 mm, 1 mm) material m\n"
        );
    }
    let source = format!(
        "family F {{ component Pin {{ }}\n part pins : Pin[3..3]\n shape {{ material m colour \"#102030\"\n{shapes} }} }}"
    );
    let family = Family::parse(&source, "f.family").unwrap();
    assert_same_solids(&best(&family, &[], 1, &Budget::default()).unwrap()[0].variant);
}

#[test]
fn parts_share_an_id_exactly_when_they_are_alike() {
    let doors = ["900", "950"].map(|width| door(&[("width", width), ("height", "2100")]));
    let [narrow, wide] = doors.each_ref().map(|door| Assembly::new(assemblies(&[("P", door)], Style::Cad)).part_ids());
    let is_shared = |item: &str| wide.contains(narrow.iter().find(|id| id.starts_with(item)).unwrap());
    assert_eq!(["Door-Hinge-", "Door-K", "Door-F"].map(is_shared), [true, true, false]);
    let mut both =
        Assembly::new(assemblies(&[("P", &doors[0]), ("P", &doors[1]), ("P", &doors[0])], Style::Cad)).part_ids();
    let mut expected = [narrow, wide, vec![format!("P-{}", doors[1].fingerprint())]].concat();
    both.sort();
    expected.sort();
    expected.dedup();
    assert_eq!(both, expected);
}

#[test]
fn the_commands_write_assemblies_that_are_not_taken_for_families() {
    let folder = Folder::new();
    let ran = folder.run("configure house.ifc --json --family door.family -o out.ifc --assemblies all.stp");
    let ids = Assembly::new(folder.read("all.stp")).part_ids();
    let articles: Vec<_> = ran.elements().iter().filter_map(|e| e["article"].as_str().map(str::to_owned)).collect();
    assert!(!articles.is_empty() && articles.iter().all(|article| ids.iter().any(|id| id.starts_with(article))));
    assert_eq!(folder.run("solve door.family width=900 --assembly one.stp --assembly-style pdm").status, 0);
    assert!(!Assembly::new(folder.read("one.stp")).all("QUANTIFIED_ASSEMBLY_COMPONENT_USAGE").is_empty());
    assert!(folder.run("count one.stp").err.contains("none of the family's rules"));
    assert_eq!(folder.run("solve door.family width=900 --assembly door.family").status, 2);
}

#[test]
fn opencascade_sees_the_colour_and_opacity_of_every_solid() {
    let (folder, variant) = (Folder::new(), door(&[("width", "900"), ("glazed", "true"), ("finish", "oak")]));
    folder.write("door.stp", assemblies(&[("P-1", &variant)], Style::Cad));
    let found = folder.python("inspect_step.py", "door.stp", &[]);
    let mut found = found.as_array().unwrap().clone();
    for solid in variant.solids() {
        let [red, green, blue] = solid.material.colour;
        let is_it = |it: &serde_json::Value| {
            it["colour"] == format!("#{red:02x}{green:02x}{blue:02x}")
                && it["opacity"] == solid.material.opacity_percent
                && (it["volume"].as_f64().unwrap() / cubic_millimetres(solid) - 1.0).abs() < 1e-6
        };
        found.remove(found.iter().position(is_it).unwrap_or_else(|| panic!("{solid:?} is not in {found:?}")));
    }
    assert!(found.is_empty() && variant.solids().iter().any(|solid| solid.material.opacity_percent == 35));
}

#[test]
fn a_cut_part_has_its_amount_and_the_shape_of_each_length() {
    let folder = Folder::new();
    folder.write(
        "f.family",
        r##"family Frame {
            numbered by partNo
            component Profile { partNo = "500-01" }
            component Wool { partNo = "500-04" }
            part jambs : Profile[2] quantity : mm = 2100 mm
            part head : Profile quantity : mm = 900 mm
            part wool : Wool quantity : kg = 1.5 kg
            shape {
                material steel colour "#7d868c"
                for n in 0..1 { box jambs at (n * 890 mm, 0, 0) size (10 mm, 10 mm, 2100 mm) material steel }
                box head at (0, 0, 2100 mm) size (900 mm, 10 mm, 10 mm) material steel
            }
        }"##,
    );
    for style in ["cad", "pdm"] {
        let ran = folder.run(&format!("solve f.family --assembly {style}.stp --assembly-style {style}"));
        assert_eq!(ran.status, 0, "{}", ran.err);
        crate::ap214::assert_obeys_the_schema(&folder, &format!("{style}.stp"));
    }
    let found = folder.python("inspect_step.py", "cad.stp", &[]);
    let volumes = found.as_array().unwrap().iter().map(|it| it["volume"].as_f64().unwrap().round());
    assert_eq!(Vec::from_iter(volumes), [210_000.0, 210_000.0, 90_000.0]);
    let pdm = Assembly::new(folder.read("pdm.stp"));
    let amounts = pdm.all("QUANTIFIED_ASSEMBLY_COMPONENT_USAGE").into_iter().map(|(_, usage)| {
        let measure = pdm.at(usage.get(0), &[]);
        let is_length = measure.name == "LENGTH_MEASURE_WITH_UNIT";
        let unit = if is_length { "m".to_owned() } else { text(&pdm.at(usage.get(0), &[1]), 1) };
        format!("{} {unit}", measure.get(0).as_real().unwrap())
    });
    assert_eq!(Vec::from_iter(amounts), ["4.2 m", "0.9 m", "1.5 kg"]);
    assert_eq!(text(&pdm.all("PRODUCT_DEFINITION_RELATIONSHIP")[0].1, 2), "2 x 2100 mm");
}
