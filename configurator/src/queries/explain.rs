//! Why a requirement list cannot be met, and what nearly could.

use mortise_model::{Condition, Datum, Domain, Expr, Family, Op, Pattern, Requirement, RequirementList, RuleId, VarId};

use crate::formula::{Cond, Exact, Lowering, all_slots};
use crate::optimize::{Goal, Ties, optimize};
use crate::queries::minimal_conflict::{ConflictFinder, Core};
use crate::queries::solve::checked;
use crate::{Budget, Choice, Error};

/// Requirements and rules that cannot hold together, although they can without any one of them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// The requirements that clash. One alone, with no rule, is outside what the family offers.
    pub requirements: Vec<Requirement>,
    /// The conditions that clash.
    pub conditions: Vec<Condition>,
    /// The rules that they break.
    pub rules: Vec<RuleId>,
}

/// Why a requirement list has no variant.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// One conflict, and further ones only for what `nearest` changes besides its requirements.
    pub conflicts: Vec<Conflict>,
    /// Alternatives, each of which makes the whole list possible. They make one concession where that is enough, and
    /// otherwise as few as possible.
    pub nearest: Vec<Vec<Concession>>,
}

/// One thing less than was asked.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Concession {
    /// The nearest value of a variable in place of what was asked, with `None` for absent.
    Value(VarId, Option<Datum>),
    /// Doing without a condition.
    Without(Condition),
}

/// Why no variant meets `list`, or `None` if one does.
///
/// # Errors
/// If the budget is spent first, or the family's numbers are too large.
pub fn explain(family: &Family, list: &RequirementList, budget: &Budget) -> Result<Option<Explanation>, Error> {
    let all = Vec::from_iter(0..list.requirements.len() + list.conditions.len());
    let Some((mut explained, first)) = conflict_among(family, list, &all, budget)? else { return Ok(None) };
    let singly = explained.iter().map(|at| nearest(family, list, &[*at], budget));
    let mut alternatives: Vec<_> = singly.filter_map(Result::transpose).collect::<Result<_, _>>()?;
    let mut conflicts = vec![first];
    if alternatives.is_empty() {
        alternatives.extend(nearest(family, list, &all, budget)?);
        let is_changed = |at: &usize| alternatives.iter().flatten().any(|(changed, _)| changed == at);
        let (changed, kept): (Vec<usize>, Vec<usize>) = all.into_iter().partition(is_changed);
        for at in changed {
            if !explained.contains(&at)
                && let Some((positions, conflict)) = conflict_among(family, list, &[&kept[..], &[at]].concat(), budget)?
            {
                explained.extend(positions);
                conflicts.push(conflict);
            }
        }
    }
    let nearest =
        alternatives.into_iter().map(|changes| changes.into_iter().map(|(_, concession)| concession).collect());
    Ok(Some(Explanation { conflicts, nearest: nearest.collect() }))
}

/// Like [`Explanation::nearest`], where nothing that `list` asks of the variable `kept` may give way.
///
/// # Errors
/// As for [`explain`].
pub fn concessions(
    family: &Family,
    list: &RequirementList,
    kept: VarId,
    budget: &Budget,
) -> Result<Vec<Vec<Concession>>, Error> {
    let all = Vec::from_iter(0..list.requirements.len() + list.conditions.len());
    let Some((conflict, _)) = conflict_among(family, list, &all, budget)? else { return Ok(Vec::new()) };
    let variable_at =
        |at: usize| list.requirements.get(at).map(|asked| asked.variable).or_else(|| condition_at(list, at)?.absent());
    let is_open = |at: &usize| variable_at(*at) != Some(kept);
    let singly = conflict.into_iter().filter(is_open).map(|at| nearest(family, list, &[at], budget));
    let mut alternatives: Vec<_> = singly.filter_map(Result::transpose).collect::<Result<_, _>>()?;
    if alternatives.is_empty() {
        alternatives.extend(nearest(family, list, &Vec::from_iter(all.into_iter().filter(is_open)), budget)?);
    }
    Ok(alternatives
        .into_iter()
        .map(|changes| changes.into_iter().map(|(_, concession)| concession).collect())
        .collect())
}

