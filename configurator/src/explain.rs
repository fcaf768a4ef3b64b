//! Why a requirement list cannot be met, and what nearly could.

use mortise_model::{Datum, Domain, Expr, Family, Op, Pattern, Requirement, RequirementList, RuleId, VarId};

use crate::conflict::{Clash, Switchboard};
use crate::formula::{Cond, Lowering, all_slots};
use crate::optimize::{Goal, Ties, optimize};
use crate::solve::checked;
use crate::{Budget, Error};

/// Requirements and rules that cannot hold together, although they can without any one of them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    /// The requirements that clash. One alone, with no rule, is outside what the family offers.
    pub requirements: Vec<Requirement>,
    /// The rules that they break.
    pub rules: Vec<RuleId>,
}

/// Why a requirement list has no variant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation {
    /// One conflict, and further ones only for what `nearest` changes besides its requirements.
    pub conflicts: Vec<Conflict>,
    /// Alternatives, each of which makes the whole list possible: the nearest values in place of what was asked,
    /// with `None` for absent. They change one requirement where that is enough, and otherwise as few as possible.
    pub nearest: Vec<Vec<(VarId, Option<Datum>)>>,
}

/// Why no variant meets `list`, or `None` if one does.
///
/// # Errors
/// If the budget is spent first, or the family's numbers are too large.
pub fn explain(family: &Family, list: &RequirementList, budget: &Budget) -> Result<Option<Explanation>, Error> {
    let all = Vec::from_iter(0..list.requirements.len());
    let Some((mut explained, first)) = conflict_among(family, list, &all, budget)? else { return Ok(None) };
    let singly = explained.iter().map(|at| nearest(family, list, &[*at], budget));
    let mut alternatives: Vec<_> = singly.filter_map(Result::transpose).collect::<Result<_, _>>()?;
    let mut conflicts = vec![first];
    if alternatives.is_empty() {
        alternatives.extend(nearest(family, list, &all, budget)?);
        let is_changed =
            |at: &usize| alternatives.iter().flatten().any(|(id, _)| *id == list.requirements[*at].variable);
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
    Ok(Some(Explanation { conflicts, nearest: alternatives }))
}

/// A conflict among the requirements at `positions`, with the positions of its own.
fn conflict_among(
    family: &Family,
    list: &RequirementList,
    positions: &[usize],
    budget: &Budget,
) -> Result<Option<(Vec<usize>, Conflict)>, Error> {
    let mut lowering = Lowering::new(family, all_slots(family));
    let all_demands = demands(family, list, &mut lowering);
    let demands: Vec<_> = positions.iter().map(|at| all_demands[*at]).collect();
    // That a size is not offered at all is the plainest reason, though there may be others.
    let found = match demands.iter().position(|demand| *demand == Cond::FALSE) {
        Some(at) => Some(Clash { demands: vec![at], rules: Vec::new() }),
        None => {
            let rules = lowering.rules()?;
            Switchboard::new(&lowering.formula, &[], &demands, &rules).clash(&lowering.formula, Cond::TRUE, budget)?
        }
    };
    Ok(found.map(|Clash { demands, rules }| {
        let own: Vec<_> = demands.into_iter().map(|at| positions[at]).collect();
        let requirements = own.iter().map(|at| list.requirements[*at].clone()).collect();
        (own, Conflict { requirements, rules })
    }))
}

fn demands(family: &Family, list: &RequirementList, lowering: &mut Lowering) -> Vec<Cond> {
    list.requirements.iter().map(|asked| lowering.formula.is_in(asked.variable, &asked.values(family))).collect()
}

type Changes = Vec<(VarId, Option<Datum>)>;

/// The fewest and then smallest changes, among the requirements at the positions `open`, that give a variant.
fn nearest(family: &Family, list: &RequirementList, open: &[usize], budget: &Budget) -> Result<Option<Changes>, Error> {
    let (mut within, mut loose) = (all_slots(family), RequirementList::default());
    for (at, asked) in list.requirements.iter().enumerate() {
        let slots = &mut within[asked.variable.index()];
        if open.contains(&at) {
            loose.requirements.push(asked.clone())
        } else {
            *slots = slots.intersection(&asked.values(family))
        }
    }
    if within.iter().any(|slots| slots.is_empty()) {
        return Ok(None);
    }
    let mut lowering = Lowering::new(family, within);
    let demands = demands(family, &loose, &mut lowering);
    let mut goals = Goal::most_of(&demands);
    for distance in loose.requirements.iter().filter_map(|asked| distance(family, asked)) {
        goals.push(lowering.ordering(&distance).and_then(|term| Goal::minimize(&mut lowering.formula, term))?);
    }
    let rules = lowering.rules()?;
    let Some(solution) = optimize(&mut lowering.formula, &rules, &goals, Ties::Earliest, budget)? else {
        return Ok(None);
    };
    let slots = solution.proved()?;
    let values = checked(family, &slots)?;
    let unmet = loose.requirements.iter().filter(|asked| !asked.values(family).contains(slots[asked.variable.index()]));
    let value = |id: VarId| values[id.index()].and_then(|value| family.variable(id).domain.value(value));
    Ok(Some(unmet.map(|asked| (asked.variable, value(asked.variable))).collect()))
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
    fn reasons(&self, family: &Family) -> Vec<String> {
        let asked: Vec<_> = self
            .requirements
            .iter()
            .map(|asked| format!("{} (from {})", asked.describe(family), asked.origin))
            .collect();
        let mut reasons = vec![match (&self.requirements[..], self.rules.is_empty()) {
            ([], _) => format!("Family {} has no valid variant at all", family.name),
            ([only], true) => {
                let variable = family.variable(only.variable);
                format!("Not offered: {}; {} can be {}", asked[0], variable.name, variable.domain)
            }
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
            let each = changes.iter().map(|(id, value)| match value {
                Some(value) => format!("{} = {value}", family.variable(*id).name),
                None => format!("no {}", family.variable(*id).name),
            });
            each.collect::<Vec<_>>().join(" and ")
        });
        let alternatives: Vec<_> = alternatives.collect();
        reasons
            .extend((!alternatives.is_empty()).then(|| format!("Nearest that works: {}", alternatives.join(", or "))));
        reasons
    }
}
