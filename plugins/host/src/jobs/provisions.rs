//! What a family provides against the standard's templates.

use mortise_ifc_bridge::Building;
use mortise_model::{Family, Place, decode_text};

use crate::read_file;

/// Each finding with the line of its `provides`, where the family was read from source.
#[doc(hidden)]
pub fn nonstandard_provisions(family: &Family) -> Vec<(Place, String)> {
    let path = family.files().first();
    let source = path.and_then(|path| decode_text(&read_file(path).ok()?).ok()).unwrap_or_default();
    let file = path.map(|path| path.to_string_lossy().into()).unwrap_or_default();
    let each = Building::nonstandard_provisions(family).into_iter().map(|(target, cause)| {
        let target = target.to_string();
        let names_it = |line: &str| line.split([' ', '=']).any(|word| word == target) && line.contains("provides");
        (Place::new(&file, source.lines().position(names_it).map_or(0, |at| at + 1)), format!("{target}: {cause}"))
    });
    each.collect()
}
