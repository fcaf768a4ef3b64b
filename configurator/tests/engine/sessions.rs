//! Random call sequences against brute force, with the circuit and without it.

use std::collections::BTreeSet;

use fastrand::Rng;
use mortise_configurator::{
    Budget, Choice, Count, FindingKind, Options, Reason, Session, Standing, Step, check, count, options,
};
use mortise_model::{Family, RuleId, ValueId, VarId};

use crate::brute::{Assignment, judged_assignments, rank};
use crate::random_logic::random_logic;
use crate::small_families;

struct Game<'a> {
    family: &'a Family,
    source: &'a str,
    judged: &'a [(Assignment, Vec<RuleId>)],
    session: Session,
    /// What the session's choices should be.
    choices: Vec<Choice>,
    rng: Rng,
}

fn has(assignment: &Assignment, choice: &Choice) -> bool {
    assignment[choice.variable.index()] == choice.value
}

fn members(options: &Options) -> BTreeSet<Option<ValueId>> {
    options.values.iter().map(Some).chain(options.absent.then_some(None)).collect()
}

impl<'a> Game<'a> {
    fn solutions(&self, choices: &[Choice]) -> Vec<&'a Assignment> {
        let valid = self.judged.iter().filter(|(_, broken)| broken.is_empty()).map(|(assignment, _)| assignment);
        valid.filter(|assignment| choices.iter().all(|choice| has(assignment, choice))).collect()
    }

    fn domains(&self, choices: &[Choice]) -> Vec<BTreeSet<Option<ValueId>>> {
        let solutions = self.solutions(choices);
        self.family.variable_ids().map(|id| solutions.iter().map(|solution| solution[id.index()]).collect()).collect()
    }

    fn random_choice(&mut self) -> Choice {
        let variable = VarId::at(self.rng.usize(..self.family.variables.len()));
        let (size, optional) = (self.family.variable(variable).domain.size(), self.family.variable(variable).optional);
        Choice {
            variable,
            value: Some(ValueId(self.rng.u32(..size + u32::from(optional)))).filter(|value| value.0 < size),
        }
    }

    fn with(&self, choice: Choice, withdrawn: &[Choice]) -> Vec<Choice> {
        let kept = self.choices.iter().filter(|old| !withdrawn.contains(old));
        let mut choices: Vec<_> = kept.map(|old| if old.variable == choice.variable { choice } else { *old }).collect();
        choices.extend((!choices.contains(&choice)).then_some(choice));
        choices
    }

    fn play(&mut self) {
        let (before, choice, budget) = (self.domains(&self.choices), self.random_choice(), &Budget::unlimited());
        let changed = match self.rng.u8(..12) {
            0..=5 => self.set(choice),
            6 => {
                self.choices.retain(|old| old.variable != choice.variable);
                self.session.unset(choice.variable, budget).expect("no limit")
            }
            7 if self.rng.u8(..4) == 0 => {
                self.choices.clear();
                self.session.reset()
            }
            7 => return self.complete(),
            8 => return self.why(choice),
            _ => self.revise(choice),
        };
        let after = self.domains(&self.choices);
        assert_eq!(self.session.choices(), self.choices);
        assert_eq!(
            changed,
            self.family.variable_ids().filter(|id| before[id.index()] != after[id.index()]).collect::<Vec<_>>()
        );
        for id in self.family.variable_ids() {
            let found = members(&self.session.options(id));
            assert_eq!(found, after[id.index()], "{id:?} under {:?}\n{}", self.choices, self.source);
        }
        assert_eq!(
            self.session.count(budget),
            Ok(Count::from(self.solutions(&self.choices).len() as u64)),
            "{}",
            self.source
        );
        self.expect_alternatives();
    }

    fn expect_alternatives(&mut self) {
        let found = self.session.alternatives(&Budget::unlimited()).expect("no limit");
        let found: Vec<_> = found.iter().map(|(id, options)| (*id, members(options))).collect();
        let expected = self.choices.iter().map(|choice| {
            let others: Vec<_> = self.choices.iter().copied().filter(|other| other != choice).collect();
            (choice.variable, self.domains(&others).swap_remove(choice.variable.index()))
        });
        assert_eq!(found, expected.collect::<Vec<_>>(), "under {:?}\n{}", self.choices, self.source);
    }

    fn set(&mut self, choice: Choice) -> Vec<VarId> {
        let wanted = self.with(choice, &[]);
        match self.session.set(choice, &Budget::unlimited()).expect("no limit") {
            Step::Taken(changed) => {
                self.choices = wanted;
                changed
            }
            Step::Refused(reason) => {
                assert!(reason.choices.iter().all(|old| wanted.contains(old)));
                self.expect_minimal(&reason, |assignment| has(assignment, &choice));
                Vec::new()
            }
        }
    }

    /// Nothing with `premise` keeps all of the reason, but something keeps all but any one part.
    fn expect_minimal(&self, reason: &Reason, premise: impl Fn(&Assignment) -> bool) {
        let faults = self.judged.iter().filter(|(assignment, _)| premise(assignment)).map(|(assignment, broken)| {
            let choices = reason.choices.iter().map(|choice| !has(assignment, choice));
            choices.chain(reason.rules.iter().map(|rule| broken.contains(rule))).collect::<Vec<_>>()
        });
        crate::brute::expect_minimal_conflict(faults, reason.choices.len() + reason.rules.len(), self.source);
    }

    fn why(&self, value: Choice) {
        let domain = &self.domains(&self.choices)[value.variable.index()];
        match self.session.why(value, &Budget::unlimited()).expect("no limit") {
            Standing::Open => assert!(domain.contains(&value.value) && domain.len() > 1),
            Standing::Excluded(reason) => self.expect_minimal(&reason, |assignment| has(assignment, &value)),
            Standing::Forced(reason) => self.expect_minimal(&reason, |assignment| !has(assignment, &value)),
        }
    }

    fn revise(&mut self, choice: Choice) -> Vec<VarId> {
        let some = self.choices.iter().map(|old| old.variable).filter(|_| self.rng.u8(..4) == 0).collect();
        let (pinned, budget) = (
            if self.rng.u8(..4) == 0 { self.session.chosen_before(choice.variable) } else { some },
            &Budget::unlimited(),
        );
        let others = self.choices.iter().filter(|old| old.variable != choice.variable);
        let (kept, loose): (Vec<Choice>, Vec<Choice>) = others.partition(|old| pinned.contains(&old.variable));
        let revisable = self.session.revisable(choice.variable, &pinned, budget).expect("no limit");
        assert_eq!(
            revisable.values.len() as usize + usize::from(revisable.absent),
            self.domains(&kept)[choice.variable.index()].len()
        );

        let losses = self.solutions(&[&kept[..], &[choice]].concat()).into_iter().map(|solution| {
            let lost: Vec<_> = loose.iter().map(|old| !has(solution, old)).collect();
            (lost.iter().filter(|lost| **lost).count(), lost)
        });
        let mut expected: Vec<Vec<Choice>> = Vec::new();
        for (_, lost) in losses.collect::<BTreeSet<_>>() {
            let withdrawn: Vec<_> = loose.iter().zip(lost).filter(|(_, lost)| *lost).map(|(old, _)| *old).collect();
            if expected.len() < 3 && !expected.iter().any(|earlier| earlier.iter().all(|old| withdrawn.contains(old))) {
                expected.push(withdrawn);
            }
        }
        assert_eq!(self.session.repairs(choice, &pinned, 3, budget).as_ref(), Ok(&expected), "{}", self.source);
        let Some(withdrawn) = expected.last() else { return Vec::new() };
        self.choices = self.with(choice, withdrawn);
        match self.session.revise(choice, &withdrawn.iter().map(|old| old.variable).collect::<Vec<_>>(), budget) {
            Ok(Step::Taken(changed)) => changed,
            other => panic!("{other:?}"),
        }
    }

    fn complete(&self) {
        let mut expected = self.solutions(&self.choices);
        expected.sort_by_cached_key(|solution| rank(&self.family.check(solution).expect("a solution")));
        let offers = self.session.complete(3, &Budget::unlimited()).expect("no limit");
        let found: Vec<_> = offers.iter().map(|offer| offer.variant.assignment()).collect();
        assert_eq!(found, expected[..expected.len().min(3)], "{}", self.source);
    }
}

