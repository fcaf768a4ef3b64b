//! Changes the text of a project file only where its meaning changes, and keeps every comment.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use mortise_model::{Datum, Diagnostic, Quantity, Unit};
use toml_edit::{Array, Decor, DocumentMut, Item, RawString, Table, TableLike, Value};

use super::parse::{ABSENT, datum};
use super::{Description, VERSION, paths};
use crate::{Decision, Options};

pub(super) fn empty_document() -> DocumentMut {
    let mut document = DocumentMut::new();
    document.insert("version", toml_edit::value(VERSION));
    document.decor_mut().set_prefix("# A Mortise project. Its paths are relative to this file.\n");
    document
}

/// Makes a `document` that says `old` say `new`.
pub(super) fn edit(
    document: &mut DocumentMut,
    old: &Description,
    new: &Description,
    file: &Path,
    name_of: &dyn Fn(&str) -> Option<String>,
) -> Result<(), Diagnostic> {
    let mut editor = Editor { file, orphans: Vec::new() };
    let root = document.as_table_mut();
    editor.file(root, "model", Some(&old.model), Some(&new.model))?;
    editor.file(root, "output", old.output.as_ref(), new.output.as_ref())?;
    if old.in_place != new.in_place {
        editor.put(root, "in_place", new.in_place.then(|| true.into()));
    }
    editor.files(root, "families", &old.families, &new.families)?;
    editor.files(root, "requirements", &old.requirements, &new.requirements)?;
    root.entry("families").or_insert_with(|| toml_edit::value(Array::new()));
    editor.options(root, &old.options, &new.options);

    let results = section(root, "results");
    editor.file(results, "step", old.step.as_ref(), new.step.as_ref())?;
    editor.file(results, "assemblies", old.assemblies.as_ref(), new.assemblies.as_ref())?;
    editor.put(results, "assembly_style", new.assembly_style.as_ref().map(Value::from));
    editor.files(results, "reports", &old.reports, &new.reports)?;
    editor.files(results, "tenders", &old.tenders, &new.tenders)?;
    editor.file(results, "issues", old.issues.as_ref(), new.issues.as_ref())?;
    editor.file(results, "store", old.store.as_ref(), new.store.as_ref())?;
    editor.put(results, "project", new.project.as_ref().map(Value::from));

    let decisions = section(root, "decisions");
    for id in old.decisions.keys().chain(new.decisions.keys()).collect::<BTreeSet<_>>() {
        if old.decisions.get(id) != new.decisions.get(id) {
            let earlier = editor.orphans.len();
            editor.decision(decisions, id, new.decisions.get(id), name_of(id));
            // At the end of the file they would seem to speak of the last decision.
            if editor.orphans.len() > earlier {
                let was = old.decisions.get(id).map(Decision::describe).unwrap_or_default();
                editor.orphans.insert(earlier, format!("\n# From the earlier decision for {id:?}, {was:?}:"));
            }
        }
    }
    if !editor.orphans.is_empty() {
        let end = document.trailing().as_str().unwrap_or_default().to_owned();
        let gap = if end.ends_with('\n') { "" } else { "\n" };
        document.set_trailing(format!("{end}{gap}{}\n", editor.orphans.join("\n")));
    }
    Ok(())
}

/// The table under a key. A new one shows only once it has a value.
fn section<'t>(owner: &'t mut dyn TableLike, key: &str) -> &'t mut dyn TableLike {
    let mut table = Table::new();
    table.set_implicit(true);
    table_under(owner, key, table)
}

fn table_under<'t>(owner: &'t mut dyn TableLike, key: &str, new: Table) -> &'t mut dyn TableLike {
    if !owner.get(key).is_some_and(Item::is_table_like) {
        owner.insert(key, Item::Table(new));
    }
    owner.get_mut(key).and_then(Item::as_table_like_mut).expect("a table has just been put there")
}

