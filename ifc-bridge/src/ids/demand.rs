//! Turns an IDS into requirement lists, so that the configured model passes it.

use mortise_model::{ElementFact, Expr, Family, Origin, RequirementList, Source};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use step_express::Diagnostic;

use super::Ids;
use super::judge::Judge;
use super::prospect::{Inexact, Prospect, Role, Slot};
use super::specification::{Cardinality, Facet, Requirement, Specification};
use super::standing::{Has, Standing, Witness};
use super::unexpressed::{is_about_the_product, reads};
use crate::building::Building;
use crate::read::element::Element;
use crate::read::reading::Reading;
use crate::write::known_type;

/// Elements of one kind have the same prospect: the family's position, their class and what is known of their type.
type Kind = (usize, &'static str, Option<&'static str>);

/// A specification that is about a kind of element, or about its new type.
pub(super) type Concern<'a> = (&'a Specification, Role);

impl Ids {
    /// What it asks of each element, as a product of the family at the given position.
    ///
    /// A specification applies if it does by what the architect stated, and also wherever the product's own values
    /// would make it apply. What no product can influence is left out: [`audit`](Self::audit) the result for that.
    ///
    /// # Errors
    /// If a record that is needed is malformed.
    ///
    /// # Panics
    /// If there is no family at such a position.
    pub fn requirements(
        &self,
        building: &Building,
        families: &[Family],
        pairs: &[(&Element, usize)],
    ) -> Result<Vec<Reading>, Diagnostic> {
        let (model, judge) = (building.model(), Judge::new(building.model()));
        let kinds: Vec<Kind> = pairs.iter().map(|(it, family)| (*family, it.class, known_type(model, it))).collect();
        let mut prospects = FxHashMap::default();
        for &kind @ (family, class, known) in &kinds {
            prospects.entry(kind).or_insert_with(|| {
                let prospect = Prospect::new(model, &families[family], class, known);
                (self.concerns(&judge, &prospect), prospect)
            });
        }
        let mut fitting = FxHashMap::<_, Vec<usize>>::default();
        for (element, family) in pairs {
            fitting.entry((element.id, element.global_id.clone())).or_default().push(*family);
        }
        let case = |((element, _), kind): (&(&Element, usize), &Kind)| {
            let (concerns, prospect) = &prospects[kind];
            (
                *kind,
                &fitting[&(element.id, element.global_id.clone())],
                standings(Witness::new(&judge, element).as_ref(), concerns, prospect.family),
            )
        };
        let cases: Vec<_> = pairs.par_iter().zip(&kinds).map(case).collect();
        // A building has many elements, but few that differ in what an IDS looks at.
        let mut readings: FxHashMap<_, Reading> = cases.iter().map(|case| (case, Reading::default())).collect();
        readings.par_iter_mut().for_each(|((kind, fitting, standings), reading)| {
            let rivals: Vec<_> = fitting.iter().filter(|at| **at != kind.0).map(|at| &families[*at]).collect();
            let (concerns, prospect) = &prospects[kind];
            for (&(specification, role), standings) in concerns.iter().zip(standings) {
                let origin = Origin::Specification { file: self.file_name.clone(), name: specification.name.clone() };
                Demand { prospect, rivals: &rivals, role, origin, reading }.specification(specification, standings);
            }
        });
        model.ifc.check().map(|()| cases.iter().map(|case| readings[case].clone()).collect())
    }

    pub(super) fn concerns(&self, judge: &Judge<'_>, prospect: &Prospect<'_>) -> Vec<Concern<'_>> {
        let [own, of_type] = [&prospect.class, &prospect.type_class].map(|class| class.name.to_ascii_uppercase());
        let by_type = of_type.strip_suffix("TYPE").filter(|_| judge.is_named_by_type(&prospect.class));
        let names = [(Role::Occurrence, [Some(own.as_str()), by_type]), (Role::Type, [Some(of_type.as_str()), None])];
        let all = self.specifications.iter().flat_map(|it| names.iter().map(move |names| (it, names)));
        let concerned = all.filter(|(specification, (_, names))| {
            specification.applicability.iter().all(|facet| match facet {
                Facet::Entity(facet) => names.iter().flatten().any(|name| facet.class.accepts_text(name)),
                _ => true,
            })
        });
        concerned.map(|(specification, (role, _))| (specification, *role)).collect()
    }
}