fn play_both_ways(seed: u64, family: &Family, source: &str) {
    let (judged, budget) = (judged_assignments(family), &Budget::unlimited());
    let variants = judged.iter().filter(|(_, broken)| broken.is_empty()).count();
    assert_eq!(count(family, &[], budget), Ok(Count::from(variants as u64)), "{source}");
    assert_eq!(options(family, &[], budget).expect("no limit").is_some(), variants > 0);
    for compiles in [false, true].into_iter().filter(|_| variants > 0) {
        let mut session =
            if compiles { Session::new(family, budget) } else { Session::without_circuit(family, budget) }
                .expect("no limit");
        session.count(budget).expect("no limit");
        assert_eq!(session.is_compiled(), compiles);
        let mut game =
            Game { family, source, judged: &judged, session, choices: Vec::new(), rng: Rng::with_seed(seed) };
        (0..14).for_each(|_| game.play());
    }
}

#[test]
fn on_families_with_modules_and_arithmetic() {
    small_families(150).for_each(|(seed, family, source)| play_both_ways(seed, &family, &source));
}

#[test]
fn on_families_with_many_flags_or_broad_ranges() {
    for seed in 0..crate::seed_count(40) {
        let (family, source) = random_logic(seed);
        play_both_ways(seed, &family, &source);
    }
}

