//! The schedule that a report issues. Its workbook keeps a hidden copy, so that a later run can tell what was edited.

mod edits;
mod field;
mod read;
mod sheets;

use rustc_hash::FxHashMap;

pub(crate) use self::field::{Field, hardware, hardware_item};
pub use self::read::IssuedSchedule;
pub(super) use self::read::read;

pub(crate) const SHEET: &str = "Schedule";
/// It has the headings, then the keys of the columns, and then the rows.
pub(crate) const COPY: &str = "Mortise as issued";
/// It has the ledger.
pub(crate) const RECORD: &str = "Mortise record";
pub(crate) const BY_OTHERS: &str = "By others";

/// The GlobalIds, with a number after each that repeats an earlier one.
pub(crate) fn row_keys<'a>(global_ids: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut seen = FxHashMap::<_, usize>::default();
    let key = |id: &'a str| match *seen.entry(id).and_modify(|count| *count += 1).or_insert(1) {
        1 => id.to_owned(),
        count => format!("{id} {count}"),
    };
    global_ids.map(key).collect()
}
