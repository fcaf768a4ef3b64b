//! What must be written for an IDS beyond the products' own values.

use std::collections::BTreeSet;

use mortise_model::{Datum, Family};

use super::Ids;
use super::blank::{blanks, meets};
use super::demand::Concern;
use super::judge::Judge;
use super::prospect::{Prospect, Role};
use super::specification::{Cardinality, Facet};
use crate::building::Building;
use crate::read::element::Element;
use crate::read::operation::OPERATION_ATTRIBUTES;
use crate::write::{Blank, Upkeep, brought_properties, known_type};

impl Ids {
    /// What the written model needs if these elements become products of the families at the given positions.
    #[doc(hidden)]
    pub fn upkeep(&self, building: &Building, families: &[Family], pairs: &[(&Element, usize)]) -> Upkeep {
        let model = building.model();
        let judge = Judge::new(model);
        let kinds: BTreeSet<_> = pairs.iter().map(|(it, family)| (*family, it.class, known_type(model, it))).collect();
        let mut upkeep = Upkeep::default();
        for (family, class, known) in kinds {
            let Some(family) = families.get(family) else { continue };
            let prospect = Prospect::new(model, family, class, known);
            let concerns = self.concerns(&judge, &prospect);
            let attributes = OPERATION_ATTRIBUTES.into_iter().chain(["PredefinedType"]);
            upkeep
                .attributes
                .extend(attributes.filter(|name| is_looked_for(&concerns, name)).map(|name| (class, name)));
            for (set, name, _) in brought_properties(family) {
                upkeep.blanks.extend(blank(&prospect, &concerns, set, name).map(|value| Blank {
                    family: family.name.clone(),
                    type_class: prospect.type_class.name,
                    set: set.to_owned(),
                    name: name.to_owned(),
                    value,
                }));
            }
        }
        upkeep
    }
}

/// Whether a specification selects occurrences by an attribute, or requires it of them.
fn is_looked_for(concerns: &[Concern<'_>], attribute: &str) -> bool {
    let specifications = concerns.iter().filter(|(_, role)| *role == Role::Occurrence).map(|(it, _)| it);
    let mut facets = specifications.flat_map(|specification| {
        let required = specification.requirements.iter().filter(|it| it.cardinality == Cardinality::Required);
        specification.applicability.iter().chain(required.map(|it| &it.facet))
    });
    facets.any(|facet| match facet {
        Facet::Attribute { name, .. } => name.accepts_text(attribute),
        Facet::Entity(facet) => attribute == "PredefinedType" && facet.predefined_type.is_some(),
        _ => false,
    })
}

/// The value that fills in a property, if a specification requires one and it does no harm under any other.
fn blank(prospect: &Prospect<'_>, concerns: &[Concern<'_>], set: &str, name: &str) -> Option<Datum> {
    let mut candidates = Vec::new();
    let mut must_meet = Vec::new();
    let mut must_miss = Vec::new();
    for (specification, _) in concerns {
        // To be selected by a blank is as unwanted as to have a prohibited one.
        let selecting = specification.applicability.iter().map(|facet| (facet, Cardinality::Prohibited));
        for (facet, cardinality) in
            selecting.chain(specification.requirements.iter().map(|it| (&it.facet, it.cardinality)))
        {
            let Facet::Property(facet) = facet else { continue };
            match cardinality {
                _ if !facet.names(set, name) => {}
                Cardinality::Required => {
                    let own = blanks(prospect.model, facet, set, name);
                    // Where the facet takes no blank, the product has to bring a value of its own.
                    if !own.is_empty() {
                        must_meet.push(facet);
                    }
                    candidates.extend(own);
                }
                Cardinality::Optional => must_meet.push(facet),
                Cardinality::Prohibited => must_miss.push(facet),
            }
        }
    }
    candidates.into_iter().find(|value| {
        let is_met = |facet: &&_| meets(prospect.model, facet, set, name, value);
        must_meet.iter().all(is_met) && !must_miss.iter().any(is_met)
    })
}
