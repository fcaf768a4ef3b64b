//! Finds the cheapest repairs within one scope, by implicit hitting sets.
//!
//! MaxSAT proposes the cheapest set of items to change that satisfies the exact rules and hits every conflict so far.
//! Interval search then finds values for the set, or a new conflict, one of whose other items must change too. So SAT
//! never sees a real number. Each repair is blocked with its supersets before the next is sought.

use std::collections::BTreeMap;

use mortise_model::{Design, Excerpt, Expr, Item, Map, Op, RuleId, Surroundings, ValueId, ValueSet};

use super::{Redesign, Wish};
use crate::formula::{Cond, Lowering, all_slots};
use crate::optimize::{Goal, Ties, optimize};
use crate::queries::solve::checked_plan;
use crate::real::{Problem, Verdict};
use crate::{Budget, Choice, Error};

/// How many cells the search for one set's values may look at.
const MOST_CELLS: usize = 3000;

/// All ids in it are those of the excerpt.
pub(super) struct Scope<'a> {
    pub(super) whole: &'a Redesign,
    /// With the new values.
    pub(super) excerpt: Excerpt,
    pub(super) map: Map,
    /// The id of each rule in the whole design.
    pub(super) rules: Vec<RuleId>,
    pub(super) is_exact: Vec<bool>,
    pub(super) sources: Vec<Item>,
    /// What may change, and at what cost.
    costs: BTreeMap<Item, u32>,
    /// The rules that have ruled something out.
    pub(super) conflicts: Vec<RuleId>,
    /// False once a set has been passed over without proof.
    pub(super) is_proved: bool,
}

enum Trial {
    Done(Design),
    /// One of these must change too.
    Needs(Vec<Item>),
}

/// Whether the activities can be planned with these values.
pub(super) fn has_plan(design: &Design, budget: &Budget) -> Result<bool, Error> {
    let family = design.family();
    let mut lowering = Lowering::new(family, slots(design, |_| false));
    let rules = family
        .rules
        .iter()
        .filter(|rule| rule.is_timed())
        .map(|rule| lowering.rule(rule))
        .collect::<Result<Vec<_>, _>>()?;
    Ok(optimize(&mut lowering.formula, &rules, &[], Ties::Any, budget)?.is_some())
}

fn own_slot(design: &Design, variable: mortise_model::VarId) -> ValueId {
    Choice { variable, value: design.assignment()[variable.index()] }.slot(design.family()).1
}

/// All slots of the free variables, and of the others the one that they are in.
pub(super) fn slots(design: &Design, is_free: impl Fn(Item) -> bool) -> Vec<ValueSet> {
    let all = design.family().variable_ids().zip(all_slots(design.family()));
    all.map(|(id, all)| if is_free(Item::Variable(id)) { all } else { ValueSet::only(own_slot(design, id)) }).collect()
}

impl<'a> Scope<'a> {
    pub(super) fn new(
        whole: &'a Redesign,
        wish: &Wish,
        around: &Surroundings,
        waived: Option<RuleId>,
    ) -> Result<Self, Error> {
        let mut rules: Vec<_> = around.rules().iter().copied().filter(|id| Some(*id) != waived).collect();
        rules.sort_unstable();
        let mut excerpt = whole.design.excerpt(&rules, around.items())?;
        let mut sources = Vec::new();
        for (item, value) in &wish.values {
            let Some(inner) = excerpt.inner(*item) else { continue };
            if !sources.contains(&inner) {
                sources.push(inner);
            }
            excerpt.design.set(inner, value.as_ref())?;
        }
        let costs = around.items().iter().filter_map(|item| excerpt.inner(*item).zip(whole.cost(*item)));
        let costs = costs.filter(|(item, _)| !sources.contains(item)).collect();
        let family = excerpt.design.family();
        let map = Map::new(family);
        let is_exact = family.rules.iter().map(|rule| family.is_exact(rule.expressions())).collect();
        Ok(Self { whole, excerpt, map, rules, is_exact, sources, costs, conflicts: Vec::new(), is_proved: true })
    }

    pub(super) fn rule_ids(&self) -> impl Iterator<Item = RuleId> + use<> {
        (0..self.rules.len()).map(RuleId::at)
    }

