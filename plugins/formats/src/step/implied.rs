//! What the information model states although it follows from the rules.
//!
//! The writer derives it and the reader derives it again, and refuses a file that disagrees with itself.

use std::collections::BTreeSet;

use mortise_model::{Body, Expr, Family, ModuleKind, Op, Role, Rule, RuleKind, ValueId, VarId};
use rustc_hash::FxHashSet;

/// The two sides of a rule that is an implication.
pub(super) fn implication(rule: &Rule) -> Option<(&Expr, &Expr)> {
    let Body::Condition(Expr::Apply(Op::Implies, sides)) = &rule.body else { return None };
    sides.first().zip(sides.last())
}

/// The instances that include others.
pub(super) fn packages(family: &Family) -> FxHashSet<(VarId, ValueId)> {
    let inclusions = family.rules.iter().filter(|rule| rule.kind == RuleKind::Inclusion).filter_map(implication);
    let including = inclusions.filter(|(_, included)| !matches!(included, Expr::Apply(Op::Not, _)));
    let mut open: Vec<&Expr> = including.map(|(condition, _)| condition).collect();
    let mut packages = FxHashSet::default();
    while let Some(condition) = open.pop() {
        match condition {
            Expr::Is(module, instance) => packages.extend([(*module, *instance)]),
            Expr::Apply(Op::And | Op::Or, operands) => open.extend(operands),
            _ => {}
        }
    }
    packages
}

/// The variables that form the template requirement list.
pub(super) fn template(family: &Family) -> impl Iterator<Item = VarId> {
    family.variable_ids().filter(|id| is_requirement(family, *id))
}

/// Each auxiliary module with each requirement that its presence depends on.
pub(super) fn asked_for(family: &Family) -> BTreeSet<(VarId, VarId)> {
    let auxiliary = family.modules.iter().filter(|module| module.kind == ModuleKind::Auxiliary);
    let auxiliary: FxHashSet<_> = auxiliary.map(|module| module.variable).collect();
    let mut pairs = BTreeSet::new();
    for rule in &family.rules {
        if let Body::Presence { variable: module, when } = &rule.body
            && auxiliary.contains(module)
        {
            let requirements = mentioned(family, when).into_iter().filter(|id| is_requirement(family, *id));
            pairs.extend(requirements.map(|requirement| (*module, requirement)));
        }
    }
    pairs
}

fn is_requirement(family: &Family, id: VarId) -> bool {
    matches!(family.variable(id).role, Role::Requirement { .. })
}

fn mentioned(family: &Family, expr: &Expr) -> Vec<VarId> {
    let (mut variables, mut entered, mut open) = (Vec::new(), FxHashSet::default(), vec![expr]);
    while let Some(expr) = open.pop() {
        open.extend(expr.operands());
        match expr {
            Expr::Variable(id) | Expr::Present(id) | Expr::Is(id, _) | Expr::Select(id, _) => variables.push(*id),
            Expr::Definition(id) if entered.insert(*id) => open.push(&family.definitions[id.index()].value),
            _ => {}
        }
    }
    variables
}
