//! Runs the operations on each element in turn.

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use step_express::Diagnostic;
use step_express::part21::{Editor, Id};

use super::add_type::Catalogue;
use super::assign_body::{self, OldBody};
use super::draft::Draft;
use super::insert_element::{Position, insert_element, move_element};
use super::obstacle::writable;
use super::record_requirements::{NewRecord, Outcome, Records};
use super::uncover_properties::{Copies, Overlap};
use super::{Edited, Fitting, Upkeep, assign_type, keep_from_type, remove_orphans, remove_parts};
use crate::read::model::Model;
use crate::read::statements::Statements;

/// The elements that are held decoded at one time.
const BATCH: usize = 256;

pub(crate) fn configure<'a>(
    model: &'a Model,
    fittings: &[Fitting<'_>],
    upkeep: &Upkeep,
) -> Result<Edited<'a>, Diagnostic> {
    let (mut draft, catalogue) = rayon::join(
        || Draft::new(model, remove_orphans::describers(&model.ifc)),
        || Catalogue::new(model, upkeep.clone()),
    );
    remove_orphans::loosen_our_types(&mut draft);
    let (copies, records, fitted, inserted) = Default::default();
    let mut job =
        Job { draft, upkeep: upkeep.clone(), catalogue, copies, records, fitted, inserted, replaced_parts: Vec::new() };
    let mut notes = Vec::with_capacity(fittings.len());
    // Editing must go in order, so the other cores meanwhile decode the next batch and sum up the last.
    let decode =
        |batch: &[Fitting<'_>]| -> Vec<_> { batch.par_iter().map(|fitting| Decoded::new(model, fitting)).collect() };
    let mut batches = fittings.chunks(BATCH);
    let mut batch = batches.next().unwrap_or_default();
    let (mut decoded, mut outcomes, mut records) = (decode(batch), Vec::new(), Vec::new());
    while !(batch.is_empty() && outcomes.is_empty() && records.is_empty()) {
        let next = batches.next().unwrap_or_default();
        let sum_up = || outcomes.into_par_iter().filter_map(|outcome: Outcome| outcome.record(model)).collect();
        let edit = || job.edit(batch, decoded, &records, &mut notes);
        let edited;
        (edited, (records, decoded)) = rayon::join(edit, || rayon::join(sum_up, || decode(next)));
        (batch, outcomes) = (next, edited?);
    }
    let editor = job.finish()?;
    model.ifc.check().map(|()| Edited { editor, notes })
}

/// All that editing needs to read about one element.
struct Decoded<'a> {
    statements: Statements<'a>,
    overlap: Overlap,
    body: OldBody,
}

impl<'a> Decoded<'a> {
    /// `None` for a new element. The error is the element's obstacle.
    fn new(model: &'a Model, fitting: &Fitting<'_>) -> Result<Option<Self>, String> {
        let Some(entity) = writable(model, fitting.element)? else { return Ok(None) };
        let statements = Statements::new(model, entity);
        let (overlap, body) =
            (Overlap::new(model, &statements, fitting.variant), OldBody::new(model, &statements.entity));
        Ok(Some(Self { statements, overlap, body }))
    }
}

struct Job<'a> {
    draft: Draft<'a>,
    upkeep: Upkeep,
    catalogue: Catalogue,
    copies: Copies,
    records: Records,
    fitted: FxHashSet<Id>,
    /// By GlobalId.
    inserted: FxHashSet<String>,
    replaced_parts: Vec<Id>,
}

impl<'a> Job<'a> {
    /// Adds the records of an earlier batch, and fits this one.
    fn edit<'e>(
        &mut self,
        batch: &[Fitting<'e>],
        decoded: Vec<Result<Option<Decoded<'a>>, String>>,
        records: &[NewRecord<'_>],
        notes: &mut Vec<Vec<String>>,
    ) -> Result<Vec<Outcome<'a, 'e>>, Diagnostic> {
        records.iter().for_each(|record| self.records.record_requirements(&mut self.draft, record));
        let mut outcomes = Vec::with_capacity(batch.len());
        for (fitting, decoded) in batch.iter().zip(decoded) {
            let (own_notes, outcome) = self.fit(*fitting, decoded)?;
            notes.push(own_notes);
            outcomes.extend(outcome);
        }
        Ok(outcomes)
    }

    /// Returns the element's notes, and what its record must keep unless it is new.
    fn fit<'e>(
        &mut self,
        Fitting { element, variant }: Fitting<'e>,
        decoded: Result<Option<Decoded<'a>>, String>,
    ) -> Result<(Vec<String>, Option<Outcome<'a, 'e>>), Diagnostic> {
        let draft = &mut self.draft;
        let is_first = if element.is_new() {
            self.inserted.insert(element.global_id.clone())
        } else {
            self.fitted.insert(element.id)
        };
        let decoded = if is_first { decoded } else { Err("it has two products".into()) };
        let decoded = decoded.map_err(|cause| {
            let message = format!("{} {} cannot be configured: {cause}", element.class, element.global_id);
            Diagnostic::new(message).in_file(draft.model.ifc.file.name())
        })?;
        let product = self.catalogue.product(draft, element, variant)?;
        let mut notes = product.notes.clone();
        let position = Position::new(draft.model, element, variant);
        notes.extend(position.as_ref().and_then(|position| position.note.clone()));
        let Some(Decoded { statements, overlap, body }) = decoded else {
            position.iter().for_each(|position| insert_element(draft, element, position, product));
            return Ok((notes, None));
        };
        if let Some(position) = &position {
            notes.extend(move_element(draft, &statements, position)?);
        }
        let is_new = assign_type::assign_type(draft, &statements, product, &self.upkeep)?;
        if is_new {
            keep_from_type::keep_classifications(draft, &statements);
        }
        let given_up = self.copies.uncover_properties(draft, &statements, &overlap, product);
        let stated = assign_body::assign_size(draft, &statements.entity, element, product)?;
        if product.map.is_some() && (is_new || !element.seat.body_is_ours) {
            self.replaced_parts.extend(&body.parts);
            notes.extend(assign_body::assign_body(draft, &statements.entity, element, &body, product)?);
        }
        let (product, has_new_body) = (product.id, product.map.is_some());
        Ok((notes, Some(Outcome { statements, element, product, has_new_body, given_up, stated })))
    }

    fn finish(mut self) -> Result<Editor<'a>, Diagnostic> {
        self.replaced_parts.retain(|part| !self.fitted.contains(part));
        remove_parts::remove_parts(&mut self.draft, &self.replaced_parts);
        self.draft.add_relations();
        remove_orphans::remove_orphans(&mut self.draft);
        self.draft.finish()
    }
}
