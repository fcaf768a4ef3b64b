//! A schedule as requirements.

use std::collections::BTreeMap;
use std::path::Path;

use mortise_host::{Issue, OwnCell, Scene, Stated};
use mortise_ifc_bridge::{Problem, Reading};
use mortise_model::sheet::{self, Column, Grid, Sheet, SheetRow};
use mortise_model::{Datum, Diagnostic, Diagnostics, Origin, Translation, VarId, is_placeholder};
use rustc_hash::FxHashSet;

use super::beyond_variables::Statement;
use super::cell::{Asked, Question, Refusal, is_dash};
use super::choices::CHOICES;
use super::columns;
use super::headings::{Key, Meaning, Vocabulary};
use super::issued;
use super::rows::{Directory, Match};
use super::stray_performance;
use super::write::shown;

const MOST_FAULTS: usize = 20;

/// What one cell says of one variable.
struct Entry {
    /// Whether its row means several elements.
    is_shared: bool,
    /// Whether it only says what the model does.
    repeats: bool,
    /// The requirement and its notes, or why there is none.
    answer: Result<(Asked, Vec<String>), String>,
}

impl Entry {
    /// Less counts for more: a row for one element goes before a row for several, and no unknown value is hidden.
    fn rank(&self) -> (bool, bool, bool) {
        (self.is_shared, self.repeats, self.answer.is_ok())
    }
}

struct Reader<'a> {
    scene: Scene<'a>,
    file: String,
    vocabulary: Vocabulary<'a>,
    directory: Directory<'a>,
    /// By element, family and variable.
    entries: BTreeMap<(usize, usize, VarId), Entry>,
    /// By element, family and subject, each with whether its row means several elements.
    translated: BTreeMap<(usize, usize, String), Vec<(bool, Translation)>>,
    /// The performances of rows for several elements that gave way to a row for one. They show as clashes.
    overruled: Vec<(usize, usize, Reading)>,
    notes: Vec<String>,
    issues: Vec<Issue>,
    /// The text and the place of each cell that mentions a rating in vain.
    unread: Vec<String>,
    own_cells: Vec<OwnCell>,
    faults: Vec<Diagnostic>,
    has_match: bool,
    /// The label and the address of the first row that matches no element.
    first_unmatched: Option<String>,
}

pub(super) fn read(path: &Path, bytes: &[u8], scene: Scene<'_>) -> Result<Stated, Diagnostics> {
    let mut vocabulary = Vocabulary::new(scene.families);
    vocabulary.translator = Some(scene.translator());
    let mut reader = Reader {
        scene,
        // Without its folder, since origins go into files that are sent on.
        file: path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
        vocabulary,
        directory: Directory::new(scene),
        entries: BTreeMap::new(),
        translated: BTreeMap::new(),
        overruled: Vec::new(),
        notes: Vec::new(),
        issues: Vec::new(),
        unread: Vec::new(),
        own_cells: Vec::new(),
        faults: Vec::new(),
        has_match: false,
        first_unmatched: None,
    };
    let mut grids = Grid::read(bytes, &path.to_string_lossy(), &|text| reader.knows(text))?;
    if let Some(issued) = issued::read(&grids, &reader.file, scene) {
        return issued;
    }
    for grid in grids.iter_mut().filter(|grid| !grid.hidden) {
        grid.settle_oddities().iter().for_each(|note| reader.note(note));
    }
    let beside = sheet::texts_beside_cells(bytes).into_iter();
    let ratings = beside.filter(|(_, text)| !stray_performance::mentioned(text).is_empty());
    reader.unread.extend(ratings.map(|(place, text)| format!("\"{text}\" ({place})")));
    if grids.iter().filter(|grid| reader.read_grid(grid)).count() == 0 {
        let names = scene.families.iter().flat_map(|family| &family.variables).map(|variable| variable.name.as_str());
        let hint = format!(
            "head one column GlobalId, Tag or Name, and others {}",
            names.take(8).collect::<Vec<_>>().join(", ")
        );
        return Err(Diagnostic::new("no row of headings names a requirement of these families").with_hint(hint).into());
    }
    if let Some(row) = reader.first_unmatched.as_ref().filter(|_| !reader.has_match) {
        let fault = Diagnostic::new(format!("no row matches an element that the families fit; the first is {row}"));
        reader.faults.push(fault.with_hint(reader.directory.examples()));
    }
    reader.finish()
}

