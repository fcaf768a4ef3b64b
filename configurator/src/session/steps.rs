//! Backtrack-free configuration: choices come in any order, and after each one the session offers exactly the values
//! that still lead to a variant. In other words, it keeps the domains globally consistent.
//!
//! The domains come from backbone probing until the circuit is compiled, and then from two linear passes over that.
//! Reasons, repairs and best variants always come from SAT.

use mortise_model::{Family, ValueSet, VarId};
use num_bigint::BigUint;

use crate::formula::all_slots;
use crate::probing::probe::Prober;
use crate::queries::domains::count_within;
use crate::queries::why::reason_against;
use crate::session::background::Background;
use crate::{Budget, Choice, Count, Error, Offer, Options, Reason, Standing, best, repairs};

/// The choices of one user, which always have a variant unless the family has none.
///
/// SAT answers from the start. A circuit is compiled on another thread, and takes over when it is ready; the answers
/// are the same. A call that fails leaves the session as it was.
pub struct Session {
    family: Family,
    choices: Vec<Choice>,
    /// The valid slots of each variable, without choices and with them.
    root: Vec<ValueSet>,
    valid: Vec<ValueSet>,
    is_void: bool,
    prober: Prober,
    background: Background,
}

/// What came of a choice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// It was taken, and the options of these variables changed.
    Taken(Vec<VarId>),
    /// The other choices and the rules stand against it. Nothing changed.
    Refused(Reason),
}

impl Session {
    /// A session with no choice yet.
    ///
    /// # Errors
    /// If the budget is spent before the first options are known, or the family's numbers are too large.
    pub fn new(family: &Family, budget: &Budget) -> Result<Self, Error> {
        let mut session = Self::without_circuit(family, budget)?;
        if !session.is_void {
            session.background = Background::start(family, session.root.clone());
        }
        Ok(session)
    }

    /// A session that starts no thread and takes all its steps by SAT.
    ///
    /// # Errors
    /// As for [`Session::new`].
    #[doc(hidden)]
    pub fn without_circuit(family: &Family, budget: &Budget) -> Result<Self, Error> {
        let slots = all_slots(family);
        let mut prober = Prober::new(family, slots.clone())?;
        let root = prober.domains(&[], &slots, budget)?;
        let is_void = root.is_none();
        let root = root.unwrap_or_else(|| vec![ValueSet::default(); slots.len()]);
        let family = family.clone();
        let background = Background::default();
        Ok(Self { family, choices: Vec::new(), valid: root.clone(), root, is_void, prober, background })
    }

    /// The family.
    pub fn family(&self) -> &Family {
        &self.family
    }

    /// Whether the family has no variant at all.
    pub fn is_void(&self) -> bool {
        self.is_void
    }

    /// Whether the circuit has taken over, so that steps and counts need no search.
    pub fn is_compiled(&mut self) -> bool {
        self.background.ready().is_some()
    }

    /// The choices, oldest first.
    pub fn choices(&self) -> &[Choice] {
        &self.choices
    }

    /// The valid domain of a variable. That of a chosen one is its choice.
    pub fn options(&self, variable: VarId) -> Options {
        Options::of(self.family.variable(variable), &self.valid[variable.index()])
    }

    /// Whether a value is among its variable's options.
    pub fn is_open(&self, value: Choice) -> bool {
        self.valid[value.variable.index()].contains(value.slot(&self.family).1)
    }

    /// Takes a choice. One that replaces an earlier choice of its variable keeps that one's age.
    ///
    /// # Errors
    /// If the budget is spent first.
    pub fn set(&mut self, choice: Choice, budget: &Budget) -> Result<Step, Error> {
        self.revise(choice, &[], budget)
    }

