//! Translations, from the source and from tables.

use super::sheets::property_name;
use super::{Resolver, Resolving, all};
use crate::input::sheet::Sheet;
use crate::language::ast::{ItemKind, TableFile, Tree};
use crate::requirement::interpret::fold;
use crate::{Diagnostic, Wording};

/// Those that a heading such as `title de` is taken for. Other pairs of letters may be something else, as `title no` is.
const LANGUAGES: &str =
    "ar bg ca cs da de el en es et fi fr he hr hu it ja ko lt lv nb nl nn pl pt ro ru sk sl sr sv tr uk zh";

impl Resolver<'_> {
    pub(super) fn add_wordings(&mut self, tree: &Tree) {
        for written in &tree.wordings {
            let added = self.add_wording(written.value.clone());
            let _recorded = self.placed(&written.span, added);
        }
        for item in &tree.items {
            if let ItemKind::Language(language, Some(file)) = &item.value {
                let _recorded = self.add_table_of_wordings(language, file);
            }
        }
    }

    fn add_wording(&mut self, wording: Wording) -> Result<(), Diagnostic> {
        let (key, next) = ((wording.original.clone(), wording.language.clone()), self.data.wordings.len());
        match self.data.wordings.get(*self.wordings.entry(key).or_insert(next)) {
            None => self.data.wordings.push(wording),
            Some(known) if *known == wording => {}
            Some(Wording { original, language, text }) => {
                let fault = Diagnostic::new(format!("\"{original}\" is already \"{text}\" in `{language}`"));
                return Err(fault.with_hint("a title has one translation, so give different things different titles"));
            }
        }
        Ok(())
    }

    /// The first column has the family's own words, and the one headed like the language their translations.
    fn add_table_of_wordings(&mut self, language: &str, file: &TableFile) -> Resolving<()> {
        let sheet = self.sheet(file, &[])?;
        let headed = sheet.columns.iter().position(|column| fold(&column.name) == language);
        let Some(column) = headed.or((sheet.columns.len() == 2).then_some(1)) else {
            let hint = "put the family's own words in the first column, and head the others with their languages";
            return Err(self.reject(&file.path.span, format!("the table has no column `{language}`"), hint));
        };
        self.translate_column(&sheet, [0, column], language)
    }

    fn translate_column(&mut self, sheet: &Sheet, [from, to]: [usize; 2], language: &str) -> Resolving<()> {
        let translated = sheet.rows.iter().filter(|row| !row.cells[from].is_empty() && !row.cells[to].is_empty());
        let each = translated.map(|row| {
            let added =
                self.add_wording(Wording::new(row.cells[from].clone(), language.to_owned(), row.cells[to].clone()));
            added.map_err(|fault| {
                self.record(fault.hint().into_iter().fold(sheet.fault(row, to, fault.message()), Diagnostic::with_hint))
            })
        });
        all(each).map(drop)
    }

    /// Takes the columns such as `title de` beside a `title`, and returns those that are nothing else. To release 0.1
    /// each was a property, which it stays if the source uses it.
    pub(super) fn translate_titles(&mut self, sheet: &Sheet) -> Resolving<Vec<usize>> {
        let is_title = |heading: &str| ["title", "description"].iter().any(|word| heading.eq_ignore_ascii_case(word));
        let Some(titles) = sheet.columns.iter().rposition(|column| is_title(&column.name)) else {
            return Ok(Vec::new());
        };
        let mut taken = Vec::new();
        for (index, column) in sheet.columns.iter().enumerate() {
            let heading = fold(&column.name).replace(['(', ')', '[', ']'], "");
            let language = heading.strip_prefix(&fold(&sheet.columns[titles].name));
            let Some(language) = language.filter(|it| LANGUAGES.split(' ').any(|known| known == *it)) else { continue };
            self.translate_column(sheet, [titles, index], language)?;
            let property = fold(&property_name(&column.name));
            taken.extend(
                self.source
                    .split(|c: char| !c.is_alphanumeric() && c != '_')
                    .all(|word| fold(word) != property)
                    .then_some(index),
            );
        }
        Ok(taken)
    }
}
