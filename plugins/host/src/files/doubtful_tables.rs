//! Rows of a family's tables that their author may not mean.

use mortise_model::Family;
use mortise_model::sheet::Grid;

use crate::{has_extension, read_file};

/// A sentence for each sheet that has hidden or struck rows, or a quotation mark that joins rows.
#[doc(hidden)]
pub fn doubtful_tables(family: &Family) -> Vec<String> {
    let tables = family.files().iter().filter(|path| has_extension(path, &["csv", "tsv", "txt", "xlsx", "xls", "ods"]));
    let grids = tables.filter_map(|path| {
        // Most tables are plain text without quotes, and need not be parsed again.
        let bytes = read_file(path).ok().filter(|bytes| Grid::is_workbook(bytes) || bytes.contains(&b'"'))?;
        Grid::read(&bytes, &path.to_string_lossy(), &|_| false).ok()
    });
    grids.flatten().filter_map(|grid| grid.doubt()).collect()
}
