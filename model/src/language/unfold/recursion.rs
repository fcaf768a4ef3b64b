//! How deeply a component can contain itself.

use rustc_hash::{FxHashMap, FxHashSet};
use step_express::Diagnostic;

use crate::language::ast::{Expr, ExprKind, ItemKind, Part, Record, Span};
use crate::{Datum, Number, Op};

pub(super) type Components<'a> = FxHashMap<&'a str, &'a Record>;

fn parts<'a>(component: &'a Record, components: &Components<'a>) -> Vec<(&'a Part, &'a Record)> {
    let parts =
        component.items.iter().filter_map(|item| if let ItemKind::Part(it) = &item.value { Some(it) } else { None });
    parts.filter_map(|part| Some((part, *components.get(&*part.component.value)?))).collect()
}

/// The components that can be inside this one, at any level.
pub(super) fn inside<'a>(component: &'a Record, components: &Components<'a>) -> FxHashSet<&'a str> {
    let (mut seen, mut open) = (FxHashSet::default(), vec![component]);
    while let Some(next) = open.pop() {
        open.extend(parts(next, components).into_iter().map(|(_, it)| it).filter(|it| seen.insert(&*it.name.value)));
    }
    seen
}

/// How often in a row `part` can lead from `component` to itself, if a rule makes an attribute rise or fall along it.
pub(super) fn implied_depth(component: &Record, part: &Part) -> Option<usize> {
    let above = ["parent".to_owned(), format!("{}[via {}]", component.name.value, part.name.value)];
    let is_path = |expr: &Expr, wanted: &str| matches!(&expr.value, ExprKind::Path(path) if path == wanted);
    let is_strict = |rule: &Expr, name: &str| {
        let is_above = |expr: &Expr| above.iter().any(|owner| is_path(expr, &format!("{owner}.{name}")));
        let ExprKind::Apply(op, sides) = &rule.value else { return false };
        let [a, b] = &sides[..] else { return false };
        [(a, b), (b, a)].iter().any(|(own, other)| match (op, &other.value) {
            _ if !is_path(own, name) => false,
            (Op::Less | Op::Greater, _) => is_above(other),
            (Op::Equal, ExprKind::Apply(Op::Add, terms)) => matches!(&terms[..], [a, b] if is_above(a) && is_stride(b)),
            _ => false,
        })
    };
    let sizes = component.items.iter().filter_map(|item| {
        let ItemKind::Variable(variable) = &item.value else { return None };
        let mut rules = component.items.iter().map(|item| &item.value);
        let moves = rules.any(|it| matches!(it, ItemKind::Rule { condition, when: None, .. } if is_strict(condition, &variable.name.value)));
        (moves && variable.when.is_none()).then(|| (variable.domain.value.size() as usize).saturating_sub(1))
    });
    sizes.min().filter(|_| part.component.value == component.name.value)
}

fn is_stride(term: &Expr) -> bool {
    match &term.value {
        ExprKind::Literal(Datum::Number(stride)) => stride.number != Number::ZERO,
        ExprKind::Apply(Op::Negate, inner) => is_stride(&inner[0]),
        _ => false,
    }
}

/// Refuses the first cycle of parts that nothing bounds. `records` are the components in the order of the source.
pub(super) fn check_bounded<'a>(records: &[&'a Record], components: &Components<'a>) -> Result<(), (Span, Diagnostic)> {
    for start in records {
        let (mut ways, mut seen) =
            (std::collections::VecDeque::from([(*start, start.name.value.clone(), 0)]), FxHashSet::default());
        // A longer cycle is refused where it is used, for the depth of its tree.
        while let Some((component, way, length @ 0..=64)) = ways.pop_front() {
            let open = |(part, _): &(&Part, _)| part.depth.is_none() && implied_depth(component, part).is_none();
            for (part, next) in parts(component, components).into_iter().filter(open) {
                let way = format!("{way}.{} -> {}", part.name.value, next.name.value);
                if next.name.value == start.name.value {
                    let hint =
                        "write `depth 3` after this part's number, or a rule such as `level == parent.level + 1`";
                    let fault = Diagnostic::new(format!("nothing bounds this recursion: {way}")).with_hint(hint);
                    return Err((part.name.span.clone(), fault));
                }
                ways.extend(seen.insert(&next.name.value).then_some((next, way, length + 1)));
            }
        }
    }
    Ok(())
}
