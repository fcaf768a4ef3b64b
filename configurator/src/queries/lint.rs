//! Finds the anomalies that feature model analysis knows: a void family, dead values, false optionals and redundant
//! rules.
//!
//! Backbone probing finds the dead values, and a minimal unsatisfiable subset of the rules explains each. A rule is
//! redundant if the others entail it, which takes at least one SAT call for each rule.

use mortise_model::{Domain, Family, ModuleKind, Place, Role, RuleId, RuleKind, ValueId, ValueSet, VarId};

use crate::formula::{Cond, Formula, Lowering, all_slots};
use crate::queries::domains::valid_slots;
use crate::queries::explain::explain;
use crate::queries::minimal_conflict::ConflictFinder;
use crate::queries::solve::solve;
use crate::{Budget, Error};

/// Something in a family that is most likely not meant.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// What sort of thing it is.
    pub kind: FindingKind,
    /// What was found, in words.
    pub message: String,
    /// Where it stands.
    pub place: Place,
    /// A minimal set of rules that bring it about.
    pub causes: Vec<RuleId>,
}

/// A sort of finding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FindingKind {
    /// The family has no variant.
    Void,
    /// No variant has some value of a requirement, an attribute or a part's count.
    DeadValue,
    /// No variant has some instance of a module.
    DeadInstance,
    /// No variant has a module, or a variable that is there on a condition.
    NeverPresent,
    /// Every variant has something that is meant to be there only on a condition.
    AlwaysPresent,
    /// A table cell lies outside the values of its column.
    StrayCell,
    /// A rule follows from the others.
    RedundantRule,
    /// One of the family's own tests does not give what it expects.
    FailedTest,
}

impl FindingKind {
    /// A lasting name, such as `dead-value`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Void => "void",
            Self::DeadValue => "dead-value",
            Self::DeadInstance => "dead-instance",
            Self::NeverPresent => "never-present",
            Self::AlwaysPresent => "always-present",
            Self::StrayCell => "stray-cell",
            Self::RedundantRule => "redundant-rule",
            Self::FailedTest => "failed-test",
        }
    }
}

/// What is looked for only on request.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Checks {
    /// Rules that follow from others, at the cost of a search for each rule. All those reported can be removed together.
    pub redundancy: bool,
}

/// Calls `found` for each finding, as soon as it is known.
///
/// # Errors
/// If the budget is spent before all are found, or the family's numbers are too large.
pub fn check(family: &Family, checks: Checks, budget: &Budget, mut found: impl FnMut(Finding)) -> Result<(), Error> {
    for stray in family.stray_cells() {
        found(Finding {
            kind: FindingKind::StrayCell,
            message: stray.message,
            place: stray.place,
            causes: vec![stray.rule],
        });
    }
    let mut lowering = Lowering::new(family, all_slots(family));
    let rules = lowering.rules()?;
    let mut formula = lowering.formula;
    let Some(valid) = valid_slots(family, &[], budget)? else {
        let clash = ConflictFinder::new(&formula, &[], &[], &rules).find(&formula, Cond::TRUE, budget)?;
        let causes = clash.map(|clash| clash.rules).unwrap_or_default();
        let place = causes.last().map(|id| family.rule(*id).place.clone()).unwrap_or_default();
        found(Finding {
            kind: FindingKind::Void,
            message: format!("family {} has no variant", family.name),
            place,
            causes,
        });
        return Ok(());
    };
    run_tests(family, budget, &mut found)?;
    let dead: Vec<_> = family.variable_ids().flat_map(|id| dead_slots(family, id, &valid[id.index()])).collect();
    let premises: Vec<_> = dead.iter().map(|dead| formula.is_in(dead.variable, &dead.slots)).collect();
    let mut finder = ConflictFinder::new(&formula, &premises, &[], &rules);
    for (index, (Dead { variable, slots, kind, message }, premise)) in dead.into_iter().zip(&premises).enumerate() {
        budget.report("Finding causes", index, premises.len());
        let causes = finder.find(&formula, *premise, budget)?.map(|clash| clash.rules).unwrap_or_default();
        let variable = family.variable(variable);
        // The root and the mandatory features of a feature model are meant to be true.
        let is_mandatory = variable.domain == Domain::Bool && slots == ValueSet::only(ValueId(0));
        if !(is_mandatory && causes.iter().all(|id| family.rule(*id).kind == RuleKind::Structure)) {
            found(Finding { kind, message, place: variable.place.clone(), causes });
        }
    }
    if checks.redundancy { redundant_rules(family, &formula, &rules, &mut finder, budget, found) } else { Ok(()) }
}

