//! A building with its families, requirements and decisions, and the products that follow from them.

use std::sync::Arc;

use mortise_configurator::Budget;
use mortise_ifc_bridge::Element;
use mortise_model::Family;

use crate::decide::brief::Brief;
use crate::decide::decider::Decider;
use crate::decide::new_openings::check_new_openings;
use crate::decide::shared_values::Agreement;
use crate::decide::solve_distinct::{Solved, Solver};
use crate::decide::sources::Readers;
use crate::project::code_page::settle_code_page;
use crate::{Decision, Decisions, Failure, Inputs, Issue, Outcome, Progress, Status, threads};

/// A building and its products, in memory.
///
/// Its outcomes always belong to its inputs: each change is decided at once, and one that fails or is cancelled leaves
/// the project as it was. It remembers what it has solved, and never solves that again. A clone is a snapshot, which
/// shares the building and that memory. Any thread may use it, whatever stack that has.
#[derive(Clone)]
pub struct Project {
    inputs: Inputs,
    pub(super) brief: Arc<Brief>,
    /// One for each family.
    solved: Vec<Arc<Solved>>,
    pub(super) agreement: Arc<Agreement>,
    /// One for each element.
    pub(super) outcomes: Vec<Arc<Outcome>>,
}

/// With the position of its element.
type NewOutcome = (usize, Arc<Outcome>);

impl Project {
    /// Configures every element that the inputs select. An element that cannot be met is no error.
    ///
    /// `budget` bounds all the work, and its watcher is told the progress.
    ///
    /// # Errors
    /// If an input is bad, or the budget is spent first.
    pub fn new(inputs: Inputs, budget: &Budget) -> Result<Self, Failure> {
        Self::after(None, inputs, budget)
    }

    fn after(earlier: Option<&Self>, inputs: Inputs, budget: &Budget) -> Result<Self, Failure> {
        threads::run(|| {
            let readers = inputs.make_readers();
            Self::build(earlier, inputs, &readers, budget, &|work, done, all| budget.report(work, done, all))
        })
    }

    pub(crate) fn build(
        earlier: Option<&Self>,
        mut inputs: Inputs,
        readers: Readers,
        budget: &Budget,
        progress: Progress,
    ) -> Result<Self, Failure> {
        let mut solved = Vec::new();
        for family in &inputs.families {
            let known =
                earlier.iter().flat_map(|it| it.inputs.families.iter().zip(&it.solved)).find(|it| it.0 == family);
            solved.push(known.map_or_else(Arc::default, |(_, solved)| Arc::clone(solved)));
        }
        let note = settle_code_page(&mut inputs)?;
        let (mut brief, decisions) = Brief::new(&inputs, readers)?;
        if inputs.previous.take().is_some() {
            inputs.history = Some(brief.past.history.clone());
        }
        (inputs.decisions, inputs.issued) = (decisions, Vec::new());
        brief.sources.notes.extend(note);
        let all = Vec::from_iter(0..brief.elements.len());
        let mut project =
            Self { inputs, brief: Arc::new(brief), solved, agreement: Arc::default(), outcomes: Vec::new() };
        let (agreement, outcomes) = project.work_out(&project.inputs.decisions, all, budget, progress)?;
        project.agreement = Arc::new(agreement);
        project.outcomes = outcomes.into_iter().map(|(_, outcome)| outcome).collect();
        Ok(project)
    }

    /// Takes other inputs, such as a fresh export of the model or a new version of a family. What has been solved for
    /// a family that stays the same is not solved again.
    ///
    /// # Errors
    /// As for [`Project::new`].
    pub fn update(&mut self, inputs: Inputs, budget: &Budget) -> Result<(), Failure> {
        *self = Self::after(Some(self), inputs, budget)?;
        Ok(())
    }

    /// Gives elements, by their GlobalIds, a new decision in place of their old one. `None` withdraws it. Returns the
    /// positions of the elements whose outcome has changed, which may include others that share a value with them.
    /// After a change to an [insertion](Decision::insertion) the list of elements is new, and all are returned.
    ///
    /// A value that no family has is no error: the element is then unmet, and says why. No file is read or written.
    ///
    /// # Errors
    /// If the budget is spent first, or a family or the model turns out to be at fault.
    pub fn decide(
        &mut self,
        changes: impl IntoIterator<Item = (String, Option<Decision>)>,
        budget: &Budget,
    ) -> Result<Vec<usize>, Failure> {
        let mut decisions = self.inputs.decisions.clone();
        let (mut touched, mut has_other_elements) = (Vec::new(), false);
        for (global_id, decision) in changes {
            let insertions = [decisions.get(&global_id), decision.as_ref()].map(|it| it?.insertion.as_ref());
            has_other_elements |= insertions[0] != insertions[1];
            if decisions.get(&global_id) != decision.as_ref() {
                touched.extend_from_slice(self.brief.positions(&global_id));
            }
            match decision {
                Some(decision) => decisions.insert(global_id, decision),
                None => decisions.remove(&global_id),
            };
        }
        if has_other_elements {
            self.update(Inputs { decisions, ..self.inputs.clone() }, budget)?;
            return Ok(Vec::from_iter(0..self.outcomes.len()));
        }
        let (agreement, mut outcomes) = threads::run(|| {
            self.work_out(&decisions, touched, budget, &|work, done, all| budget.report(work, done, all))
        })?;
        outcomes.retain(|(position, outcome)| *outcome != self.outcomes[*position]);
        self.inputs.decisions = decisions;
        self.agreement = Arc::new(agreement);
        for (position, outcome) in &outcomes {
            self.outcomes[*position] = Arc::clone(outcome);
        }
        Ok(outcomes.into_iter().map(|(position, _)| position).collect())
    }

