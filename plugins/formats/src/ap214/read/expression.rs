//! Conditional features as expressions. What is used twice becomes a definition, so sharing stays sharing.

use mortise_model::{Datum, Definition, DefinitionId, Expr, MAX_DEPTH, Op};
use rustc_hash::{FxHashMap, FxHashSet};
use step_express::part21::Id;

use super::Read;
use super::categories::Selected;
use super::index::{CONDITIONAL, FEATURES, INCLUSION, Index, Item};

pub(super) fn is_conditional(feature: &Item) -> bool {
    feature.is(CONDITIONAL) || feature.is(INCLUSION)
}

pub(super) struct Expressions<'a> {
    index: &'a Index<'a>,
    /// The offered features, and the shared conditions that have been read.
    known: Selected,
    shared: FxHashSet<Id>,
    entered: FxHashSet<Id>,
    pub(super) definitions: Vec<Definition>,
}

impl<'a> Expressions<'a> {
    pub(super) fn new(index: &'a Index<'a>, known: Selected, roots: impl Iterator<Item = Item<'a>>) -> Read<Self> {
        let (mut uses, mut open) = (FxHashMap::<Id, usize>::default(), roots.collect::<Vec<_>>());
        while let Some(feature) = open.pop() {
            let count = uses.entry(feature.id()).or_default();
            *count += 1;
            if *count == 1 && is_conditional(&feature) {
                open.extend(condition(&feature)?.1);
            }
        }
        let shared = uses.into_iter().filter(|(_, count)| *count > 1).map(|(id, _)| id).collect();
        Ok(Self { index, known, shared, entered: FxHashSet::default(), definitions: Vec::new() })
    }

    pub(super) fn read(&mut self, feature: &Item) -> Read<Expr> {
        if let Some(known) = self.known.get(&feature.id()) {
            return Ok(known.clone());
        }
        if !is_conditional(feature) {
            // No product of a class has a feature that the class does not offer.
            return Ok(Expr::Literal(Datum::Bool(false)));
        }
        if !self.entered.insert(feature.id()) {
            return Err(feature.fault("is a part of its own condition"));
        }
        if self.entered.len() > MAX_DEPTH {
            return Err(feature.fault(&format!("is nested more than {MAX_DEPTH} levels deep")));
        }
        let value = self.apply(feature)?;
        self.entered.remove(&feature.id());
        if !self.shared.contains(&feature.id()) {
            return Ok(value);
        }
        let reference = Expr::Definition(DefinitionId::at(self.definitions.len()));
        let (name, place) = (format!("condition.{}", feature.id().0), self.index.place(feature));
        self.definitions.push(Definition::new(name, value, place));
        self.known.insert(feature.id(), reference.clone());
        Ok(reference)
    }

    /// A tree of one associative operator becomes one list, however deep it is.
    fn apply(&mut self, feature: &Item) -> Read<Expr> {
        let (op, mut open) = condition(feature)?;
        open.reverse();
        let mut operands = Vec::new();
        while let Some(next) = open.pop() {
            let may_merge =
                matches!(op, Op::And | Op::Or) && is_conditional(&next) && !self.shared.contains(&next.id());
            match may_merge.then(|| condition(&next)).transpose()? {
                Some((inner, below)) if inner == op => open.extend(below.into_iter().rev()),
                _ => operands.push(self.read(&next)?),
            }
        }
        Ok(Expr::Apply(op, operands))
    }
}

fn condition<'a>(feature: &Item<'a>) -> Read<(Op, Vec<Item<'a>>)> {
    let relation = feature.follow(3, &["CONCEPT_FEATURE_RELATIONSHIP_WITH_CONDITION"])?;
    let (left, right) = (relation.follow(2, FEATURES)?, relation.follow(3, FEATURES)?);
    let operator = relation.follow(4, &["CONCEPT_FEATURE_OPERATOR"])?;
    let op = match operator.text(0) {
        "and" => Op::And,
        "or" => Op::Or,
        "oneof" => Op::Xor,
        "implication" => Op::Implies,
        "not" if left.id() == right.id() => return Ok((Op::Not, vec![left])),
        "not" => return Err(relation.fault("is a `not`, and so must name the same feature twice")),
        other => {
            let fault = operator.fault(&format!("is the unknown operator `{other}`"));
            return Err(fault.with_hint("AP214 has and, or, oneof, not and implication"));
        }
    };
    Ok((op, vec![left, right]))
}
