//! What can be chosen for some elements, under all that is asked of them.

use std::sync::Arc;

use mortise_configurator::{Budget, Choice, Concession, Options};
use mortise_model::{Diagnostic, Family, ValueSet, VarId};
use rayon::prelude::*;

use crate::decide::merge_requirements::Inquiry;
use crate::decide::solve_distinct::Solver;
use crate::{Decision, Failure, Outcome, Project, Reason, threads};

/// The values of one family that some elements can be given.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Form {
    /// The family whose variables the fields are.
    pub family: Family,
    /// The elements that it is for, each with the product that it has or, if it is untouched, would get. An element
    /// that the family does not fit is not among them.
    pub outcomes: Vec<Arc<Outcome>>,
    /// One for each variable.
    pub fields: Vec<Field>,
    /// If some of the elements are unmet, the nearest sets of values that give each a product. Unlike the valid values,
    /// these overrule something that was asked.
    pub repairs: Vec<Vec<Choice>>,
}

/// How one variable stands.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Field {
    /// The variable.
    pub variable: VarId,
    /// The values with which every element meets all that is asked of it, while the user's other decisions stay.
    pub valid: Options,
    /// What the elements' products have. There are several if they differ.
    pub values: Vec<Choice>,
    /// What the user has decided, likewise.
    pub decided: Vec<Choice>,
}

impl Project {
    /// The form for the elements with these GlobalIds. It is that of the named family, or else of the family that has
    /// made the first element's offer. Give a value to an element with [`Decision::choose`].
    ///
    /// # Errors
    /// If an element or the family is unknown or left out by the selection, or the budget is spent first.
    pub fn form(&self, global_ids: &[&str], family: Option<&str>, budget: &Budget) -> Result<Form, Failure> {
        threads::run(|| {
            let project = self.including(global_ids, budget)?;
            let selection = Selection::new(&project, global_ids, family, budget)?;
            Ok(Form {
                family: selection.family().clone(),
                outcomes: selection.outcomes().cloned().collect(),
                fields: selection.fields()?,
                repairs: selection.repairs()?,
            })
        })
    }

    /// What [`Project::form`] gives for one element, but for the fields, which take longest.
    #[doc(hidden)]
    pub fn outcome_and_repairs(
        &self,
        global_id: &str,
        budget: &Budget,
    ) -> Result<(Arc<Outcome>, Vec<Vec<Choice>>), Failure> {
        threads::run(|| {
            let project = self.including(&[global_id], budget)?;
            let selection = Selection::new(&project, &[global_id], None, budget)?;
            Ok((Arc::clone(&project.outcomes[selection.elements[0]]), selection.repairs()?))
        })
    }

    /// The decision of an element, as it must be for the element to be configured.
    fn active_decision(&self, global_id: &str) -> Decision {
        Decision { excluded: false, ..self.inputs().decisions.get(global_id).cloned().unwrap_or_default() }
    }

    /// The project in which these elements are configured, if they are not yet.
    pub(super) fn including(&self, global_ids: &[&str], budget: &Budget) -> Result<Self, Failure> {
        let mut changes = Vec::new();
        for &id in global_ids {
            if self.positions(id).is_empty() {
                return Err(Diagnostic::new(format!("no family fits an element {id:?}")).into());
            }
            if !self.positions(id).iter().any(|at| self.brief.is_selected[*at]) {
                let fault = Diagnostic::new(format!("the project's selection leaves out the element {id}"));
                return Err(fault.with_hint("widen the selection").about_options(&["select"]).into());
            }
            if self.positions(id).iter().any(|at| self.brief.left_alone(*at, self.inputs().decisions.get(id)).is_some())
            {
                changes.push((id.to_owned(), Some(self.active_decision(id))));
            }
        }
        self.preview(changes, budget)
    }
}

/// Some configured elements, and a family that fits them all.
pub(super) struct Selection<'a> {
    pub(super) project: &'a Project,
    /// There is at least one.
    pub(super) elements: Vec<usize>,
    pub(super) family: usize,
    pub(super) solver: Solver<'a>,
}

