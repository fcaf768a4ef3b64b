//! What the model asks of a family, in the light of its rivals and of the project's vocabulary.

use mortise_ifc_bridge::Reading;
use mortise_model::{Datum, Demand, Expr, Family, Origin, Performance, Source, VarId};

use crate::Scene;

/// What the model asks of the family at `position`. What stays [unread](Reading::unread) is read by no rival either.
pub(crate) fn reading(scene: Scene, element: usize, position: usize) -> Reading {
    let family = &scene.families[position];
    let mut reading = scene.building.requirements(&scene.elements[element], family);
    let translated = apply_vocabularies(scene, element, family, &mut reading);
    let rivals = || scene.fitting[element].iter().filter(|at| **at != position).map(|at| &scene.families[*at]);
    let translator = scene.translator();
    let is_contested = |(source, _): &mut (Source, Datum)| rivals().any(|it| translator.takes(&source.to_string(), it));
    let mut contested: Vec<_> = reading.unread.extract_if(.., is_contested).collect();
    for rival in rivals() {
        for (id, source) in properties_read_by(rival) {
            let is_settled = translated.contains(source)
                || is_standard_performance(source, scene.elements[element].class)
                || properties_read_by(family).any(|(_, own)| own == source)
                || contested.iter().any(|(known, _)| known == source);
            if !is_settled {
                let stated = scene.building.values(&scene.elements[element], source).into_iter();
                contested
                    .extend(stated.filter(|value| !is_usual(rival, id, value)).map(|value| (source.clone(), value)));
            }
        }
    }
    for (source, value) in contested {
        reading.add(translator.translate(&Demand::stated(&source.to_string(), &value), family, &Origin::Model(source)));
    }
    reading
}

/// The building's own reading has dealt with these.
fn is_standard_performance(source: &Source, class: &str) -> bool {
    let Source::Property { set, name } = source else { return false };
    Performance::ALL.iter().any(|it| it.name == name) && *set == Performance::set_of(class)
}

fn properties_read_by(family: &Family) -> impl Iterator<Item = (VarId, &Source)> {
    let all = family.variable_ids().flat_map(|id| family.variable(id).sources().iter().map(move |source| (id, source)));
    all.filter(|(_, source)| matches!(source, Source::Property { .. }))
}

/// Whether a stated value asks no more of a variable than its default gives.
fn is_usual(family: &Family, id: VarId, stated: &Datum) -> bool {
    let variable = family.variable(id);
    let Some(Expr::Literal(default)) = &variable.default else { return false };
    let asked = family.interpret(id, stated, "").map(|read| read.requirement.values(family));
    asked.is_ok_and(|asked| variable.domain.find(default).is_some_and(|default| asked.contains(default)))
}

/// Puts the meaning of each of the project's words in place of what the family has made of it. Returns their sources.
fn apply_vocabularies(scene: Scene, element: usize, family: &Family, reading: &mut Reading) -> Vec<Source> {
    let (translator, mut translated) = (scene.translator(), Vec::new());
    for source in sources_of_words(scene, element) {
        let name = source.to_string();
        for value in scene.building.values(&scene.elements[element], &source) {
            let demand = Demand::stated(&name, &value);
            if translator.meaning(&demand).is_some() {
                let origin = Origin::Model(source.clone());
                reading.list.requirements.retain(|asked| asked.provenance != origin);
                reading.list.conditions.retain(|asked| asked.provenance != origin);
                reading.problems.retain(|problem| !family.variable(problem.variable).sources().contains(&source));
                reading.unread.retain(|(unread, _)| *unread != source);
                reading.add(translator.translate(&demand, family, &origin));
                translated.push(source.clone());
            } else if translator.check(&demand, &[], &Origin::Other).is_err() {
                reading.unexpressed.push(format!("{source} is \"{value}\", which is not in its vocabulary"));
            }
        }
    }
    translated
}

/// Where the model may have a word of a vocabulary.
fn sources_of_words(scene: Scene, element: usize) -> Vec<Source> {
    let mut sources = Vec::new();
    for vocabulary in scene.vocabularies {
        let families = scene.fitting[element].iter().map(|at| &scene.families[*at]);
        let variables = families.flat_map(|family| &family.variables).filter(|it| vocabulary.is_for(&it.name));
        let read = variables.flat_map(|variable| variable.sources()).cloned();
        let standard = Performance::named(&vocabulary.name).map(|performance| Source::Property {
            set: Performance::set_of(scene.elements[element].class),
            name: performance.name.to_owned(),
        });
        let named =
            vocabulary.name.split_once('.').map(|(set, name)| Source::Property { set: set.into(), name: name.into() });
        for source in read.chain(standard).chain(named) {
            if !sources.contains(&source) {
                sources.push(source);
            }
        }
    }
    sources
}
