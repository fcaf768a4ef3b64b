//! Flattens a formula to Pumpkin's constraints.
//!
//! Conditions become literals, through Tseitin clauses and reified linear inequalities. Terms become integer variables
//! or affine views, tied by linear, product and maximum constraints. A resource becomes a global cumulative constraint.
//! A number that could overflow Pumpkin's 32 bits fails the translation.

use mortise_model::{ValueSet, VarId};
use pumpkin_constraints::{cumulative, equals, less_than_or_equals, maximum, times};
use pumpkin_core::Solver;
use pumpkin_core::constraints::{Constraint, NegatableConstraint};
use pumpkin_core::predicates::{Predicate, PredicateConstructor};
use pumpkin_core::proof::ConstraintTag;
use pumpkin_core::variables::{DomainId, Literal, TransformableVariable};
use rustc_hash::FxHashMap;

use super::search::{Problem, View};
use crate::formula::{Cond, CondNode, Cumulative, Exact, Formula, Int, IntNode, NodeId, TooLarge, corners};

type Post = Box<dyn FnOnce(&mut Solver)>;

struct Translation {
    formula: Formula,
    solver: Solver,
    tag: ConstraintTag,
    slots: Vec<DomainId>,
    literals: FxHashMap<Cond, Literal>,
    views: FxHashMap<Int, View>,
    /// They wait until all variables are made, which Pumpkin refuses after a contradiction.
    posts: Vec<Post>,
}

pub(super) fn problem(formula: Formula, rules: &[Cond], resources: &[Cumulative], costs: &[Int]) -> Exact<Problem> {
    let mut solver = Solver::default();
    let hulls = formula.within.iter().map(ValueSet::hull);
    let slots = hulls.map(|hull| solver.new_bounded_integer(hull.start as i32, hull.end as i32 - 1)).collect();
    let mut it = Translation {
        formula,
        tag: solver.new_constraint_tag(),
        solver,
        slots,
        literals: FxHashMap::default(),
        views: FxHashMap::default(),
        posts: Vec::new(),
    };
    for (index, within) in it.formula.within.clone().iter().enumerate() {
        it.confine(VarId::at(index), within, None);
    }
    rules.iter().try_for_each(|rule| it.assert(*rule))?;
    resources.iter().filter(|resource| resource.tasks.len() > 1).try_for_each(|resource| it.share(resource))?;
    let costs = costs.iter().map(|cost| it.view(*cost)).collect::<Exact<_>>()?;
    for post in it.posts {
        if !it.solver.is_inconsistent() {
            post(&mut it.solver);
        }
    }
    Ok(Problem {
        solver: it.solver,
        tag: it.tag,
        starts: it.slots.split_off(it.formula.visible),
        variables: it.slots,
        costs,
    })
}

/// With room for the sums that Pumpkin makes of it.
fn small(number: i128) -> Exact<i32> {
    i32::try_from(number).ok().filter(|number| number.unsigned_abs() < 1 << 29).ok_or(TooLarge)
}

impl Translation {
    fn post(&mut self, constraint: impl Constraint + 'static) {
        self.posts.push(Box::new(|solver| solver.add_constraint(constraint).post()));
    }

    fn clause(&mut self, predicates: impl IntoIterator<Item = Predicate>) {
        let predicates = Vec::from_iter(predicates);
        let tag = self.tag;
        self.posts.push(Box::new(move |solver| solver.add_clause(predicates, tag)));
    }

    fn reified(&mut self, constraint: impl NegatableConstraint + 'static) -> Literal {
        let literal = self.solver.new_literal();
        self.posts.push(Box::new(move |solver| solver.add_constraint(constraint).reify(literal)));
        literal
    }

    fn fresh(&mut self, (low, high): (i128, i128)) -> Exact<View> {
        Ok(self.solver.new_bounded_integer(small(low)?, small(high)?).scaled(1))
    }

