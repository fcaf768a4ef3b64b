//! Runs the operations on each element in turn.

use glam::DAffine3;
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use step_express::Diagnostic;
use step_express::part21::{Editor, Id};

use super::draft::Draft;
use super::ledger::write_ledger;
use super::obstacle::writable;
use super::occurrence::assign_body::{OldShape, assign_shape, assign_size};
use super::occurrence::assign_quantities::{Follow, Growth, assign_quantities};
use super::occurrence::assign_type::assign_type;
use super::occurrence::insert_element::{Position, insert_element, move_element};
use super::occurrence::keep_from_type::keep_associations;
use super::occurrence::record_requirements::{NewRecord, Outcome, Records};
use super::occurrence::refer_to_spaces::{References, unrelated_spaces};
use super::occurrence::remove_parts::remove_parts;
use super::occurrence::uncover_properties::{Overlap, uncover_properties};
use super::opening::cut_opening::cut_opening;
use super::opening::resize_opening::{WallLosses, resize_opening};
use super::product::add_type::{Catalogue, known_type};
use super::product::heritage::Heritage;
use super::{Edited, Upkeep, remove_orphans};
use crate::fit::opening::{Resize, hindrance_to_cut, resize};
use crate::fit::size::own_size;
use crate::fit::{self, Fitting};
use crate::read::model::Model;
use crate::read::size_and_frame::our_frame;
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
        || Catalogue::new(model, upkeep.clone(), fittings),
    );
    remove_orphans::loosen_our_types(&mut draft);
    for (at, fitting) in fittings.iter().enumerate().filter(|(_, it)| it.element.cut().is_some()) {
        hindrance_to_cut(model, fitting, &fittings[..at])
            .map_or(Ok(()), |cause| Err(refusal(model, fitting, &cause)))?;
    }
    let (wall_losses, records, fitted, inserted, replaced_parts) = Default::default();
    let mut job = Job {
        draft,
        references: References::new(model),
        upkeep: upkeep.clone(),
        catalogue,
        wall_losses,
        records,
        fitted,
        inserted,
        replaced_parts,
    };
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

fn refusal(model: &Model, Fitting { element, .. }: &Fitting<'_>, cause: &str) -> Diagnostic {
    let message = format!("{} {} cannot be configured: {cause}", element.class, element.global_id);
    Diagnostic::new(message).in_file(model.ifc.file.name())
}

/// All that editing needs to read about one element.
struct Decoded<'a> {
    statements: Statements<'a>,
    overlap: Overlap,
    heritage: Heritage,
    shape: OldShape<'a>,
    resize: Option<Resize>,
    /// Where the product goes, and whether the body that we gave the element before faces that way.
    frame: DAffine3,
    faces_so: bool,
    /// Those that it adjoins, if the file does not say so.
    spaces: Vec<Id>,
}

impl<'a> Decoded<'a> {
    /// `None` for a new element. The error is the element's obstacle.
    fn new(model: &'a Model, fitting: &Fitting<'_>) -> Result<Option<Self>, String> {
        let Some(entity) = writable(model, fitting.element)? else { return Ok(None) };
        let statements = Statements::new(model, entity);
        let resize = resize(model, fitting).ok().flatten();
        let frame = fit::frame::frame(model, fitting, resize.as_ref());
        Ok(Some(Self {
            overlap: Overlap::new(&statements, fitting.variant),
            heritage: Heritage::new(&statements, fitting.element, fitting.variant),
            shape: OldShape::new(model, &statements.entity),
            faces_so: our_frame(model, &statements)
                .is_some_and(|ours| ours.matrix3.y_axis.dot(frame.matrix3.y_axis) > 0.0),
            spaces: unrelated_spaces(model, fitting.element),
            statements,
            resize,
            frame,
        }))
    }
}

