//! The record of configuring one building.

use std::sync::Arc;

use mortise_ifc_bridge::{Layout, Ledger};
use mortise_model::{Datum, Family, Pattern, Requirement, RequirementList, VarId, Variant};

use crate::{ChangedValue, Clash, Issue, Offer, Reason, Revision};

/// What became of each element of one building.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Run {
    /// The model's file name, without its folder.
    pub model_name: String,
    /// The project that it belongs to.
    pub project: String,
    /// The families that were offered.
    pub families: Vec<Family>,
    /// One entry for each element that a family fits.
    pub elements: Vec<Outcome>,
    /// What the configured model still fails, apart from the unmet elements: things that no product can influence,
    /// and regressions.
    pub findings: Vec<Finding>,
    /// The open issues that are about no one element.
    pub issues: Vec<Issue>,
    /// What differs from the last run, if one is known.
    pub revision: Option<Revision>,
    /// It is filled in only for an exporter that asks for it.
    #[doc(hidden)]
    pub handover: Arc<Handover>,
}

/// What schedules, plans and BCF topics need beyond the outcomes. The lists are empty, or have an entry for each element.
#[doc(hidden)]
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Handover {
    /// Where they are.
    pub layout: Layout,
    /// The GlobalId under which each was first known.
    pub identities: Vec<String>,
    /// The architect's own cells, and the properties that `columns` name, each with its heading.
    pub cells: Vec<Vec<(String, String)>>,
    /// The values of each decision, as the user has written them.
    pub decided: Vec<Vec<(String, Datum)>>,
    /// What the configured model remembers.
    pub ledger: Ledger,
    /// The columns that the office has chosen.
    pub columns: Vec<crate::run::column::Column>,
}

impl Run {
    /// A run with no findings.
    pub fn new(model_name: String, project: String, families: Vec<Family>, elements: Vec<Outcome>) -> Self {
        let (findings, issues, revision, handover) = Default::default();
        Self { model_name, project, families, elements, findings, issues, revision, handover }
    }

    /// Every open issue, with its element if it is about one.
    pub fn open_issues(&self) -> impl Iterator<Item = (Option<&Outcome>, &Issue)> {
        let of_elements = self.elements.iter().flat_map(|it| it.issues.iter().map(move |issue| (Some(it), issue)));
        self.issues.iter().map(|issue| (None, issue)).chain(of_elements)
    }
}

/// Something that a specification finds wrong with a model.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// The file and its specification.
    pub origin: String,
    /// The object that fails, if it is about one.
    pub global_id: Option<String>,
    /// That object's name.
    pub name: Option<String>,
    /// What is wrong.
    pub message: String,
    /// Whether configuring brought it about: the model did not have this fault before.
    pub regression: bool,
}

impl Finding {
    /// A finding that is about no one object.
    pub fn new(origin: String, message: String) -> Self {
        Self { origin, global_id: None, name: None, message, regression: false }
    }

    /// The message, which says so if it is a regression.
    pub fn sentence(&self) -> String {
        format!("{}{}", self.message, if self.regression { " (only since configuring)" } else { "" })
    }
}

/// What an entry of a run is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Subject {
    /// An element of a building.
    Element,
    /// A row of an order list. Its number stands in place of a GlobalId, and it has no IFC class, storey or size.
    Order,
}

/// What a product's value rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Basis {
    /// A requirement on its variable.
    Asked,
    /// The family's default.
    Default,
    /// The product of an earlier run.
    Earlier,
    /// The rules and the objectives.
    Chosen,
}

/// What became of one element.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// Whether it is an element at all.
    pub subject: Subject,
    /// Its GlobalId, which real files sometimes repeat.
    pub global_id: String,
    /// Its IFC class.
    pub class: String,
    /// Its name.
    pub name: Option<String>,
    /// Its number, such as `D01`.
    pub mark: Option<String>,
    /// The mark of its product's type. Marks are given when a project is written, so only a [`Run`] has them.
    pub type_mark: Option<String>,
    /// One for each family that fits it, unless it is left as it is.
    pub offers: Vec<Offer>,
    /// The name of its storey.
    pub storey: Option<String>,
    /// Its width in millimetres.
    pub width_mm: Option<f64>,
    /// Its height in millimetres.
    pub height_mm: Option<f64>,
    /// How many are wanted: 1 for an element of a building.
    pub quantity: u32,
    /// The position in [`Run::families`] of the family that made the offer, or else of the first that fits.
    pub family: usize,
    /// What it asks of that family.
    pub requirements: RequirementList,
    /// What it got.
    pub status: Status,
    /// Why it is not configured, with the repairs.
    pub causes: Vec<Reason>,
    /// Where sources contradict each other, and which one was followed.
    pub overruled: Vec<Clash>,
    /// What is still open, although it has a product.
    pub issues: Vec<Issue>,
    /// `causes` as sentences.
    pub reasons: Vec<String>,
    /// What else the architect should know. It includes `issues` as sentences.
    pub notes: Vec<String>,
    /// `overruled` as sentences.
    pub clashes: Vec<String>,
    /// How it differs from what an earlier run made of it. `None` if it has not been configured before.
    pub change: Option<Change>,
}

