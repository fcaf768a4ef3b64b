//! A value for every variable and parameter of a family, and the checker for it.

use crate::checker::evaluate::{Evaluator, Value};
use crate::{Datum, Diagnostic, Expr, Family, Item, Number, Quantity, Rule, RuleId, ValueId, Variant};

/// A value for each variable and parameter, within its domain. It may break rules.
#[derive(Clone, Debug, PartialEq)]
pub struct Design {
    pub(crate) family: Family,
    pub(crate) assignment: Vec<Option<ValueId>>,
    pub(crate) reals: Vec<Number>,
}

/// The checker's view of one design.
#[doc(hidden)]
pub struct Valuation<'a>(Evaluator<'a>);

impl From<&Variant> for Design {
    fn from(variant: &Variant) -> Self {
        Self { family: variant.family().clone(), assignment: variant.assignment().to_vec(), reals: Vec::new() }
    }
}

impl Design {
    /// The design with these values by name. Aliases and units are resolved, and what can be absent may be left out.
    ///
    /// # Errors
    /// Each name that is unknown, repeated or missing, and each value that its item cannot have.
    pub fn read<'a>(
        family: &Family,
        values: impl IntoIterator<Item = (&'a str, Option<Datum>)>,
    ) -> Result<Self, crate::Diagnostics> {
        const MOST_NAMED: usize = 10;
        let reals = family.parameters.iter().map(|parameter| parameter.least).collect();
        let mut design = Self { family: family.clone(), assignment: vec![None; family.variables.len()], reals };
        let (mut given, mut faults) = (rustc_hash::FxHashSet::default(), Vec::new());
        for (name, value) in values {
            let set = family.item(name).and_then(|item| match given.insert(item) {
                true => design.set(item, value.as_ref()),
                false => Err(Diagnostic::new(format!("`{name}` has two values"))),
            });
            faults.extend(set.err());
            if faults.len() == MOST_NAMED {
                return crate::Diagnostics::check(faults).map(|()| design);
            }
        }
        let is_needed = |item: &Item| !matches!(item, Item::Variable(id) if family.variable(*id).optional);
        let missing = family.items().filter(|item| is_needed(item) && !given.contains(item));
        faults.extend(
            missing.take(MOST_NAMED).map(|item| Diagnostic::new(format!("`{}` has no value", family.name_of(item)))),
        );
        crate::Diagnostics::check(faults).map(|()| design)
    }

    /// Its family.
    pub fn family(&self) -> &Family {
        &self.family
    }

    /// The value of each variable; `None` for an absent one.
    pub fn assignment(&self) -> &[Option<ValueId>] {
        &self.assignment
    }

    /// The value of each parameter, in that one's unit.
    pub fn reals(&self) -> &[Number] {
        &self.reals
    }

    /// The value of an item; `None` if it is absent.
    pub fn get(&self, item: Item) -> Option<Datum> {
        match item {
            Item::Variable(id) => self.family.variable(id).domain.value(self.assignment[id.index()]?),
            Item::Parameter(id) => Some(Datum::Number(Quantity::new(
                self.reals[id.index()],
                self.family.parameters[id.index()].unit.clone(),
            ))),
        }
    }

    /// Changes a value. Aliases and units are resolved.
    ///
    /// # Errors
    /// If the item cannot have it.
    pub fn set(&mut self, item: Item, value: Option<&Datum>) -> Result<(), Diagnostic> {
        match item {
            Item::Variable(id) => self.assignment[id.index()] = self.family.variable(id).choose(value)?,
            Item::Parameter(id) => self.reals[id.index()] = self.family.parameters[id.index()].read(value)?,
        }
        Ok(())
    }

    /// The rules that it breaks, apart from those on time.
    ///
    /// # Errors
    /// If an exact number overflows.
    pub fn broken_rules(&self) -> Result<Vec<RuleId>, Diagnostic> {
        self.family.broken_under(&self.valuation()?.0)
    }

    /// For asking about many expressions and rules.
    ///
    /// # Errors
    /// If an exact number overflows.
    #[doc(hidden)]
    pub fn valuation(&self) -> Result<Valuation<'_>, Diagnostic> {
        let reals = self.family.parameters.iter().zip(&self.reals).map(|(parameter, value)| parameter.base(*value));
        Ok(Valuation(Evaluator::with_parameters(&self.family, &self.assignment, reals.collect())?))
    }
}

impl Valuation<'_> {
    /// Whether a rule of the family holds. One on time does.
    ///
    /// # Errors
    /// If an exact number overflows.
    pub fn holds(&self, rule: &Rule) -> Result<bool, Diagnostic> {
        Ok(self.0.holds(rule)?)
    }

    /// The value of a condition of the family, if it has one.
    ///
    /// # Errors
    /// If an exact number overflows.
    pub fn truth(&self, condition: &Expr) -> Result<Option<bool>, Diagnostic> {
        Ok(self.0.value(condition)?.map(|value| value == Value::Bool(true)))
    }

    /// The value in base units of a number of the family, if it has one. It is NaN where it is undefined.
    ///
    /// # Errors
    /// If an exact number overflows.
    pub fn real(&self, number: &Expr) -> Result<Option<f64>, Diagnostic> {
        Ok(self.0.value(number)?.map(|value| value.real()))
    }
}