    fn share(&mut self, resource: &Cumulative) -> Exact<()> {
        let mut starts = Vec::new();
        let mut durations = Vec::new();
        let mut demands = Vec::new();
        for &(start, duration, demand) in &resource.tasks {
            starts.push(self.view(start)?);
            durations.push(small(duration)?);
            demands.push(small(demand)?);
        }
        small(resource.tasks.iter().map(|task| task.2).sum())?;
        self.post(cumulative(starts, durations, demands, small(resource.capacity)?, self.tag));
        Ok(())
    }

    /// Keeps a variable in `slots`, always or while `guard` is true.
    fn confine(&mut self, variable: VarId, slots: &ValueSet, guard: Option<Literal>) {
        let slot = self.slots[variable.index()];
        let hull = self.formula.within[variable.index()].hull();
        for gap in ValueSet::run(hull.clone()).without(slots).runs() {
            let below = (gap.start > hull.start).then(|| slot.upper_bound_predicate(gap.start as i32 - 1));
            let above = (gap.end < hull.end).then(|| slot.lower_bound_predicate(gap.end as i32));
            self.clause([below, above, guard.map(|guard| guard.get_false_predicate())].into_iter().flatten());
        }
    }

    fn test(&mut self, variable: VarId, slots: &ValueSet) -> Literal {
        let literal = self.solver.new_literal();
        let others = self.formula.within[variable.index()].without(slots);
        self.confine(variable, slots, Some(literal));
        self.confine(variable, &others, Some(!literal));
        literal
    }

    fn and(&mut self, inputs: &[Literal]) -> Literal {
        let output = self.solver.new_literal();
        inputs.iter().for_each(|input| self.clause([output.get_false_predicate(), input.get_true_predicate()]));
        self.clause(inputs.iter().map(Literal::get_false_predicate).chain([output.get_true_predicate()]));
        output
    }

    fn assert(&mut self, cond: Cond) -> Exact<()> {
        match (self.formula.cond(cond).clone(), cond.is_negated()) {
            (CondNode::And(parts), false) => parts.iter().try_for_each(|part| self.assert(*part))?,
            (CondNode::And(parts), true) => {
                let parts = self.literals(&parts)?;
                self.clause(parts.iter().map(Literal::get_false_predicate));
            }
            (CondNode::AtMost(term, bound), is_negated) => {
                let (term, bound) =
                    if is_negated { (self.formula.sum(0, [(-1, term)])?, -bound - 1) } else { (term, bound) };
                let (views, bound) = self.linear(term, bound)?;
                self.post(less_than_or_equals(views, bound, self.tag));
            }
            _ => {
                let literal = self.literal(cond)?;
                self.clause([literal.get_true_predicate()]);
            }
        }
        Ok(())
    }

    fn literals(&mut self, conds: &[Cond]) -> Exact<Vec<Literal>> {
        conds.iter().map(|cond| self.literal(*cond)).collect()
    }

    fn literal(&mut self, cond: Cond) -> Exact<Literal> {
        let literal = match (self.literals.get(&cond.positive()), self.formula.cond(cond).clone()) {
            (Some(known), _) => *known,
            (_, CondNode::True) => self.solver.get_true_literal(),
            (_, CondNode::In(variable, slots)) => self.test(variable, &slots),
            (_, CondNode::And(parts)) => self.literals(&parts).map(|parts| self.and(&parts))?,
            (_, CondNode::AtMostOne(parts)) => {
                let ones: Vec<_> = self.literals(&parts)?.iter().map(Literal::get_integer_variable).collect();
                self.reified(less_than_or_equals(ones, 1, self.tag))
            }
            (_, CondNode::AtMost(term, bound)) => {
                let (views, bound) = self.linear(term, bound)?;
                self.reified(less_than_or_equals(views, bound, self.tag))
            }
            (_, CondNode::Diagram(root)) => self.diagram(root),
        };
        self.literals.insert(cond.positive(), literal);
        Ok(if cond.is_negated() { !literal } else { literal })
    }