impl Outcome {
    /// That of one element which has asked nothing of the first family.
    pub fn new(global_id: String, class: String, status: Status) -> Self {
        Self {
            subject: Subject::Element,
            global_id,
            class,
            name: None,
            mark: None,
            type_mark: None,
            offers: Vec::new(),
            storey: None,
            width_mm: None,
            height_mm: None,
            quantity: 1,
            family: 0,
            requirements: RequirementList::default(),
            status,
            causes: Vec::new(),
            overruled: Vec::new(),
            issues: Vec::new(),
            reasons: Vec::new(),
            notes: Vec::new(),
            clashes: Vec::new(),
            change: None,
        }
    }

    /// Its mark, or else its name or its GlobalId.
    pub fn label(&self) -> &str {
        [&self.mark, &self.name].into_iter().flatten().find(|it| !it.trim().is_empty()).unwrap_or(&self.global_id)
    }

    /// Whether the user has said that somebody else supplies it.
    pub fn is_by_others(&self) -> bool {
        self.causes.contains(&Reason::ByOthers)
    }

    /// What the product's value of a variable rests on. `None` if there is no product.
    pub fn basis(&self, variable: VarId) -> Option<Basis> {
        let variant = self.status.variant()?;
        let own = variant.family().variable(variable);
        let is_asked = self.requirements.requirements.iter().any(|asked| asked.variable == variable)
            || self.requirements.conditions.iter().any(|condition| condition.absent() == Some(variable));
        let is_kept = |change: &Change| {
            change.family == variant.family().name && change.values.iter().all(|value| value.name != own.name)
        };
        Some(match own.default {
            _ if is_asked => Basis::Asked,
            Some(_) if !variant.dropped_defaults().contains(&variable) => Basis::Default,
            _ if self.change.as_ref().is_some_and(is_kept) => Basis::Earlier,
            _ => Basis::Chosen,
        })
    }

    /// Where the product's value of a variable came from: the origins of the requirements on it, or else
    /// `earlier run`, `default`, or `chosen` for what the rules and objectives led to. Where a source stated a
    /// limit or a choice, and not this very value, that follows in brackets.
    pub fn origin(&self, variable: VarId) -> Option<String> {
        let variant = self.status.variant()?;
        let asked = self.requirements.requirements.iter().filter(|asked| asked.variable == variable);
        let absences = self.requirements.conditions.iter().filter(|condition| condition.absent() == Some(variable));
        let origins = asked.map(|asked| credit(asked, variant)).chain(absences.map(|it| it.origin.clone()));
        Some(match self.basis(variable)? {
            Basis::Asked => origins.collect::<Vec<_>>().join(" and "),
            Basis::Default => "default".into(),
            Basis::Earlier => "earlier run".into(),
            Basis::Chosen => "chosen".into(),
        })
    }
}

fn credit(asked: &Requirement, variant: &Variant) -> String {
    let named = match &asked.accepts[..] {
        [Pattern::Is(value)] => Some(value.clone()),
        [Pattern::Between(Some(limit), None) | Pattern::Between(None, Some(limit))] => {
            Some(Datum::Number(limit.clone()))
        }
        [Pattern::Between(Some(from), Some(to))] if from == to => Some(Datum::Number(from.clone())),
        _ => None,
    };
    let named = named.and_then(|value| variant.family().variable(asked.variable).domain.find(&value));
    if named == variant.assignment()[asked.variable.index()] {
        return asked.origin.clone();
    }
    let accepts: Vec<_> = asked.accepts.iter().map(Pattern::to_string).collect();
    format!("{} ({})", asked.origin, accepts.join(" or "))
}

/// How an element's product differs from the one that it had.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Change {
    /// The earlier product's family.
    pub family: String,
    /// Its article number.
    pub article: String,
    /// Whether the element still has that very product.
    pub kept: bool,
    /// The values that are now different.
    pub values: Vec<ChangedValue>,
    /// Why the earlier product would no longer do.
    pub reasons: Vec<String>,
}

/// What an element got.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Status {
    /// A product. Elements with the same variant share it.
    Configured {
        /// The product.
        variant: Arc<Variant>,
        /// Whether it is proved to be the best.
        optimal: bool,
    },
    /// No product meets its requirements, and it is untouched.
    Unmet,
    /// It could not be decided or written, and it is untouched.
    Skipped,
    /// The run was limited to other elements.
    Unselected,
}

impl Status {
    /// `configured`, `unmet` or `skipped`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Configured { .. } => "configured",
            Self::Unmet => "unmet",
            Self::Skipped | Self::Unselected => "skipped",
        }
    }

    /// The product, if there is one.
    pub fn variant(&self) -> Option<&Arc<Variant>> {
        if let Self::Configured { variant, .. } = self { Some(variant) } else { None }
    }
}
