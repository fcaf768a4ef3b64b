//! Keeps text in a CSV cell from being taken for a formula.

/// `text` for a CSV cell, with an apostrophe before whatever a spreadsheet would take for a formula. The table reader
/// takes it away again.
pub fn guard_text(text: &str) -> String {
    pieces(text).flat_map(|piece| [if is_formula(piece) { "'" } else { "" }, piece]).collect()
}

pub(super) fn unguarded(text: &str) -> String {
    pieces(text).map(|piece| piece.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(piece)).collect()
}

/// A spreadsheet that expects another delimiter starts a cell after each of these.
fn pieces(text: &str) -> impl Iterator<Item = &str> {
    text.split_inclusive([';', '\t', '\n', '\r'])
}

fn is_formula(piece: &str) -> bool {
    piece.trim_start_matches([' ', '\'', '"']).starts_with(['=', '+', '-', '@'])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn guarded_text_is_no_formula_and_reads_back() {
        assert_eq!(guard_text("=1+1;@a"), "'=1+1;'@a");
        for text in ["=1", "'=1", "''-1", "'t Hoekje", " +1", "a;\"=1", "a\n-b", "a-b"] {
            assert_eq!(unguarded(&guard_text(text)), text);
        }
    }
}
