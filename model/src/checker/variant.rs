//! A product that can be ordered.

use crate::{Datum, Family, Goal, Port, Purpose, Quantity, Solid, Stroke, Target, ValueId, VarId, Variable};

/// A complete, valid choice from a family, with all that follows from it.
///
/// Only [`Family::check`] makes one, so whatever is written or stored has passed the checker.
#[derive(Clone, Debug)]
pub struct Variant {
    pub(crate) family: Family,
    pub(crate) assignment: Vec<Option<ValueId>>,
    pub(crate) article: String,
    pub(crate) fingerprint: String,
    pub(crate) computed: Vec<(String, Datum)>,
    pub(crate) scores: Vec<Score>,
    pub(crate) dropped_defaults: Vec<VarId>,
    pub(crate) provided: Vec<(Target, Datum)>,
    pub(crate) bill: Vec<BillLine>,
    pub(crate) solids: Vec<Solid>,
    pub(crate) symbol: Vec<Stroke>,
    pub(crate) ports: Vec<Port>,
    pub(crate) is_redacted: bool,
}

/// How a variant does on one objective.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Score {
    /// The objective, such as `price`.
    pub name: String,
    /// Which way is better.
    pub goal: Goal,
    /// The variant's value.
    pub value: Quantity,
}

/// One line of a bill of materials: a module's instance, or the pieces of a part.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BillLine {
    /// The module or part.
    pub variable: VarId,
    /// The module that it is in.
    pub parent: Option<VarId>,
    /// The instance or component.
    pub item: String,
    /// Its description.
    pub title: Option<String>,
    /// The manufacturer's own part number, if the family is `numbered by` a property that the item has.
    pub number: Option<String>,
    /// How many pieces, in one piece of its parent.
    pub quantity: u32,
    /// How much of the item each piece takes, if that is measured: the length to which a profile is cut.
    pub each: Option<Quantity>,
    /// The properties of one piece.
    pub properties: Vec<(String, Datum)>,
}

impl BillLine {
    /// How much of the item all its pieces take: `4.2 m`, or a plain number of pieces.
    pub fn amount(&self) -> Quantity {
        let pieces = crate::Number::from(self.quantity);
        let measured = |each: &Quantity| Some(Quantity::new(each.number.times(pieces)?, each.unit.clone()));
        // The checker has refused a product that overflows.
        self.each.as_ref().and_then(measured).unwrap_or(Quantity::plain(pieces))
    }
}

impl Variant {
    /// The family that it comes from.
    pub fn family(&self) -> &Family {
        &self.family
    }

    /// The value of each variable; `None` for an absent one.
    pub fn assignment(&self) -> &[Option<ValueId>] {
        &self.assignment
    }

    /// Each variable's name and value; `None` for an absent one.
    pub fn values(&self) -> impl Iterator<Item = (&str, Option<Datum>)> {
        self.values_where(|_| true)
    }

    /// Those of its [`values`](Self::values) that describe the product, and not an order or a calculation.
    pub fn product_values(&self) -> impl Iterator<Item = (&str, Option<Datum>)> {
        self.values_where(|variable| variable.purpose == Purpose::Product)
    }

    /// Those of its [`values`](Self::values) that [may reach a building model](Family::is_for_the_model).
    pub fn values_for_the_model(&self) -> impl Iterator<Item = (&str, Option<Datum>)> {
        self.values_where(|variable| self.family.is_for_the_model(variable))
    }

    fn values_where(&self, wanted: impl Fn(&Variable) -> bool) -> impl Iterator<Item = (&str, Option<Datum>)> {
        let is_hidden = |variable: &Variable| self.is_redacted && self.family.is_private(&variable.name);
        let pairs = self.family.variables.iter().zip(&self.assignment);
        let pairs = pairs.filter(move |(variable, _)| wanted(variable) && !is_hidden(variable));
        pairs.map(|(variable, id)| (variable.name.as_str(), id.and_then(|id| variable.domain.value(id))))
    }

    /// The value of the variable or computed value of this name.
    pub fn get(&self, name: &str) -> Option<Datum> {
        let computed = || self.computed.iter().find(|(known, _)| known == name).map(|(_, value)| value.clone());
        self.values().find(|(known, _)| *known == name).map_or_else(computed, |(_, value)| value)
    }

    /// The number by which it is ordered.
    pub fn article(&self) -> &str {
        &self.article
    }

    /// 64 hexadecimal digits that are the same exactly for variants with the same family name, title and manufacturer,
    /// product values, article number, provided properties, bill of materials, solids, plan symbol and ports. A product that a
    /// new version of its family leaves as it is, or only reprices, keeps its fingerprint.
    pub fn fingerprint(&self) -> &str {
        &self.fingerprint
    }

    /// The article number and the start of the fingerprint, since different variants may share an article number.
    pub fn part_number(&self) -> String {
        let suffix = format!("-{}", &self.fingerprint[..12]);
        format!("{}{suffix}", self.article.strip_suffix(&suffix).unwrap_or(&self.article))
    }

    /// The family's `let` values and totals, such as the price.
    pub fn computed(&self) -> &[(String, Datum)] {
        &self.computed
    }

    /// Its value on each objective, most important first.
    pub fn scores(&self) -> &[Score] {
        &self.scores
    }

    /// The variables that do not have their default.
    pub fn dropped_defaults(&self) -> &[VarId] {
        &self.dropped_defaults
    }

    /// What it states about itself in a building model.
    pub fn provided(&self) -> &[(Target, Datum)] {
        &self.provided
    }

    /// The bill of materials, each line after its parent.
    pub fn bill(&self) -> &[BillLine] {
        &self.bill
    }

    /// The geometry.
    pub fn solids(&self) -> &[Solid] {
        &self.solids
    }

    /// How it is drawn in a plan. It is empty if the family does not say.
    pub fn symbol(&self) -> &[Stroke] {
        &self.symbol
    }

    /// Where pipes, ducts or cables connect to it.
    pub fn ports(&self) -> &[Port] {
        &self.ports
    }
}

/// All else follows from the family and the values.
impl PartialEq for Variant {
    fn eq(&self, other: &Self) -> bool {
        self.assignment == other.assignment && self.family == other.family
    }
}
