//! The instances of a module, written in the source or in a table.

use super::definitions::{PropertyValue, Recipe};
use super::{Resolver, Resolving, all};
use crate::input::sheet::Sheet;
use crate::language::ast::{self, ItemKind, Name, Record, TableFile};
use crate::language::lex::lex;
use crate::requirement::interpret::fold;
use crate::value::parse_cell;
use crate::{Datum, Diagnostic, Domain, Symbol, VarId};

pub(super) struct Instance<'a> {
    pub(super) symbol: Symbol,
    properties: Vec<(String, PropertyValue<'a>)>,
}

impl<'a> Resolver<'a> {
    /// A module that lists none is its own only instance.
    pub(super) fn instances(&mut self, module: &'a ast::Module) -> Resolving<Vec<Instance<'a>>> {
        let listed = all(module.items.iter().filter_map(|item| match &item.value {
            ItemKind::Instance(record) => Some(Ok(vec![self.written_instance(record)])),
            ItemKind::Instances(file) => Some(self.tabled_instances(file, &module.name.value)),
            _ => None,
        }))?;
        if listed.is_empty() {
            return Ok(vec![Instance { symbol: Symbol::new(&module.name.value), properties: Vec::new() }]);
        }
        Ok(listed.into_iter().flatten().collect())
    }

    fn written_instance(&mut self, record: &'a Record) -> Instance<'a> {
        let mut properties: Vec<(String, PropertyValue)> = Vec::new();
        for (name, value) in &record.properties {
            if properties.iter().any(|(known, _)| *known == name.value) {
                self.declared_twice(&name.value, &name.span);
            }
            self.learn_symbol(value);
            properties.push((name.value.clone(), PropertyValue::Written(value)));
        }
        let symbol =
            Symbol { title: record.title.clone(), aliases: record.aliases.clone(), ..Symbol::new(&record.name.value) };
        Instance { symbol, properties }
    }

    /// The column headed like the module, or else the first, names the instance. One headed `title` describes it, and
    /// each other is a property.
    fn tabled_instances(&mut self, file: &TableFile, module: &str) -> Resolving<Vec<Instance<'a>>> {
        let mut sheet =
            self.sheet(file, &Vec::from_iter(self.words_after_dots().map(str::to_owned).chain(["price".into()])))?;
        sheet.add_width_and_height();
        let headed = |word: &str| sheet.columns.iter().position(|column| fold(&column.name) == fold(word));
        let names = headed(module).or_else(|| headed("instance")).unwrap_or(0);
        let mut instances = all(sheet.rows.iter().map(|row| match row.cells[names].as_str() {
            "" => Err(self.record(sheet.fault(row, names, "this instance has no name"))),
            name => Ok(Instance { symbol: Symbol::new(name), properties: Vec::new() }),
        }))?;
        all(sheet.columns.iter().enumerate().filter(|(index, _)| *index != names).map(|(index, column)| {
            if ["title", "description"].iter().any(|word| column.name.eq_ignore_ascii_case(word)) {
                for (instance, row) in instances.iter_mut().zip(&sheet.rows) {
                    instance.symbol.title = Some(row.cells[index].clone()).filter(|title| !title.is_empty());
                }
                return Ok(());
            }
            let values =
                all(column_values(&sheet, index).into_iter().map(|value| value.map_err(|fault| self.record(fault))))?;
            let name = self.as_spelled_in_source(property_name(&column.name));
            for ((instance, value), row) in instances.iter_mut().zip(values).zip(&sheet.rows) {
                if let Datum::Text(text) = &value {
                    self.symbols.insert(text.clone());
                }
                instance.properties.push((name.clone(), PropertyValue::Tabled(value, sheet.place(row))));
            }
            Ok(())
        }))?;
        Ok(instances)
    }

    /// The properties that the source uses are among them.
    fn words_after_dots(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let ends = |c: char| !c.is_alphanumeric() && c != '_';
        let words = self.source.split('.').skip(1).filter_map(move |rest| rest.split(ends).next());
        words.filter(|word| !word.starts_with(|c: char| c.is_ascii_digit()))
    }

    /// A heading in capitals has lost the case that the rules use, as in `maxWidth`.
    fn as_spelled_in_source(&self, property: String) -> String {
        self.words_after_dots()
            .filter(|word| fold(word) == fold(&property))
            .min_by_key(|word| *word != property)
            .map_or(property, str::to_owned)
    }

    /// A column as the values of an ordered variable that the source compares it with, if that knows each cell. So `30`
    /// and `EI 30` are `EI30` wherever the property is used.
    pub(super) fn in_terms_of_scale(
        &self,
        property: &str,
        values: &[PropertyValue<'a>],
    ) -> Option<Vec<PropertyValue<'a>>> {
        values.iter().find(|value| matches!(value, PropertyValue::Tabled(..)))?;
        let scales = self
            .data
            .variables
            .iter()
            .filter(|variable| matches!(variable.domain, Domain::Symbols { ordered: true, .. }));
        let mut scales = scales.filter(|scale| self.compares(property, &scale.name));
        scales.find_map(|scale| {
            let read = values.iter().map(|value| match value {
                PropertyValue::Tabled(datum, place) => {
                    Some(PropertyValue::Tabled(scale.read(datum).ok()?, place.clone()))
                }
                written => Some(written.clone()),
            });
            read.collect()
        })
    }

    /// Whether these two names stand on either side of a comparison.
    fn compares(&self, a: &str, b: &str) -> bool {
        let tokens = lex(self.source, 0..self.source.len());
        let words: Vec<_> = tokens.iter().map(|token| token.text).filter(|text| *text != ".").collect();
        let sides =
            [(a, b), (b, a)].map(|(left, right)| (Vec::from_iter(left.split('.')), Vec::from_iter(right.split('.'))));
        (0..words.len()).filter(|at| ["<", "<=", ">", ">=", "==", "!="].contains(&words[*at])).any(|at| {
            sides.iter().any(|(left, right)| words[..at].ends_with(left) && words[at + 1..].starts_with(right))
        })
    }

    pub(super) fn declare_properties(&mut self, module: &Name, id: VarId, instances: &[Instance<'a>]) {
        let mut names: Vec<&String> = Vec::new();
        for (name, _) in instances.iter().flat_map(|instance| &instance.properties) {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        for name in names {
            let values = all(instances.iter().map(|instance| {
                let value = instance.properties.iter().find(|(known, _)| known == name).map(|(_, value)| value.clone());
                let message = || format!("instance {} has no `{name}`", instance.symbol.name);
                value.ok_or_else(|| {
                    self.reject(&module.span, message(), "all instances of a module need the same properties")
                })
            }));
            let full_name = format!("{}.{name}", module.value);
            match values {
                Ok(values) => self.declare_computed(full_name, &module.span, Recipe::OfModule(id, values)),
                Err(_) => self.spoiled.extend([full_name, name.clone()]),
            }
        }
    }
}

/// A heading as a name: `Fire rating` is `fireRating`, and `PRICE` is `price`.
fn property_name(heading: &str) -> String {
    let words = heading.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty());
    let cased = words.enumerate().map(|(index, word)| {
        let word = if word.chars().any(char::is_lowercase) { word.to_owned() } else { word.to_lowercase() };
        let (first, rest) = word.split_at(word.chars().next().map_or(0, char::len_utf8));
        (if index == 0 { first.to_lowercase() } else { first.to_uppercase() }) + rest
    });
    cased.collect()
}

/// Such as `0042`, `1E3` and `30A`, which would change if they were read as numbers.
fn is_code(text: &str) -> bool {
    let mut letters = text.chars().filter(|c| !c.is_ascii_digit());
    let has_one_capital = letters.next().is_some_and(|c| c.is_ascii_uppercase()) && letters.next().is_none();
    has_one_capital || matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..])
}

