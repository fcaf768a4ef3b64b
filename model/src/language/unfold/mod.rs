//! Structured parts and activities, unfolded into a flat tree of statements.
//!
//! Every piece that can exist becomes a module, and every run of an activity an activity of its own. A rule is copied
//! for each choice of pieces that its paths match. The engine then needs to know nothing of structure.

mod expressions;
mod instances;
mod paths;
mod recursion;
mod statements;

use std::collections::BTreeMap;

use step_express::{Diagnostic, Diagnostics};

use super::ast::{Span, Tree};
use super::{MOST_FAULTS, SPARE_TERMS};
use instances::Instances;

struct Unfolder<'a> {
    source: &'a str,
    tree: Instances<'a>,
    faults: Vec<Diagnostic>,
    /// By where it is written, each path that leads to pieces, and whether it has ever found what it names.
    paths: BTreeMap<(usize, usize), bool>,
    /// How many more copies of expressions may be made.
    room: usize,
    /// How many more terms those may have.
    terms_left: usize,
}

const MOST_COPIES: usize = 200_000;

/// Adds its faults to `faults`, and returns them all if nothing more can be learnt from the tree.
pub(super) fn unfold(tree: &mut Tree, source: &str, faults: &mut Vec<Diagnostic>) -> Result<(), Diagnostics> {
    let written = std::mem::take(&mut tree.items);
    let instances = match Instances::of(&tree.name, &written) {
        Ok(instances) => instances,
        Err((span, fault)) => {
            faults.push(fault.at(source.as_bytes(), span));
            return Diagnostics::check(std::mem::take(faults));
        }
    };
    let mut unfolder = Unfolder {
        source,
        tree: instances,
        faults: Vec::new(),
        paths: BTreeMap::new(),
        room: MOST_COPIES,
        terms_left: source.len() + SPARE_TERMS,
    };
    let mut hoisted = Vec::new();
    tree.items = unfolder.statements(&written, 0, &mut hoisted);
    tree.items.extend(hoisted);
    if unfolder.terms_left == 0 {
        faults.extend(unfolder.faults.pop());
        return Diagnostics::check(std::mem::take(faults));
    }
    let is_sound = unfolder.faults.is_empty() && faults.is_empty();
    for ((start, end), _) in std::mem::take(&mut unfolder.paths).into_iter().filter(|(_, found)| is_sound && !found) {
        let hint = "check its names, and that one choice of pieces fits all paths of the statement";
        unfolder.reject(&(start..end), format!("`{}` leads to nothing in any product", &source[start..end]), hint);
    }
    faults.extend(unfolder.faults);
    Ok(())
}

impl Unfolder<'_> {
    fn reject(&mut self, span: &Span, message: impl Into<String>, hint: &str) {
        if self.faults.len() < MOST_FAULTS && self.terms_left > 0 {
            self.faults.push(Diagnostic::new(message).with_hint(hint).at(self.source.as_bytes(), span.clone()));
        }
    }
}
