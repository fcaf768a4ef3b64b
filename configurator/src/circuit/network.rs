//! Turns a formula into a constraint network in which each constraint is a multi-valued decision diagram (MDD).
//!
//! The diagrams are built bottom-up with `apply`. Where joining the parts of a condition takes too many steps, each
//! part gets an auxiliary variable, as in the Tseitin encoding. Such a variable is a function of the others, so it
//! changes no count.

use mortise_model::{ValueId, ValueSet};
use rustc_hash::FxHashMap;

use super::apply::{Applier, Connective};
use super::meter::Meter;
use crate::Error;
use crate::formula::{Cond, CondNode, Formula, NodeId};

/// How many steps joining the parts of one condition may take, besides a few for each part.
const ROOM: usize = 3000;

pub(super) struct Network<'a> {
    pub(super) formula: Formula,
    pub(super) constraints: Vec<NodeId>,
    pub(super) applier: Applier,
    pub(super) meter: Meter<'a>,
    known: FxHashMap<Cond, NodeId>,
    names: FxHashMap<NodeId, NodeId>,
}

impl<'a> Network<'a> {
    pub(super) fn new(formula: Formula, conds: &[Cond], meter: Meter<'a>) -> Result<Self, Error> {
        let mut network = Self {
            formula,
            constraints: Vec::new(),
            applier: Applier::default(),
            meter,
            known: FxHashMap::default(),
            names: FxHashMap::default(),
        };
        let mut open = conds.to_vec();
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some(cond) = open.pop() {
            match network.formula.cond(cond) {
                _ if !seen.insert(cond) => {}
                CondNode::And(parts) if !cond.is_negated() => open.extend(parts.iter()),
                _ => network.diagram(cond).map(|root| network.constraints.push(root))?,
            }
        }
        network.constraints.sort_unstable();
        network.constraints.dedup();
        Ok(network)
    }

    pub(super) fn tick(&mut self) -> Result<(), Error> {
        self.meter.tick(self.formula.diagrams.memory() + self.applier.memory())
    }

    pub(super) fn diagram(&mut self, cond: Cond) -> Result<NodeId, Error> {
        if let Some(known) = self.known.get(&cond) {
            return Ok(*known);
        }
        self.tick()?;
        let root = match (self.formula.as_test(cond), self.formula.cond(cond).clone()) {
            (Some((variable, slots)), _) => self.formula.diagrams.test(variable, &slots),
            (_, CondNode::And(parts)) => {
                let parts = parts.iter().map(|part| self.diagram(if cond.is_negated() { !*part } else { *part }));
                let parts = parts.collect::<Result<Vec<_>, _>>()?;
                self.join_or_name(if cond.is_negated() { Connective::Or } else { Connective::And }, &parts)?
            }
            _ if cond.is_negated() => self.diagram(!cond).and_then(|root| self.not(root))?,
            (_, CondNode::True | CondNode::In(..)) => NodeId::TRUE,
            (_, CondNode::Diagram(root)) => root,
            (_, CondNode::AtMostOne(parts)) => self.at_most_one(&parts)?,
            (_, CondNode::AtMost(term, bound)) => self.comparison(term, bound)?,
        };
        self.known.insert(cond, root);
        Ok(root)
    }

    /// Joins diagrams however large the result gets, up to the meter's limits.
    pub(super) fn join(&mut self, connective: Connective, parts: &[NodeId]) -> Result<NodeId, Error> {
        loop {
            // What a round has worked out is remembered, so the next one gets further.
            match self.applier.join(&mut self.formula.diagrams, connective, parts, ROOM + parts.len()) {
                Some(root) => return Ok(root),
                None => self.tick()?,
            }
        }
    }

    fn not(&mut self, root: NodeId) -> Result<NodeId, Error> {
        self.join(Connective::Xor, &[root, NodeId::TRUE])
    }

    fn join_or_name(&mut self, connective: Connective, parts: &[NodeId]) -> Result<NodeId, Error> {
        if let Some(root) = self.applier.join(&mut self.formula.diagrams, connective, parts, ROOM + 4 * parts.len()) {
            return Ok(root);
        }
        let names = parts.iter().map(|part| self.name(*part)).collect::<Result<Vec<_>, _>>()?;
        self.join(connective, &names)
    }

    /// A test of one variable that is true exactly when `root` is. A new variable is a function of the others, so it
    /// changes no count.
    pub(super) fn name(&mut self, root: NodeId) -> Result<NodeId, Error> {
        if self.formula.diagrams.edge_ids(root).iter().all(|(_, child)| child.is_constant()) {
            return Ok(root);
        }
        if let Some(name) = self.names.get(&root) {
            return Ok(*name);
        }
        let variable = self.formula.diagrams.add_variable(ValueSet::run(0..2));
        let [no, yes] = [0, 1].map(|slot| self.formula.diagrams.test(variable, &ValueSet::only(ValueId(slot))));
        let definition = self.join(Connective::Xor, &[no, root])?;
        self.constraints.push(definition);
        self.names.insert(root, yes);
        Ok(yes)
    }

    fn at_most_one(&mut self, parts: &[Cond]) -> Result<NodeId, Error> {
        let mut parts = parts
            .iter()
            .map(|part| self.diagram(*part).and_then(|root| self.name(root)))
            .collect::<Result<Vec<_>, _>>()?;
        parts.sort_by_key(|part| std::cmp::Reverse(self.formula.diagrams.rank(self.formula.diagrams.variable(*part))));
        let mut none = NodeId::TRUE;
        let mut at_most_one = NodeId::TRUE;
        for part in parts {
            let is_off = self.not(part)?;
            let cases =
                [self.join(Connective::And, &[part, none])?, self.join(Connective::And, &[is_off, at_most_one])?];
            none = self.join(Connective::And, &[is_off, none])?;
            at_most_one = self.join(Connective::Or, &cases)?;
        }
        Ok(at_most_one)
    }
}
