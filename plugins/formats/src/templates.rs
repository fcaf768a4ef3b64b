//! Reusable requirement lists in a `.requirements` file.

use std::collections::BTreeMap;
use std::path::Path;

use mortise_host::{Group, Precedence, RequirementReader, Scene, Stated, has_extension};
use mortise_ifc_bridge::{Building, Reading};
use mortise_model::{Agreement, Diagnostic, Diagnostics, Origin, Place, Selector, Template, Templates, decode_text};

/// The `requirements` format.
#[derive(Clone, Copy, Debug, Default)]
pub struct TemplateFile;

impl RequirementReader for TemplateFile {
    fn name(&self) -> &str {
        "requirements"
    }

    fn extensions(&self) -> &[&str] {
        &["requirements"]
    }

    fn recognises(&self, path: &Path, bytes: &[u8]) -> bool {
        has_extension(path, self.extensions()) || decode_text(bytes).is_ok_and(|text| Templates::recognises(&text))
    }

    fn precedence(&self) -> Precedence {
        Precedence::List
    }

    fn read(&self, path: &Path, bytes: &[u8], scene: Scene<'_>) -> Result<Stated, Diagnostics> {
        let templates = Templates::parse(&decode_text(bytes)?, &path.to_string_lossy())?;
        let (mut stated, mut faults) = (Stated::default(), Vec::new());
        for list in &templates.lists {
            faults.extend(apply(list, scene, &mut stated).err());
        }
        for agreement in &templates.agreements {
            faults.extend(group(agreement, scene, &mut stated).err());
        }
        Diagnostics::check(faults).map(|()| stated)
    }
}

/// The positions of the elements that a selector picks.
fn selected(
    selector: Option<&Selector>,
    place: &Place,
    scene: Scene,
    stated: &mut Stated,
) -> Result<Vec<usize>, Diagnostic> {
    selector
        .map_or(Ok(()), Building::check_selector)
        .map_err(|fault| fault.in_file(&place.file).on_line(place.line))?;
    let doubts = selector.map(|selector| scene.building.uncompared(scene.elements, selector)).unwrap_or_default();
    stated.notes.extend(doubts.iter().map(|doubt| format!("{place}: {doubt}")));
    let picks = |at: &usize| selector.is_none_or(|selector| scene.building.selects(&scene.elements[*at], selector));
    Ok((0..scene.elements.len()).filter(picks).collect())
}

fn apply(list: &Template, scene: Scene, stated: &mut Stated) -> Result<(), Diagnostic> {
    let Some(selector) = &list.selector else { return Ok(()) };
    let (elements, origin) = (selected(Some(selector), &list.place, scene, stated)?, Origin::List(list.name.clone()));
    if elements.is_empty() {
        stated.notes.push(format!("{}: {origin} applies to no element", list.place));
    }
    // A family that no selected element can get need not understand the list.
    let mut readings = BTreeMap::new();
    for (element, family) in
        elements.iter().flat_map(|element| scene.fitting[*element].iter().map(|family| (*element, *family)))
    {
        let reading = match readings.get(&family) {
            Some(known) => Reading::clone(known),
            None => {
                reading(list, scene, family, &origin).inspect(|reading| _ = readings.insert(family, reading.clone()))?
            }
        };
        stated.readings.push((element, family, reading));
    }
    Ok(())
}

fn reading(list: &Template, scene: Scene, family: usize, origin: &Origin) -> Result<Reading, Diagnostic> {
    let (family, mut reading) = (&scene.families[family], Reading::default());
    for demand in &list.demands {
        match demand.on(family, &origin.to_string())? {
            Some(asked) => reading.list.append(asked.stated_by(origin)),
            None => {
                known_somewhere(&demand.name, &demand.place, scene)?;
                reading
                    .notes
                    .push(format!("{origin} asks for {}, which family {} does not have", demand.name, family.name));
            }
        }
    }
    Ok(reading)
}

/// A name that no family has is most likely misspelt, and its requirement must not be dropped.
fn known_somewhere(name: &str, place: &Place, scene: Scene) -> Result<(), Diagnostic> {
    let names = || {
        let each = scene.families.iter();
        each.flat_map(|family| {
            family
                .variables
                .iter()
                .map(|it| it.name.as_str())
                .chain(family.definitions.iter().map(|it| it.name.as_str()))
        })
    };
    if names().any(|known| known == name) {
        return Ok(());
    }
    let hint = mortise_model::did_you_mean(name, names());
    Err(hint.into_iter().fold(place.fault(format!("no family has anything named `{name}`")), Diagnostic::with_hint))
}

fn group(agreement: &Agreement, scene: Scene, stated: &mut Stated) -> Result<(), Diagnostic> {
    let Agreement { name, per, selector, place, .. } = agreement;
    known_somewhere(name, place, scene)?;
    if scene.families.iter().all(|family| family.lookup(name).is_err()) {
        return Err(place.fault(format!("`{name}` is computed, and only what is chosen can be shared")));
    }
    let (mut parts, mut left_out) = (BTreeMap::<String, Vec<usize>>::new(), 0);
    for element in selected(selector.as_ref(), place, scene, stated)? {
        let mut keys: Vec<_> = match per {
            Some(source) => {
                scene.building.values(&scene.elements[element], source).iter().map(ToString::to_string).collect()
            }
            None => vec!["the building".to_owned()],
        };
        keys.sort();
        keys.dedup();
        left_out += usize::from(keys.is_empty());
        keys.into_iter().for_each(|key| parts.entry(key).or_default().push(element));
    }
    match per {
        Some(source) if left_out > 0 => stated
            .notes
            .push(format!("{place}: {left_out} elements have no {source}, and share their {name} with none")),
        _ if parts.is_empty() => stated.notes.push(format!("{place}: the rule on {name} applies to no element")),
        _ => {}
    }
    stated.groups.extend(
        parts.into_iter().map(|(key, elements)| Group::new(name.clone(), elements, format!("one {name} for {key}"))),
    );
    Ok(())
}