/// Why no variant has all of `values` and meets `list`: a minimal conflict, and the values that take part in it.
/// `None` if one does.
///
/// # Errors
/// If the budget is spent first, or the family's numbers are too large.
pub fn why_not(
    family: &Family,
    list: &RequirementList,
    values: &[Choice],
    budget: &Budget,
) -> Result<Option<(Conflict, Vec<Choice>)>, Error> {
    let mut lowering = Lowering::new(family, all_slots(family));
    let (asked, rules) = (demands(family, list, &mut lowering)?, lowering.rules()?);
    let demands = [&asked[..], &lowering.formula.choices(family, values)].concat();
    let clash =
        ConflictFinder::new(&lowering.formula, &[], &demands, &rules).find(&lowering.formula, Cond::TRUE, budget)?;
    Ok(clash.map(|Core { demands, rules }| {
        let own = demands.iter().filter_map(|at| values.get(at.checked_sub(asked.len())?)).copied().collect();
        (Conflict::of(list, &demands, rules), own)
    }))
}

/// A conflict among the requirements at `positions`, with the positions of its own.
fn conflict_among(
    family: &Family,
    list: &RequirementList,
    positions: &[usize],
    budget: &Budget,
) -> Result<Option<(Vec<usize>, Conflict)>, Error> {
    let mut lowering = Lowering::new(family, all_slots(family));
    let all_demands = demands(family, list, &mut lowering)?;
    let demands: Vec<_> = positions.iter().map(|at| all_demands[*at]).collect();
    // That a size is not offered at all is the plainest reason, though there may be others.
    let found = match demands.iter().position(|demand| *demand == Cond::FALSE) {
        Some(at) => Some(Core { demands: vec![at], rules: Vec::new() }),
        None => {
            let rules = lowering.rules()?;
            ConflictFinder::new(&lowering.formula, &[], &demands, &rules).find(&lowering.formula, Cond::TRUE, budget)?
        }
    };
    Ok(found.map(|Core { demands, rules }| {
        let own: Vec<_> = demands.into_iter().map(|at| positions[at]).collect();
        (own.clone(), Conflict::of(list, &own, rules))
    }))
}

/// Positions in a list count its requirements, and then its conditions.
fn condition_at(list: &RequirementList, position: usize) -> Option<&Condition> {
    list.conditions.get(position.checked_sub(list.requirements.len())?)
}

fn demands(family: &Family, list: &RequirementList, lowering: &mut Lowering) -> Exact<Vec<Cond>> {
    let values = list.requirements.iter().map(|asked| lowering.formula.is_in(asked.variable, &asked.values(family)));
    Ok([values.collect(), lowering.conditions(&list.conditions)?].concat())
}

/// The fewest and then smallest concessions, among the positions `open`, that give a variant.
fn nearest(
    family: &Family,
    list: &RequirementList,
    open: &[usize],
    budget: &Budget,
) -> Result<Option<Vec<(usize, Concession)>>, Error> {
    let mut within = all_slots(family);
    for (_, asked) in list.requirements.iter().enumerate().filter(|(at, _)| !open.contains(at)) {
        within[asked.variable.index()] = within[asked.variable.index()].intersection(&asked.values(family));
    }
    if within.iter().any(|slots| slots.is_empty()) {
        return Ok(None);
    }
    let mut lowering = Lowering::new(family, within);
    let (demands, mut constraints) = (demands(family, list, &mut lowering)?, lowering.rules()?);
    constraints.extend(demands.iter().enumerate().filter(|(at, _)| !open.contains(at)).map(|(_, demand)| demand));
    let mut goals = Goal::most_of(&open.iter().map(|at| demands[*at]).collect::<Vec<_>>());
    for distance in open.iter().filter_map(|at| distance(family, list.requirements.get(*at)?)) {
        goals.push(lowering.ordering(&distance).and_then(|term| Goal::minimize(&mut lowering.formula, term))?);
    }
    let Some(solution) = optimize(&mut lowering.formula, &constraints, &goals, Ties::Earliest, budget)? else {
        return Ok(None);
    };
    let slots = solution.proved()?;
    let (values, mut found) =
        (checked(family, &slots)?, lowering.formula.region(|id| slots[id.index()].0..slots[id.index()].0 + 1));
    let value =
        |id: VarId| Concession::Value(id, values[id.index()].and_then(|value| family.variable(id).domain.value(value)));
    let concession = |at: usize| {
        list.requirements
            .get(at)
            .map(|asked| value(asked.variable))
            .or_else(|| condition_at(list, at).cloned().map(Concession::Without))
    };
    Ok(Some(
        open.iter()
            .filter(|at| found.truth(demands[**at]) != Some(true))
            .filter_map(|at| Some((*at, concession(*at)?)))
            .collect(),
    ))
}