    /// Takes a choice and withdraws those of the variables `withdrawn`, as one of [`Session::repairs`] says.
    ///
    /// # Errors
    /// If the budget is spent first.
    pub fn revise(&mut self, choice: Choice, withdrawn: &[VarId], budget: &Budget) -> Result<Step, Error> {
        let mut choices = self.choices.clone();
        choices.retain(|old| old.variable == choice.variable || !withdrawn.contains(&old.variable));
        match choices.iter_mut().find(|old| old.variable == choice.variable) {
            Some(old) => *old = choice,
            None => choices.push(choice),
        }
        if let Some(changed) = self.move_to(&choices, budget)? {
            return Ok(Step::Taken(changed));
        }
        choices.retain(|other| *other != choice);
        Ok(Step::Refused(reason_against(&self.family, &choices, Some((choice, true)), budget)?.unwrap_or_default()))
    }

    /// Takes these choices, oldest first, in place of all others.
    ///
    /// # Errors
    /// If the budget is spent first.
    pub fn replace(&mut self, choices: &[Choice], budget: &Budget) -> Result<Step, Error> {
        let mut distinct: Vec<Choice> = Vec::new();
        for choice in choices {
            distinct.retain(|old| old.variable != choice.variable);
            distinct.push(*choice);
        }
        Ok(match self.move_to(&distinct, budget)? {
            Some(changed) => Step::Taken(changed),
            None => Step::Refused(reason_against(&self.family, &distinct, None, budget)?.unwrap_or_default()),
        })
    }

    /// Withdraws the choice of a variable, if it has one, and returns the variables whose options changed.
    ///
    /// # Errors
    /// If the budget is spent first.
    pub fn unset(&mut self, variable: VarId, budget: &Budget) -> Result<Vec<VarId>, Error> {
        let others: Vec<_> = self.choices.iter().copied().filter(|choice| choice.variable != variable).collect();
        Ok(self.move_to(&others, budget)?.unwrap_or_default())
    }

    /// Withdraws all choices, and returns the variables whose options changed.
    pub fn reset(&mut self) -> Vec<VarId> {
        self.choices.clear();
        update(&mut self.valid, &self.root, &[])
    }

    /// `None`, and no change, if `choices` have no variant.
    fn move_to(&mut self, choices: &[Choice], budget: &Budget) -> Result<Option<Vec<VarId>>, Error> {
        let chosen: Vec<_> = choices.iter().map(|choice| choice.slot(&self.family)).collect();
        let candidates = if choices.starts_with(&self.choices) { &self.valid } else { &self.root };
        if !chosen.iter().all(|(variable, slot)| candidates[variable.index()].contains(*slot)) {
            return Ok(None);
        }
        let changed = match self.background.ready() {
            Some(passes) => passes.domains(&chosen).map(|valid| update(&mut self.valid, valid, &chosen)),
            None => {
                self.prober.domains(&chosen, candidates, budget)?.map(|valid| update(&mut self.valid, &valid, &chosen))
            }
        };
        if changed.is_some() {
            choices.clone_into(&mut self.choices);
        }
        Ok(changed)
    }

    /// The exact number of variants under the choices.
    ///
    /// # Errors
    /// If the budget is spent or 2 GB of memory are used first.
    pub fn count(&mut self, budget: &Budget) -> Result<Count, Error> {
        self.count_variants(budget).map(Count)
    }

    fn count_variants(&mut self, budget: &Budget) -> Result<BigUint, Error> {
        let chosen: Vec<_> = self.choices.iter().map(|choice| choice.slot(&self.family)).collect();
        match self.background.wait(budget)? {
            Some(passes) => Ok(passes.circuit.count(&chosen)),
            None if self.is_void => Ok(BigUint::ZERO),
            // What is too large as a whole may be small under the choices.
            None => count_within(&self.family, self.valid.clone(), budget),
        }
    }

    /// Whether a value is open, excluded or forced, and why.
    ///
    /// # Errors
    /// If the budget is spent first.
    pub fn why(&self, value: Choice, budget: &Budget) -> Result<Standing, Error> {
        let reason = |taken| {
            Ok::<_, Error>(
                reason_against(&self.family, &self.choices, Some((value, taken)), budget)?.unwrap_or_default(),
            )
        };
        Ok(match self.is_open(value) {
            false => Standing::Excluded(reason(true)?),
            true if self.valid[value.variable.index()].len() == 1 => Standing::Forced(reason(false)?),
            true => Standing::Open,
        })
    }

