//! Real-valued parameters, and what it costs to change a finished design.

use crate::{Datum, Diagnostic, Family, Number, ParameterId, Place, Quantity, Role, Unit, VarId};

/// A decision that can take any real value between two bounds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parameter {
    /// Unique among the family's variables, parameters and definitions.
    pub name: String,
    /// A description for people.
    pub title: Option<String>,
    /// The lower bound.
    pub least: Number,
    /// The upper bound.
    pub most: Number,
    /// The unit of the bounds and of its values.
    pub unit: Unit,
    /// Where it was declared.
    pub place: Place,
}

/// How hard it is to change a variable or a parameter of a finished design.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Effort {
    /// Its name.
    pub name: String,
    /// At least 1, or `None` if it is locked.
    pub cost: Option<u32>,
}

/// Something that has a value in a design.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Item {
    /// A discrete one.
    Variable(VarId),
    /// A real-valued one.
    Parameter(ParameterId),
}

impl Parameter {
    /// A value of its own in base units.
    pub fn base(&self, value: Number) -> f64 {
        value.times(self.unit.factor()).map_or(value.to_f64() * self.unit.factor().to_f64(), Number::to_f64)
    }

    /// `stated` in its unit, if that is within its bounds.
    pub(crate) fn read(&self, stated: Option<&Datum>) -> Result<Number, Diagnostic> {
        let read = stated.and_then(|stated| crate::interpret::read_number(&self.unit, stated).ok());
        read.map(|it| it.number).filter(|number| (self.least..=self.most).contains(number)).ok_or_else(|| {
            let [least, most] = [self.least, self.most].map(|end| Quantity::new(end, self.unit.clone()));
            let stated = stated.map_or("absent".to_owned(), |stated| format!("\"{stated}\""));
            Diagnostic::new(format!("{} cannot be {stated}", self.name))
                .with_hint(format!("it is from {least} to {most}"))
        })
    }
}

impl Family {
    /// The variables, and then the parameters.
    pub fn items(&self) -> impl Iterator<Item = Item> + use<> {
        let parameters = (0..self.parameters.len()).map(|at| Item::Parameter(ParameterId::at(at)));
        self.variable_ids().map(Item::Variable).chain(parameters)
    }

    /// What an item is called.
    pub fn name_of(&self, item: Item) -> &str {
        match item {
            Item::Variable(id) => &self.variable(id).name,
            Item::Parameter(id) => &self.parameters[id.index()].name,
        }
    }

    /// The variable or parameter of this name.
    ///
    /// # Errors
    /// If there is none; the hint names a similar one.
    pub fn item(&self, name: &str) -> Result<Item, Diagnostic> {
        self.find_item(name).ok_or_else(|| {
            let fault = Diagnostic::new(format!("family {} has no variable or parameter `{name}`", self.name));
            crate::did_you_mean(name, self.items().map(|it| self.name_of(it)))
                .into_iter()
                .fold(fault, Diagnostic::with_hint)
        })
    }

    /// What changing an item costs where the family does not say: a requirement is locked, and all else costs 1.
    pub fn usual_cost(&self, item: Item) -> Option<u32> {
        (!matches!(item, Item::Variable(id) if matches!(self.variable(id).role, Role::Requirement { .. }))).then_some(1)
    }
}
