//! Checks a model against an IDS.

use rayon::prelude::*;
use step_express::Diagnostic;
use step_express::part21::{Id, Instance};

use super::Ids;
use super::judge::{Found, Judge, Subject};
use super::specification::{Cardinality, Facet, Requirement, Specification};
use crate::building::Building;
use crate::file::schema::Schema;

/// How a model does on one specification.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Audited {
    /// The specification's name.
    pub name: String,
    /// The number of objects that it applies to.
    pub applicable: usize,
    /// Those that fail, in the order of their instance numbers.
    pub failing: Vec<Failing>,
    /// Why it fails although no object does.
    pub reason: Option<String>,
    /// What does not change the result, but is worth knowing.
    pub note: Option<String>,
}

impl Audited {
    /// Whether the model meets the specification.
    pub fn passes(&self) -> bool {
        self.failing.is_empty() && self.reason.is_none()
    }
}

/// An object that fails a specification.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Failing {
    /// The 12 of `#12`.
    pub instance: u64,
    /// Its class, such as `IfcDoor`.
    pub class: &'static str,
    /// Its GlobalId, which a resource such as a material does not have.
    pub global_id: Option<String>,
    /// Its name.
    pub name: Option<String>,
    /// For each requirement that it fails, what was asked and what it has.
    pub reasons: Vec<String>,
    /// The positions of those requirements in the specification.
    requirements: Vec<usize>,
}

impl Failing {
    /// Whether this object of an edited model fails something that it did not fail in `original`, whose result on the
    /// same specification is `before`. An object that the edit added counts only if the specification was met.
    #[doc(hidden)]
    pub fn is_regression(&self, original: &Building, before: &Audited) -> bool {
        match before.failing.binary_search_by_key(&self.instance, |it| it.instance) {
            Ok(at) => self.requirements.iter().any(|it| !before.failing[at].requirements.contains(it)),
            Err(_) => before.passes() || original.model().ifc.file.get(Id(self.instance)).is_some(),
        }
    }
}

impl Ids {
    /// How a model does on each specification.
    ///
    /// # Errors
    /// If a record that is needed is malformed.
    pub fn audit(&self, building: &Building) -> Result<Vec<Audited>, Diagnostic> {
        let judge = Judge::new(building.model());
        let audited = self.specifications.par_iter().map(|specification| audit(&judge, specification)).collect();
        judge.model.ifc.check().map(|()| audited)
    }
}

fn audit<'a>(judge: &Judge<'a>, specification: &Specification) -> Audited {
    let ifc = &judge.model.ifc;
    let subjects = candidates(judge, &specification.applicability[0]).into_par_iter().filter_map(|it| ifc.decode(it));
    let applies =
        |it: &Subject<'a>| specification.applicability.iter().all(|facet| judge.find(it, facet) == Found::Match);
    let results = subjects.filter_map(|entity| {
        Some(Subject::new(entity)).filter(applies).map(|subject| failing(judge, &subject, specification))
    });
    let results: Vec<_> = results.collect();
    let is_missed = results.is_empty() && specification.cardinality == Cardinality::Required;
    let is_for_it =
        |version: &String| Schema::named(std::slice::from_ref(version)).is_ok_and(|it| it.mark() == ifc.schema.mark());
    let versions = Some(&specification.versions).filter(|all| !all.is_empty() && !all.iter().any(is_for_it));
    Audited {
        name: specification.name.clone(),
        applicable: results.len(),
        failing: results.into_iter().flatten().map(|failing| *failing).collect(),
        reason: is_missed.then(|| format!("the model needs an object with {}", specification.selection())),
        note: versions
            .map(|all| format!("it was written for {}, and the model has another version", all.join(" and "))),
    }
}

/// The instances of all classes that a facet could match.
fn candidates<'a>(judge: &Judge<'a>, facet: &Facet) -> Vec<Instance<'a>> {
    let ifc = &judge.model.ifc;
    let could_match = |first: Instance<'_>| {
        let class = ifc.class(first);
        match facet {
            Facet::Entity(entity) => entity.class.accepts_text(first.type_name()) || judge.is_named_by_type(class),
            Facet::Attribute { name, .. } => class.attributes.iter().any(|known| name.accepts_text(known)),
            _ => ["IfcObjectDefinition", "IfcMaterialDefinition", "IfcMaterial", "IfcProfileDef"]
                .iter()
                .any(|it| class.is_a(it)),
        }
    };
    let names = ifc.file.type_names().iter().filter(|name| ifc.file.of_type(name).next().is_some_and(could_match));
    let mut instances: Vec<_> = names.flat_map(|name| ifc.file.of_type(name)).collect();
    instances.sort_by_key(|instance| instance.position());
    instances
}

/// Boxed, because most of a great many objects pass.
fn failing<'a>(judge: &Judge<'a>, subject: &Subject<'a>, specification: &Specification) -> Option<Box<Failing>> {
    let reason = |Requirement { facet, cardinality, text }: &Requirement| match judge.find(subject, facet) {
        found if found.satisfies(*cardinality) => None,
        Found::Nothing => Some(format!("{text}, but has none")),
        Found::Other(other) => Some(format!("{text}, but has {other}")),
        Found::Match => Some(text.clone()),
    };
    let (requirements, reasons): (Vec<_>, Vec<_>) = match specification.cardinality {
        Cardinality::Prohibited => (Vec::new(), vec![specification.prohibition()]),
        _ => specification.requirements.iter().enumerate().filter_map(|(at, it)| Some((at, reason(it)?))).unzip(),
    };
    reasons.first()?;
    let entity = &subject.entity;
    let [global_id, name] = ["GlobalId", "Name"].map(|attribute| entity.text(attribute).map(str::to_owned));
    Some(Box::new(Failing {
        instance: entity.id().0,
        class: entity.class.name,
        global_id,
        name,
        reasons,
        requirements,
    }))
}