    /// The variables that were chosen before `variable`, or all chosen ones if it is not. Pinning them gives the
    /// revision in which only later choices may go.
    pub fn chosen_before(&self, variable: VarId) -> Vec<VarId> {
        self.choices.iter().map(|choice| choice.variable).take_while(|other| *other != variable).collect()
    }

    /// The values that a variable can be revised to while the choices of `pinned` stay.
    ///
    /// # Errors
    /// If the budget is spent first.
    pub fn revisable(&mut self, variable: VarId, pinned: &[VarId], budget: &Budget) -> Result<Options, Error> {
        let chosen: Vec<_> = self.others(variable, pinned).0.iter().map(|choice| choice.slot(&self.family)).collect();
        let slots = match self.background.ready() {
            Some(passes) => passes.domains(&chosen).map(|valid| valid[variable.index()].clone()),
            None => {
                self.prober.domains(&chosen, &self.root, budget)?.map(|mut valid| valid.swap_remove(variable.index()))
            }
        };
        Ok(Options::of(self.family.variable(variable), &slots.unwrap_or_default()))
    }

    /// For each choice, oldest first, the values that its variable can be revised to while all other choices stay.
    ///
    /// # Errors
    /// If the budget is spent first.
    pub fn alternatives(&mut self, budget: &Budget) -> Result<Vec<(VarId, Options)>, Error> {
        let chosen: Vec<_> = self.choices.iter().map(|choice| choice.slot(&self.family)).collect();
        let variables: Vec<_> = chosen.iter().map(|(variable, _)| *variable).collect();
        let Some(open) = self.background.ready().and_then(|passes| passes.alternatives(&chosen)) else {
            return variables.iter().map(|id| Ok((*id, self.revisable(*id, &variables, budget)?))).collect();
        };
        Ok(variables
            .into_iter()
            .zip(open)
            .map(|(id, slots)| (id, Options::of(self.family.variable(id), &slots)))
            .collect())
    }

    /// Up to `most` ways to make room for `choice` while the choices of `pinned` stay, as [`repairs`] gives them.
    ///
    /// # Errors
    /// If the budget is spent first.
    pub fn repairs(
        &self,
        choice: Choice,
        pinned: &[VarId],
        most: usize,
        budget: &Budget,
    ) -> Result<Vec<Vec<Choice>>, Error> {
        let (kept, loose) = self.others(choice.variable, pinned);
        repairs(&self.family, &[&kept[..], &[choice]].concat(), &loose, most, budget)
    }

    /// The choices of the other variables: those that are pinned, and those that are not.
    fn others(&self, variable: VarId, pinned: &[VarId]) -> (Vec<Choice>, Vec<Choice>) {
        self.choices
            .iter()
            .filter(|choice| choice.variable != variable)
            .partition(|choice| pinned.contains(&choice.variable))
    }

    /// The `most` best variants under the choices, as [`best`] gives them.
    ///
    /// # Errors
    /// If the budget is spent before any is found.
    pub fn complete(&self, most: usize, budget: &Budget) -> Result<Vec<Offer>, Error> {
        best(&self.family, &self.choices, most, budget)
    }
}

/// Makes `valid` equal to `new`, with each of `chosen` in its one slot, and returns where it changed.
fn update(valid: &mut [ValueSet], new: &[ValueSet], chosen: &[(VarId, mortise_model::ValueId)]) -> Vec<VarId> {
    let mut changed = Vec::new();
    let mut chosen = chosen.to_vec();
    chosen.sort_unstable_by_key(|pair| std::cmp::Reverse(*pair));
    for (index, (old, new)) in valid.iter_mut().zip(new).enumerate() {
        let only = chosen.pop_if(|(variable, _)| variable.index() == index).map(|(_, slot)| ValueSet::only(slot));
        let new = only.as_ref().unwrap_or(new);
        if old != new {
            old.clone_from(new);
            changed.push(VarId::at(index));
        }
    }
    changed
}
