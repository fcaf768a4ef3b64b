//! A table as nested `if`s. They halve its rows at each level, so that even a long one nests little.

use rustc_hash::FxHashMap;

use super::Key;
use crate::language::ast::Rounding;
use crate::typing::types::Type;
use crate::{Datum, Expr, Op, Pattern};

/// The values of the keys, and the result for them.
type Case<'a> = (&'a [Datum], Datum);

/// Some values of one key, which all lead to the same result.
struct Branch {
    values: Vec<Datum>,
    result: Expr,
}

/// The result of the case that the keys pick. Where they pick none it is `outside`, or without that a neighbour's.
pub(super) fn of(keys: &[Key], cases: Vec<Case>, outside: Option<Datum>) -> Expr {
    let Some((key, others)) = keys.split_first() else {
        return cases.into_iter().next().map_or(Expr::truth(false), |(_, result)| Expr::Literal(result));
    };
    let mut branches: Vec<Branch> = Vec::new();
    for (value, cases) in grouped(key, cases) {
        let result = of(others, cases, outside.clone());
        match branches.last_mut().filter(|last| last.result == result) {
            Some(last) => last.values.push(value),
            None => branches.push(Branch { values: vec![value], result }),
        }
    }
    match outside.filter(|_| !covers(key, &branches)) {
        Some(outside) => choice(picks(key, &branches), halved(key, &branches), Expr::Literal(outside)),
        None => halved(key, &branches),
    }
}

/// By the first of their values, in the order in which the key tries those.
fn grouped<'a>(key: &Key, cases: Vec<Case<'a>>) -> Vec<(Datum, Vec<Case<'a>>)> {
    let (mut groups, mut positions) = (Vec::<(Datum, Vec<Case>)>::new(), FxHashMap::default());
    for (values, result) in cases {
        let position = *positions.entry(&values[0]).or_insert_with(|| {
            groups.push((values[0].clone(), Vec::new()));
            groups.len() - 1
        });
        groups[position].1.push((&values[1..], result));
    }
    groups.sort_by_key(|(value, _)| size(value));
    if key.rounding == Rounding::Down {
        groups.reverse();
    }
    groups
}

fn size(value: &Datum) -> Option<crate::Number> {
    if let Datum::Number(number) = value { number.base() } else { None }
}

fn halved(key: &Key, branches: &[Branch]) -> Expr {
    match branches.split_at(branches.len() / 2) {
        ([], only) => only.first().map_or(Expr::truth(false), |only| only.result.clone()),
        (first, second) => choice(picks(key, first), halved(key, first), halved(key, second)),
    }
}

/// That the key picks one of `branches`, or one before them.
fn picks(key: &Key, branches: &[Branch]) -> Expr {
    let values = branches.iter().flat_map(|branch| &branch.values).cloned();
    let op = match key.rounding {
        Rounding::None => return Expr::In(Box::new(key.term.expr.clone()), values.map(Pattern::Is).collect()),
        Rounding::Up => Op::LessOrEqual,
        Rounding::Down => Op::GreaterOrEqual,
    };
    Expr::apply(op, [key.term.expr.clone()].into_iter().chain({ values }.next_back().map(Expr::Literal)))
}

/// Whether every value that the key can have picks some branch.
fn covers(key: &Key, branches: &[Branch]) -> bool {
    let mut values = branches.iter().flat_map(|branch| &branch.values);
    match (&key.term.typed.ty, key.rounding) {
        (Type::Number { most, .. }, Rounding::Up) => {
            values.next_back().and_then(size).is_some_and(|last| *most <= last)
        }
        (Type::Number { least, .. }, Rounding::Down) => {
            values.next_back().and_then(size).is_some_and(|last| last <= *least)
        }
        (Type::Text(Some(texts)), _) => values.count() == texts.len(),
        (Type::Bool, _) => values.count() == 2,
        _ => false,
    }
}

fn choice(test: Expr, then: Expr, otherwise: Expr) -> Expr {
    match (then.as_truth(), otherwise.as_truth()) {
        _ if then == otherwise => then,
        (Some(true), _) => Expr::any([test, otherwise]),
        (Some(false), _) => Expr::all([test.negated(), otherwise]),
        (_, Some(true)) => Expr::any([test.negated(), then]),
        (_, Some(false)) => Expr::all([test, then]),
        _ => Expr::apply(Op::If, [test, then, otherwise]),
    }
}
