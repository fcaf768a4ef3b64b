//! How an element stands with a facet, by what the architect stated. Configuring it does not change that.

use mortise_model::{Datum, ElementFact, Family, Source};

use super::blank::claims_nothing;
use super::judge::{Found, Judge, Sets, Subject, judge_sets};
use super::members::Member;
use super::restriction::{Restriction, Scalar};
use super::specification::{Facet, PropertyFacet};
use crate::file::units::in_si;
use crate::read::element::Element;
use crate::read::operation::OPERATION_ATTRIBUTES;
use crate::read::size_and_frame::SIZE_ATTRIBUTES;
use crate::read::statements::{RECORD_SET, Statements};
use crate::write::brought_properties;

/// [`Found`] without its words.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) enum Has {
    #[default]
    Nothing,
    Match,
    Other,
}

impl From<Found> for Has {
    fn from(found: Found) -> Self {
        match found {
            Found::Nothing => Self::Nothing,
            Found::Match => Self::Match,
            Found::Other(_) => Self::Other,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Standing {
    pub(super) stated: Has,
    /// The same for only those properties that the family has no say in.
    pub(super) staying: Has,
    /// Whether a stated property says more than `none` does.
    pub(super) claims: bool,
    /// Whether the element is in the file, so that what it lacks is known.
    pub(super) is_known: bool,
}

/// A value without its data type, which the record of requirements does not keep.
pub(super) fn plain(value: &Datum) -> Scalar {
    match value {
        Datum::Bool(truth) => Scalar::Truth(*truth),
        Datum::Text(text) => Scalar::Text(text.to_string()),
        Datum::Number(quantity) => Scalar::Real(in_si(quantity)),
    }
}

/// The variable that becomes the element's `OverallWidth` or `OverallHeight`.
pub(super) fn size_source(attribute: &str) -> Option<Source> {
    let mut sides = SIZE_ATTRIBUTES.into_iter().zip([ElementFact::Width, ElementFact::Height]);
    sides.find(|(name, _)| *name == attribute).map(|(_, side)| Source::Element(side))
}

/// An element that is in the file.
pub(super) struct Witness<'a> {
    judge: &'a Judge<'a>,
    element: &'a Element,
    subject: Subject<'a>,
    statements: Statements<'a>,
}

impl<'a> Witness<'a> {
    pub(super) fn new(judge: &'a Judge<'a>, element: &'a Element) -> Option<Self> {
        let entity = judge.model.ifc.get(element.id)?;
        Some(Self {
            judge,
            element,
            statements: Statements::new(judge.model, entity.clone()),
            subject: Subject::new(entity),
        })
    }

    /// The class in an entity facet is not looked at.
    pub(super) fn standing(&self, facet: &Facet, family: &Family) -> Standing {
        let stated = match facet {
            Facet::Property(facet) => return self.property(facet, family),
            Facet::Entity(facet) => {
                Found::among(Some(&self.statements.predefined_type()), facet.predefined_type.as_ref())
            }
            Facet::Material(value) => Found::among(self.statements.materials().as_deref(), value.as_ref()),
            Facet::Attribute { name, value } => match self.replaced_attribute(name) {
                Some(stated) if value.as_ref().is_none_or(|wanted| wanted.accepts(&stated)) => Found::Match,
                Some(stated) => Found::Other(stated.to_string()),
                None => self.judge.find(&self.subject, facet),
            },
            Facet::Classification { .. } | Facet::PartOf { .. } => self.judge.find(&self.subject, facet),
        };
        Standing { stated: stated.into(), is_known: true, ..Standing::default() }
    }

    /// What was stated in an attribute that configuring sets or clears.
    fn replaced_attribute(&self, name: &Restriction) -> Option<Scalar> {
        let [name] = &name.values[..] else { return None };
        self.subject.entity.class.position(name)?;
        match size_source(name) {
            Some(Source::Element(ElementFact::Width)) => Some(Scalar::Real(self.element.width_mm? / 1000.0)),
            Some(_) => Some(Scalar::Real(self.element.height_mm? / 1000.0)),
            None if OPERATION_ATTRIBUTES.contains(&name.as_str()) => {
                self.statements.operation().token.as_ref().map(plain)
            }
            None if name == "PredefinedType" => self.statements.predefined_type().into_iter().next().map(Scalar::Text),
            None => None,
        }
    }

    fn property(&self, facet: &PropertyFacet, family: &Family) -> Standing {
        let statements = &self.statements;
        let own_sets = statements.sets.iter().filter_map(|set| set.text("Name"));
        let own_sets = own_sets.filter(|set| *set != RECORD_SET && facet.set.accepts_text(set));
        let own = own_sets.flat_map(|set| statements.own(set).map(move |it| (set, it.name.as_str())));
        let inherited = statements.product_type.iter().flat_map(|it| &it.stated).map(|(set, it)| (&**set, &*it.name));
        let recorded = statements.record.keys().filter(|key| !Statements::is_fact(key));
        let recorded = recorded.flat_map(|key| key.match_indices('.').map(|(at, _)| (&key[..at], &key[at + 1..])));
        let mut stated = Sets::new();
        let mut claims = false;
        for (set, name) in own.chain(inherited).chain(recorded).filter(|(set, name)| facet.names(set, name)) {
            let value = statements.property(set, name);
            claims |= value.as_ref().is_some_and(|value| !claims_nothing(name, value));
            let value = value.map(|value| (String::new(), plain(&value)));
            stated.entry(set.to_owned()).or_default().push(Member::new(name, value));
        }
        let all = judge_sets(&stated, facet);
        let brought: Vec<_> = brought_properties(family).filter(|(set, name, _)| facet.names(set, name)).collect();
        if brought.is_empty() {
            // Lists and placeholders that no product will replace count as an audit sees them.
            let is_match =
                all == Found::Match || judge_sets(&self.judge.sets(&self.subject, facet), facet) == Found::Match;
            let has = if is_match { Has::Match } else { all.into() };
            return Standing { stated: has, staying: has, claims, is_known: true };
        }
        stated.retain(|set, members| {
            members.retain(|member| brought.iter().all(|it| (it.0, it.1) != (set, &member.name)));
            !members.is_empty()
        });
        Standing { stated: all.into(), staying: judge_sets(&stated, facet).into(), claims, is_known: true }
    }
}