    fn diagram(&mut self, root: NodeId) -> Literal {
        let mut accepts = FxHashMap::from_iter([(NodeId::TRUE, self.solver.get_true_literal())]);
        for node in self.formula.diagrams.reachable(root) {
            let edges: Vec<_> =
                self.formula.diagrams.edges(node).map(|(slots, child)| (slots.clone(), child)).collect();
            let closed = edges.iter().map(|(slots, child)| {
                let taken = self.test(self.formula.diagrams.variable(node), slots);
                !self.and(&[taken, accepts[child]])
            });
            let closed: Vec<_> = closed.collect();
            accepts.insert(node, !self.and(&closed));
        }
        accepts[&root]
    }

    /// The addends of `term`, and `other` less its constant.
    fn linear(&mut self, term: Int, other: i128) -> Exact<(Vec<View>, i32)> {
        let (constant, addends) = self.formula.addends(term);
        let mut views = Vec::new();
        let mut size = 0;
        for (factor, addend) in addends {
            let (low, high) = corners((factor, factor), self.formula.bounds(addend), i128::checked_mul)?;
            size = small(i128::from(size) + low.abs().max(high.abs()))?;
            views.push(self.view(addend)?.scaled(small(factor)?));
        }
        Ok((views, small(other - constant)?))
    }

    /// That `view` has the value of `term`.
    fn equality(&mut self, view: View, term: Int) -> Exact<impl Constraint + use<>> {
        let (mut views, constant) = self.linear(term, 0)?;
        views.push(view.scaled(-1));
        Ok(equals(views, constant, self.tag))
    }

    fn view(&mut self, term: Int) -> Exact<View> {
        let bounds = self.formula.bounds(term);
        small(bounds.0.abs().max(bounds.1.abs()))?;
        let view = match (self.views.get(&term), self.formula.int(term).clone()) {
            (Some(known), _) => *known,
            (_, IntNode::Slot(variable)) => self.slots[variable.index()].scaled(1),
            (_, IntNode::Sum(_, addends)) if addends.len() == 1 => {
                self.linear(term, 0).map(|(views, constant)| views[0].offset(-constant))?
            }
            (_, node) => self.fresh(bounds).and_then(|view| self.define(view, term, node).map(|()| view))?,
        };
        self.views.insert(term, view);
        Ok(view)
    }

    fn define(&mut self, view: View, term: Int, node: IntNode) -> Exact<()> {
        match (self.formula.candidates(term), node) {
            (Some(candidates), _) => {
                let candidates = candidates.into_iter().map(|it| self.view(it)).collect::<Exact<Vec<_>>>()?;
                self.post(maximum(candidates, view, self.tag));
            }
            (_, IntNode::Const(_) | IntNode::Slot(_)) => {}
            (_, IntNode::Sum(..)) => self.equality(view, term).map(|equality| self.post(equality))?,
            (_, IntNode::Cases(cases)) => cases.iter().try_for_each(|(cond, case)| self.case(view, *cond, *case))?,
            (_, IntNode::Product(a, b)) => {
                let (a, b) = (self.view(a)?, self.view(b)?);
                self.post(times(a, b, view, self.tag));
            }
            (_, IntNode::Quotient(dividend, divisor)) => {
                let whole = corners(self.formula.bounds(term), self.formula.bounds(divisor), i128::checked_mul)?;
                let whole = self.fresh(whole)?;
                let dividend = self.view(dividend)?;
                let divisor = self.view(divisor)?;
                self.post(times(view, divisor, whole, self.tag));
                self.post(less_than_or_equals([whole, dividend.scaled(-1)], 0, self.tag));
                self.post(less_than_or_equals([dividend, whole.scaled(-1), divisor.scaled(-1)], -1, self.tag));
            }
        }
        Ok(())
    }

    fn case(&mut self, view: View, cond: Cond, case: Int) -> Exact<()> {
        let chosen = self.literal(cond)?;
        if let Some(value) = self.formula.as_const(case).map(small).transpose()? {
            self.clause([chosen.get_false_predicate(), view.lower_bound_predicate(value)]);
            self.clause([chosen.get_false_predicate(), view.upper_bound_predicate(value)]);
        } else {
            let equality = self.equality(view, case)?;
            self.posts.push(Box::new(move |solver| solver.add_constraint(equality).implied_by(chosen)));
        }
        Ok(())
    }
}