/// For each concern, a standing for each facet of its applicability and then of its requirements.
fn standings(witness: Option<&Witness<'_>>, concerns: &[Concern<'_>], family: &Family) -> Vec<Vec<Standing>> {
    let of = |(specification, role): &Concern<'_>| {
        let facets = specification.applicability.iter().chain(specification.requirements.iter().map(|it| &it.facet));
        let standing = |facet: &Facet| match (facet, witness.filter(|_| *role == Role::Occurrence)) {
            (Facet::Entity(facet), _) if facet.predefined_type.is_none() => {
                Standing { stated: Has::Match, ..Standing::default() }
            }
            (_, witness) => witness.map(|witness| witness.standing(facet, family)).unwrap_or_default(),
        };
        facets.map(standing).collect()
    };
    concerns.iter().map(of).collect()
}

/// That the facet matches the product.
fn matches(facet: &Facet, slots: &[Slot], standing: Standing) -> Expr {
    let fitting = || slots.iter().map(|slot| slot.fits.clone());
    match facet {
        _ if slots.is_empty() => Expr::truth(standing.stated == Has::Match),
        Facet::Property(_) if slots.len() > 1 || standing.staying != Has::Nothing => {
            let some = Expr::any(fitting().chain([Expr::truth(standing.staying == Has::Match)]));
            Expr::all([some, none_is_wrong(slots), Expr::truth(standing.staying != Has::Other)])
        }
        _ => Expr::any(fitting()),
    }
}

fn none_is_wrong(slots: &[Slot]) -> Expr {
    Expr::all(slots.iter().map(|slot| Expr::any([slot.is_there.clone().negated(), slot.fits.clone()])))
}

struct Demand<'a> {
    prospect: &'a Prospect<'a>,
    /// The other families that fit the element.
    rivals: &'a [&'a Family],
    role: Role,
    origin: Origin,
    reading: &'a mut Reading,
}

