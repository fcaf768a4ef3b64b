//! Reads the text of a project file.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::Duration;

use mortise_ifc_bridge::NewOpening;
use mortise_model::{Datum, Diagnostic, Diagnostics, Number, Quantity, Selector, did_you_mean};
use step_express::part21::CodePage;
use toml_edit::{Document, DocumentMut, Item, TableLike, Value};

use super::{Description, VERSION, paths};
use crate::{Decision, Options};

/// The word for a module that is left out, since TOML has no null.
pub(super) const ABSENT: &str = "absent";
const MOST_FAULTS: usize = 20;

pub(super) fn parse(text: &str, path: &Path) -> Result<(DocumentMut, Description), Diagnostics> {
    let mut reader = Reader { text, path, faults: Vec::new() };
    let document = Document::parse(text.to_owned()).map_err(|error| {
        let fault = reader.fault(error.span(), format!("this is not valid TOML: {}", error.message()));
        let own_line = fault.line().and_then(|line| text.lines().nth(line.checked_sub(1)?));
        if text.lines().any(|line| line.starts_with("<<<<<<<")) {
            fault.with_hint("resolve the merge conflict that is marked in it")
        } else if own_line.is_some_and(|line| line.contains('$') && line.starts_with("[decisions.")) {
            fault.with_hint("put a GlobalId that contains $ in quotes")
        } else {
            fault
        }
    })?;
    reader.check_version(document.get("version"))?;
    let description = reader.description(document.as_table());
    reader.faults.truncate(MOST_FAULTS);
    Diagnostics::check(reader.faults)?;
    Ok((document.into_mut(), description))
}

/// The value that a setting or a decision has in TOML. `None` if it is of a kind that no variable has.
pub(super) fn datum(value: &Value) -> Option<Option<Datum>> {
    Some(Some(match value {
        Value::String(text) if text.value() == ABSENT => return Some(None),
        Value::String(text) => Datum::text(text.value()),
        // This is how a value that is itself called so differs from absence.
        Value::Array(list) if list.iter().map(Value::as_str).eq([Some(ABSENT)]) => Datum::text(ABSENT),
        Value::Boolean(truth) => Datum::Bool(*truth.value()),
        Value::Integer(whole) => Datum::whole(*whole.value()),
        Value::Float(real) => Datum::Number(Quantity::plain(Number::parse(&real.value().to_string())?)),
        Value::Datetime(_) | Value::Array(_) | Value::InlineTable(_) => return None,
    }))
}

struct Reader<'a> {
    text: &'a str,
    path: &'a Path,
    faults: Vec<Diagnostic>,
}