    /// Up to `most`, cheapest first.
    pub(super) fn repairs(&mut self, most: usize, budget: &Budget) -> Result<Vec<Design>, Error> {
        let old = &self.excerpt.design.clone();
        let all = Vec::from_iter(self.costs.keys().copied());
        if let Some(conflict) = self.real_conflict(&all, budget)? {
            self.conflicts = conflict;
            return Ok(Vec::new());
        }
        let family = old.family();
        let mut lowering = Lowering::new(old.family(), slots(old, |item| self.costs.contains_key(&item)));
        let exact = family.rules.iter().zip(&self.is_exact).filter(|(_, is_exact)| **is_exact);
        let mut demands = exact.map(|(rule, _)| lowering.rule(rule)).collect::<Result<Vec<_>, _>>()?;
        let moves = all.iter().map(|item| match item {
            Item::Variable(id) => (*item, !lowering.formula.is(*id, own_slot(old, *id))),
            Item::Parameter(_) => {
                let flag = lowering.formula.add_variable(ValueSet::run(0..2));
                (*item, lowering.formula.is(flag, ValueId(1)))
            }
        });
        let moves: BTreeMap<Item, Cond> = moves.collect();
        let goals = self.goals(&moves, &mut lowering)?;
        let mut formula = lowering.formula;
        let mut found = Vec::new();
        while found.len() < most {
            let round = optimize(&mut formula, &demands, &goals, Ties::Earliest, budget).and_then(|solution| {
                let Some(slots) = solution.map(|solution| solution.proved()).transpose()? else { return Ok(None) };
                let mut point = formula.region(|id| slots[id.index()].0..slots[id.index()].0 + 1);
                let moved = Vec::from_iter(all.iter().copied().filter(|item| point.truth(moves[item]) == Some(true)));
                Ok(Some((self.try_set(&moved, &slots, budget)?, moved)))
            });
            let either = match round {
                Ok(Some((Trial::Needs(items), _))) => {
                    items.iter().filter_map(|item| moves.get(item)).copied().collect()
                }
                Ok(Some((Trial::Done(design), moved))) => {
                    found.push(design);
                    Vec::from_iter(moved.iter().map(|item| !moves[item]))
                }
                Err(Error::Interrupted) if !found.is_empty() => break,
                Ok(None) => break,
                Err(error) => return Err(error),
            };
            demands.push(formula.or(either));
        }
        if found.is_empty() {
            self.conflicts.extend(self.exact_conflict(&all, budget)?.unwrap_or_default());
        }
        Ok(found)
    }

    /// The least cost, then numbers as near as can be, then the family's objectives.
    fn goals(&self, moves: &BTreeMap<Item, Cond>, lowering: &mut Lowering) -> Result<Vec<Goal>, Error> {
        let old = &self.excerpt.design;
        let mut goals = vec![Goal::Cheapest(
            moves.iter().map(|(item, moves)| vec![(0, !*moves), (self.costs[item].into(), *moves)]).collect(),
        )];
        for item in moves.keys() {
            if let (Item::Variable(id), Some(was @ mortise_model::Datum::Number(_))) = (item, old.get(*item)) {
                let gap = Expr::apply(Op::Add, [Expr::Variable(*id), Expr::apply(Op::Negate, [Expr::Literal(was)])]);
                let distance = lowering.ordering(&Expr::apply(Op::Abs, [gap]))?;
                goals.push(Goal::minimize(&mut lowering.formula, distance)?);
            }
        }
        for objective in &old.family().objectives {
            goals.push(lowering.cost(objective).and_then(|cost| Goal::minimize(&mut lowering.formula, cost))?);
        }
        Ok(goals)
    }

    fn try_set(&mut self, moved: &[Item], slots: &[ValueId], budget: &Budget) -> Result<Trial, Error> {
        let mut design = self.excerpt.design.clone();
        let family = &self.excerpt.design.family().clone();
        for id in family.variable_ids().filter(|id| moved.contains(&Item::Variable(*id))) {
            design.set(Item::Variable(id), family.variable(id).domain.value(slots[id.index()]).as_ref())?;
        }
        let proposed = design.assignment().to_vec();
        for (mut rules, free) in self.real_groups(moved) {
            let verdict = Problem { design: &design, rules: &rules, free: &free }.solve(MOST_CELLS, budget)?;
            match verdict {
                Verdict::Found(solved) => {
                    design = solved;
                    continue;
                }
                Verdict::Impossible => rules = self.shrunk(rules, &free, budget)?,
                Verdict::Unknown => self.is_proved = false,
            }
            self.conflicts.extend(&rules);
            return Ok(Trial::Needs(self.others(&rules, moved)));
        }
        let slots = &slots[..family.variables.len() + family.process.activities.len()];
        if !family.process.is_empty() && family.parameters.is_empty() && design.assignment() == proposed {
            checked_plan(family, slots)?;
        } else if !family.process.is_empty() && !has_plan(&design, budget)? {
            self.is_proved = false;
            return Ok(Trial::Needs(self.others(&Vec::from_iter(self.rule_ids()), moved)));
        }
        Ok(Trial::Done(design))
    }

    fn others(&self, rules: &[RuleId], moved: &[Item]) -> Vec<Item> {
        rules.iter().flat_map(|id| self.map.items(*id)).copied().filter(|item| !moved.contains(item)).collect()
    }
}
