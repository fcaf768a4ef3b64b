//! The cells of a grid or a lookup, found again in the tree of `if`s that it has become.

use std::collections::BTreeMap;

use crate::{Datum, Expr, Family, Op, Pattern, ValueSet, VarId};

/// A shorter tree is easier to read as it is written.
const FEWEST_CELLS: usize = 16;

/// Each result with the choices that lead to it, if `expr` is such a tree and its keys are variables.
pub(super) fn cells<'a>(family: &Family, expr: &'a Expr) -> Option<Vec<(String, &'a Datum)>> {
    let (mut cells, mut open) = (Vec::new(), vec![(expr, BTreeMap::<VarId, ValueSet>::new())]);
    while let Some((expr, choices)) = open.pop() {
        match (expr, expr.operands()) {
            (Expr::Literal(result), _) => {
                let each = choices.iter().map(|(id, values)| (family.variable(*id), values));
                let each =
                    each.map(|(variable, values)| format!("{} {}", variable.name, variable.domain.describe(values)));
                cells.push((each.collect::<Vec<_>>().join(", "), result));
            }
            (Expr::Apply(Op::If, _), [test, then, otherwise]) => {
                let (id, passing) = passing(family, test)?;
                for (branch, values) in
                    [(otherwise, passing.complement(family.variable(id).domain.size())), (then, passing)]
                {
                    let mut choices = choices.clone();
                    choices.entry(id).and_modify(|known| *known = known.intersection(&values)).or_insert(values);
                    open.extend((!choices[&id].is_empty()).then_some((branch, choices)));
                }
            }
            _ => return None,
        }
    }
    (cells.len() >= FEWEST_CELLS).then_some(cells)
}

/// The variable that `test` is about, and those of its values that pass.
fn passing(family: &Family, test: &Expr) -> Option<(VarId, ValueSet)> {
    let (id, patterns) = match (test, test.operands()) {
        (Expr::In(_, patterns), [Expr::Variable(id)]) => (*id, patterns.clone()),
        (Expr::Apply(op, _), [Expr::Variable(id), Expr::Literal(Datum::Number(bound))]) => match op {
            Op::LessOrEqual => (*id, vec![Pattern::Between(None, Some(bound.clone()))]),
            Op::GreaterOrEqual => (*id, vec![Pattern::Between(Some(bound.clone()), None)]),
            _ => return None,
        },
        _ => return None,
    };
    Some((id, family.variable(id).domain.matching(&patterns)))
}
