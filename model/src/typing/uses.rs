//! Where a family has expressions, and what they depend on.

use std::collections::BTreeSet;

use crate::{Annotation, Body, Datum, DefinitionId, Expr, FamilyData, Figure, Form, Rule, Shape, Unit, VarId};

/// What some expressions read, directly or through definitions.
#[derive(Default)]
pub(crate) struct Reach {
    pub(crate) variables: BTreeSet<VarId>,
    pub(crate) parameters: BTreeSet<crate::ParameterId>,
    /// Whether they compute with real numbers.
    pub(crate) is_real: bool,
    pub(crate) definitions: BTreeSet<DefinitionId>,
    /// The variables that serve as rankings.
    pub(crate) scales: BTreeSet<VarId>,
}

impl FamilyData {
    /// The variables on which it depends whether one of its rules holds, in their order.
    pub fn variables_of(&self, rule: &Rule) -> Vec<VarId> {
        let mut variables = self.reach(rule.expressions()).variables;
        if let Body::Presence { variable, .. } = rule.body {
            variables.insert(variable);
        }
        variables.into_iter().collect()
    }

    /// Whether some of its expressions need no real numbers.
    pub fn is_exact<'a>(&'a self, expressions: impl IntoIterator<Item = &'a Expr>) -> bool {
        !self.reach(expressions).is_real
    }

    /// Whether it has a unit that release 0.1 did not know.
    #[doc(hidden)]
    pub fn has_later_units(&self) -> bool {
        let is_later = |unit: &Unit| unit.later_symbols().next().is_some();
        let declared =
            self.variables.iter().filter_map(|it| it.domain.unit()).chain(self.parameters.iter().map(|it| &it.unit));
        let mut found = declared.chain(self.definitions.iter().filter_map(|it| it.unit.as_ref())).any(is_later);
        for expr in self.statements().chain(self.geometry()).chain(self.definitions.iter().map(|it| &it.value)) {
            expr.walk(&mut |part| found |= matches!(part, Expr::Literal(Datum::Number(it)) if is_later(&it.unit)));
        }
        found
    }

    pub(crate) fn reach<'a>(&'a self, roots: impl IntoIterator<Item = &'a Expr>) -> Reach {
        let (mut reach, mut open) = (Reach::default(), Vec::from_iter(roots));
        while let Some(expr) = open.pop() {
            open.extend(expr.operands());
            match expr {
                Expr::Variable(id) | Expr::Present(id) | Expr::Is(id, _) | Expr::Select(id, _) => {
                    reach.variables.insert(*id);
                }
                Expr::Parameter(id) => reach.is_real |= reach.parameters.insert(*id),
                Expr::Apply(op, _) => reach.is_real |= op.is_real(),
                Expr::Rank(id, _) => reach.scales.extend([id]),
                Expr::Definition(id) if reach.definitions.insert(*id) => open.push(&self.definitions[id.index()].value),
                _ => {}
            }
        }
        reach
    }

    /// The expressions of everything but definitions and shapes.
    pub(crate) fn statements(&self) -> impl Iterator<Item = &Expr> {
        let of_plans = self.process.objectives.iter().map(|objective| &objective.value);
        self.untimed_statements().chain(self.rules.iter().flat_map(Rule::expressions)).chain(of_plans)
    }

    /// Those of the statements that can never be about a plan.
    pub(crate) fn untimed_statements(&self) -> impl Iterator<Item = &Expr> {
        let defaults = self.variables.iter().filter_map(|variable| variable.default.as_ref());
        let results = self.objectives.iter().map(|it| &it.value).chain(self.provides.iter().map(|it| &it.value));
        let results = results.chain(self.amounts.iter().map(|it| &it.value));
        defaults.chain(results).chain(&self.article).chain(self.process.expressions())
    }

    /// The expressions of the solids and annotations.
    pub(crate) fn geometry(&self) -> impl Iterator<Item = &Expr> {
        let of_solids = self.shapes.iter().flat_map(Shape::expressions);
        of_solids.chain(self.annotations.iter().flat_map(Annotation::expressions))
    }

    pub(crate) fn expressions_mut(&mut self) -> impl Iterator<Item = &mut Expr> {
        let defaults = self.variables.iter_mut().filter_map(|variable| variable.default.as_mut());
        defaults
            .chain(self.definitions.iter_mut().map(|definition| &mut definition.value))
            .chain(self.rules.iter_mut().flat_map(Rule::expressions_mut))
            .chain(self.objectives.iter_mut().map(|objective| &mut objective.value))
            .chain(self.provides.iter_mut().map(|provision| &mut provision.value))
            .chain(self.amounts.iter_mut().map(|amount| &mut amount.value))
            .chain(&mut self.article)
            .chain(self.process.expressions_mut())
            .chain(self.shapes.iter_mut().flat_map(Shape::expressions_mut))
            .chain(self.annotations.iter_mut().flat_map(Annotation::expressions_mut))
    }

    /// The definitions that are properties of modules and parts.
    pub(crate) fn properties(&self) -> impl Iterator<Item = (VarId, DefinitionId)> {
        let of_modules = self.modules.iter().map(|module| (module.variable, &module.properties));
        let lists = of_modules.chain(self.parts.iter().map(|part| (part.variable, &part.properties)));
        lists.flat_map(|(owner, properties)| properties.iter().map(move |id| (owner, *id)))
    }
}

