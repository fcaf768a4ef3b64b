//! A project library declares types that have no occurrences. Authoring tools copy them into their own projects.

use mortise_model::{Family, Variant};
use step_express::Diagnostic;
use step_express::part21::{Builder, Header, Value};

use super::draft::{Draft, record};
use super::product::heritage::Heritage;
use super::upkeep::Upkeep;
use crate::file::global_id::global_id;
use crate::file::relations::Links;
use crate::read::classes::object_class;
use crate::read::model::Model;
use crate::write::product::add_type::Catalogue;

/// An IFC4 project library, in millimetres, with one type for each of these variants of `family`.
///
/// # Errors
/// If the family names no class that it fits or inserts, or provides what a type of that class cannot hold.
pub fn library(family: &Family, variants: &[Variant]) -> Result<Vec<u8>, Diagnostic> {
    let class = family.fits.first().or(family.inserts.as_ref().map(|insertion| &insertion.class)).ok_or_else(|| {
        Diagnostic::new(format!("family {} does not say what its products are in IFC", family.name))
            .with_hint("add a line such as `fits IfcDoor` to it")
    })?;
    let (class, model) = (object_class(class)?, Model::read(empty_project(family).into_bytes(), "")?);
    let (mut draft, mut catalogue) =
        (Draft::new(&model, Links::sorted(Vec::new())), Catalogue::new(&model, Upkeep::default(), &[]));
    let mut types = std::collections::BTreeSet::new();
    for variant in variants {
        types.insert(catalogue.product(&mut draft, (class, None), (variant, None), &Heritage::default())?.id);
    }
    let about = [
        ("Name", family.title.as_deref().unwrap_or(&family.name).into()),
        ("Description", family.manufacturer.as_deref().into()),
        ("Phase", family.version.as_deref().into()),
    ];
    let library = draft.add_rooted("IfcProjectLibrary", "", &about);
    for (context, declared) in
        [(model.project().map(|project| project.id()), vec![library]), (Some(library), Vec::from_iter(types))]
    {
        if let Some(first) = declared.first() {
            let seed = first.to_string();
            draft.add_rooted(
                "IfcRelDeclares",
                &seed,
                &[("RelatingContext", context.into()), ("RelatedDefinitions", Value::list(declared))],
            );
        }
    }
    draft.add_relations();
    let mut bytes = Vec::new();
    draft.finish()?.write_to(&mut bytes).map_err(|error| Diagnostic::new(error.to_string()))?;
    Ok(bytes)
}

fn empty_project(family: &Family) -> String {
    let (name, organization) = (family.name.as_str(), family.manufacturer.as_deref().unwrap_or_default());
    let mut header = Header::new("IFC4");
    (header.name, header.organization) = (name, organization);
    (header.description, header.system) = ("ViewDefinition [DesignTransferView]", "Mortise");
    // The header must have one, and the same family must give the same bytes on any day.
    header.time_stamp = "1970-01-01T00:00:00";
    let (mut file, schema) = (Builder::new(&header), crate::file::schema::Schema::ALL[1]);
    let mut add = |class: &str, given: &[(&str, Value<'_>)]| Value::from(file.add(&record(schema, class, given)));
    let units = [
        ("LENGTH", Some("MILLI"), "METRE"),
        ("AREA", None, "SQUARE_METRE"),
        ("VOLUME", None, "CUBIC_METRE"),
        ("MASS", Some("KILO"), "GRAM"),
    ];
    let units = Value::list(units.map(|(kind, prefix, name)| {
        let (kind, prefix) = (Value::enumeration(format!("{kind}UNIT")), prefix.map(Value::enumeration).into());
        add(
            "IfcSIUnit",
            &[
                ("Dimensions", Value::Derived),
                ("UnitType", kind),
                ("Prefix", prefix),
                ("Name", Value::enumeration(name)),
            ],
        )
    }));
    let units = add("IfcUnitAssignment", &[("Units", units)]);
    let origin = add("IfcCartesianPoint", &[("Coordinates", Value::list([0.0; 3]))]);
    let origin = add("IfcAxis2Placement3D", &[("Location", origin)]);
    let space = [("CoordinateSpaceDimension", 3.into()), ("Precision", 1e-5.into()), ("WorldCoordinateSystem", origin)];
    let context = add("IfcGeometricRepresentationContext", &[&space[..], &[("ContextType", "Model".into())]].concat());
    let inherited = ["CoordinateSpaceDimension", "Precision", "WorldCoordinateSystem", "TrueNorth"]
        .map(|name| (name, Value::Derived));
    let body = [
        ("ContextIdentifier", "Body".into()),
        ("ContextType", "Model".into()),
        ("ParentContext", context.clone()),
        ("TargetView", Value::enumeration("MODEL_VIEW")),
    ];
    add("IfcGeometricRepresentationSubContext", &[inherited, body].concat());
    let identity = [("GlobalId", global_id(&format!("library {organization} {name}")).into()), ("Name", name.into())];
    add(
        "IfcProject",
        &[identity, [("RepresentationContexts", Value::list([context])), ("UnitsInContext", units)]].concat(),
    );
    file.finish()
}
