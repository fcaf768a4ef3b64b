//! Translates a formula to clauses by the Tseitin encoding, with one literal for each shared condition.
//!
//! A condition that is only asserted is written straight as clauses where its shape allows. Those can be guarded by a
//! selector literal, so that assumptions switch rules on and off and an unsatisfiable core names them.

mod arithmetic;
mod diagram;
mod gates;
mod variables;

use mortise_model::VarId;
use rustc_hash::FxHashMap;

use crate::formula::{Cond, CondNode, Formula, Int, Piece};
use crate::sat::{Lit, Solver};
pub(crate) use variables::Encoding;

/// A solver, and the literals that stand for the parts of one formula.
pub(crate) struct Encoder {
    pub(crate) solver: Solver,
    variables: Vec<Encoding>,
    gates: FxHashMap<gates::Gate, Lit>,
    conds: FxHashMap<Cond, Lit>,
    ints: FxHashMap<Int, Vec<Lit>>,
}

impl Encoder {
    /// `roots` are all that will be encoded. They decide which slots of a variable need telling apart.
    pub(crate) fn new(formula: &Formula, roots: impl IntoIterator<Item = Piece>) -> Self {
        let mut encoder = Self {
            solver: Solver::new(),
            variables: Vec::new(),
            gates: FxHashMap::default(),
            conds: FxHashMap::default(),
            ints: FxHashMap::default(),
        };
        encoder.encode_variables(formula, roots);
        encoder
    }

    pub(crate) fn encoding(&self, variable: VarId) -> &Encoding {
        &self.variables[variable.index()]
    }

    /// A literal that is true exactly when `cond` is.
    pub(crate) fn lit(&mut self, formula: &Formula, cond: Cond) -> Lit {
        let lit = self.conds.get(&cond.positive()).copied().unwrap_or_else(|| {
            let lit = match formula.cond(cond) {
                CondNode::True => Lit::TRUE,
                CondNode::In(variable, slots) => self.is_in(*variable, slots),
                CondNode::And(parts) => {
                    let parts = self.lits(formula, parts);
                    self.and(parts)
                }
                CondNode::AtMostOne(parts) => {
                    let parts = self.lits(formula, parts);
                    let clashes = self.clashes(&parts);
                    !self.or(clashes)
                }
                CondNode::AtMost(term, bound) => {
                    let bits = self.bits(formula, *term);
                    self.at_most(&bits, bound - formula.bounds(*term).0)
                }
                CondNode::Diagram(root) => self.diagram_lit(&formula.diagrams, *root),
            };
            self.conds.insert(cond.positive(), lit);
            lit
        });
        if cond.is_negated() { !lit } else { lit }
    }

    pub(crate) fn lits(&mut self, formula: &Formula, conds: &[Cond]) -> Vec<Lit> {
        conds.iter().map(|cond| self.lit(formula, *cond)).collect()
    }

    /// Makes `cond` hold whenever `active` is true.
    pub(crate) fn assert(&mut self, formula: &Formula, cond: Cond, active: Lit) {
        match (formula.cond(cond), cond.is_negated()) {
            (CondNode::And(parts), false) => parts.iter().for_each(|part| self.assert(formula, *part, active)),
            (CondNode::Diagram(root), false) => self.assert_diagram(&formula.diagrams, *root, active),
            (CondNode::AtMostOne(parts), false) => {
                let parts = self.lits(formula, parts);
                self.assert_at_most_one(&parts, active);
            }
            (CondNode::And(parts), true) => {
                let has_own_clauses =
                    |part: &&Cond| part.is_negated() && matches!(formula.cond(**part), CondNode::Diagram(_));
                let last = parts.iter().find(has_own_clauses);
                let mut clause: Vec<_> =
                    parts.iter().filter(|part| Some(*part) != last).map(|part| !self.lit(formula, *part)).collect();
                clause.push(!active);
                match last {
                    None => self.solver.add(&clause),
                    Some(last) => {
                        let needed = !self.or(clause);
                        self.assert(formula, !*last, needed);
                    }
                }
            }
            _ => {
                let lit = self.lit(formula, cond);
                self.solver.add(&[!active, lit]);
            }
        }
    }

    /// A literal that, when assumed, makes `cond` hold.
    pub(crate) fn selector(&mut self, formula: &Formula, cond: Cond) -> Lit {
        let selector = self.solver.fresh();
        self.assert(formula, cond, selector);
        selector
    }
}