    /// The project as [`Project::decide`] would leave it. To decide the same afterwards takes no search.
    ///
    /// # Errors
    /// As for [`Project::decide`].
    pub fn preview(
        &self,
        changes: impl IntoIterator<Item = (String, Option<Decision>)>,
        budget: &Budget,
    ) -> Result<Self, Failure> {
        let mut preview = self.clone();
        preview.decide(changes, budget).map(|_| preview)
    }

    /// The new outcomes of the elements that are `touched`, and of those whose group changes its value with them.
    fn work_out(
        &self,
        decisions: &Decisions,
        mut touched: Vec<usize>,
        budget: &Budget,
        progress: Progress,
    ) -> Result<(Agreement, Vec<NewOutcome>), Failure> {
        let (brief, solver) = (&*self.brief, self.solver(budget, progress));
        solver.check_budget()?;
        let agreement = self.agreement.revise(brief, decisions, &touched, &solver)?;
        touched.extend(agreement.affected(&self.agreement, &brief.sources.groups));
        // These name the decisions that stand in their way.
        let decided = decisions.keys().flat_map(|id| brief.positions(id)).copied();
        let is_unmet = |at: &usize| self.outcomes.get(*at).is_some_and(|outcome| outcome.status == Status::Unmet);
        touched.extend(decided.filter(|at| !agreement.groups_of(*at).is_empty()).filter(is_unmet));
        // Whether a new opening has room depends on its neighbours.
        let inserted = (0..brief.elements.len()).rev().take_while(|at| brief.elements[*at].has_new_opening());
        touched.extend(inserted);
        touched.sort_unstable();
        touched.dedup();
        let outcomes = Decider { brief, decisions, agreement: &agreement, solver }.outcomes(&touched)?;
        let mut outcomes: Vec<_> = touched.into_iter().zip(outcomes).collect();
        check_new_openings(brief, decisions, &self.outcomes, &mut outcomes);
        Ok((agreement, outcomes))
    }

    pub(super) fn solver<'a>(&'a self, budget: &'a Budget, progress: Progress<'a>) -> Solver<'a> {
        let time_limit = self.inputs.options.time_limit;
        Solver { families: &self.inputs.families, solved: &self.solved, time_limit, budget, progress }
    }

    /// What it is made of. To change that, give a changed clone to [`Project::update`].
    pub fn inputs(&self) -> &Inputs {
        &self.inputs
    }

    /// The families on offer, which [`Outcome::family`] counts.
    pub fn families(&self) -> &[Family] {
        &self.inputs.families
    }

    /// The elements that some family fits, in the order of the model.
    pub fn elements(&self) -> &[Element] {
        &self.brief.elements
    }

    /// What has become of each of those. One that no decision has changed stays the same allocation.
    pub fn outcomes(&self) -> &[Arc<Outcome>] {
        &self.outcomes
    }

    /// The positions of the elements with this GlobalId, which real files sometimes repeat.
    pub fn positions(&self, global_id: &str) -> &[usize] {
        self.brief.positions(global_id)
    }

    /// What has become of the first element with this GlobalId.
    pub fn outcome(&self, global_id: &str) -> Option<&Outcome> {
        Some(&self.outcomes[*self.positions(global_id).first()?])
    }

    /// What the user should know about the inputs as a whole, such as a decision whose element is gone.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = self.brief.sources.notes.clone();
        let mut unselected = 0;
        for (id, decision) in self.inputs.decisions.iter().filter(|(_, decision)| **decision != Decision::default()) {
            match self.positions(id) {
                [] if decision.insertion.is_some() => notes.push(format!(
                    "your decision {} is not used, since no family fits that class; it is kept",
                    decision.describe()
                )),
                [first, ..] if self.is_astray(*first, decision) => notes.push(format!(
                    "nothing is inserted as {id}, since an element of the model has this GlobalId; it gets your values"
                )),
                [] => notes.push(format!(
                    "your decision {} is not used, since the model has no element {id} that a family fits; it is kept",
                    decision.describe()
                )),
                [first, ..] => unselected += usize::from(!decision.excluded && !self.brief.is_selected[*first]),
            }
        }
        if unselected > 0 {
            notes.push(format!(
                "decisions that are not used, since the selection leaves out their elements: {unselected}"
            ));
        }
        notes
    }

    /// Whether a decision would insert an element that is the architect's, and not one that an earlier run inserted.
    fn is_astray(&self, element: usize, decision: &Decision) -> bool {
        decision.insertion.is_some() && !self.elements()[element].is_new() && self.brief.earlier[element].is_none()
    }

    /// The open issues that are about no one element. The others are in the outcomes.
    pub fn issues(&self) -> &[Issue] {
        &self.brief.sources.issues
    }

    /// How many searches this project and its clones have made on the families that it has now.
    pub fn searches(&self) -> usize {
        self.solved.iter().map(|solved| solved.searches()).sum()
    }
}

impl std::fmt::Debug for Project {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Project({}, {} elements)", self.inputs.model.path().display(), self.outcomes.len())
    }
}
