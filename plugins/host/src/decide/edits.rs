//! Takes in what the user has edited in issued schedules, and reports each edit that comes to nothing.

use std::collections::BTreeMap;

use mortise_ifc_bridge::Element;
use rustc_hash::FxHashMap;

use crate::decide::sources::Sources;
use crate::{Decision, Decisions, Issue};

pub(crate) fn take_edits(sources: &mut Sources, elements: &[Element], decisions: &mut Decisions) {
    let mut idle = BTreeMap::<_, Vec<_>>::new();
    for edit in std::mem::take(&mut sources.edits) {
        let global_id = &elements[edit.element].global_id;
        let old = decisions.remove(global_id);
        let mut decision = old.clone().unwrap_or_default();
        decision.edit(&edit);
        if edit.values.is_empty() && !edit.withdrawn.is_empty() && old.clone().unwrap_or_default() == decision {
            idle.entry(edit.file).or_default().push(format!("{} (that value is no decision of yours)", edit.origin));
        } else {
            sources.notes.push(format!("{} {} is taken as your decision", edit.file, edit.origin));
        }
        let is_kept = decision != Decision::default() || old.as_ref() == Some(&decision);
        decisions.extend(is_kept.then(|| (global_id.clone(), decision)));
    }
    let filled = sources.own_cells.iter().filter(|cell| !cell.text.is_empty());
    let last: FxHashMap<_, _> = filled.map(|cell| ((cell.element, &cell.heading), &cell.text)).collect();
    for cell in
        sources.own_cells.iter().filter(|it| last.get(&(it.element, &it.heading)).is_some_and(|text| **text != it.text))
    {
        if let Some((file, cited)) = &cell.edited_at {
            idle.entry(file.clone()).or_default().push(format!("{cited} (another schedule fills that cell)"));
        }
    }
    idle.into_iter().for_each(|(file, cells)| sources.raise(Issue::IdleEdits { file, cells }));
}
