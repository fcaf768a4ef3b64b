//! The instances of a module, written in the source or in a table, and the values of a variable from a table.

use super::definitions::{PropertyValue, Recipe};
use super::sheets::{is_code, property_name};
use super::{Resolver, Resolving, all};
use crate::language::ast::{self, ItemKind, Name, Record, TableFile};
use crate::language::lex::lex;
use crate::requirement::interpret::fold;
use crate::{Datum, Domain, Place, Steps, Symbol, VarId};

pub(super) struct Instance<'a> {
    pub(super) symbol: Symbol,
    properties: Vec<(String, PropertyValue<'a>)>,
    /// Its name as a number with a unit, if its table has it as one.
    size: Option<crate::Quantity>,
}

impl Instance<'_> {
    fn named(name: &str) -> Self {
        Self { symbol: Symbol::new(name), properties: Vec::new(), size: None }
    }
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
            return Ok(vec![Instance::named(&module.name.value)]);
        }
        Ok(listed.into_iter().flatten().collect())
    }

    /// The values of a variable from a table, after those that are `given`. They are numbers if all have a unit.
    pub(super) fn listed_values(
        &mut self,
        file: &TableFile,
        name: &Name,
        given: &Domain,
    ) -> Resolving<(Domain, Vec<Instance<'a>>)> {
        let mut values = self.tabled_instances(file, &name.value)?;
        let Domain::Symbols { symbols: given, ordered } = given else { return Ok((given.clone(), Vec::new())) };
        let unit =
            values.first().and_then(|first| Some(first.size.as_ref()?.unit.clone())).filter(|_| given.is_empty());
        let sizes =
            |values: &[Instance], unit| values.iter().map(|it| it.size.as_ref()?.to(unit)).collect::<Option<Vec<_>>>();
        if let Some((mut sizes, unit)) = unit.as_ref().and_then(|unit| Some((sizes(&values, unit)?, unit.clone()))) {
            sizes.sort();
            values.sort_by_key(|value| value.size.as_ref().and_then(crate::Quantity::base));
            return Ok((Domain::Numbers { ranges: sizes.into_iter().map(Steps::single).collect(), unit }, values));
        }
        if !given.is_empty() && values.iter().any(|value| !value.properties.is_empty()) {
            let hint = "write `one of from`, and give the table a row for `none`";
            return Err(self.reject(&name.span, "the value `none` lacks the properties of the table", hint));
        }
        let symbols = given.iter().chain(values.iter().map(|value| &value.symbol)).cloned().collect();
        Ok((Domain::Symbols { symbols, ordered: *ordered }, values))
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
        Instance { symbol, properties, size: None }
    }

    /// The column headed like the module, or else the first, names the instance. One headed `title` describes it, and
    /// each other is a property.
    fn tabled_instances(&mut self, file: &TableFile, module: &str) -> Resolving<Vec<Instance<'a>>> {
        let mut sheet =
            self.sheet(file, &Vec::from_iter(self.words_after_dots().map(str::to_owned).chain(["price".into()])))?;
        sheet.add_width_and_height();
        self.keep_unknown_units_in_headings(&mut sheet);
        let headed = |word: &str| sheet.columns.iter().position(|column| fold(&column.name) == fold(word));
        let names = headed(module).or_else(|| headed("instance")).unwrap_or(0);
        let mut instances = all(sheet.rows.iter().map(|row| match row.cells[names].as_str() {
            "" => Err(self.record(sheet.fault(row, names, "this instance has no name"))),
            name => {
                let size = sheet.quantity(row, names, name).ok().flatten();
                Ok(Instance {
                    size: size.filter(|it| it.unit != crate::Unit::NONE && !is_code(name)),
                    ..Instance::named(name)
                })
            }
        }))?;
        let translations = self.translate_titles(&sheet)?;
        let others =
            sheet.columns.iter().enumerate().filter(|(index, _)| *index != names && !translations.contains(index));
        all(others.map(|(index, column)| {
            if ["title", "description"].iter().any(|word| column.name.eq_ignore_ascii_case(word)) {
                for (instance, row) in instances.iter_mut().zip(&sheet.rows) {
                    instance.symbol.title = Some(row.cells[index].clone()).filter(|title| !title.is_empty());
                }
                return Ok(());
            }
            let values = all(self
                .column_values(&sheet, index)
                .into_iter()
                .map(|value| value.map_err(|fault| self.record(fault))))?;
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
                let value = value.or_else(|| Some(PropertyValue::Tabled(self.open_end(name)?, Place::default())));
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