impl<'a> Selection<'a> {
    pub(super) fn new(
        project: &'a Project,
        global_ids: &[&str],
        name: Option<&str>,
        budget: &'a Budget,
    ) -> Result<Self, Diagnostic> {
        let brief = &project.brief;
        let mut elements: Vec<_> = global_ids.iter().flat_map(|id| project.positions(id)).copied().collect();
        elements.retain(|at| brief.is_selected[*at]);
        let first = *elements.first().ok_or_else(|| Diagnostic::new("a form needs at least one element"))?;
        let family = match name {
            None => project.outcomes[first].family,
            Some(name) => {
                let mut fitting = elements.iter().flat_map(|at| &brief.fitting[*at]).copied();
                let found = fitting.find(|family| brief.families[*family].name == name);
                found.ok_or_else(|| Diagnostic::new(format!("no family {name} fits any of these elements")))?
            }
        };
        elements.retain(|at| brief.fitting[*at].contains(&family));
        Ok(Self { project, elements, family, solver: project.solver(budget, &|_, _, _| ()) })
    }

    pub(super) fn family(&self) -> &'a Family {
        &self.project.families()[self.family]
    }

    fn outcomes(&self) -> impl Iterator<Item = &Arc<Outcome>> {
        self.elements.iter().map(|at| &self.project.outcomes[*at])
    }

    pub(super) fn decision(&self, element: usize) -> Decision {
        self.project.active_decision(&self.project.elements()[element].global_id)
    }

    fn fields(&self) -> Result<Vec<Field>, Failure> {
        let family = self.family();
        let each = self.elements.par_iter().map(|element| self.valid_values(*element));
        let each = each.collect::<Result<Vec<_>, _>>()?;
        let decided: Vec<_> =
            self.elements.iter().flat_map(|at| Vec::from_iter(self.decision(*at).choices(family))).collect();
        let fields = family.variable_ids().map(|variable| {
            let mut valid = each.iter().map(|own| own[variable.index()].clone()).reduce(in_both).unwrap_or_default();
            if self.elements.iter().any(|element| self.shared_variables(*element).contains(&variable)) {
                valid = self.accepted_by_groups(variable, &valid)?;
            }
            let products = self.outcomes().filter(|outcome| outcome.family == self.family);
            let values = products.filter_map(|outcome| outcome.status.variant());
            Ok(Field {
                variable,
                valid,
                values: distinct(
                    values.map(|product| Choice { variable, value: product.assignment()[variable.index()] }),
                ),
                decided: distinct(decided.iter().copied().filter(|choice| choice.variable == variable)),
            })
        });
        fields.collect()
    }

    /// The variables whose values an element shares with others.
    pub(super) fn shared_variables(&self, element: usize) -> Vec<VarId> {
        let groups = self.project.agreement.groups_of(element).iter().map(|at| &self.project.brief.sources.groups[*at]);
        groups.filter_map(|group| self.family().lookup(&group.name).ok()).collect()
    }

    /// For each variable, the values that one element can have.
    pub(super) fn valid_values(&self, element: usize) -> Result<Vec<Options>, Failure> {
        let (brief, family) = (&self.project.brief, self.family());
        if brief.model.building().obstacle(&brief.elements[element]).is_some() {
            return Ok(vec![Options::default(); family.variables.len()]);
        }
        let (decision, shared) = (self.decision(element), self.shared_variables(element));
        let mut whole = brief.inquiry(element, self.family, Some(&decision));
        self.project.agreement.bind(brief, element, &mut whole, None)?;
        let is_met = whole.problems.is_empty() && self.solver.domains(&whole)?.is_some();
        let each = family.variable_ids().map(|variable| {
            // A new decision on a variable replaces the old one, and may change what its group agrees on.
            let mut others = decision.clone();
            others.withdraw(family, variable);
            if others == decision && !shared.contains(&variable) {
                return self.domain(&whole, variable);
            }
            let mut inquiry = brief.inquiry(element, self.family, Some(&others));
            self.project.agreement.bind(brief, element, &mut inquiry, Some(&family.variable(variable).name))?;
            let valid = self.domain(&inquiry, variable)?;
            // A value with which the user has already overruled something stays on offer.
            let kept = decision.choices(family).filter(|choice| is_met && choice.variable == variable);
            Ok(kept.fold(valid, with_choice))
        });
        each.collect()
    }

    fn domain(&self, inquiry: &Inquiry, variable: VarId) -> Result<Options, Failure> {
        // A decision settles a value that the family could not read, but only that of its own variable.
        if inquiry.problems.iter().any(|problem| problem.variable != Some(variable)) {
            return Ok(Options::default());
        }
        Ok(self.solver.domains(inquiry)?.map(|domains| domains[variable.index()].clone()).unwrap_or_default())
    }

    /// The other elements of a group have a say in its value, so each candidate is tried on the whole project.
    fn accepted_by_groups(&self, variable: VarId, candidates: &Options) -> Result<Options, Failure> {
        let mut accepted = Options::default();
        for value in candidates.values.iter().map(Some).chain(candidates.absent.then_some(None)) {
            let choice = Choice { variable, value };
            if self.gives_products(&[choice], &[])? {
                accepted = with_choice(accepted, choice);
            }
        }
        Ok(accepted)
    }

    /// Whether all the elements get a product with these choices, and no other element loses its own.
    pub(super) fn gives_products(&self, choices: &[Choice], withdrawn: &[VarId]) -> Result<bool, Failure> {
        let changes = self.elements.iter().map(|element| {
            let mut decision = self.decision(*element);
            withdrawn.iter().for_each(|variable| decision.withdraw(self.family(), *variable));
            choices.iter().for_each(|choice| decision.choose(self.family(), *choice));
            (self.project.elements()[*element].global_id.clone(), Some(decision))
        });
        let mut preview = self.project.clone();
        let changed = preview.decide(changes, self.solver.budget)?;
        let has_product = |project: &Project, element: usize| project.outcomes[element].status.variant().is_some();
        let had_one = changed.into_iter().filter(|element| has_product(self.project, *element));
        Ok(had_one.chain(self.elements.iter().copied()).all(|element| has_product(&preview, element)))
    }

    pub(super) fn as_choice(&self, concession: &Concession) -> Option<Choice> {
        let Concession::Value(variable, value) = concession else { return None };
        Some(Choice { variable: *variable, value: self.family().variable(*variable).choose(value.as_ref()).ok()? })
    }

    /// Each is tried, since no decision overrules an IDS or a group.
    fn repairs(&self) -> Result<Vec<Vec<Choice>>, Failure> {
        let family = self.family();
        let as_choice = |concession| self.as_choice(concession);
        let own = |reason: &&Reason| reason.family() == Some(family) && !reason.repairs().is_empty();
        let nearest = self.outcomes().flat_map(|outcome| &outcome.causes).find(own).map_or(&[][..], Reason::repairs);
        let mut repairs = Vec::new();
        for choices in nearest.iter().filter_map(|repair| repair.iter().map(as_choice).collect::<Option<Vec<_>>>()) {
            if self.gives_products(&choices, &[])? {
                repairs.push(choices);
            }
        }
        Ok(repairs)
    }
}

fn in_both(first: Options, second: Options) -> Options {
    Options { values: first.values.intersection(&second.values), absent: first.absent && second.absent }
}

fn with_choice(options: Options, choice: Choice) -> Options {
    match choice.value {
        Some(value) => Options { values: options.values.union(&ValueSet::only(value)), ..options },
        None => Options { absent: true, ..options },
    }
}

fn distinct(choices: impl Iterator<Item = Choice>) -> Vec<Choice> {
    let mut choices: Vec<_> = choices.collect();
    choices.sort_unstable_by_key(|choice| choice.value);
    choices.dedup();
    choices
}
