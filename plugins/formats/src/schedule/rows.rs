//! Which elements a row of a schedule means.

use std::cell::OnceCell;

use mortise_host::Scene;
use mortise_ifc_bridge::Element;
use mortise_model::normalise_text;
use mortise_model::sheet::{Sheet, SheetRow};
use rustc_hash::FxHashMap;

use super::headings::{Key, Meaning};

/// The positions of the elements by one of their labels.
#[derive(Default)]
struct Index {
    exact: FxHashMap<String, Vec<usize>>,
    loose: FxHashMap<String, Vec<usize>>,
}

/// Spreadsheets and people drop the zeros before a number.
fn relaxed(text: &str) -> String {
    let text: String = text.split_whitespace().flat_map(str::chars).flat_map(char::to_lowercase).collect();
    let (prefix, number) = text.split_at(text.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    // `1.05` and `1.5` are different rooms.
    if prefix.contains(|c: char| c.is_ascii_digit()) {
        text
    } else {
        format!("{prefix}{}", number.trim_start_matches('0'))
    }
}

pub(super) struct Directory<'a> {
    scene: Scene<'a>,
    /// By key, each made when first needed.
    indexes: [OnceCell<Index>; Key::Class as usize + 1],
}

/// The elements that a row means.
pub(super) struct Match {
    pub(super) elements: Vec<usize>,
    /// The column that found them.
    pub(super) column: usize,
    /// Whether the cell lists them, as against one label that they share.
    pub(super) is_listed: bool,
}

impl<'a> Directory<'a> {
    pub(super) fn new(scene: Scene<'a>) -> Self {
        Self { scene, indexes: Default::default() }
    }

    fn label(&self, element: &Element, key: Key) -> Option<String> {
        match key {
            Key::GlobalId => Some(element.global_id.clone()),
            Key::Tag => element.tag.clone(),
            Key::Mark => element.mark.clone(),
            Key::Name => element.name.clone(),
            Key::Instance => element.instance().map(|number| format!("#{number}")),
            Key::Storey => element.storey.clone(),
            Key::Class => Some(element.class.to_owned()),
        }
    }

    /// Advice for a schedule of which no row matches, with what some elements are called.
    pub(super) fn examples(&self) -> String {
        let elements = self.scene.elements;
        let kinds =
            [(Key::Mark, "marks"), (Key::Tag, "tags"), (Key::Name, "names")].into_iter().filter_map(|(key, kind)| {
                let labels = elements.iter().take(50).filter_map(|element| self.label(element, key));
                let labels: Vec<_> =
                    labels.filter(|it| !it.trim().is_empty()).take(3).map(|it| format!("\"{it}\"")).collect();
                (!labels.is_empty()).then(|| format!("{kind} such as {}", labels.join(", ")))
            });
        let kinds: Vec<_> = kinds.collect();
        let advice = "head a column Mark, Tag, Name or GlobalId, and fill it as in the model";
        if kinds.is_empty() { advice.to_owned() } else { format!("{advice}, which has {}", kinds.join(", and ")) }
    }

    /// In ascending order. Letter case and spaces count only where some element has exactly this label.
    pub(super) fn find(&self, key: Key, text: &str) -> &[usize] {
        let index = self.indexes[key as usize].get_or_init(|| {
            let mut index = Index::default();
            for (position, element) in self.scene.elements.iter().enumerate() {
                let Some(label) = self.label(element, key).filter(|label| !label.trim().is_empty()) else { continue };
                let label = normalise_text(&label);
                index.loose.entry(relaxed(&label)).or_default().push(position);
                index.exact.entry(label.trim().to_owned()).or_default().push(position);
            }
            index
        });
        // Neighbouring GlobalIds often differ only in the case of a letter.
        let is_loose = key != Key::GlobalId && !text.is_empty();
        let found = index.exact.get(text).or_else(|| index.loose.get(&relaxed(text)).filter(|_| is_loose));
        found.map_or(&[], Vec::as_slice)
    }

    /// Those of one label, or else of a list such as `D1, D2 & D5`, if each of its labels is found.
    fn find_each(&self, key: Key, text: &str) -> Vec<usize> {
        if let whole @ [_, ..] = self.find(key, text) {
            return whole.to_vec();
        }
        let labels = text.split([',', ';', '&', '+', '/', '\n']).flat_map(|part| part.split(" and "));
        let each: Vec<_> = labels.map(|label| self.find(key, label.trim())).collect();
        let mut elements = if each.iter().any(|found| found.is_empty()) { Vec::new() } else { each.concat() };
        elements.sort_unstable();
        elements.dedup();
        elements
    }

    /// The identifying columns, the most telling first.
    ///
    /// Authoring tools put a door's number in its tag, its name or a property, so a column is taken for whichever of
    /// these it matches most often. If no heading is known as a label, any unknown column can be one.
    pub(super) fn keys(&self, sheet: &Sheet, meanings: &[Meaning]) -> Vec<(Key, usize)> {
        let best = |column: usize, keys: &[Key]| {
            let hits =
                |key| sheet.rows.iter().filter(|row| !self.find_each(key, &row.cells[column]).is_empty()).count();
            let scored = keys.iter().map(|key| (hits(*key), *key, column));
            scored.filter(|(hits, ..)| *hits > 0).min_by_key(|(hits, ..)| std::cmp::Reverse(*hits))
        };
        let headed = meanings.iter().enumerate().filter_map(|(column, meaning)| match meaning {
            Meaning::Key(Key::Tag) => {
                best(column, &[Key::Tag, Key::Mark, Key::Name, Key::GlobalId]).map(|found| (found.1, column))
            }
            Meaning::Key(Key::Mark) => best(column, &[Key::Mark, Key::Tag, Key::Name]).map(|found| (found.1, column)),
            Meaning::Key(Key::Name) => best(column, &[Key::Name, Key::Tag]).map(|found| (found.1, column)),
            Meaning::Key(key) => Some((*key, column)),
            _ => None,
        });
        let mut keys: Vec<_> = headed.collect();
        if keys.iter().all(|(key, _)| *key >= Key::Storey) {
            let unknown = (0..meanings.len()).filter(|column| meanings[*column] == Meaning::Unknown);
            let found = unknown.filter_map(|column| best(column, &[Key::GlobalId, Key::Tag, Key::Mark, Key::Name]));
            keys.extend(found.min_by_key(|(hits, ..)| std::cmp::Reverse(*hits)).map(|(_, key, column)| (key, column)));
        }
        keys.sort_unstable();
        keys
    }

    /// The first identifying cell finds elements, and the others choose among them. `None` if the row has no such cell.
    pub(super) fn of_row(&self, row: &SheetRow, keys: &[(Key, usize)]) -> Option<Match> {
        let mut stated = keys.iter().filter(|(_, column)| !row.cells[*column].is_empty());
        let &(first, column) = stated.next().filter(|(key, _)| *key < Key::Storey)?;
        let mut elements = self.find_each(first, &row.cells[column]);
        for &(key, column) in stated {
            let others = self.find(key, &row.cells[column]);
            let both: Vec<_> =
                elements.iter().copied().filter(|element| others.binary_search(element).is_ok()).collect();
            // The same name on another storey is another element.
            let is_elsewhere = key == Key::Storey && first == Key::Name && !others.is_empty();
            if !both.is_empty() || is_elsewhere {
                elements = both;
            }
        }
        Some(Match { elements, column, is_listed: self.find(first, &row.cells[column]).is_empty() })
    }
}
