//! Gathers what schedules, plans and BCF topics need beyond the outcomes.

use mortise_ifc_bridge::Element;

use crate::{Column, Handover, OwnCell, Project};

impl Project {
    pub(super) fn handover(&self) -> Handover {
        let (brief, building) = (&self.brief, self.brief.model.building());
        let placed = self.elements().iter().zip(&self.outcomes).enumerate().map(|(at, (element, outcome))| {
            (element, outcome.status.variant().map(|variant| brief.place(at, variant, &self.inputs().decisions)))
        });
        let columns: Vec<_> = brief.options.columns.iter().map(|text| Column::read(text)).collect();
        // A bare name is a column's or a variable's, so a property goes with its set.
        let properties = || columns.iter().map(|column| &column.key).filter(|key| key.contains('.'));
        let of_model = self
            .elements()
            .iter()
            .map(|it| properties().filter_map(|key| Some((key.clone(), building.label(it, key)?))).collect());
        let mut cells: Vec<Vec<(String, String)>> = of_model.collect();
        for OwnCell { element, heading, text, .. } in &brief.sources.own_cells {
            match cells[*element].iter_mut().find(|(known, _)| known == heading) {
                Some((_, old)) if !text.is_empty() => old.clone_from(text),
                Some(_) => {}
                None => cells[*element].push((heading.clone(), text.clone())),
            }
        }
        let identity = |at: usize| self.first_id(at).unwrap_or_else(|| self.elements()[at].global_id.clone());
        let decided = |element: &Element| {
            let values = self.inputs().decisions.get(&element.global_id).into_iter().flat_map(|it| &it.values);
            values.filter_map(|(name, value)| Some((name.clone(), value.clone()?))).collect()
        };
        Handover {
            layout: building.layout(&placed.collect::<Vec<_>>()),
            identities: (0..self.outcomes.len()).map(identity).collect(),
            cells,
            decided: self.elements().iter().map(decided).collect(),
            ledger: self.ledger(&self.type_marks()),
            columns,
        }
    }
}
