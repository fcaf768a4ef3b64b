//! A few rules of a design as a design of their own, made in a time that does not depend on the rest.

use crate::{Body, Design, Diagnostic, Expr, FamilyData, Item, ParameterId, Rule, RuleId, VarId, Variable};

/// Some rules of a design, with all that they and the exact objectives read.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Excerpt {
    /// Its rules are in the order in which they were asked for.
    pub design: Design,
    variables: Vec<VarId>,
    parameters: Vec<ParameterId>,
}

impl Design {
    /// The excerpt of `rules`, which also has `items`.
    ///
    /// # Errors
    /// If the result is not a valid family.
    #[doc(hidden)]
    pub fn excerpt(&self, rules: &[RuleId], items: &[Item]) -> Result<Excerpt, Diagnostic> {
        let family = &self.family;
        let mut data = FamilyData { name: family.name.clone(), tolerance: family.tolerance, ..FamilyData::default() };
        data.rules = rules.iter().map(|id| family.rule(*id).clone()).collect();
        data.objectives = family.objectives.iter().filter(|it| family.is_exact([&it.value])).cloned().collect();
        if data.rules.iter().any(Rule::is_timed) {
            data.process = family.process.clone();
        }
        let mut reach = family.reach(data.statements());
        let subjects = data.rules.iter().filter_map(|rule| match rule.body {
            Body::Presence { variable, .. } => Some(Item::Variable(variable)),
            _ => None,
        });
        for item in subjects.chain(items.iter().copied()) {
            match item {
                Item::Variable(id) => reach.variables.insert(id),
                Item::Parameter(id) => reach.parameters.insert(id),
            };
        }
        let variables = Vec::from_iter(&reach.variables | &reach.scales);
        let (parameters, definitions) = (Vec::from_iter(reach.parameters), Vec::from_iter(reach.definitions));
        data.variables = variables
            .iter()
            .map(|id| Variable { default: None, purpose: crate::Purpose::Product, ..family.variable(*id).clone() })
            .collect();
        data.parameters = parameters.iter().map(|id| family.parameters[id.index()].clone()).collect();
        data.definitions = definitions.iter().map(|id| family.definitions[id.index()].clone()).collect();
        let mut open: Vec<_> = data.expressions_mut().collect();
        while let Some(expr) = open.pop() {
            match expr {
                Expr::Variable(id) | Expr::Present(id) | Expr::Is(id, _) | Expr::Select(id, _) | Expr::Rank(id, _) => {
                    id.0 = position(&variables, *id);
                }
                Expr::Parameter(id) => id.0 = position(&parameters, *id),
                Expr::Definition(id) => id.0 = position(&definitions, *id),
                _ => {}
            }
            open.extend(expr.operands_mut());
        }
        for rule in &mut data.rules {
            if let Body::Presence { variable, .. } = &mut rule.body {
                variable.0 = position(&variables, *variable);
            }
        }
        let assignment = variables.iter().map(|id| self.assignment[id.index()]).collect();
        let reals = parameters.iter().map(|id| self.reals[id.index()]).collect();
        Ok(Excerpt { design: Self { family: family.derive(data)?, assignment, reals }, variables, parameters })
    }
}

fn position<T: Ord>(ids: &[T], id: T) -> u32 {
    ids.partition_point(|other| *other < id) as u32
}

impl Excerpt {
    /// Its own item for one of the whole design, if it has that.
    pub fn inner(&self, item: Item) -> Option<Item> {
        match item {
            Item::Variable(id) => self.variables.binary_search(&id).ok().map(|at| Item::Variable(VarId::at(at))),
            Item::Parameter(id) => {
                self.parameters.binary_search(&id).ok().map(|at| Item::Parameter(ParameterId::at(at)))
            }
        }
    }

    /// The item of the whole design for one of its own.
    pub fn outer(&self, item: Item) -> Item {
        match item {
            Item::Variable(id) => Item::Variable(self.variables[id.index()]),
            Item::Parameter(id) => Item::Parameter(self.parameters[id.index()]),
        }
    }
}
