//! Rows and cells of which it is in doubt whether their author means them.

use super::Grid;
use super::grid::{Oddity, address};

const MOST_NAMED: usize = 12;

impl Grid {
    /// Removes the rows that are struck through, and tells of them and of all else that is odd.
    #[doc(hidden)]
    pub fn settle_oddities(&mut self) -> Vec<String> {
        let struck = self.oddities.iter().filter(|(_, oddity)| *oddity == Oddity::Struck);
        let struck: std::collections::BTreeSet<_> = struck.map(|(line, _)| *line).collect();
        self.rows.retain(|row| !struck.contains(&row.line));
        self.describe_oddities()
    }

    /// The first doubt about the table of a family, which is read whole all the same, as it was in every release.
    #[doc(hidden)]
    pub fn doubt(&self) -> Option<String> {
        let &(line, oddity) = self.oddities.first().filter(|_| !self.hidden)?;
        let cause = match oddity {
            Oddity::Hidden => "is hidden, and is read like the others",
            Oddity::HiddenColumn(_) => "has a cell in a hidden column, which is read like the others",
            Oddity::Struck => "is struck through, and is read like the others; delete it if it does not hold",
            Oddity::StruckCell(_) => "has a cell that is struck through, and is read like the others",
            Oddity::Swallows => "has a quotation mark that joins lines into one cell",
        };
        let sheet = self.tab.as_ref().map(|tab| format!(" on sheet \"{tab}\"")).unwrap_or_default();
        let others = self.oddities.len() - 1;
        let more = if others > 0 { format!(" ({others} more rows or cells are in doubt)") } else { String::new() };
        Some(format!("{}: row {line}{sheet} {cause}{more}", self.file))
    }

    /// A sentence for each kind.
    fn describe_oddities(&self) -> Vec<String> {
        let mut kinds = [
            ("hidden rows are read like the others", Vec::new()),
            ("rows that are struck through are left out", Vec::new()),
            ("cells that are struck through are read like the others", Vec::new()),
            ("a quotation mark joins lines that look like rows into one cell", Vec::new()),
            ("hidden columns are read like the others", Vec::new()),
        ];
        for &(line, oddity) in &self.oddities {
            let (kind, place) = match oddity {
                Oddity::Hidden => (0, format!("row {line}")),
                Oddity::Struck => (1, format!("row {line}")),
                Oddity::StruckCell(position) => (2, address(None, line, position)),
                Oddity::Swallows => (3, format!("from line {line}")),
                Oddity::HiddenColumn(position) => (4, format!("from {}", address(None, line, position))),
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
