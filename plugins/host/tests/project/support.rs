//! The example house, and two small families of doors.

use std::sync::Arc;

use mortise_configurator::Budget;
use mortise_host::{Decision, Inputs, Model, Outcome, Project, RequirementFile};
use mortise_model::Family;

pub(crate) const TIMBER: &str = include_str!("timber.family");
pub(crate) const BUDGET: &str = include_str!("budget.family");

/// Every door must have the solid leaf or a better one.
pub(crate) const QUIET_IDS: &str = r#"<ids xmlns="http://standards.buildingsmart.org/IDS" xmlns:xs="http://www.w3.org/2001/XMLSchema">
  <info><title>Quiet</title></info>
  <specifications><specification name="Quiet doors" ifcVersion="IFC4">
    <applicability minOccurs="0" maxOccurs="unbounded"><entity><name><simpleValue>IFCDOOR</simpleValue></name></entity></applicability>
    <requirements><property>
      <propertySet><simpleValue>Pset_DoorCommon</simpleValue></propertySet>
      <baseName><simpleValue>AcousticRating</simpleValue></baseName>
      <value><xs:restriction base="xs:string"><xs:pattern value="(37|40) dB"/></xs:restriction></value>
    </property></requirements>
  </specification></specifications>
</ids>"#;

pub(crate) fn house_text() -> String {
    let (_, bytes) = mortise_examples::FILES.iter().find(|(name, _)| *name == "house.ifc").expect("the house");
    String::from_utf8_lossy(bytes).into_owned()
}

/// A model of doors named D0, D1 and so on, each with the given properties of `Pset_DoorCommon`, as IFC writes values.
pub(crate) fn doors(each: &[Vec<(&str, String)>]) -> Model {
    let mut records = vec![
        "#1=IFCPROJECT('0000000000000000000001',$,'P',$,$,$,$,(#5),#3);".to_owned(),
        "#2=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);#3=IFCUNITASSIGNMENT((#2));".to_owned(),
        "#4=IFCAXIS2PLACEMENT3D(#6,$,$);#6=IFCCARTESIANPOINT((0.,0.,0.));".to_owned(),
        "#5=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-5,#4,$);#7=IFCLOCALPLACEMENT($,#4);".to_owned(),
    ];
    for (at, properties) in each.iter().enumerate() {
        let [door, set, relation] = [0, 1, 2].map(|offset| 100 * (at + 1) + offset);
        records.push(format!("#{door}=IFCDOOR('{door:022}',$,'D{at}',$,$,#7,$,$,2100.,900.,$,$,$);"));
        let mut members = Vec::new();
        for ((name, value), id) in properties.iter().zip(relation + 1..) {
            records.push(format!("#{id}=IFCPROPERTYSINGLEVALUE('{name}',$,{value},$);"));
            members.push(format!("#{id}"));
        }
        if !members.is_empty() {
            records.push(format!("#{set}=IFCPROPERTYSET('{set:022}',$,'Pset_DoorCommon',$,({}));", members.join(",")));
            records.push(format!("#{relation}=IFCRELDEFINESBYPROPERTIES('{relation:022}',$,$,$,(#{door}),#{set});"));
        }
    }
    let header = "FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('IFC4'));";
    model(format!("ISO-10303-21;HEADER;{header}ENDSEC;DATA;\n{}\nENDSEC;END-ISO-10303-21;", records.join("\n")))
}

/// One door, `D0`, whose properties are labels.
pub(crate) fn one_door(labels: &[(&str, &str)], families: &[&str], requirements: &[(&str, &str)]) -> Inputs {
    let mut inputs = inputs(families, requirements);
    inputs.model = doors(&[labels.iter().map(|(name, text)| (*name, format!("IFCLABEL('{text}')"))).collect()]);
    inputs
}

pub(crate) fn model(text: impl Into<Vec<u8>>) -> Model {
    Model::from_bytes("house.ifc", text.into()).expect("a model")
}

pub(crate) fn family(source: &str) -> Family {
    Family::parse(source, "test.family").unwrap_or_else(|faults| panic!("{faults}"))
}

pub(crate) fn file(name: &str, text: &str) -> RequirementFile {
    RequirementFile::from_bytes(name, text.as_bytes())
}

pub(crate) fn inputs(families: &[&str], requirements: &[(&str, &str)]) -> Inputs {
    let mut inputs = Inputs::new(model(house_text()), families.iter().map(|source| family(source)).collect());
    inputs.readers = Arc::new(|_| mortise_formats::requirement_readers());
    inputs.requirements = requirements.iter().map(|(name, text)| file(name, text)).collect();
    inputs
}

pub(crate) fn open(inputs: Inputs) -> Project {
    Project::new(inputs, &Budget::unlimited()).unwrap_or_else(|failure| panic!("{failure}"))
}

pub(crate) fn named<'a>(project: &'a Project, name: &str) -> &'a Outcome {
    project.outcomes().iter().find(|outcome| outcome.name.as_deref() == Some(name)).expect("an element of this name")
}

pub(crate) fn id(project: &Project, name: &str) -> String {
    named(project, name).global_id.clone()
}

/// The article number, or else the status.
pub(crate) fn article<'a>(project: &'a Project, name: &str) -> &'a str {
    let status = &named(project, name).status;
    status.variant().map_or(status.name(), |variant| variant.article())
}

/// Returns the names of the elements that have changed.
pub(crate) fn decide(project: &mut Project, name: &str, values: &[(&str, &str)]) -> Vec<String> {
    let decision = values.iter().fold(Decision::default(), |decision, (name, value)| decision.with(name, value));
    let changed = project.decide([(id(project, name), Some(decision))], &Budget::unlimited()).expect("a decision");
    changed.into_iter().filter_map(|at| project.outcomes()[at].name.clone()).collect()
}

pub(crate) fn written(project: &Project) -> Vec<u8> {
    let mut bytes = Vec::new();
    project.configured_model().expect("products that can be placed").write_to(&mut bytes).expect("memory");
    bytes
}