fn run_tests(family: &Family, budget: &Budget, found: &mut impl FnMut(Finding)) -> Result<(), Error> {
    for (index, test) in family.tests.iter().enumerate() {
        budget.report("Running the tests", index, family.tests.len());
        let (mut failures, mut causes) = (Vec::new(), Vec::new());
        match test.requirements(family) {
            Err(fault) => failures.push(fault.sentence()),
            Ok(list) => {
                let best = solve(family, &list, budget)?;
                if best.as_ref().is_some_and(|offer| !offer.optimal) {
                    return Err(Error::Interrupted);
                }
                failures = test.failures(best.as_ref().map(|offer| &offer.variant));
                if best.is_none() && !failures.is_empty() {
                    let conflicts = explain(family, &list, budget)?.into_iter().flat_map(|it| it.conflicts);
                    causes = conflicts.flat_map(|conflict| conflict.rules).collect();
                }
            }
        }
        if !failures.is_empty() {
            let message = format!("the test \"{}\" fails: {}", test.name, failures.join("; "));
            found(Finding { kind: FindingKind::FailedTest, message, place: test.place.clone(), causes });
        }
    }
    Ok(())
}

struct Dead {
    variable: VarId,
    slots: ValueSet,
    kind: FindingKind,
    message: String,
}

/// What `valid` lacks, in the pieces that each get a cause of their own.
fn dead_slots(family: &Family, id: VarId, valid: &ValueSet) -> Vec<Dead> {
    let variable = family.variable(id);
    let name = &variable.name;
    let size = variable.domain.size();
    let dead = |slots, kind, message| Dead { variable: id, slots, kind, message };
    let values = valid.complement(size);
    let absence = ValueSet::only(ValueId(size));
    if values.len() == size {
        return vec![dead(values, FindingKind::NeverPresent, format!("{name} is in no variant"))];
    }
    let pieces: Vec<ValueSet> = match variable.domain {
        Domain::Numbers { .. } => values.runs().iter().cloned().map(ValueSet::run).collect(),
        _ => values.iter().map(ValueSet::only).collect(),
    };
    let pieces = pieces.into_iter().map(|slots| {
        let words = variable.domain.describe(&slots);
        match variable.role {
            Role::Module => {
                dead(slots, FindingKind::DeadInstance, format!("instance {words} of {name} is in no variant"))
            }
            _ => dead(slots, FindingKind::DeadValue, format!("{name} can never be {words}")),
        }
    });
    // A working module in another one only shares that one's fate.
    let follows_parent =
        family.modules.iter().any(|module| module.variable == id && module.kind == ModuleKind::Working);
    let is_always_there = variable.optional && !follows_parent && !valid.contains(ValueId(size));
    let mut all: Vec<_> = pieces.collect();
    if is_always_there {
        all.push(dead(absence, FindingKind::AlwaysPresent, format!("{name} is in every variant")));
    }
    all
}

/// From the last rule to the first, so that of two equal rules the later is reported.
fn redundant_rules(
    family: &Family,
    formula: &Formula,
    rules: &[Cond],
    finder: &mut ConflictFinder,
    budget: &Budget,
    mut found: impl FnMut(Finding),
) -> Result<(), Error> {
    for (index, rule) in family.rules.iter().enumerate().rev().filter(|(_, rule)| rule.kind != RuleKind::Structure) {
        budget.report("Looking for redundant rules", rules.len() - index, rules.len());
        let selector = std::mem::replace(&mut finder.selectors[index], crate::sat::Lit::TRUE);
        // An inclusion is part of the rule that says when its module is there, so it cannot be removed.
        let is_own = |id: &RuleId| rule.kind == RuleKind::Inclusion && family.rule(*id).kind == RuleKind::Structure;
        match finder.find(formula, !rules[index], budget)?.filter(|clash| !clash.rules.iter().any(is_own)) {
            None => finder.selectors[index] = selector,
            Some(clash) => {
                let why = if clash.rules.is_empty() { "always holds" } else { "follows from other rules" };
                let message = format!("\"{}\" {why}", rule.text);
                found(Finding {
                    kind: FindingKind::RedundantRule,
                    message,
                    place: rule.place.clone(),
                    causes: clash.rules,
                });
            }
        }
    }
    Ok(())
}
