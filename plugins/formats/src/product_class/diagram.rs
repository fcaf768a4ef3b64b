//! An expression as a decision diagram: its value in every case, with neighbouring cases merged where they agree.

use std::collections::BTreeMap;
use std::rc::Rc;

use mortise_model::{Datum, DefinitionId, Domain, Expr, Family, Number, Op, ValueId, VarId};
use rustc_hash::FxHashMap;

use super::limits::{Excess, MOST_STEPS, Spelled};
use super::logic::{Cond, Logic};
use super::outcome::Outcome;

/// Bounds the recursion, which takes one frame for each variable on a path.
const MOST_VARIABLES: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Diagram(usize);

#[derive(PartialEq, Eq, Hash)]
enum Node {
    Leaf(Outcome),
    /// Each branch has the end of its run of slots. Variables ascend along a path.
    Split(VarId, Vec<(u32, Diagram)>),
}

type Combine<'a> = &'a dyn Fn(&Outcome, &Outcome) -> Spelled<Outcome>;

/// The diagrams of one comparison, which share one allowance of steps.
pub(super) struct Diagrams<'a> {
    family: &'a Family,
    nodes: Vec<(Rc<Node>, usize)>,
    known: FxHashMap<Rc<Node>, Diagram>,
    definitions: FxHashMap<DefinitionId, Diagram>,
    steps: usize,
}

impl<'a> Diagrams<'a> {
    pub(super) fn new(family: &'a Family) -> Self {
        Self { family, nodes: Vec::new(), known: <_>::default(), definitions: <_>::default(), steps: 0 }
    }

    #[warn(clippy::wildcard_enum_match_arm)]
    pub(super) fn of(&mut self, expr: &Expr) -> Spelled<Diagram> {
        let operands = expr.operands().iter().map(|operand| self.of(operand)).collect::<Spelled<Vec<_>>>()?;
        let family = self.family;
        match expr {
            Expr::Literal(datum) => self.store(Node::Leaf(Outcome::of(datum)?)),
            Expr::Variable(id) => self.variable(*id),
            Expr::Definition(id) => {
                if let Some(known) = self.definitions.get(id) {
                    return Ok(*known);
                }
                let diagram = self.of(&family.definitions[id.index()].value)?;
                self.definitions.insert(*id, diagram);
                Ok(diagram)
            }
            Expr::Present(id) => self.is_within(*id, 0, family.variable(*id).domain.size()),
            Expr::Is(id, value) => self.is_within(*id, value.0, value.0 + 1),
            Expr::In(_, patterns) => {
                self.map(operands[0], |value| Outcome::evaluate(&Expr::In(Box::new(value.literal()), patterns.clone())))
            }
            Expr::Rank(id, _) => self.map(operands[0], |value| Ok(rank(&family.variable(*id).domain, value))),
            Expr::Select(id, _) => {
                let cases = (0..).zip(operands).map(|(at, case)| {
                    let is_chosen = self.is_within(*id, at, at + 1)?;
                    self.fold(Op::If, &[is_chosen, case])
                });
                let cases = cases.collect::<Spelled<Vec<_>>>()?;
                self.fold(Op::Otherwise, &cases)
            }
            Expr::Parameter(_) => Err(Excess::Inexact),
            Expr::Apply(op, _) if op.is_real() => Err(Excess::Inexact),
            Expr::Timing(_) => Err(Excess::Timed),
            Expr::Apply(op, _) => self.apply(*op, &operands),
            _ => mortise_model::unknown_kind(),
        }
    }

