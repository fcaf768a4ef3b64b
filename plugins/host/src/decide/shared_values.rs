//! Rules that span elements: each group gets the one value that is best for the building as a whole.
//!
//! Each element is solved for each combination of its groups' values. Its costs are kept, so after a decision only
//! the decided elements are tried again.

use std::collections::BTreeSet;
use std::sync::Arc;

use mortise_ifc_bridge::EarlierProduct;
use mortise_model::{
    Datum, Diagnostic, Expr, Family, Goal, Op, Origin, Pattern, Quantity, Requirement, RequirementList, Unit, ValueId,
};
use rayon::prelude::*;

use crate::decide::brief::Brief;
use crate::decide::choose_family::winner;
use crate::decide::group_costs::{Cheapest, Cost, Totals, cheapest};
use crate::decide::merge_requirements::Inquiry;
use crate::decide::second_run::is_recorded_as;
use crate::decide::solve_distinct::{Answer, Solver};
use crate::{Decisions, Failure, Group};

/// The most combinations of shared values that one element may have.
const MOST_COMBINATIONS: usize = 256;

/// An element that is in some group.
struct Member {
    groups: Vec<usize>,
    /// One for each combination of the groups' values.
    costs: Vec<Cost>,
}

/// The values that the groups have agreed on.
#[derive(Clone, Default)]
pub(crate) struct Agreement {
    /// For each group, the values that it could have. One whose families lack its variable has none.
    values: Vec<Vec<Datum>>,
    /// For each element. It is empty if there are no groups.
    members: Vec<Option<Arc<Member>>>,
    totals: Arc<Totals>,
    chosen: Cheapest,
    /// For each group, whether more time could have given it another value.
    is_unproved: Vec<bool>,
}

impl Agreement {
    /// The agreement after the decisions for the elements `changed` are new.
    pub(crate) fn revise(
        &self,
        brief: &Brief,
        decisions: &Decisions,
        changed: &[usize],
        solver: &Solver,
    ) -> Result<Self, Failure> {
        let groups = &brief.sources.groups;
        if groups.is_empty() {
            return Ok(Self::default());
        }
        let values: Vec<_> = groups.iter().map(|group| values_of(group, brief, decisions)).collect();
        let (mut members, stale) = if values == self.values {
            (self.members.clone(), changed.to_vec())
        } else {
            (vec![None; brief.elements.len()], Vec::from_iter(0..brief.elements.len()))
        };
        for (element, member) in try_combinations(brief, decisions, &values, &stale, solver)? {
            members[element] = Some(Arc::new(member));
        }
        let totals = add_up(members.iter().flatten());
        let chosen = if totals.is_empty() {
            Cheapest { positions: vec![0; groups.len()], is_proved: true }
        } else if values == self.values && totals == *self.totals {
            self.chosen.clone()
        } else {
            cheapest(groups, &values, &totals, solver)?
        };
        let is_unproved =
            if chosen.is_proved { unproved_groups(groups.len(), &totals) } else { vec![true; groups.len()] };
        Ok(Self { values, members, totals: Arc::new(totals), chosen, is_unproved })
    }

    pub(crate) fn value(&self, group: usize) -> Option<&Datum> {
        self.values.get(group)?.get(self.chosen.positions[group])
    }

    /// The elements of the groups that have agreed otherwise in `old`.
    pub(crate) fn affected<'a>(&'a self, old: &'a Self, groups: &'a [Group]) -> impl Iterator<Item = usize> {
        let differs =
            |at: &usize| self.value(*at) != old.value(*at) || self.is_unproved.get(*at) != old.is_unproved.get(*at);
        (0..groups.len()).filter(differs).flat_map(|at| groups[at].elements.iter().copied())
    }

    fn member(&self, element: usize) -> Option<&Member> {
        self.members.get(element)?.as_deref()
    }

    /// The positions of the groups that an element is in.
    pub(crate) fn groups_of(&self, element: usize) -> &[usize] {
        self.member(element).map_or(&[], |member| &member.groups)
    }

    /// Adds to an element's inquiry the value of each of its groups, but for those on the variable named `open`.
    pub(crate) fn bind(
        &self,
        brief: &Brief,
        element: usize,
        inquiry: &mut Inquiry,
        open: Option<&str>,
    ) -> Result<(), Diagnostic> {
        for &at in self.groups_of(element) {
            let group = &brief.sources.groups[at];
            if let Some(value) = self.value(at)
                && open != Some(&group.name)
            {
                demand(inquiry, &brief.families, group, value)?;
            }
        }
        Ok(())
    }

    /// Whether more time could have given one of an element's groups another value.
    pub(crate) fn is_unproved(&self, element: usize) -> bool {
        self.groups_of(element).iter().any(|group| self.is_unproved[*group])
    }

    /// Whether an element is proved to have no product, whatever its groups agree on.
    pub(crate) fn is_hopeless(&self, element: usize) -> bool {
        self.member(element).is_some_and(|member| member.costs.iter().all(|cost| cost.unmet > 0))
    }
}

