//! Rows and cells of which it is in doubt whether their author means them.

use step_express::Diagnostic;

use super::Grid;
use super::grid::address;

const MOST_NAMED: usize = 12;

/// What is odd about a row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Oddity {
    Hidden,
    /// Every filled cell is struck through.
    Struck,
    /// The cell at this position is, but not the whole row.
    StruckCell(usize),
    /// A quoted cell holds lines that look like rows.
    Swallows,
}

impl Grid {
    /// Removes the rows that are struck through, and tells of them and of all else that is odd.
    #[doc(hidden)]
    pub fn settle_oddities(&mut self) -> Vec<String> {
        let struck = self.oddities.iter().filter(|(_, oddity)| *oddity == Oddity::Struck);
        let struck: std::collections::BTreeSet<_> = struck.map(|(line, _)| *line).collect();
        self.rows.retain(|row| !struck.contains(&row.line));
        self.describe_oddities()
    }

    /// A family is used by others than its author, who could not act on a note.
    pub(super) fn refuse_oddities(&self) -> Result<(), Diagnostic> {
        let Some(&(line, oddity)) = self.oddities.first() else { return Ok(()) };
        let (cause, hint) = match oddity {
            Oddity::Hidden => ("is hidden", "show the row if it holds, or else delete it"),
            Oddity::Struck => ("is struck through", "delete the row, or remove the line if it holds"),
            Oddity::StruckCell(_) => ("has a cell that is struck through", "write the value that holds"),
            Oddity::Swallows => ("has a quotation mark that joins lines into one cell", "keep each row on one line"),
        };
        let sheet = self.tab.as_ref().map(|tab| format!(" on sheet \"{tab}\"")).unwrap_or_default();
        Err(Diagnostic::new(format!("row {line}{sheet} {cause}")).in_file(&self.file).on_line(line).with_hint(hint))
    }

    /// A sentence for each kind.
    fn describe_oddities(&self) -> Vec<String> {
        let mut kinds = [
            ("hidden rows are read like the others", Vec::new()),
            ("rows that are struck through are left out", Vec::new()),
            ("cells that are struck through are read like the others", Vec::new()),
            ("a quotation mark joins lines that look like rows into one cell", Vec::new()),
        ];
        for &(line, oddity) in &self.oddities {
            let (kind, place) = match oddity {
                Oddity::Hidden => (0, format!("row {line}")),
                Oddity::Struck => (1, format!("row {line}")),
                Oddity::StruckCell(position) => (2, address(None, line, position)),
                Oddity::Swallows => (3, format!("from line {line}")),
            };
            kinds[kind].1.push(place);
        }
        let sheet = self.tab.as_ref().map(|tab| format!("on sheet \"{tab}\", ")).unwrap_or_default();
        let sentences = kinds.into_iter().filter(|(_, places)| !places.is_empty()).map(|(what, mut places)| {
            if places.len() > MOST_NAMED {
                let others = places.split_off(MOST_NAMED).len();
                places.push(format!("and {others} more"));
            }
            format!("{sheet}{what}: {}", places.join(", "))
        });
        sentences.collect()
    }
}