fn toml_value(value: Option<&Datum>) -> Value {
    match value {
        None => ABSENT.into(),
        Some(Datum::Text(text)) if &**text == ABSENT => Array::from_iter([ABSENT]).into(),
        Some(Datum::Bool(truth)) => (*truth).into(),
        Some(Datum::Number(plain)) if plain.unit == Unit::NONE && plain.number.fits_float() => {
            let whole = plain.number.to_whole().and_then(|whole| i64::try_from(whole).ok());
            whole.map_or_else(|| plain.number.to_f64().into(), Value::from)
        }
        Some(other) => other.to_exact().into(),
    }
}

fn is_same(old: &Value, new: &Value) -> bool {
    let words = |value: &Value| datum(value).map(|value| value.as_ref().map(Datum::to_exact));
    words(old).is_some() && words(old) == words(new)
}

struct Editor<'a> {
    file: &'a Path,
    /// The comments of lines that are removed. They move to the end of the file.
    orphans: Vec<String>,
}

impl Editor<'_> {
    /// Sets or removes one key.
    fn put(&mut self, table: &mut dyn TableLike, key: &str, value: Option<Value>) {
        let Some(mut value) = value else { return self.remove(table, key) };
        match table.get_mut(key).and_then(Item::as_value_mut) {
            Some(old) if is_same(old, &value) => {}
            Some(old) => {
                *value.decor_mut() = std::mem::take(old.decor_mut());
                self.rescue_value(old);
                *old = value;
            }
            None => drop(table.insert(key, Item::Value(value))),
        }
    }

    fn remove(&mut self, table: &mut dyn TableLike, key: &str) {
        self.rescue_entry(table, key);
        table.remove(key);
    }

    fn rescue_entry(&mut self, table: &dyn TableLike, key: &str) {
        let Some((key, item)) = table.get_key_value(key) else { return };
        self.rescue(key.leaf_decor());
        match item {
            Item::Value(value) => self.rescue_value(value),
            Item::Table(inner) => {
                self.rescue(inner.decor());
                inner.iter().for_each(|(key, _)| self.rescue_entry(inner, key));
            }
            Item::None | Item::ArrayOfTables(_) => {}
        }
    }

    fn rescue_value(&mut self, value: &Value) {
        self.rescue(value.decor());
        match value {
            Value::Array(items) => {
                items.iter().for_each(|item| self.rescue_value(item));
                self.rescue_text(Some(items.trailing()));
            }
            Value::InlineTable(inner) => {
                inner.iter().for_each(|(key, _)| self.rescue_entry(inner, key));
                self.rescue_text(Some(inner.trailing()));
            }
            _ => {}
        }
    }

    fn rescue(&mut self, decor: &Decor) {
        self.rescue_text(decor.prefix());
        self.rescue_text(decor.suffix());
    }

    fn rescue_text(&mut self, text: Option<&RawString>) {
        let lines = text.and_then(RawString::as_str).unwrap_or_default().lines().map(str::trim);
        self.orphans.extend(lines.filter(|line| line.starts_with('#')).map(str::to_owned));
    }

    fn written(&self, key: &str, path: &Path) -> Result<String, Diagnostic> {
        paths::check(key, path).and_then(|()| paths::relative(path, self.file))
    }

    fn file(
        &mut self,
        table: &mut dyn TableLike,
        key: &str,
        old: Option<&PathBuf>,
        new: Option<&PathBuf>,
    ) -> Result<(), Diagnostic> {
        if old != new {
            let written = new.map(|path| self.written(key, path)).transpose()?;
            self.put(table, key, written.map(Value::from));
        }
        Ok(())
    }

    fn files(
        &mut self,
        table: &mut dyn TableLike,
        key: &str,
        old: &[PathBuf],
        new: &[PathBuf],
    ) -> Result<(), Diagnostic> {
        if old == new {
            return Ok(());
        }
        let written = new.iter().map(|path| self.written(key, path)).collect::<Result<Vec<_>, _>>()?;
        match table.get_mut(key).and_then(Item::as_array_mut) {
            Some(list) if new.starts_with(old) => list.extend(&written[old.len()..]),
            _ => self.put(table, key, Some(Array::from_iter(written).into())),
        }
        Ok(())
    }

    fn options(&mut self, root: &mut dyn TableLike, old: &Options, new: &Options) {
        let table = section(root, "options");
        if old.select != new.select {
            self.put(table, "select", new.select.as_ref().map(|selector| selector.to_string().into()));
        }
        if old.code_page != new.code_page {
            self.put(table, "code_page", new.code_page.as_deref().map(Into::into));
        }
        if old.mark != new.mark {
            self.put(table, "mark", new.mark.as_deref().map(Into::into));
        }
        if old.columns != new.columns {
            self.put(table, "columns", (!new.columns.is_empty()).then(|| Array::from_iter(&new.columns).into()));
        }
        if old.afresh != new.afresh {
            self.put(table, "afresh", new.afresh.then(|| true.into()));
        }
        if old.resize_openings != new.resize_openings {
            self.put(table, "resize_openings", new.resize_openings.then(|| true.into()));
        }
        if old.time_limit != new.time_limit {
            let whole = i64::try_from(new.time_limit.as_secs()).ok().filter(|_| new.time_limit.subsec_nanos() == 0);
            self.put(table, "time_limit", Some(whole.map_or_else(|| new.time_limit.as_secs_f64().into(), Value::from)));
        }
        if old.settings != new.settings {
            // Of two settings the later counts for more, so those from the first difference on are written anew.
            let kept = old.settings.iter().zip(&new.settings).take_while(|(old, new)| old.0 == new.0).count();
            let pairs = new.settings.iter().map(|(name, value)| (name.as_str(), Value::from(value)));
            let table = section(root, "set");
            self.update_values(table, "", &mut pairs.clone().take(kept).collect());
            for (name, value) in pairs.skip(kept) {
                self.remove(table, name);
                self.put(table, name, Some(value));
            }
        }
    }

    fn decision(&mut self, decisions: &mut dyn TableLike, id: &str, decision: Option<&Decision>, name: Option<String>) {
        let Some(decision) = decision else { return self.remove(decisions, id) };
        let is_new = !decisions.contains_key(id);
        let table = table_under(decisions, id, Table::new());
        if is_new {
            self.put(table, "name", name.map(Value::from));
        }
        self.put(table, "family", decision.family.as_deref().map(Value::from));
        self.put(table, "exclude", (decision.excluded && !decision.by_others).then(|| true.into()));
        self.put(table, "by_others", (decision.excluded && decision.by_others).then(|| true.into()));
        self.put(table, "reverse", decision.reversed.map(Value::from));
        self.put(table, "resize_opening", decision.resizes_opening.map(Value::from));
        let mut dotted = Table::new();
        dotted.set_dotted(true);
        match &decision.insertion {
            Some(opening) => {
                let own = table_under(table, "insert", dotted.clone());
                let length = |length: &Quantity| Value::from(Datum::Number(length.clone()).to_exact());
                self.put(own, "class", Some(opening.class.as_str().into()));
                self.put(own, "into", Some(opening.wall.as_str().into()));
                self.put(own, "at", Some(length(&opening.at)));
                self.put(own, "sill", opening.sill.as_ref().map(length));
                self.put(own, "mark", opening.mark.as_deref().map(Value::from));
            }
            None => self.remove(table, "insert"),
        }
        let values = table_under(table, "set", dotted);
        let mut wanted =
            decision.values.iter().map(|(name, value)| (name.as_str(), toml_value(value.as_ref()))).collect();
        self.update_values(values, "", &mut wanted);
        wanted.into_iter().for_each(|(name, value)| self.put(values, name, Some(value)));
    }

    /// Gives each value that is there the one that is `wanted`, or removes it. Those that are not there stay in `wanted`.
    fn update_values(&mut self, table: &mut dyn TableLike, prefix: &str, wanted: &mut BTreeMap<&str, Value>) {
        for key in Vec::from_iter(table.iter().map(|(key, _)| key.to_owned())) {
            let name = format!("{prefix}{key}");
            match table.get_mut(&key).and_then(Item::as_table_like_mut) {
                Some(inner) => {
                    self.update_values(inner, &format!("{name}."), wanted);
                    if inner.is_empty() {
                        self.remove(table, &key);
                    }
                }
                None => self.put(table, &key, wanted.remove(name.as_str())),
            }
        }
    }
}