/// How far a variable is from what was asked, if its values have an order.
fn distance(family: &Family, asked: &Requirement) -> Option<Expr> {
    let (id, domain) = (asked.variable, &family.variable(asked.variable).domain);
    let measured = |expr: Expr| match domain {
        Domain::Numbers { .. } => Some(expr),
        Domain::Symbols { ordered: true, .. } => Some(Expr::Rank(id, Box::new(expr))),
        _ => None,
    };
    let gaps = asked.accepts.iter().filter(|pattern| domain.span(pattern).is_some()).filter_map(|pattern| {
        let (from, to) = match pattern {
            Pattern::Is(datum) => (Some(datum.clone()), Some(datum.clone())),
            Pattern::Between(from, to) => (from.clone().map(Datum::Number), to.clone().map(Datum::Number)),
        };
        let gap =
            |a: Expr, b: Expr| Some(Expr::apply(Op::Add, [measured(a)?, Expr::apply(Op::Negate, [measured(b)?])]));
        let below = from.and_then(|from| gap(Expr::Literal(from), Expr::Variable(id)));
        let sides: Vec<_> =
            below.into_iter().chain(to.and_then(|to| gap(Expr::Variable(id), Expr::Literal(to)))).collect();
        (!sides.is_empty()).then(|| Expr::apply(Op::Max, sides))
    });
    Some(gaps.collect::<Vec<_>>()).filter(|gaps| !gaps.is_empty()).map(|gaps| Expr::apply(Op::Min, gaps))
}

impl Conflict {
    fn of(list: &RequirementList, positions: &[usize], rules: Vec<RuleId>) -> Self {
        let requirements = positions.iter().filter_map(|at| list.requirements.get(*at)).cloned().collect();
        Self {
            requirements,
            conditions: positions.iter().filter_map(|at| condition_at(list, *at)).cloned().collect(),
            rules,
        }
    }

    fn asked(&self, family: &Family) -> impl Iterator<Item = String> {
        let values = self.requirements.iter().map(|asked| (asked.describe(family), &asked.origin));
        let all = values.chain(self.conditions.iter().map(|asked| (asked.text.clone(), &asked.origin)));
        all.map(|(words, origin)| format!("{words} (from {origin})"))
    }

    /// Each requirement, condition and rule as a phrase.
    pub fn parts(&self, family: &Family) -> impl Iterator<Item = String> {
        self.asked(family).chain(self.rules.iter().map(|id| format!("the rule \"{}\"", family.rule(*id).text)))
    }

    fn reasons(&self, family: &Family) -> Vec<String> {
        let asked: Vec<_> = self.asked(family).collect();
        let mut reasons = vec![match (&asked[..], self.requirements.first()) {
            ([], _) => format!("Family {} has no valid variant at all", family.name),
            ([only], Some(requirement)) if self.rules.is_empty() => {
                let variable = family.variable(requirement.variable);
                format!("Not offered: {only}; {} can be {}", variable.name, variable.domain)
            }
            ([only], None) if self.rules.is_empty() => format!("Not offered: {only}"),
            _ => format!("Asked for: {}", asked.join(", ")),
        }];
        reasons.extend(self.rules.iter().map(|id| format!("Rule: {}", family.rule(*id).text)));
        reasons
    }
}

impl Explanation {
    /// The explanation as sentences: what was asked, the rules against it, and what would work.
    pub fn reasons(&self, family: &Family) -> Vec<String> {
        let mut reasons: Vec<_> = self.conflicts.iter().flat_map(|conflict| conflict.reasons(family)).collect();
        let alternatives = self.nearest.iter().map(|changes| {
            let each = changes.iter().map(|concession| match concession {
                Concession::Value(id, Some(value)) => format!("{} = {value}", family.variable(*id).name),
                Concession::Value(id, None) => format!("no {}", family.variable(*id).name),
                Concession::Without(condition) => format!("doing without {}", condition.text),
            });
            each.collect::<Vec<_>>().join(" and ")
        });
        let alternatives: Vec<_> = alternatives.collect();
        reasons
            .extend((!alternatives.is_empty()).then(|| format!("Nearest that works: {}", alternatives.join(", or "))));
        reasons
    }
}