    /// The condition that the diagram leads to a leaf whose own condition is true.
    pub(super) fn condition(
        &self,
        diagram: Diagram,
        logic: &mut Logic,
        leaf: &dyn Fn(&mut Logic, &Outcome) -> Spelled<Cond>,
        done: &mut FxHashMap<Diagram, Cond>,
    ) -> Spelled<Cond> {
        if let Some(known) = done.get(&diagram) {
            return Ok(*known);
        }
        let cond = match &*self.nodes[diagram.0].0 {
            Node::Leaf(outcome) => leaf(logic, outcome)?,
            Node::Split(id, branches) => {
                let (mut runs, mut start) = (BTreeMap::<_, Vec<_>>::new(), 0);
                for &(end, below) in branches {
                    runs.entry(self.condition(below, logic, leaf, done)?).or_default().push(start..end);
                    start = end;
                }
                let pairs = runs.into_iter().map(|(below, runs)| [logic.among(*id, runs.into_iter().collect()), below]);
                let pairs: Vec<_> = pairs.collect();
                logic.any_pair(pairs)
            }
        };
        done.insert(diagram, cond);
        Ok(cond)
    }

    fn apply(&mut self, op: Op, operands: &[Diagram]) -> Spelled<Diagram> {
        match (op, operands) {
            (Op::And | Op::Or, []) => self.store(Node::Leaf(Outcome::Truth(op == Op::And))),
            (Op::Count, []) => self.store(Node::Leaf(Outcome::Number(Number::ZERO))),
            (Op::Not | Op::Negate | Op::Abs | Op::Floor | Op::Ceil | Op::Round | Op::Count, &[only]) => {
                self.map(only, |value| Outcome::evaluate(&Expr::apply(op, [value.literal()])))
            }
            (Op::Count, _) => {
                let ones = operands.iter().map(|one| self.apply(op, &[*one])).collect::<Spelled<Vec<_>>>()?;
                self.fold(Op::Add, &ones)
            }
            (Op::Impossible, _) => self.fold(Op::And, operands).and_then(|all| self.apply(Op::Not, &[all])),
            (Op::Implies, &[a, b]) => self.apply(Op::Not, &[a]).and_then(|not| self.fold(Op::Or, &[not, b])),
            (Op::AllAlike, _) => {
                let pairs = operands.windows(2).map(|pair| self.fold(Op::Equal, pair)).collect::<Spelled<Vec<_>>>()?;
                self.fold(op, &pairs)
            }
            (Op::AllDifferent, _) => {
                let yes = self.apply(Op::And, &[])?;
                let pairs = operands.iter().enumerate().flat_map(|(at, a)| operands[..at].iter().map(|b| [*a, *b]));
                let each = pairs
                    .map(|pair| self.fold(Op::NotEqual, &pair).and_then(|it| self.fold(Op::Otherwise, &[it, yes])));
                each.collect::<Spelled<Vec<_>>>().and_then(|each| self.apply(Op::And, &each))
            }
            (Op::If, &[test, then, otherwise]) => {
                let fails = self.apply(Op::Not, &[test])?;
                let branches = [self.fold(op, &[test, then])?, self.fold(op, &[fails, otherwise])?];
                self.fold(Op::Otherwise, &branches)
            }
            (Op::Join, _) => Err(Excess::Inexact),
            _ => self.fold(op, operands),
        }
    }

    /// There is at least one operand.
    fn fold(&mut self, op: Op, operands: &[Diagram]) -> Spelled<Diagram> {
        if let [only] = operands {
            return Ok(*only);
        }
        let (left, right) = operands.split_at(operands.len() / 2);
        let pair = [self.fold(op, left)?, self.fold(op, right)?];
        // The operands of `AllAlike` are comparisons here. Unlike `And`, it has no value unless both have one.
        let third = (op == Op::AllAlike).then(|| Expr::truth(true));
        let apply =
            |a: &Outcome, b: &Outcome| Expr::apply(op, [a.literal(), b.literal()].into_iter().chain(third.clone()));
        self.combine(pair, &|a, b| Outcome::evaluate(&apply(a, b)), &mut FxHashMap::default())
    }

    fn map(&mut self, diagram: Diagram, change: impl Fn(&Outcome) -> Spelled<Outcome>) -> Spelled<Diagram> {
        self.combine([diagram; 2], &|value, _| change(value), &mut FxHashMap::default())
    }

