//! A family back to source.
//!
//! The resolver adds much that the source leaves unsaid: guards, presence, the causes of secondary modules. Instead of
//! a second copy of that logic, the printer writes the short forms, reads them back, and spells out what came back
//! different.

mod change;
mod expr;
mod layout;
mod names;
mod process;
mod results;
mod rules;
mod selector;
mod shape;
mod variables;
mod verify;
mod words;

use std::cell::Cell;

use rustc_hash::FxHashSet;
use step_express::Diagnostic;

use self::layout::Layout;
use self::names::Names;
use crate::{Family, VarId};

/// Where the short forms do not say the right thing.
#[derive(Clone, Default, PartialEq)]
struct Spelling {
    /// Positions among the written rules of those that need a `when`.
    guarded: FxHashSet<usize>,
    /// Secondary modules whose presence does not follow from the written inclusions.
    conditioned: FxHashSet<VarId>,
    /// Whether to avoid every form that the resolver might refuse.
    is_literal: bool,
}

pub(crate) struct Printer<'a> {
    family: &'a Family,
    spelling: Spelling,
    layout: Layout<'a>,
    names: Names,
    is_in_text: Cell<bool>,
}

impl Family {
    /// Source that reads back as a family with the same variants, with its tables inline.
    ///
    /// # Errors
    /// If the language has no form for something, which only a family that was not made from source can have.
    pub fn to_source(&self) -> Result<String, Diagnostic> {
        let (source, read) = checked_source(self)?;
        // A form that the language lacks has become another, whose own source may be shorter.
        if read == *self { Ok(source) } else { Ok(checked_source(&read)?.0) }
    }
}

fn checked_source(family: &Family) -> Result<(String, Family), Diagnostic> {
    let refusal = |cause: &str| Diagnostic::new(format!("family {} cannot be written as source: {cause}", family.name));
    let mut spelling = Spelling::default();
    loop {
        let printer = Printer::spelled(family, spelling.clone());
        let source = printer.source();
        match Family::parse(&source, "") {
            Ok(read) => {
                let other = Printer::spelled(&read, Spelling::default());
                let amended = printer.amended(&other);
                if amended == spelling {
                    printer.verify(&other).map_err(|cause| refusal(&cause))?;
                    return Ok((source, read));
                }
                spelling = amended;
            }
            Err(faults) if spelling.is_literal => return Err(refusal(faults.first().message())),
            Err(_) => spelling = Spelling { is_literal: true, ..Spelling::default() },
        }
    }
}

impl<'a> Printer<'a> {
    pub(crate) fn new(family: &'a Family) -> Self {
        Self::spelled(family, Spelling::default())
    }

    fn spelled(family: &'a Family, spelling: Spelling) -> Self {
        let layout = Layout::of(family, spelling.is_literal);
        Self { family, spelling, names: Names::of(family, &layout), layout, is_in_text: Cell::new(false) }
    }

    fn source(&self) -> String {
        let family = self.family;
        let version = family.version.as_ref().map(|version| format!(" version {}", words::quoted(version)));
        let head = words::titled(words::word(&family.name), family.title.as_ref(), &[]) + &version.unwrap_or_default();
        let (early, late) = self.lets();
        let before = [
            self.origin(),
            early,
            self.declarations(None),
            self.parameters(),
            self.components(),
            late,
            self.process(),
            self.rules(),
        ];
        let groups = before.into_iter().chain([
            self.efforts(),
            self.objectives(),
            self.statements_about_itself(),
            self.shape(),
            self.languages(),
            self.tests(),
        ]);
        format!("family {head} {}\n", words::block(&words::paragraphs(groups)))
    }
}
