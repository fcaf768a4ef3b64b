//! `solve --report`.

use std::path::Path;

use mortise_configurator::Choice;
use mortise_model::Family;
use mortise_suite::{Quote, Solved};

use crate::arguments::Solve;
use crate::print::{Failure, tell};

/// `None` if no quotation is asked for.
pub(super) fn open<'a>(arguments: &'a Solve, family: &Family) -> Result<Option<(&'a Path, Quote)>, Failure> {
    let Some(path) = arguments.report.as_deref() else { return Ok(None) };
    let quote = Quote::new(family, path, arguments.language.as_deref())?;
    quote.notes().iter().for_each(|note| tell(&format!("note: {note}")));
    Ok(Some((path, quote)))
}

/// The file for the answer to the choices on the command line.
pub(super) fn file<'a>(
    arguments: &'a Solve,
    family: &Family,
    solved: Solved<'_>,
) -> Result<Option<(&'a Path, Vec<u8>)>, Failure> {
    let Some((path, quote)) = open(arguments, family)? else { return Ok(None) };
    Ok(Some((path, quote.document(&Choice::read_all(family, &arguments.question.choices)?, solved)?)))
}