/// A column holds numbers or truth values if all its cells do, and text otherwise.
fn column_values(sheet: &Sheet, column: usize) -> Vec<Result<Datum, Diagnostic>> {
    let cells = || sheet.rows.iter().map(|row| (row, row.cells[column].as_str()));
    let filled = || cells().filter(|(_, text)| !text.is_empty());
    let is_numeric = sheet.columns[column].unit.is_some()
        || filled().all(|(row, text)| !is_code(text) && !matches!(sheet.quantity(row, column, text), Ok(None)));
    let is_truth = filled().all(|(_, text)| parse_cell::truth(text).is_some());
    // In a column of crosses, an empty cell says no.
    let is_ticked = is_truth && !is_numeric && filled().all(|(_, text)| ["x", "X", "✓", "✔"].contains(&text));
    let value = |(row, text): (_, &str)| match text {
        "" if is_ticked => Ok(Datum::Bool(false)),
        "" => Err(sheet.fault(row, column, "the cell is empty").with_hint("every instance needs a value")),
        _ if is_numeric => {
            let quantity = sheet.quantity(row, column, text)?;
            quantity.map(Datum::Number).ok_or_else(|| sheet.fault(row, column, &format!("\"{text}\" is not a number")))
        }
        _ => Ok(parse_cell::truth(text).filter(|_| is_truth).map_or_else(|| Datum::text(text), Datum::Bool)),
    };
    cells().map(value).collect()
}