#[test]
fn counts_are_exact_on_both_sides_of_128_bits() {
    let flags = |many: u32| (0..many).map(|index| format!("attribute flag{index} : bool\n")).collect::<String>();
    let counted = |source: &str| count(&crate::family(source), &[], &Budget::unlimited()).unwrap().to_string();
    assert_eq!(counted(&flags(127)), "170141183460469231731687303715884105728");
    assert_eq!(counted(&flags(128)), "340282366920938463463374607431768211456");
    // Five times 2^126, of which each case of flag0 fits alone.
    let sum = flags(129) + "rule flag0 => flag1 \n rule not flag0 => flag1 or flag2";
    assert_eq!(counted(&sum), "425352958651173079329218259289710264320");
}

#[test]
fn check_finds_exactly_what_is_dead_or_redundant() {
    let mut kinds = BTreeSet::new();
    for (_, family, source) in small_families(150) {
        let (judged, mut findings) = (judged_assignments(&family), Vec::new());
        let mut checks = mortise_configurator::Checks::default();
        checks.redundancy = true;
        check(&family, checks, &Budget::unlimited(), |finding| findings.push(finding)).unwrap();
        kinds.extend(findings.iter().map(|finding| finding.kind.name()));
        let valid: Vec<_> =
            judged.iter().filter(|(_, broken)| broken.is_empty()).map(|(assignment, _)| assignment).collect();
        assert_eq!(findings.iter().any(|finding| finding.kind == FindingKind::Void), valid.is_empty(), "{source}");
        for (id, variable) in family.variable_ids().zip(&family.variables).filter(|_| !valid.is_empty()) {
            let reached: BTreeSet<_> = valid.iter().map(|assignment| assignment[id.index()]).collect();
            let is_whole = reached.len() == variable.domain.size() as usize + usize::from(variable.optional);
            let mut about = findings
                .iter()
                .filter(|finding| !matches!(finding.kind, FindingKind::StrayCell | FindingKind::RedundantRule));
            assert_eq!(
                about.any(|finding| finding.message.split(' ').any(|word| word == variable.name)),
                !is_whole,
                "{id:?} {findings:?}\n{source}"
            );
        }
        let redundant = findings.iter().filter(|finding| finding.kind == FindingKind::RedundantRule);
        let redundant: Vec<_> = redundant.collect();
        let is_kept = |id: &RuleId| {
            let rule = family.rule(*id);
            let is_found =
                redundant.iter().any(|it| it.place.line == rule.place.line && it.message.contains(&rule.text));
            rule.kind == mortise_model::RuleKind::Structure || !is_found
        };
        assert_eq!(judged.iter().filter(|(_, broken)| !broken.iter().any(is_kept)).count(), valid.len(), "{source}");
    }
    assert_eq!(kinds.len(), 7, "{kinds:?}");
}
