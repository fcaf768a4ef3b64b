//! Reusable requirement lists in a `.requirements` file.

use std::collections::BTreeMap;
use std::path::Path;

use mortise_host::{Group, Issue, Precedence, RequirementReader, Scene, Stated, has_extension};
use mortise_ifc_bridge::{Building, Reading};
use mortise_model::{
    Agreement, Demand, Diagnostic, Diagnostics, Family, Origin, Place, Selector, Template, Templates, Vocabulary,
    decode_text,
};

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

    fn vocabularies(&self, path: &Path, bytes: &[u8]) -> Vec<Vocabulary> {
        let templates = decode_text(bytes).ok().and_then(|text| Templates::parse(&text, &path.to_string_lossy()).ok());
        templates.unwrap_or_default().vocabularies
    }

    fn read(&self, path: &Path, bytes: &[u8], scene: Scene<'_>) -> Result<Stated, Diagnostics> {
        let templates = Templates::parse(&decode_text(bytes)?, &path.to_string_lossy())?;
        let (mut stated, mut faults) = (Stated::default(), Vec::new());
        for list in &templates.lists {
            faults.extend(apply(list, scene, &mut stated).err());
            let applied = || templates.lists.iter().filter(|it| it.selector.is_some()).flat_map(|it| &it.demands);
            let is_applied = |demand: &Demand| applied().any(|it| it.is_binding && it.place == demand.place);
            // A list that extends it has each of its lines, or another on the same name.
            let is_used = |own: &Demand| applied().any(|it| it.name == own.name);
            if list.selector.is_none() && !list.demands.iter().all(is_used) {
                stated.issues.push(Issue::IdleList { name: list.name.clone(), place: list.place.clone() });
            }
            if list.selector.is_none() && list.demands.iter().any(|demand| demand.is_binding && !is_applied(demand)) {
                let fault = list.place.fault(format!("the binding list \"{}\" applies to nothing", list.name));
                faults.push(fault.with_hint("say what it is for, as in `for IfcDoor`"));
            }
        }
        let families = Vec::from_iter(scene.families);
        for (word, demands) in templates.vocabularies.iter().flat_map(|vocabulary| &vocabulary.words) {
            let origin = Origin::List(word.clone());
            faults.extend(demands.iter().filter_map(|demand| check(demand, &families, scene, &origin).err()));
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
        stated.issues.push(Issue::IdleList { name: list.name.clone(), place: list.place.clone() });
    }
    // A family that no selected element can get need not understand the list.
    let mut known = BTreeMap::new();
    for element in elements {
        let fitting = &scene.fitting[element];
        if !known.contains_key(fitting) {
            let rivals: Vec<_> = fitting.iter().map(|family| &scene.families[*family]).collect();
            list.demands.iter().try_for_each(|demand| check(demand, &rivals, scene, &origin))?;
            known.insert(fitting, Vec::from_iter(rivals.iter().map(|family| readings(list, scene, family, &origin))));
        }
        for (family, [plain, binding]) in fitting.iter().zip(&known[fitting]) {
            stated.readings.push((element, *family, plain.clone()));
            stated.binding.extend((*binding != Reading::default()).then(|| (element, *family, binding.clone())));
        }
    }
    Ok(())
}

fn check(demand: &Demand, rivals: &[&Family], scene: Scene, origin: &Origin) -> Result<(), Diagnostic> {
    let checked = scene.translator().check(demand, rivals, origin);
    checked.map_err(|fault| fault.in_file(&demand.place.file).on_line(demand.place.line))
}

/// What a list asks of a family: first what may be overruled, then what is binding.
fn readings(list: &Template, scene: Scene, family: &Family, origin: &Origin) -> [Reading; 2] {
    let mut readings = <[Reading; 2]>::default();
    // Each is put before the others, so this keeps their order.
    for demand in list.demands.iter().rev() {
        let origin = if demand.is_binding { &Origin::BindingList(list.name.clone()) } else { origin };
        readings[usize::from(demand.is_binding)].add(scene.translator().translate(demand, family, origin));
    }
    readings
}

/// A name that no family has is most likely misspelt, and its rule must not be dropped.
fn known_somewhere(name: &str, place: &Place, scene: Scene) -> Result<(), Diagnostic> {
    let variables = scene.families.iter().flat_map(|family| &family.variables).map(|it| it.name.as_str());
    let names =
        variables.chain(scene.families.iter().flat_map(|family| &family.definitions).map(|it| it.name.as_str()));
    if names.clone().any(|known| known == name) {
        return Ok(());
    }
    let hint = mortise_model::did_you_mean(name, names);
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
