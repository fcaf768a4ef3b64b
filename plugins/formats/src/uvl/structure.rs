//! The feature tree as rules, each small enough to be a reason on its own.

use mortise_model::{Body, Datum, Expr, Op, Place, Rule, RuleKind, VarId};

use super::ast::GroupKind;
use super::catalog::Catalog;

/// How many features of a group its rules name.
const MOST_NAMED: usize = 6;

fn rule(text: String, condition: Expr, place: &Place) -> Rule {
    let mut rule = Rule::new(text, Body::Condition(condition)).at(place.clone());
    rule.kind = RuleKind::Structure;
    rule
}

fn needs(feature: VarId, condition: Expr) -> Expr {
    Expr::apply(Op::Implies, [Expr::Variable(feature), condition])
}

pub(super) fn root(catalog: &Catalog, root: VarId) -> Rule {
    rule(format!("{} is the root", catalog.name(root)), Expr::Variable(root), &catalog.variables[root.index()].place)
}

/// What ties one feature to its parent.
pub(super) fn child(catalog: &Catalog, kind: GroupKind, parent: VarId, child: VarId, place: &Place) -> Vec<Rule> {
    let (above, name) = (catalog.name(parent), catalog.name(child));
    let mut rules = vec![rule(format!("{name} needs its parent {above}"), needs(child, Expr::Variable(parent)), place)];
    if kind == GroupKind::Mandatory {
        rules.push(rule(format!("{name} is mandatory in {above}"), needs(parent, Expr::Variable(child)), place));
    }
    rules
}

/// The bounds of a group. The upper one need not mention the parent, without which no child is selected.
pub(super) fn group(catalog: &Catalog, kind: GroupKind, parent: VarId, children: &[VarId], place: &Place) -> Vec<Rule> {
    let GroupKind::Between(least, most) = kind else { return Vec::new() };
    let all = |op| Expr::apply(op, children.iter().copied().map(Expr::Variable));
    let count = |op, bound: u32| Expr::apply(op, [all(Op::Count), Expr::Literal(Datum::whole(bound.into()))]);
    let (above, names) = (catalog.name(parent), || listed(catalog, children));
    let lower = match least {
        0 => None,
        1 => Some((format!("{above} needs one of {}", names()), needs(parent, all(Op::Or)))),
        _ => Some((
            format!("{above} needs at least {least} of {}", names()),
            needs(parent, count(Op::GreaterOrEqual, least)),
        )),
    };
    let upper = most.filter(|most| (*most as usize) < children.len()).map(|most| {
        let bound = if most == 1 { "one".into() } else { most.to_string() };
        (format!("{above} allows at most {bound} of {}", names()), count(Op::LessOrEqual, most))
    });
    lower.into_iter().chain(upper).map(|(text, condition)| rule(text, condition, place)).collect()
}

fn listed(catalog: &Catalog, features: &[VarId]) -> String {
    let named = if features.len() > MOST_NAMED { MOST_NAMED / 2 } else { features.len() };
    let names = features[..named].iter().map(|feature| catalog.name(*feature)).collect::<Vec<_>>().join(", ");
    if named == features.len() { names } else { format!("{names} and {} more", features.len() - named) }
}
