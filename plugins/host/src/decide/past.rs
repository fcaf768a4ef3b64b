//! What a run takes over from the last one, whose model may since have been exported afresh.

use std::collections::BTreeMap;

use mortise_ifc_bridge::{Building, Element, Ledger};
use mortise_model::{Datum, Diagnostic, Family, Origin, Pattern, Requirement, VarId};

use crate::decide::fit::fitted_elements;
use crate::decide::marks::read_marks;
use crate::decide::ratings::orphaned_ratings;
use crate::decide::sources::Sources;
use crate::history::choices::{self, Choices, Chosen};
use crate::history::type_marks::TypeMarks;
use crate::history::{Entry, pair};
use crate::{Decision, Decisions, History, Inputs, Issue, Scene};

pub(crate) struct Past {
    /// Its marks include those of the model itself.
    pub(crate) history: History,
    /// Whether there was a last run.
    pub(crate) is_known: bool,
    /// Whether its entries are only the products that the model itself has.
    pub(crate) is_in_model: bool,
    /// For each element, the position of its entry.
    paired: Vec<Option<usize>>,
    /// What is to become decisions, by the GlobalId of its entry.
    carried: BTreeMap<String, Choices>,
    /// Likewise what issued schedules remember, by the position of its element.
    recalled: BTreeMap<usize, Choices>,
}

impl Past {
    pub(crate) fn gather(inputs: &Inputs, elements: &[Element]) -> Result<Self, Diagnostic> {
        let building = inputs.model.building();
        let (mut type_marks, mut carried) = (TypeMarks::of_model(building), BTreeMap::new());
        inputs.history.iter().for_each(|history| type_marks.add_all(&history.type_marks));
        let mut entries = match (&inputs.previous, &inputs.history) {
            (Some(previous), history) => {
                let (name, previous) = (previous.path().display(), previous.building());
                let ledger = previous.ledger();
                if previous.earlier_products().is_empty() && ledger.is_empty() {
                    let fault =
                        Diagnostic::new("Mortise has not configured this model, so it has nothing to carry over");
                    return Err(fault.in_file(name).with_hint("name the output of the last run"));
                }
                if let Some(id) = choices::damaged(&ledger).next() {
                    return Err(
                        Diagnostic::new(format!("the decision for {id} in Mortise_Project is damaged")).in_file(name)
                    );
                }
                type_marks.add_all(&TypeMarks::of_model(previous));
                // A project that has a history has its own decisions, and what it has withdrawn must not return.
                carried = history.as_ref().map_or_else(|| choices::read(&ledger), |_| BTreeMap::new());
                let mut earlier = fitted_elements(previous, &inputs.families)?;
                read_marks(previous, &mut earlier, inputs.options.mark.as_deref());
                Entry::all_in(previous, &earlier)
            }
            (None, Some(history)) => history.elements.clone(),
            (None, None) if building.earlier_products().is_empty() => Vec::new(),
            (None, None) => Entry::all_in(building, elements),
        };
        let is_in_model = inputs.previous.is_none() && inputs.history.is_none();
        entries.retain(|entry| !is_in_model || entry.product.is_some());
        let (is_known, paired) = (!is_in_model || !entries.is_empty(), pair(&entries, elements));
        Ok(Self {
            history: History { type_marks, elements: entries },
            is_known,
            is_in_model,
            paired,
            carried,
            recalled: BTreeMap::new(),
        })
    }

    pub(crate) fn entry(&self, element: usize) -> Option<&Entry> {
        Some(&self.history.elements[self.paired[element]?])
    }

    /// Those that no element has.
    pub(crate) fn unpaired(&self) -> impl Iterator<Item = &Entry> {
        let mut is_paired = vec![false; self.history.elements.len()];
        self.paired.iter().flatten().for_each(|at| is_paired[*at] = true);
        self.history.elements.iter().zip(is_paired).filter(|(_, is_paired)| !is_paired).map(|(entry, _)| entry)
    }

    /// Moves each decision to its element's new GlobalId, and adds the insertions that are carried over.
    pub(crate) fn follow_elements(&self, elements: &[Element], decisions: &mut Decisions) -> Option<String> {
        let mut found = 0;
        for (position, element) in elements.iter().enumerate() {
            let Some(entry) = self.entry(position).filter(|entry| entry.global_id != element.global_id) else {
                continue;
            };
            found += 1;
            if !decisions.contains_key(&element.global_id)
                && let Some(decision) = decisions.remove(&entry.global_id)
            {
                // The architect has modelled what was inserted.
                decisions.insert(element.global_id.clone(), Decision { insertion: None, ..decision });
            }
        }
        for entry in self.unpaired() {
            if let Some(opening) = self.carried.get(&entry.global_id).and_then(|it| it.insert.as_ref()?.opening()) {
                decisions.entry(entry.global_id.clone()).or_default().insertion.get_or_insert(opening);
            }
        }
        (found > 0).then(|| format!("elements that have a new GlobalId, and were found by their mark: {found}"))
    }

    /// Whether an element was found by its mark although it is on another storey now.
    pub(crate) fn is_doubtful(&self, position: usize, element: &Element) -> bool {
        self.entry(position).is_some_and(|entry| entry.global_id != element.global_id && entry.storey != element.storey)
    }

