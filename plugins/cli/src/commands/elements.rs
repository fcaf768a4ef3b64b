//! `elements`.

use mortise_formats::schedule;
use mortise_host::json::{Object, unit_of};
use mortise_host::{Scene, fitted_elements, fitting_families, open_model_in, write_file};
use mortise_ifc_bridge::{Building, Element, Properties};
use mortise_model::{Diagnostic, Family};
use serde::Serialize;

use crate::arguments::Elements;
use crate::print::{Done, Printer, Verdict, size, tell};

#[derive(Serialize)]
struct ElementJson<'a> {
    global_id: &'a str,
    class: &'a str,
    name: Option<&'a str>,
    storey: Option<&'a str>,
    width_mm: Option<f64>,
    height_mm: Option<f64>,
    properties: &'a Properties,
    /// Of the properties that have one.
    units: Object<&'a str, Object<&'a str, &'a str>>,
    notes: &'a [String],
}

pub(crate) fn run(arguments: &Elements, printer: &mut Printer) -> Done {
    let families = super::open::families(&arguments.families)?;
    let building = open_model_in(&arguments.model, arguments.code_page.as_deref())?;
    let elements = listed(arguments, &building, &families)?;
    if elements.is_empty() {
        tell("The model has no such element.");
    }
    if let Some(output) = &arguments.output {
        let fitting = &fitting_families(&building, &elements, &families);
        let schedule = schedule::write(output, Scene::new(&building, &elements, &families, fitting))?;
        if !arguments.force && output.is_file() && !std::fs::read(output).is_ok_and(|old| old == schedule) {
            let fault = Diagnostic::new("it exists with other content, which would be lost").in_file(output.display());
            return Err(fault.with_hint("choose another name, or use --force to replace it").into());
        }
        write_file(output, &schedule, families.iter().flat_map(Family::files).chain([&arguments.model]))?;
        tell(&format!("Fill in {} and give it to `mortise configure` with --requirements.", output.display()));
    }
    let shown = if arguments.output.is_none() || printer.wants_json { &elements[..] } else { &[] };
    let properties = shown.iter().map(|element| building.properties(element)).collect::<Result<Vec<_>, _>>()?;
    building.notes().iter().for_each(|note| tell(&format!("note: {}: {note}", arguments.model.display())));
    if printer.wants_json {
        let listed: Vec<_> = elements.iter().zip(&properties).map(json).collect();
        printer.json(&Object(vec![("elements", listed)]));
        return Ok(Verdict::Yes);
    }
    for (element, properties) in elements.iter().zip(&properties) {
        let (name, storey) = (element.name.clone().unwrap_or_default(), element.storey.clone().unwrap_or_default());
        let size =
            Some(size(element.width_mm, element.height_mm)).filter(|size| !size.is_empty()).map(|size| size + " mm");
        let facts = [element.global_id.clone(), element.class.to_owned(), name, storey, size.unwrap_or_default()];
        printer.line(&facts.into_iter().filter(|fact| !fact.is_empty()).collect::<Vec<_>>().join("  "));
        for (set, members) in properties {
            members.iter().for_each(|(name, value)| printer.line(&format!("  {set}.{name} = {value}")));
        }
        element.notes.iter().for_each(|note| printer.line(&format!("  Note: {note}")));
    }
    Ok(Verdict::Yes)
}

fn listed(arguments: &Elements, building: &Building, families: &[Family]) -> Result<Vec<Element>, Diagnostic> {
    let classes: Vec<_> = arguments.classes.iter().map(String::as_str).collect();
    match (classes.is_empty(), families.is_empty()) {
        (true, true) => building.elements(&["IfcDoor", "IfcWindow"]),
        (true, false) => fitted_elements(building, families),
        (false, _) => building.elements(&classes),
    }
}

fn json<'a>((element, properties): (&'a Element, &'a Properties)) -> ElementJson<'a> {
    let units = properties.iter().map(|(set, members)| {
        (
            set.as_str(),
            members.iter().filter_map(|(name, value)| Some((name.as_str(), unit_of(value)?))).collect::<Object<_, _>>(),
        )
    });
    ElementJson {
        global_id: &element.global_id,
        class: element.class,
        name: element.name.as_deref(),
        storey: element.storey.as_deref(),
        width_mm: element.width_mm,
        height_mm: element.height_mm,
        properties,
        units: units.filter(|(_, members)| !members.0.is_empty()).collect(),
        notes: &element.notes,
    }
}