/// The values that the families of a group's configured members have for its variable.
fn values_of(group: &Group, brief: &Brief, decisions: &Decisions) -> Vec<Datum> {
    let mut asked = BTreeSet::new();
    for &element in &group.elements {
        let fitting = &brief.fitting[element];
        if fitting.iter().any(|family| !asked.contains(family))
            && brief.left_alone(element, decisions.get(&brief.elements[element].global_id)).is_none()
        {
            asked.extend(fitting.iter().copied());
        }
    }
    let mut values = Vec::new();
    for family in asked.into_iter().map(|at: usize| &brief.families[at]) {
        let Ok(variable) = family.lookup(&group.name) else { continue };
        let domain = &family.variable(variable).domain;
        for value in (0..domain.size()).take(MOST_COMBINATIONS + 1).filter_map(|value| domain.value(ValueId(value))) {
            if !values.contains(&value) {
                values.push(value);
            }
        }
    }
    values
}

type Combination<'a> = Vec<(&'a Group, &'a Datum)>;

/// Every way to give each of the groups `own` a value. The last group's value changes fastest.
fn combinations<'a>(
    own: &[usize],
    groups: &'a [Group],
    values: &'a [Vec<Datum>],
) -> Result<Vec<Combination<'a>>, Diagnostic> {
    own.iter().try_fold(vec![Vec::new()], |starts, at| {
        if starts.len() * values[*at].len() > MOST_COMBINATIONS {
            let origin = &groups[own[0]].origin;
            return Err(Diagnostic::new(format!(
                "{origin} gives an element over {MOST_COMBINATIONS} combinations to try"
            )));
        }
        let longer = |start: &Combination<'a>, value| [&start[..], &[(&groups[*at], value)]].concat();
        Ok(starts.iter().flat_map(|start| values[*at].iter().map(move |value| longer(start, value))).collect())
    })
}

/// The costs of those of `elements` that are in a group.
fn try_combinations(
    brief: &Brief,
    decisions: &Decisions,
    values: &[Vec<Datum>],
    elements: &[usize],
    solver: &Solver,
) -> Result<Vec<(usize, Member)>, Failure> {
    /// The elements whose trials are in memory at one time.
    const BATCH: usize = 256;
    let groups = &brief.sources.groups;
    let mut groups_of = vec![Vec::new(); brief.elements.len()];
    for (at, group) in groups.iter().enumerate().filter(|(at, _)| !values[*at].is_empty()) {
        group.elements.iter().for_each(|element| groups_of[*element].push(at));
    }
    let elements: Vec<_> = elements.iter().copied().filter(|element| !groups_of[*element].is_empty()).collect();
    let decision = |element: usize| decisions.get(&brief.elements[element].global_id);
    let mut members = Vec::new();
    for batch in elements.chunks(BATCH) {
        let shared = batch.iter().map(|element| combinations(&groups_of[*element], groups, values));
        let shared = shared.collect::<Result<Vec<_>, _>>()?;
        let trials = batch.par_iter().zip(&shared).flat_map_iter(|(element, combinations)| {
            let inquiries = brief.inquiries(*element, decision(*element));
            combinations.iter().map(move |combination| under(inquiries.clone(), &brief.families, combination))
        });
        let trials = trials.collect::<Result<Vec<_>, _>>()?;
        let mut tried = trials.iter().zip(solver.answer_each(&trials)?);
        for (&element, combinations) in batch.iter().zip(&shared) {
            let is_decided = decision(element).is_some_and(|decision| !decision.values.is_empty());
            let costs = combinations.iter().zip(&mut tried).map(|(combination, (inquiries, answers))| {
                if inquiries.is_empty() {
                    cost_of_untouched(brief.earlier[element].as_deref(), combination)
                } else {
                    cost(&brief.families, inquiries, &answers, is_decided)
                }
            });
            members.push((element, Member { groups: groups_of[element].clone(), costs: costs.collect() }));
        }
    }
    Ok(members)
}