    /// The ratings that would be carried over, but have no element to go to.
    pub(crate) fn orphaned_ratings(&self, families: &[Family]) -> Vec<Issue> {
        let each = self.unpaired().filter_map(|entry| {
            let values = self.carried.get(&entry.global_id)?.values.iter();
            let values = values.filter_map(|(name, it)| Some((name, Datum::text(it.value.as_ref()?))));
            Some(orphaned_ratings(entry.mark.as_ref().unwrap_or(&entry.global_id), values, families))
        });
        each.flatten().collect()
    }

    /// Call it once the inserted elements are among them.
    pub(crate) fn pair_again(&mut self, elements: &[Element]) {
        self.paired = pair(&self.history.elements, elements);
    }

    /// Takes over what an issued schedule remembers. `rows` are the elements with the GlobalIds that they have in it.
    pub(crate) fn recall(&mut self, (ledger, rows): &(Ledger, Vec<(usize, String)>)) {
        self.history.type_marks.add_all(&TypeMarks::of_ledger(ledger));
        let all = choices::read(ledger);
        self.recalled.extend(rows.iter().filter_map(|(element, id)| Some((*element, all.get(id)?.clone()))));
    }

    /// Adds what was chosen for the elements in the last run, and returns a note on each choice that is not kept.
    pub(crate) fn carry_over(&self, scene: Scene, sources: &Sources, decisions: &mut Decisions) -> Vec<String> {
        let mut notes = Vec::new();
        for (position, element) in scene.elements.iter().enumerate() {
            let of_model = self.entry(position).and_then(|entry| self.carried.get(&entry.global_id));
            let Some(choices) = of_model.or(self.recalled.get(&position)) else { continue };
            let mut decision = decisions.get(&element.global_id).cloned().unwrap_or_default();
            let families = || scene.fitting[position].iter().map(|at| &scene.families[*at]);
            let decided: Vec<_> = decision.values.keys().cloned().collect();
            for (name, chosen) in &choices.values {
                let mut own = scene.fitting[position]
                    .iter()
                    .filter_map(|at| Some((*at, scene.families[*at].lookup_qualified(name).ok()?)));
                let is_said_anew = own.any(|(at, id)| {
                    sources.is_set_by_user(position, at, &scene.fitting[position], id)
                        || decided.iter().any(|other| scene.families[at].lookup_qualified(other) == Ok(id))
                });
                if is_said_anew {
                    continue;
                }
                match overtaken(stated(scene.building, element, families(), name), chosen) {
                    Some(now) => notes.push(format!(
                        "{}: your earlier choice {name} = {} gives way, since the model now states {now}",
                        element.mark.as_ref().or(element.name.as_ref()).unwrap_or(&element.global_id),
                        chosen.value.as_deref().unwrap_or("none"),
                    )),
                    None => _ = decision.values.entry(name.clone()).or_insert(chosen.value.as_deref().map(Datum::text)),
                }
            }
            if let Some(by_others) = choices.by_others.filter(|_| !decisions.contains_key(&element.global_id)) {
                (decision.excluded, decision.by_others) = (true, by_others);
            }
            let is_on_offer = |name: &String| families().any(|family| family.name == *name);
            decision.family = decision.family.or(choices.family.clone().filter(is_on_offer));
            decision.reversed = decision.reversed.or(choices.reverse);
            decision.resizes_opening = decision.resizes_opening.or(choices.resize_opening);
            if decision != Decision::default() {
                decisions.insert(element.global_id.clone(), decision);
            }
        }
        notes
    }
}

/// What a model states on the variable of this name, in the first family that has it.
pub(crate) fn stated<'a>(
    building: &Building,
    element: &Element,
    mut families: impl Iterator<Item = &'a Family>,
    name: &str,
) -> Option<(&'a Family, VarId, Datum)> {
    let (family, id) = families.find_map(|family| Some((family, family.lookup_qualified(name).ok()?)))?;
    let has_source = !family.variable(id).sources().is_empty();
    let list = has_source.then(|| building.requirements(element, family).list)?;
    let asked =
        list.requirements.iter().find(|asked| asked.variable == id && matches!(asked.provenance, Origin::Model(_)));
    Some((family, id, named_value(asked?)?))
}

/// The value or the limit that a requirement begins with.
pub(crate) fn named_value(asked: &Requirement) -> Option<Datum> {
    match asked.accepts.first()? {
        Pattern::Is(value) => Some(value.clone()),
        Pattern::Between(from, to) => from.clone().or(to.clone()).map(Datum::Number),
    }
}

/// What the model has come to state since a value was chosen. A rating that is at least as good stays.
fn overtaken(now: Option<(&Family, VarId, Datum)>, chosen: &Chosen) -> Option<Datum> {
    let (family, id, now) = now.filter(|(.., now)| ![&chosen.over, &chosen.value].contains(&&Some(now.to_exact())))?;
    let (variable, value) = (family.variable(id), chosen.value.as_deref().map(Datum::text));
    let value = value.map(|value| variable.read(&value).unwrap_or(value));
    let is_met = variable.performance().zip(value).is_some_and(|(it, value)| it.covers(&value, &now));
    (!is_met).then_some(now)
}