impl Reader<'_> {
    fn fault(&self, span: Option<Range<usize>>, message: String) -> Diagnostic {
        let fault = Diagnostic::new(message);
        // Finding the line takes a pass over the text, which is spared for faults that are not shown.
        match span {
            Some(span) if self.faults.len() < MOST_FAULTS => fault.at(self.text.as_bytes(), span),
            _ => fault,
        }
    }

    fn check_version(&self, version: Option<&Item>) -> Result<(), Diagnostic> {
        let fault = |message: String| self.fault(version.and_then(Item::span), message);
        match version.and_then(Item::as_integer) {
            Some(1..=VERSION) => Ok(()),
            Some(newer) if newer > VERSION => {
                let message = format!("this project has the format version {newer}, and this release reads {VERSION}");
                Err(fault(message).with_hint("use a newer release of Mortise"))
            }
            _ => Err(fault("this is not a project file: it has no format version".into())
                .with_hint(format!("begin it with the line `version = {VERSION}`"))),
        }
    }

    /// A misspelt key would otherwise drop a file of requirements in silence.
    fn allow(&mut self, table: &dyn TableLike, place: &str, known: &[&str]) {
        for (key, _) in table.iter().filter(|(key, _)| !known.contains(key)).take(MOST_FAULTS) {
            let span = table.key(key).and_then(|key| key.span());
            let hint =
                did_you_mean(key, known.iter().copied()).unwrap_or_else(|| format!("it has {}", known.join(", ")));
            self.faults.push(self.fault(span, format!("{place} has no key `{key}`")).with_hint(hint));
        }
    }

    /// The value of a key, if it is there and `read` takes it. `wanted` says what that takes.
    fn get<'t, T>(
        &mut self,
        table: &'t dyn TableLike,
        key: &str,
        wanted: &str,
        read: impl FnOnce(&'t Item) -> Option<T>,
    ) -> Option<T> {
        let item = table.get(key)?;
        let value = read(item);
        if value.is_none() {
            let span = item.span().or_else(|| table.key(key)?.span());
            self.faults.push(self.fault(span, format!("`{key}` must be {wanted}")));
        }
        value
    }

    fn table<'t>(&mut self, table: &'t dyn TableLike, key: &str) -> Option<&'t dyn TableLike> {
        self.get(table, key, "a table", Item::as_table_like)
    }

    fn words(&mut self, table: &dyn TableLike, key: &str) -> Option<String> {
        self.get(table, key, "a text in quotes", Item::as_str).map(str::to_owned)
    }

    fn truth(&mut self, table: &dyn TableLike, key: &str) -> bool {
        self.get(table, key, "true or false", Item::as_bool).unwrap_or(false)
    }

    fn checked_path(&mut self, table: &dyn TableLike, key: &str, written: &str) -> PathBuf {
        let checked = if written.trim().is_empty() {
            Err(Diagnostic::new(format!("`{key}` names no file")))
        } else {
            paths::check(key, Path::new(written))
        };
        if let Err(fault) = checked {
            self.faults.push(self.fault(table.get(key).and_then(Item::span), fault.message().to_owned()));
        }
        paths::resolve(written, self.path)
    }

    fn file(&mut self, table: &dyn TableLike, key: &str) -> Option<PathBuf> {
        self.words(table, key).map(|written| self.checked_path(table, key, &written))
    }

    fn texts<'t>(&mut self, table: &'t dyn TableLike, key: &str) -> Vec<&'t str> {
        let names = self.get(table, key, "a list of names in quotes", |item| match item.as_value()? {
            Value::String(only) => Some(vec![only.value().as_str()]),
            list => list.as_array()?.iter().map(Value::as_str).collect(),
        });
        names.unwrap_or_default()
    }

    fn files(&mut self, table: &dyn TableLike, key: &str) -> Vec<PathBuf> {
        self.texts(table, key).into_iter().map(|written| self.checked_path(table, key, written)).collect()
    }

    fn description(&mut self, root: &dyn TableLike) -> Description {
        let keys = [
            "version",
            "model",
            "output",
            "in_place",
            "families",
            "requirements",
            "options",
            "set",
            "results",
            "decisions",
        ];
        self.allow(root, "a project", &keys);
        for key in ["model", "families"].into_iter().filter(|key| !root.contains_key(key)) {
            self.faults.push(
                Diagnostic::new(format!("the project has no `{key}`")).with_hint("put it above the first [table]"),
            );
        }
        let mut description = Description {
            model: self.file(root, "model").unwrap_or_default(),
            output: self.file(root, "output"),
            in_place: self.truth(root, "in_place"),
            families: self.files(root, "families"),
            requirements: self.files(root, "requirements"),
            options: self.table(root, "options").map(|options| self.options(options)).unwrap_or_default(),
            ..Description::default()
        };
        if description.in_place && description.output.is_some() {
            let span = root.get("in_place").and_then(Item::span);
            self.faults.push(self.fault(span, "a project has either an `output` or `in_place`, not both".into()));
        }
        let words = |value: Option<Datum>| value.map_or(ABSENT.to_owned(), |value| value.to_exact());
        description.options.settings =
            self.values(root).into_iter().map(|(name, value)| (name, words(value))).collect();
        if let Some(results) = self.table(root, "results") {
            self.allow(
                results,
                "[results]",
                &["step", "assemblies", "assembly_style", "reports", "tenders", "issues", "store", "project"],
            );
            description.step = self.file(results, "step");
            description.assemblies = self.file(results, "assemblies");
            description.assembly_style = self.words(results, "assembly_style");
            description.reports = self.files(results, "reports");
            description.tenders = self.files(results, "tenders");
            description.issues = self.file(results, "issues");
            description.store = self.file(results, "store");
            description.project = self.words(results, "project");
        }
        if let Some(decisions) = self.table(root, "decisions") {
            let each = decisions.iter().filter_map(|(id, _)| Some((id.to_owned(), self.decision(decisions, id)?)));
            description.decisions = each.collect::<BTreeMap<_, _>>();
        }
        description
    }

    fn options(&mut self, table: &dyn TableLike) -> Options {
        self.allow(
            table,
            "[options]",
            &["select", "afresh", "resize_openings", "time_limit", "code_page", "mark", "columns"],
        );
        let seconds = |item: &Item| {
            let seconds = item.as_float().or_else(|| item.as_integer().map(|whole| whole as f64))?;
            Duration::try_from_secs_f64(seconds).ok()
        };
        let mut options = Options {
            code_page: self.words(table, "code_page"),
            mark: self.words(table, "mark"),
            columns: self.texts(table, "columns").into_iter().map(str::to_owned).collect(),
            afresh: self.truth(table, "afresh"),
            resize_openings: self.truth(table, "resize_openings"),
            time_limit: self.get(table, "time_limit", "a number of seconds", seconds).unwrap_or(Options::TIME_LIMIT),
            ..Options::default()
        };
        if let Some(Err(fault)) = options.code_page.as_deref().map(CodePage::named) {
            self.faults.push(self.fault(table.get("code_page").and_then(Item::span), fault.sentence()));
        }
        match self.words(table, "select").map(|text| Selector::parse(&text, "select")).transpose() {
            Ok(select) => options.select = select,
            Err(faults) => {
                let span = table.get("select").and_then(Item::span);
                self.faults.push(self.fault(span, format!("this is no selector: {}", faults.first().sentence())));
            }
        }
        options
    }

    fn decision(&mut self, decisions: &dyn TableLike, id: &str) -> Option<Decision> {
        let table = self.table(decisions, id)?;
        let known = ["name", "family", "set", "exclude", "by_others", "reverse", "resize_opening", "insert"];
        let strays = table.iter().filter(|(key, _)| !known.contains(key)).take(MOST_FAULTS);
        for (key, _) in strays {
            let hint =
                did_you_mean(key, known).unwrap_or_else(|| format!("to choose a value, write `set.{key} = ...`"));
            let span = table.key(key).and_then(|key| key.span());
            self.faults.push(self.fault(span, format!("a decision has no key `{key}`")).with_hint(hint));
        }
        let by_others = self.truth(table, "by_others");
        Some(Decision {
            by_others,
            values: self.values(table).into_iter().collect(),
            family: self.get(table, "family", "the name of a family in quotes", Item::as_str).map(str::to_owned),
            afresh: false,
            excluded: self.truth(table, "exclude") || by_others,
            reversed: self.get(table, "reverse", "true or false", Item::as_bool),
            resizes_opening: self.get(table, "resize_opening", "true or false", Item::as_bool),
            insertion: self.insertion(table, id),
        })
    }

    fn insertion(&mut self, decision: &dyn TableLike, id: &str) -> Option<NewOpening> {
        let table = self.table(decision, "insert")?;
        self.allow(table, "`insert`", &["class", "into", "at", "sill", "mark"]);
        let span = || decision.key("insert").and_then(|key| key.span());
        for key in ["class", "into", "at"].into_iter().filter(|key| !table.contains_key(key)) {
            self.faults.push(self.fault(span(), format!("`insert` has no `{key}`")));
        }
        let is_digit = |c: char| c.is_ascii_alphanumeric() || "_$".contains(c);
        if id.len() != 22 || !id.starts_with(['0', '1', '2', '3']) || !id.chars().all(is_digit) {
            let hint = "write 22 letters and digits, the first of which is 0, 1, 2 or 3";
            self.faults.push(self.fault(span(), format!("\"{id}\" is no GlobalId for a new element")).with_hint(hint));
        }
        let length = |item: &Item| NewOpening::length(&datum(item.as_value()?)??.to_exact());
        let [at, sill] = ["at", "sill"].map(|key| self.get(table, key, "a length such as \"2500 mm\"", length));
        let is_filling = |class: &&str| ["IfcDoor", "IfcWindow"].iter().any(|it| it.eq_ignore_ascii_case(class));
        let class = self.get(table, "class", "\"IfcDoor\" or \"IfcWindow\"", |item| item.as_str().filter(is_filling));
        let mut opening = NewOpening::new(class?, &self.words(table, "into")?, at?);
        (opening.sill, opening.mark) = (sill, self.words(table, "mark"));
        Some(opening)
    }

    /// Those under the key `set`, in their order.
    fn values(&mut self, owner: &dyn TableLike) -> Vec<(String, Option<Datum>)> {
        let mut values = Vec::new();
        if let Some(table) = self.table(owner, "set") {
            self.add_values(table, "", &mut values);
        }
        values
    }

    /// TOML reads `Door.finish` without quotes as a table within a table.
    fn add_values(&mut self, table: &dyn TableLike, prefix: &str, values: &mut Vec<(String, Option<Datum>)>) {
        for (key, item) in table.iter() {
            if let Some(inner) = item.as_table_like() {
                self.add_values(inner, &format!("{prefix}{key}."), values);
            } else if let Some(value) =
                self.get(table, key, "a text, a number, true or false", |it| datum(it.as_value()?))
            {
                values.push((format!("{prefix}{key}"), value));
            }
        }
    }
}