impl Reader<'_> {
    /// Whether this could be a cell, which tells the code page.
    fn knows(&self, text: &str) -> bool {
        let mut variables = self.scene.families.iter().flat_map(|family| &family.variables);
        [Key::Tag, Key::Name, Key::Storey].into_iter().any(|key| !self.directory.find(key, text).is_empty())
            || matches!(self.vocabulary.meaning(Column::split_heading(text).0).0, Meaning::Values(_))
            || variables.any(|variable| variable.read(&Datum::text(text)).is_ok())
    }

    fn note(&mut self, note: &str) {
        self.notes.push(format!("{}: {note}", self.file));
    }

    /// Whether it has a table.
    fn read_grid(&mut self, grid: &Grid) -> bool {
        let tables = if grid.hidden { Vec::new() } else { self.vocabulary.tables(grid) };
        if let Some(tab) = grid.tab.as_ref().filter(|tab| tables.is_empty() && *tab != CHOICES) {
            let cause = if grid.hidden { "it is hidden" } else { "no heading names a requirement" };
            self.note(&format!("sheet \"{tab}\" is not used: {cause}"));
        }
        if grid.tab.as_deref() != Some(CHOICES) {
            self.check_outside(grid, tables.first());
        }
        tables.into_iter().map(|sheet| self.read_table(sheet)).count() > 0
    }

    /// A title, or a sheet without a table, may be all that says that its doors are fire doors.
    fn check_outside(&mut self, grid: &Grid, first: Option<&Sheet>) {
        let is_title = |row: &&SheetRow| first.is_none_or(|table| row.line < table.line && row.filled().count() == 1);
        let texts = grid.rows.iter().filter(is_title).flat_map(|row| row.filled().map(|text| (row.line, text)));
        let sheet = grid.tab.as_ref().map(|tab| format!(" on sheet \"{tab}\"")).unwrap_or_default();
        let ratings = texts.filter(|(_, text)| !stray_performance::mentioned(text).is_empty());
        self.unread.extend(ratings.map(|(line, text)| format!("\"{text}\" (row {line}{sheet})")));
    }

    fn read_table(&mut self, mut sheet: Sheet) {
        let (meanings, faults) = columns::prepare(&mut sheet, &self.vocabulary);
        faults.into_iter().for_each(|fault| self.fail(fault));
        let keys = self.directory.keys(&sheet, &meanings);
        self.check_columns(&sheet, &meanings, &keys);
        let is_own = |at: &usize| {
            matches!(meanings[*at], Meaning::Unknown | Meaning::Notes) && keys.iter().all(|(_, key)| key != at)
        };
        let own: Vec<_> = (0..meanings.len()).filter(is_own).collect();
        let (mut unmatched, mut seen) = (Vec::new(), FxHashSet::default());
        for row in &sheet.rows {
            // Many rows under one shared name would each be read for each of its elements.
            if self.faults.len() > MOST_FAULTS {
                return;
            }
            match self.directory.of_row(row, &keys) {
                Some(Match { elements, column, is_listed }) if !elements.is_empty() => {
                    self.has_match = true;
                    let unread = stray_performance::unread_cells(&sheet, row, &meanings, &self.vocabulary).into_iter();
                    let unread = unread.filter(|at| keys.iter().all(|(_, key)| key != at));
                    self.unread
                        .extend(unread.map(|at| format!("\"{}\" ({})", row.cells[at], sheet.address(row.line, at))));
                    self.keep_own_cells(&sheet, row, &own, &elements);
                    let values = row.cells.iter().zip(&meanings).filter(|(_, it)| matches!(it, Meaning::Values(_)));
                    if !seen.insert((elements.clone(), values.map(|(cell, _)| cell).collect::<Vec<_>>())) {
                        continue;
                    }
                    let (count, is_shared) = (elements.len(), elements.len() > 1 && !is_listed);
                    if is_shared {
                        let (cell, label) = (sheet.address(row.line, column), &row.cells[column]);
                        self.note(&format!(
                            "\"{label}\" ({cell}) is shared by {count} elements; the row holds for each"
                        ));
                    }
                    elements.iter().for_each(|element| self.read_row(&sheet, row, &meanings, *element, is_shared));
                }
                _ if row.is_total() => {}
                found => {
                    let first = || row.cells.iter().position(|cell| !cell.is_empty()).unwrap_or(0);
                    let column = found.map_or_else(first, |found| found.column);
                    unmatched.push(format!("\"{}\" ({})", row.cells[column], sheet.address(row.line, column)));
                }
            }
        }
        if let Some(first) = unmatched.first() {
            self.first_unmatched.get_or_insert_with(|| first.clone());
            self.issues.push(Issue::UnmatchedRows { file: self.file.clone(), rows: unmatched });
        }
    }

    /// The columns that ask for nothing come along into the issued schedule.
    fn keep_own_cells(&mut self, sheet: &Sheet, row: &SheetRow, columns: &[usize], elements: &[usize]) {
        for &at in columns.iter().filter(|at| !row.cells[**at].is_empty() && !sheet.columns[**at].name.is_empty()) {
            let unit = sheet.columns[at].unit.as_ref().map(|unit| format!(" [{unit}]")).unwrap_or_default();
            let heading = format!("{}{unit}", sheet.columns[at].name);
            self.own_cells.extend(elements.iter().map(|element| OwnCell {
                element: *element,
                heading: heading.clone(),
                text: row.cells[at].clone(),
                edited_at: None,
            }));
        }
    }

    fn check_columns(&mut self, sheet: &Sheet, meanings: &[Meaning], keys: &[(Key, usize)]) {
        let mut unused = Vec::new();
        for (column, meaning) in meanings.iter().enumerate() {
            let (heading, cell) = (&sheet.columns[column].name, sheet.address(sheet.line, column));
            let is_filled = sheet.rows.iter().any(|row| !row.cells[column].is_empty());
            match meaning {
                Meaning::Values(each) => {
                    for (family, ids) in self.scene.families.iter().zip(each).filter(|(_, ids)| ids.len() > 1) {
                        let [a, b] = [0, 1].map(|at| &family.variable(ids[at]).name);
                        let fault = Diagnostic::new(format!(
                            "cell {cell}: the heading \"{heading}\" could mean `{a}` or `{b}`"
                        ));
                        self.faults.push(fault.on_line(sheet.line).with_hint("write one of these names"));
                    }
                }
                Meaning::Notes => {}
                _ if !is_filled || keys.iter().any(|(_, used)| *used == column) => {}
                _ => unused.push(format!("\"{heading}\" ({cell})")),
            }
        }
        if !unused.is_empty() {
            self.note(&format!("columns that are not used: {}", unused.join(", ")));
        }
    }

    fn read_row(&mut self, sheet: &Sheet, row: &SheetRow, meanings: &[Meaning], element: usize, is_shared: bool) {
        let Scene { building, elements, families, fitting, .. } = self.scene;
        let fitting = &fitting[element];
        let in_model: Vec<_> =
            fitting.iter().map(|family| building.requirements(&elements[element], &families[*family])).collect();
        for (column, meaning) in meanings.iter().enumerate().filter(|(column, _)| !row.cells[*column].is_empty()) {
            let Meaning::Values(each) = meaning else { continue };
            let origin = Origin::Schedule { file: self.file.clone(), cell: sheet.address(row.line, column) };
            let questions = fitting.iter().zip(&in_model).filter_map(|(&family, in_model)| {
                let question = Question {
                    sheet,
                    row,
                    column,
                    family: &families[family],
                    id: *each[family].first()?,
                    origin: &origin,
                };
                Some((family, in_model, question))
            });
            let questions: Vec<_> = questions.collect();
            // The cell was written for one family. Another may have read the same words of the model differently.
            let repeats = questions.iter().any(|(_, in_model, question)| repeats(question, in_model));
            let (text, name) = (&row.cells[column], &self.subject(&sheet.columns[column].name, each, fitting));
            let statement = Statement { translator: self.scene.translator(), name, text, origin: &origin };
            let known = questions.first().map(|(.., question)| question);
            let direct = Vec::from_iter(questions.iter().filter(|(.., it)| repeats || !statement.is_compound(it)));
            let is_idle = repeats || is_dash(text) || is_placeholder(text);
            // `Door.finish` is for that family alone, but a performance binds its rivals too.
            let owner = sheet.columns[column].name.split_once('.').map(|(owner, _)| owner);
            let owner = families.iter().position(|family| Some(&*family.name) == owner);
            let binds_rivals = owner.is_none() || known.is_some() && statement.translator.is_performance(name);
            let others = fitting.iter().filter(|at| !is_idle && direct.iter().all(|(own, ..)| own != *at));
            for &family in others.filter(|at| binds_rivals || owner == Some(**at)) {
                let translation = statement.translate(&families[family], known);
                self.translated.entry((element, family, name.clone())).or_default().push((is_shared, translation));
            }
            for (family, _, question) in direct.into_iter().filter(|(.., question)| repeats || !question.is_blank()) {
                let answer = match question.answer() {
                    Ok(answer) => Ok(answer),
                    Err(Refusal::Unknown(problem)) => Err(problem),
                    Err(Refusal::Ambiguous(fault)) => {
                        self.fail(fault);
                        continue;
                    }
                };
                let entry = Entry { is_shared, repeats, answer };
                self.add((element, *family, question.id), entry);
            }
        }
    }

    /// What a column is about: a vocabulary, else a variable, preferably of a family that fits, else a property.
    fn subject(&self, heading: &str, each: &[Vec<VarId>], fitting: &[usize]) -> String {
        let variable = |at: usize| Some(self.scene.families[at].variable(*each[at].first()?).name.clone());
        let is_vocabulary = self.scene.vocabularies.iter().any(|vocabulary| vocabulary.name == heading);
        let own = fitting.iter().copied().chain(0..each.len()).find_map(variable).filter(|_| !is_vocabulary);
        own.or_else(|| self.vocabulary.subject(heading)).unwrap_or_else(|| heading.to_owned())
    }

    fn add(&mut self, key: (usize, usize, VarId), entry: Entry) {
        let Some(old) = self.entries.get(&key) else { return self.entries.extend([(key, entry)]) };
        if let (Ok((first, _)), Ok((second, _))) = (&old.answer, &entry.answer)
            && old.is_shared == entry.is_shared
            && first.accepts() != second.accepts()
        {
            let [first, second] = [first, second].map(|asked| asked.cite(&self.scene.families[key.1]));
            let fault = Diagnostic::new(format!("{first} contradicts {second} for the same element"));
            self.fail(fault.with_hint("remove one, or tell the elements apart by a GlobalId, tag or storey"));
            return;
        }
        let is_contest = old.is_shared != entry.is_shared;
        let loser = if entry.rank() < old.rank() { self.entries.insert(key, entry) } else { Some(entry) };
        if let Some(Entry { answer: Ok((Asked::Values(asked), _)), repeats: false, .. }) = loser
            && is_contest
            && self.scene.families[key.1].variable(key.2).performance().is_some()
        {
            let mut reading = Reading::default();
            reading.list.requirements.push(asked);
            self.overruled.push((key.0, key.1, reading));
        }
    }

    /// A row for several elements meets each of its faults once for each.
    fn fail(&mut self, fault: Diagnostic) {
        if self.faults.len() <= MOST_FAULTS && !self.faults.contains(&fault) {
            self.faults.push(fault);
        }
    }

    fn finish(mut self) -> Result<Stated, Diagnostics> {
        Diagnostics::check(self.faults)?;
        let mut readings = BTreeMap::<_, Reading>::new();
        for ((element, family, id), entry) in self.entries.into_iter().filter(|(_, entry)| !entry.repeats) {
            let reading = readings.entry((element, family)).or_default();
            match entry.answer {
                Ok((asked, notes)) => {
                    match asked {
                        Asked::Values(requirement) => reading.list.requirements.push(requirement),
                        Asked::Absence(condition) => reading.list.conditions.push(condition),
                    }
                    reading.notes.extend(notes);
                }
                Err(problem) => reading.problems.push(Problem::new(id, problem)),
            }
        }
        for ((element, family, name), translations) in self.translated {
            let are_all_shared = translations.iter().all(|(is_shared, _)| *is_shared);
            for (is_shared, translation) in translations {
                if is_shared == are_all_shared {
                    readings.entry((element, family)).or_default().add(translation);
                } else if self.scene.translator().is_performance(&name) {
                    let mut reading = Reading::default();
                    reading.list = translation.list;
                    self.overruled.push((element, family, reading));
                }
            }
        }
        self.notes.dedup();
        let readings = readings.into_iter().map(|((element, family), reading)| (element, family, reading));
        let mut stated = Stated::default();
        (stated.readings, stated.notes) = (self.overruled.into_iter().chain(readings).collect(), self.notes);
        (stated.issues, stated.own_cells) = (self.issues, self.own_cells);
        if !self.unread.is_empty() {
            stated.issues.push(Issue::UnreadRatings { file: self.file, cells: self.unread });
        }
        Ok(stated)
    }
}

fn repeats(question: &Question<'_>, in_model: &Reading) -> bool {
    let stated = in_model.list.requirements.iter().find(|asked| asked.variable == question.id);
    stated.is_some_and(|stated| question.literally().is_ok_and(|read| shown(&read.requirement) == shown(stated)))
}