    fn combine(
        &mut self,
        pair: [Diagram; 2],
        leaves: Combine,
        done: &mut FxHashMap<[Diagram; 2], Diagram>,
    ) -> Spelled<Diagram> {
        self.spend(1)?;
        if let Some(known) = done.get(&pair) {
            return Ok(*known);
        }
        let nodes = pair.map(|diagram| self.nodes[diagram.0].0.clone());
        let top = match (&*nodes[0], &*nodes[1]) {
            (Node::Leaf(a), Node::Leaf(b)) => return self.store(Node::Leaf(leaves(a, b)?)),
            (Node::Split(a, _), Node::Split(b, _)) => *a.min(b),
            (Node::Split(id, _), _) | (_, Node::Split(id, _)) => *id,
        };
        let whole = pair.map(|diagram| [(self.family.variable(top).slot_count(), diagram)]);
        let [mut left, mut right] = [0, 1].map(|side| match &*nodes[side] {
            Node::Split(id, branches) if *id == top => &branches[..],
            _ => &whole[side],
        });
        let mut branches = Vec::new();
        while let (Some(a), Some(b)) = (left.first(), right.first()) {
            let end = a.0.min(b.0);
            branches.push((end, self.combine([a.1, b.1], leaves, done)?));
            (left, right) = (&left[usize::from(a.0 == end)..], &right[usize::from(b.0 == end)..]);
        }
        let diagram = self.split(top, branches)?;
        done.insert(pair, diagram);
        Ok(diagram)
    }

    fn variable(&mut self, id: VarId) -> Spelled<Diagram> {
        let variable = self.family.variable(id);
        self.spend(variable.slot_count() as usize)?;
        let branches = (0..variable.slot_count()).map(|slot| {
            let value = variable.domain.value(ValueId(slot)).as_ref().map_or(Ok(Outcome::Missing), Outcome::of)?;
            Ok((slot + 1, self.store(Node::Leaf(value))?))
        });
        let branches = branches.collect::<Spelled<_>>()?;
        self.split(id, branches)
    }

    fn is_within(&mut self, id: VarId, start: u32, end: u32) -> Spelled<Diagram> {
        let [no, yes] = [false, true].map(|truth| self.store(Node::Leaf(Outcome::Truth(truth))));
        let no = no?;
        self.split(id, vec![(start, no), (end, yes?), (self.family.variable(id).slot_count(), no)])
    }

    fn split(&mut self, id: VarId, branches: Vec<(u32, Diagram)>) -> Spelled<Diagram> {
        let mut merged: Vec<(u32, Diagram)> = Vec::new();
        for (end, below) in branches {
            match merged.last_mut() {
                Some(last) if last.0 == end || last.1 == below => last.0 = end,
                _ => merged.extend((end > 0).then_some((end, below))),
            }
        }
        if let [(_, only)] = merged[..] { Ok(only) } else { self.store(Node::Split(id, merged)) }
    }

    fn store(&mut self, node: Node) -> Spelled<Diagram> {
        if let Some(known) = self.known.get(&node) {
            return Ok(*known);
        }
        let branches = if let Node::Split(_, branches) = &node { &branches[..] } else { &[] };
        let height = branches.iter().map(|(_, below)| self.nodes[below.0].1 + 1).max().unwrap_or(0);
        let (node, diagram) = (Rc::new(node), Diagram(self.nodes.len()));
        self.nodes.push((node.clone(), height));
        self.known.insert(node, diagram);
        if height > MOST_VARIABLES { Err(Excess::Levels) } else { Ok(diagram) }
    }

    fn spend(&mut self, steps: usize) -> Spelled<()> {
        self.steps += steps;
        if self.steps > MOST_STEPS { Err(Excess::Steps) } else { Ok(()) }
    }
}

fn rank(scale: &Domain, value: &Outcome) -> Outcome {
    let Outcome::Text(text) = value else { return Outcome::Missing };
    scale.find(&Datum::Text(text.clone())).map_or(Outcome::Missing, |at| Outcome::Number(at.0.into()))
}
