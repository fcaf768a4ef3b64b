//! A run as a report shows it.

use std::borrow::Cow;
use std::sync::Arc;

use mortise_model::Variant;
use rustc_hash::FxHashMap;

use super::redact::public_lines;
use crate::{Reason, Run, Status};

impl Run {
    /// The run with [redacted](Variant::redacted) variants, and with reasons that quote nothing private. Unlike a
    /// published run it keeps its families whole, so it is for documents that show results alone.
    pub fn redacted(&self) -> Cow<'_, Self> {
        if self.families.iter().all(|family| family.private.is_empty()) {
            return Cow::Borrowed(self);
        }
        let (mut run, mut known) = (self.clone(), FxHashMap::default());
        let mut redact = |variant: &mut Arc<Variant>| {
            *variant = known.entry(Arc::as_ptr(variant)).or_insert_with(|| Arc::new(variant.redacted())).clone();
        };
        let is_public = |cause: &Reason| public_lines(&cause.lines(), &self.families) == cause.lines();
        for outcome in &mut run.elements {
            if let Status::Configured { variant, .. } = &mut outcome.status {
                redact(variant);
            }
            for offer in &mut outcome.offers {
                offer.variant.iter_mut().for_each(&mut redact);
                offer.causes.retain(is_public);
            }
            let earlier = outcome.change.as_mut().map(|change| &mut change.reasons);
            for lines in [&mut outcome.reasons, &mut outcome.notes, &mut outcome.clashes].into_iter().chain(earlier) {
                *lines = public_lines(lines, &self.families);
            }
        }
        Cow::Owned(run)
    }
}
