//! The links between a plan's tasks. IFC has fewer kinds of link than a family has relations, so each relation gives
//! the link that it implies.

use mortise_model::{ActivityId, Body, Expr, Op, Plan, Relation, Task, Timing};
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) struct Sequence {
    pub(crate) from: ActivityId,
    pub(crate) to: ActivityId,
    /// An item of `IfcSequenceEnum`.
    pub(crate) kind: &'static str,
}

/// At most one for two tasks, in the order of the rules, and a note on each that had to be left out.
pub(crate) fn sequences(plan: &Plan) -> (Vec<Sequence>, Vec<String>) {
    let family = plan.variant().family();
    let activities = &family.process.activities;
    let tasks: FxHashMap<_, _> = plan.tasks().iter().map(|task| (task.activity, task)).collect();
    let is_in = |part, whole| {
        std::iter::successors(Some(part), |it: &ActivityId| activities[it.index()].parent).any(|it| it == whole)
    };
    let mut stated = Vec::new();
    for rule in &family.rules {
        if let Body::Condition(condition) = &rule.body {
            collect_stated(condition, &mut stated);
        }
    }
    let (mut sequences, mut notes) = (Vec::new(), Vec::new());
    let (mut seen, mut successors) = (FxHashSet::default(), FxHashMap::<_, Vec<_>>::default());
    let holding = stated.into_iter().filter_map(|(relation, a, b)| sequence(relation, tasks.get(&a)?, tasks.get(&b)?));
    for sequence in holding.filter(|it| seen.insert((it.from, it.to))) {
        let Sequence { from, to, .. } = sequence;
        if is_in(from, to) || is_in(to, from) || reaches(&successors, to, from) {
            let [from, to] = [from, to].map(|it| &activities[it.index()].name);
            notes.push(format!("no sequence leads from {from} to {to}, because a task would depend on itself"));
        } else {
            successors.entry(from).or_default().push(to);
            sequences.push(sequence);
        }
    }
    (sequences, notes)
}

/// A relation that is denied, or is only the premise of something else, orders nothing.
fn collect_stated(expr: &Expr, stated: &mut Vec<(Relation, ActivityId, ActivityId)>) {
    let premises = match expr {
        Expr::Timing(Timing::Relation(relation, a, b)) => return stated.push((*relation, *a, *b)),
        Expr::Apply(Op::Not | Op::Impossible, _) => return,
        Expr::Apply(Op::Implies | Op::If, _) => 1,
        _ => 0,
    };
    expr.operands().iter().skip(premises).for_each(|operand| collect_stated(operand, stated));
}

/// `None` if the relation does not hold.
fn sequence(relation: Relation, a: &Task, b: &Task) -> Option<Sequence> {
    let (from, to, kind) = match relation {
        Relation::Precedes | Relation::Before | Relation::Meets => (a, b, "FINISH_START"),
        Relation::After | Relation::MetBy => (b, a, "FINISH_START"),
        Relation::Overlaps | Relation::Starts | Relation::Equals | Relation::Contains => (a, b, "START_START"),
        Relation::OverlappedBy | Relation::StartedBy | Relation::During => (b, a, "START_START"),
        Relation::FinishedBy => (a, b, "FINISH_FINISH"),
        Relation::Finishes => (b, a, "FINISH_FINISH"),
    };
    a.relates(relation, b).then_some(Sequence { from: from.activity, to: to.activity, kind })
}

fn reaches(successors: &FxHashMap<ActivityId, Vec<ActivityId>>, from: ActivityId, to: ActivityId) -> bool {
    let (mut pending, mut seen) = (vec![from], FxHashSet::default());
    while let Some(next) = pending.pop() {
        pending.extend(successors.get(&next).into_iter().flatten().filter(|it| seen.insert(**it)));
    }
    seen.contains(&to)
}
