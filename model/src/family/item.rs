//! Variables and parameters alike, as the items of a design.

use crate::{Diagnostic, Family, Item, ParameterId, Role};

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