impl Rule {
    pub(crate) fn expressions_mut(&mut self) -> impl Iterator<Item = &mut Expr> {
        let body = match &mut self.body {
            Body::Condition(expr) | Body::Presence { when: expr, .. } => std::slice::from_mut(expr),
            Body::Table(table) => &mut table.columns,
        };
        self.applies.iter_mut().chain(body)
    }
}

impl Shape {
    pub(crate) fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let corners = if let Form::Extrusion { profile, .. } = &self.form { profile.as_flattened() } else { &[] };
        self.when.iter().chain(&self.at).chain(self.form.extents()).chain(corners).chain([&self.material])
    }

    pub(crate) fn expressions_mut(&mut self) -> impl Iterator<Item = &mut Expr> {
        let lengths = self.form.lengths_mut();
        self.when.iter_mut().chain(&mut self.at).chain(lengths).chain([&mut self.material])
    }
}

impl Annotation {
    pub(crate) fn expressions(&self) -> impl Iterator<Item = &Expr> {
        self.when.iter().chain(self.figure.lengths())
    }

    pub(crate) fn expressions_mut(&mut self) -> impl Iterator<Item = &mut Expr> {
        self.when.iter_mut().chain(self.figure.lengths_mut())
    }
}

impl<L> Figure<L> {
    pub(crate) fn lengths(&self) -> Vec<&L> {
        match self {
            Self::Line { points } => points.iter().flatten().collect(),
            Self::Arc { centre, from, to } => [centre, from, to].into_iter().flatten().collect(),
            Self::Port { at, .. } => at.iter().collect(),
        }
    }

    pub(crate) fn lengths_mut(&mut self) -> Vec<&mut L> {
        match self {
            Self::Line { points } => points.iter_mut().flatten().collect(),
            Self::Arc { centre, from, to } => [centre, from, to].into_iter().flatten().collect(),
            Self::Port { at, .. } => at.iter_mut().collect(),
        }
    }
}

impl<L> Form<L> {
    pub(crate) fn lengths_mut(&mut self) -> Vec<&mut L> {
        match self {
            Self::Box { size } | Self::Mesh { size, .. } => size.iter_mut().collect(),
            Self::Cylinder { diameter, length, .. } => vec![diameter, length],
            Self::Extrusion { profile, length, .. } => profile.iter_mut().flatten().chain([length]).collect(),
        }
    }
}