impl Demand<'_> {
    fn specification(&mut self, specification: &Specification, standings: &[Standing]) {
        let (selecting, required) = standings.split_at(specification.applicability.len());
        let is_stated = selecting.iter().all(|standing| standing.stated == Has::Match);
        let each = specification.applicability.iter().zip(selecting).map(|(facet, standing)| {
            self.prospect.slots(facet, self.role).map(|slots| (!slots.is_empty(), matches(facet, &slots, *standing)))
        });
        let (known, inexact): (Vec<_>, Vec<_>) = each.partition(Result::is_ok);
        let (has_say, conditions): (Vec<_>, Vec<_>) = known.into_iter().flatten().unzip();
        let is_prohibited = specification.cardinality == Cardinality::Prohibited;
        let applies = if is_stated && !is_prohibited { Expr::truth(true) } else { Expr::all(conditions) };
        if applies.as_truth() == Some(false) {
            return;
        }
        if !inexact.is_empty() && (is_prohibited || !is_stated) {
            return self.give_up(&format!("whether it has {}", specification.selection()));
        }
        if is_prohibited && has_say.contains(&true) {
            return self.add(applies.negated(), specification.prohibition(), true);
        }
        for (requirement, standing) in specification.requirements.iter().zip(required) {
            let text = match applies.as_truth() {
                Some(_) => format!("it {}", requirement.text),
                None => format!("with {}, it {}", specification.selection(), requirement.text),
            };
            if self.is_unexpressed(requirement, *standing) {
                self.avoid(&applies, text);
                continue;
            }
            if !is_stated && self.is_beyond_products(requirement, *standing) {
                // The element passes as it is, and a product that made the specification apply would make it fail.
                let text = format!(
                    "no product with {}, since the element then {}",
                    specification.selection(),
                    requirement.text
                );
                self.add(applies.clone().negated(), text, false);
                continue;
            }
            match self.conditions(requirement, *standing) {
                Ok(conditions) => conditions.into_iter().for_each(|condition| {
                    self.add(
                        Expr::any([applies.clone().negated(), condition]),
                        text.clone(),
                        applies.as_truth().is_some(),
                    );
                }),
                Err(Inexact) => self.give_up(&requirement.facet.to_string()),
            }
        }
    }

    /// Whether it asks something of the product that the family has nothing for.
    fn is_unexpressed(&self, Requirement { facet, cardinality, .. }: &Requirement, standing: Standing) -> bool {
        let Facet::Property(property) = facet else { return false };
        let is_asked = match cardinality {
            Cardinality::Required => true,
            Cardinality::Optional => standing.claims,
            Cardinality::Prohibited => false,
        };
        if !is_asked || self.has_say(facet) {
            return false;
        }
        if reads(self.prospect.family, property) {
            // A value that the model states is read from there.
            let is_read = standing.stated == Has::Match || !self.prospect.read_by(property).is_empty();
            return !is_read && is_about_the_product(self.prospect, property, &[]);
        }
        is_about_the_product(self.prospect, property, self.rivals)
    }

    /// Whether the element fails it, whichever product it gets.
    fn is_beyond_products(&self, Requirement { facet, cardinality, .. }: &Requirement, standing: Standing) -> bool {
        let fails = match cardinality {
            Cardinality::Required => standing.stated != Has::Match,
            Cardinality::Optional => standing.stated == Has::Other,
            Cardinality::Prohibited => standing.stated == Has::Match,
        };
        standing.is_known && fails && !self.has_say(facet)
    }

    fn has_say(&self, facet: &Facet) -> bool {
        !self.prospect.slots(facet, self.role).is_ok_and(|slots| slots.is_empty())
    }

    /// Leaves only the variants to which the specification does not apply.
    fn avoid(&mut self, applies: &Expr, text: String) {
        let (origin, family) = (&self.origin, &self.prospect.family.name);
        if applies.as_truth() == Some(true) {
            self.reading.unexpressed.push(format!("{origin} says that {text}, which {family} does not offer"));
        } else {
            self.add(applies.clone().negated(), text, false);
        }
    }

    /// Whether a variant may leave the property out, since the facet asks for no more than that it is filled in.
    fn may_leave_out(&self, facet: &Facet, slots: &[Slot], standing: Standing) -> bool {
        let Facet::Property(facet) = facet else { return false };
        // A stated rating must not give way to `none`. It is safe if the family reads it and the facet accepts it.
        let is_safe = !standing.claims || standing.stated == Has::Match && reads(self.prospect.family, facet);
        let takes_any = facet.value.is_none() && slots.iter().all(|slot| slot.fits.as_truth() != Some(false));
        is_safe && (takes_any || self.prospect.takes_blank(facet))
    }

    fn conditions(
        &self,
        Requirement { facet, cardinality, .. }: &Requirement,
        standing: Standing,
    ) -> Result<Vec<Expr>, Inexact> {
        let slots = self.prospect.slots(facet, self.role)?;
        // What the architect stated must not be withdrawn just so that there is nothing to find fault with.
        let is_needed = *cardinality == Cardinality::Required || standing.stated != Has::Nothing;
        if slots.is_empty() {
            let read = match facet {
                Facet::Property(facet) => self.prospect.read_by(facet),
                _ => Vec::new(),
            };
            return Ok(match cardinality {
                Cardinality::Prohibited if standing.stated == Has::Match => {
                    read.into_iter().map(Expr::negated).collect()
                }
                Cardinality::Required | Cardinality::Optional if is_needed => read,
                _ => Vec::new(),
            });
        }
        let staying = if standing.staying == Has::Nothing { Has::Nothing } else { Has::Match };
        let is_there = || Expr::any(slots.iter().map(|slot| slot.is_there.clone()));
        Ok(vec![match cardinality {
            Cardinality::Prohibited => {
                let has_value = matches!(facet, Facet::Property(facet) if facet.value.is_some());
                let stays_stated = has_value && standing.stated == Has::Match && standing.staying == Has::Nothing;
                let none_fits = slots.iter().map(|slot| slot.fits.clone().negated());
                Expr::all(none_fits.chain(stays_stated.then(is_there)))
            }
            _ if self.may_leave_out(facet, &slots, standing) => none_is_wrong(&slots),
            _ if is_needed => matches(facet, &slots, Standing { staying, ..standing }),
            _ => none_is_wrong(&slots),
        }])
    }

    fn add(&mut self, condition: Expr, text: String, may_overrule: bool) {
        let family = self.prospect.family;
        // A product of another size than the element would not fit in its place.
        let is_size = |source: &Source| {
            matches!(source, Source::Element(ElementFact::Width | ElementFact::Height | ElementFact::Depth))
        };
        let requirement = family.as_requirement(&condition, &self.origin.to_string());
        match requirement.filter(|it| may_overrule && !family.variable(it.variable).sources().iter().any(is_size)) {
            _ if condition.as_truth() == Some(true) => {}
            Some(requirement)
                if requirement.values(family).len() == family.variable(requirement.variable).domain.size()
                    && !family.variable(requirement.variable).optional => {}
            Some(requirement) => self.ask(RequirementList::from_iter([requirement])),
            None => match family.condition(condition, text.clone(), self.origin.to_string()) {
                Ok(condition) => self.ask(RequirementList::from_iter([condition])),
                Err(_) => self.give_up(&text),
            },
        }
    }

    fn ask(&mut self, list: RequirementList) {
        self.reading.list.append(list.stated_by(&self.origin));
    }

    fn give_up(&mut self, what: &str) {
        let origin = &self.origin;
        self.reading
            .notes
            .push(format!("{origin} did not steer the choice on this, and is only checked afterwards: {what}"));
    }
}