fn under(mut inquiries: Vec<Inquiry>, families: &[Family], shared: &Combination) -> Result<Vec<Inquiry>, Diagnostic> {
    for inquiry in &mut inquiries {
        shared.iter().try_for_each(|(group, value)| demand(inquiry, families, group, value))?;
    }
    Ok(inquiries)
}

fn demand(inquiry: &mut Inquiry, families: &[Family], group: &Group, value: &Datum) -> Result<(), Diagnostic> {
    let family = &families[inquiry.family];
    let Ok(variable) = family.lookup(&group.name) else { return Ok(()) };
    let list = if family.variable(variable).optional {
        // One closer for all does not give a closer to the doors that need none.
        let has_it = family.variable(variable).domain.find(value).map(|value| Expr::Is(variable, value));
        let holds = Expr::apply(Op::Or, has_it.into_iter().chain([Expr::apply(Op::Not, [Expr::Present(variable)])]));
        let text = format!("{} = {value}, if there is one", group.name);
        RequirementList::from_iter([family.condition(holds, text, group.origin.clone())?])
    } else {
        RequirementList::from_iter([Requirement::new(variable, vec![Pattern::Is(value.clone())], group.origin.clone())])
    };
    inquiry.list.append(list.stated_by(&Origin::Group(group.origin.clone())));
    Ok(())
}

/// An element that the run leaves alone keeps its earlier product, which should agree with its groups.
fn cost_of_untouched(earlier: Option<&EarlierProduct>, shared: &Combination) -> Cost {
    let had = |name: &str| earlier?.values.iter().find(|(own, _)| own == name)?.1.as_deref();
    let differs = shared.iter().any(|(group, value)| had(&group.name).is_some_and(|had| !is_recorded_as(value, had)));
    Cost { unmet: differs.into(), ..Cost::default() }
}

fn cost(families: &[Family], inquiries: &[Inquiry], answers: &[Answer], is_decided: bool) -> Cost {
    let is_unproved = !answers.iter().all(Answer::is_proved);
    let won = winner(families, inquiries, answers).map(|winner| winner.position);
    let Some((inquiry, variant)) = won.and_then(|at| Some((&inquiries[at], answers[at].variant()?))) else {
        return if is_unproved {
            Cost { undecided: 1, is_unproved, ..Cost::default() }
        } else {
            Cost { unmet: 1, unmet_decisions: is_decided.into(), ..Cost::default() }
        };
    };
    let changed = inquiry.earlier.iter().filter(|old| variant.assignment()[old.variable.index()] != old.value);
    let objective = variant.scores().first().and_then(|score| {
        let amount = if score.goal == Goal::Minimize { score.value.base()? } else { -score.value.base()? };
        Some(Quantity::new(amount, Unit::base(score.value.unit.dimension())))
    });
    Cost {
        changed: changed.count() as u32,
        dropped_defaults: variant.dropped_defaults().len() as u32,
        objectives: Vec::from_iter(objective),
        is_unproved,
        ..Cost::default()
    }
}

fn add_up<'a>(members: impl Iterator<Item = &'a Arc<Member>>) -> Totals {
    let mut totals = Totals::new();
    for member in members {
        match totals.get_mut(&member.groups) {
            Some(sums) => sums.iter_mut().zip(&member.costs).for_each(|(sum, cost)| sum.add(cost)),
            None => drop(totals.insert(member.groups.clone(), member.costs.clone())),
        }
    }
    totals
}

/// A cost that is not proved leaves its groups in doubt, and all that overlap with them.
fn unproved_groups(count: usize, totals: &Totals) -> Vec<bool> {
    let mut is_unproved = vec![false; count];
    loop {
        let mut has_spread = false;
        for (groups, costs) in totals {
            if costs.iter().any(|cost| cost.is_unproved) || groups.iter().any(|group| is_unproved[*group]) {
                groups.iter().for_each(|group| has_spread |= !std::mem::replace(&mut is_unproved[*group], true));
            }
        }
        if !has_spread {
            return is_unproved;
        }
    }
}