struct Job<'a> {
    draft: Draft<'a>,
    upkeep: Upkeep,
    catalogue: Catalogue,
    wall_losses: WallLosses,
    records: Records,
    references: References,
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

    /// Returns the element's notes, and what its record must keep.
    fn fit<'e>(
        &mut self,
        fitting: Fitting<'e>,
        decoded: Result<Option<Decoded<'a>>, String>,
    ) -> Result<(Vec<String>, Option<Outcome<'a, 'e>>), Diagnostic> {
        let element = fitting.element;
        let is_first = if element.is_new() {
            self.inserted.insert(element.global_id.clone())
        } else {
            self.fitted.insert(element.id)
        };
        let decoded = if is_first { decoded } else { Err("it has two products".into()) };
        match decoded.map_err(|cause| refusal(self.draft.model, &fitting, &cause))? {
            Some(decoded) => self.refit(fitting, decoded).map(|(notes, outcome)| (notes, Some(outcome))),
            None => self.insert(fitting),
        }
    }

    fn insert<'e>(&mut self, fitting: Fitting<'e>) -> Result<(Vec<String>, Option<Outcome<'a, 'e>>), Diagnostic> {
        let (Fitting { element, variant, .. }, draft) = (fitting, &mut self.draft);
        let (classes, context) = ((element.class, known_type(draft.model, element)), self.catalogue.body_context());
        let product = self.catalogue.product(draft, classes, (variant, fitting.type_mark), &Heritage::default())?;
        let mut notes = product.notes.clone();
        if let Some(position) = Position::new(draft.model, element, variant) {
            let id = insert_element(draft, element, &position, product);
            self.references.add(draft, id, Vec::from_iter(element.site.as_ref().and_then(|site| site.space)));
            notes.extend(position.note);
        }
        let outcome =
            cut_opening(draft, &fitting, product, context, &mut self.wall_losses).map(|(instance, stated, opening)| {
                Outcome {
                    statements: None,
                    fitting,
                    instance,
                    product: product.id,
                    has_new_body: true,
                    given_up: Vec::new(),
                    stated,
                    opening,
                    suits: opening,
                }
            });
        outcome.iter().for_each(|it| self.references.add(draft, it.instance, unrelated_spaces(draft.model, element)));
        Ok((notes, outcome))
    }

    fn refit<'e>(
        &mut self,
        fitting: Fitting<'e>,
        decoded: Decoded<'a>,
    ) -> Result<(Vec<String>, Outcome<'a, 'e>), Diagnostic> {
        let (Fitting { element, variant, .. }, draft) = (fitting, &mut self.draft);
        let Decoded { statements, overlap, heritage, shape, resize, frame, faces_so, spaces } = decoded;
        let (entity, seat) = (&statements.entity, &element.seat);
        let product = self.catalogue.product(
            draft,
            (element.class, known_type(draft.model, element)),
            (variant, fitting.type_mark),
            &heritage,
        )?;
        let mut notes = product.notes.clone();
        if let Some(position) = Position::new(draft.model, element, variant) {
            notes.extend(position.note.clone());
            notes.extend(move_element(draft, &statements, &position)?);
        }
        let is_retyped = assign_type(draft, &statements, product, &self.upkeep)?;
        if is_retyped {
            keep_associations(draft, &statements);
            self.references.add(draft, element.id, spaces);
        }
        let given_up = uncover_properties(draft, &statements, overlap, product, is_retyped);
        let size = own_size(variant);
        let stated = assign_size(draft, entity, element, size)?;

        let old = [0, 1]
            .map(|side| if statements.is_configured() { seat.stated[side].or(size[side]) } else { seat.size[side] });
        let growth = old[0].zip(old[1]).map(|(width, height)| Growth {
            old: [width, height],
            new: [size[0].unwrap_or(width), size[1].unwrap_or(height)],
            stated: [0, 1].map(|side| seat.stated[side].filter(|_| size[side].is_some())),
        });
        let follow = growth.filter(|it| !it.is_none()).map(|it| move |name: &str, value| it.follow(name, value));
        let follow = follow.as_ref().map(|follow| follow as Follow<'_>);
        assign_quantities(draft, (element.id, &element.global_id), &statements.sets, &product.quantities, follow);

        let mut opening = seat.opening;
        if let Some(resize) = &resize {
            resize_opening(draft, element, resize, &mut self.wall_losses)?;
            opening = [resize.new.size().x, resize.new.size().z].map(Some);
            notes.push(format!(
                "its opening was resized to {:.0} x {:.0} mm",
                resize.new.size().x * 1e3,
                resize.new.size().z * 1e3
            ));
            let moved = (resize.new.centre().x - resize.old.centre().x).abs() * 1e3;
            notes.extend((moved >= 1.0).then(|| format!("its middle has moved by {moved:.0} mm along the wall")));
        }
        let has_body = product.body.is_some();
        if is_retyped || resize.is_some() || has_body && !faces_so {
            self.replaced_parts.extend(shape.parts.iter().filter(|_| has_body));
            notes.extend(assign_shape(draft, (entity, element), &shape, (product, frame), fitting.is_as_drawn())?);
        }
        let suits = resize.map_or(seat.size, |resize| resize.suits);
        let (instance, product) = (element.id, product.id);
        let statements = Some(statements);
        Ok((
            notes,
            Outcome {
                statements,
                fitting,
                instance,
                product,
                has_new_body: has_body,
                given_up,
                stated,
                opening,
                suits,
            },
        ))
    }

    fn finish(mut self) -> Result<Editor<'a>, Diagnostic> {
        self.replaced_parts.retain(|part| !self.fitted.contains(part));
        self.wall_losses.assign(&mut self.draft);
        remove_parts(&mut self.draft, &self.replaced_parts);
        self.upkeep.ledger.iter().for_each(|entries| write_ledger(&mut self.draft, entries));
        self.draft.add_relations();
        remove_orphans::remove_orphans(&mut self.draft);
        self.draft.finish()
    }
}
