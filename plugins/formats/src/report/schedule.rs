//! The schedule that is issued: one row for each element.

use std::cmp::Ordering;

use mortise_host::{Basis, Difference, DifferenceKind, Outcome, Price, Reason, Run, Status};
use mortise_model::{
    Datum, Diagnostic, Domain, Limit, Pattern, Performance, Role, Target, VarId, Variant, did_you_mean,
};
use rustc_hash::FxHashMap;

use crate::schedule::issued::{BY_OTHERS, Field, hardware, hardware_item, row_keys};
use crate::table::{Cell, Table, in_words};

/// These have a column even while no element has them, so that they can be filled in.
const USUAL_RATINGS: [&str; 4] = ["FireRating", "SmokeStop", "SelfClosing", "AcousticRating"];

/// The standard writes a window's ways of opening without gaps.
const RUN_TOGETHER: [&str; 9] = [
    "fixed casement",
    "side hung",
    "tilt and turn",
    "top hung",
    "bottom hung",
    "pivot horizontal",
    "pivot vertical",
    "sliding horizontal",
    "sliding vertical",
];

pub(super) struct Schedule {
    /// Its last column has the GlobalIds, and is not for the reader.
    pub(super) table: Table,
    pub(super) fields: Vec<Field>,
    /// For each row, the position of its element.
    pub(super) elements: Vec<usize>,
}

pub(super) struct Cells<'a> {
    run: &'a Run,
    is_tender: bool,
    keys: Vec<String>,
    differences: FxHashMap<usize, &'a Difference>,
}

impl Schedule {
    pub(super) fn new(cells: &Cells<'_>) -> Result<Self, Diagnostic> {
        let run = cells.run;
        let mut elements: Vec<_> = (0..run.elements.len()).filter(|at| is_listed(&run.elements[*at])).collect();
        let plan = |at: usize| run.handover.layout.places.get(at).and_then(|place| place.plan).unwrap_or(usize::MAX);
        let group = |at: usize| (!run.elements[at].class.starts_with("IfcDoor"), &run.elements[at].class, plan(at));
        elements.sort_by(|a, b| {
            group(*a).cmp(&group(*b)).then_with(|| naturally(run.elements[*a].label(), run.elements[*b].label()))
        });
        let mut columns =
            if run.handover.columns.is_empty() { cells.usual_columns(&elements) } else { chosen_columns(run)? };
        columns
            .retain(|(field, _)| !(cells.is_tender && matches!(field, Field::Maker | Field::Article | Field::Price)));
        let own =
            own_headings(run).into_iter().filter(|heading| !heading.contains('.') || run.handover.columns.is_empty());
        for field in own.map(|heading| Field::Own(heading.to_owned())).chain([Field::GlobalId]) {
            // What the architect has written into a tender's source may name makers and prices, so it must be asked for.
            let is_wanted =
                field == Field::GlobalId || !cells.is_tender && columns.iter().all(|(known, _)| *known != field);
            columns.extend(is_wanted.then(|| (field.clone(), field.heading().to_owned())));
        }
        let mut headings = Vec::<String>::new();
        for (_, heading) in &columns {
            let mut names = [heading.clone()].into_iter().chain((2..).map(|count| format!("{heading} {count}")));
            headings.extend(names.find(|name| !headings.contains(name)));
        }
        let rows = elements.iter().map(|at| columns.iter().map(|(field, _)| cells.cell(field, *at)).collect());
        let table = Table { name: crate::schedule::issued::SHEET.to_owned(), headings, rows: rows.collect() };
        Ok(Self { table, fields: columns.into_iter().map(|(field, _)| field).collect(), elements })
    }
}

pub(super) fn is_listed(outcome: &Outcome) -> bool {
    !outcome.causes.contains(&Reason::NotSelected)
}

/// `D2` comes before `D10`.
pub(super) fn naturally(a: &str, b: &str) -> Ordering {
    let parts =
        |text: &str| {
            let chunks = text.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
            Vec::from_iter(chunks.map(|chunk| {
                (str::from_utf8(chunk).ok().and_then(|it| it.parse::<u64>().ok()).ok_or(()), chunk.to_vec())
            }))
        };
    parts(a).cmp(&parts(b))
}

/// The standard's words for how a product opens, without its hand: `Double door single swing`.
fn operation(variant: &Variant) -> Option<String> {
    let of = |wanted: &dyn Fn(&Target) -> bool| variant.provided().iter().find(|(target, _)| wanted(target));
    let of_type = of(&|it| matches!(it, Target::TypeAttribute(name) if name == "OperationType"));
    let of_panel = || of(&|it| matches!(it, Target::Property { name, .. } if name == "OperationType"));
    let token = of_type.or_else(of_panel)?.1.to_string().to_lowercase();
    let ends = ["hand", "left", "right", "_", "_to"];
    let words = ends.iter().fold(&*token, |token, end| token.strip_suffix(end).unwrap_or(token));
    let words = RUN_TOGETHER
        .iter()
        .find(|it| it.replace(' ', "") == words)
        .map_or_else(|| words.replace('_', " "), |it| (*it).to_owned());
    Some(words.chars().take(1).flat_map(char::to_uppercase).chain(words.chars().skip(1)).collect())
}

fn own_headings(run: &Run) -> Vec<&str> {
    let mut headings = Vec::new();
    for (heading, _) in run.handover.cells.iter().flatten() {
        headings.extend((!headings.contains(&heading.as_str())).then_some(heading.as_str()));
    }
    headings
}

fn chosen_columns(run: &Run) -> Result<Vec<(Field, String)>, Diagnostic> {
    let own = own_headings(run);
    let each = run.handover.columns.iter().map(|column| {
        let key = &column.key;
        let of_architect =
            own.iter().find(|heading| heading.eq_ignore_ascii_case(key)).map(|it| Field::Own((*it).to_owned()));
        let field = Field::named(key, &run.families).or(of_architect).ok_or_else(|| {
            let keys: Vec<_> = Field::known().map(|field| field.key()).collect();
            let hint = did_you_mean(key, keys.iter().map(String::as_str).chain(own.iter().copied()));
            let all = || {
                format!(
                    "name a variable, a Set.Property that some element has, a column of your schedule, or one of {}",
                    keys.join(", ")
                )
            };
            Diagnostic::new(format!("the schedule can have no column \"{key}\"")).with_hint(hint.unwrap_or_else(all))
        })?;
        let heading = column.heading.clone().filter(|it| !it.is_empty()).unwrap_or_else(|| field.heading().to_owned());
        Ok((field, heading))
    });
    each.collect()
}

impl<'a> Cells<'a> {
    pub(super) fn new(run: &'a Run, is_tender: bool) -> Self {
        let all = run.revision.iter().flat_map(|revision| &revision.differences);
        let differences = all.filter_map(|difference| Some((difference.element?, difference))).collect();
        Self { run, is_tender, keys: row_keys(run.elements.iter().map(|it| &*it.global_id)), differences }
    }

    fn usual_columns(&self, elements: &[usize]) -> Vec<(Field, String)> {
        let is_usual = |field: &Field| match field {
            Field::Name | Field::Maker | Field::Article | Field::Price | Field::GlobalId => false,
            Field::Rating(name) if !USUAL_RATINGS.contains(name) => {
                elements.iter().any(|at| self.cell(field, *at) != Cell::Empty)
            }
            Field::Revision => self.run.revision.is_some(),
            _ => true,
        };
        Field::known().filter(is_usual).map(|field| (field.clone(), field.heading().to_owned())).collect()
    }

    pub(super) fn cell(&self, field: &Field, element: usize) -> Cell {
        let (outcome, place) = (&self.run.elements[element], self.run.handover.layout.places.get(element));
        let (variant, family) = (outcome.status.variant(), &self.run.families[outcome.family]);
        let whole = |size: Option<f64>| size.map(f64::round).into();
        match field {
            Field::Mark => outcome.label().into(),
            Field::Name => outcome.name.as_deref().into(),
            Field::Storey => outcome.storey.as_deref().into(),
            Field::FromRoom => place.and_then(|it| it.from_room.as_deref()).into(),
            Field::ToRoom => place.and_then(|it| it.to_room.as_deref()).into(),
            Field::Type => outcome.type_mark.as_deref().into(),
            Field::Opening => place
                .and_then(|it| it.opening_mm[0].zip(it.opening_mm[1]))
                .map(|(w, h)| format!("{w:.0} × {h:.0}"))
                .into(),
            Field::Width => whole(outcome.width_mm),
            Field::Height => whole(outcome.height_mm),
            Field::Operation => variant.and_then(|variant| operation(variant)).into(),
            Field::Hand => field.variable(family).and_then(|id| self.hand(outcome, id)).into(),
            Field::Rating(name) => self.rating(outcome, name, field.variable(family)).into(),
            Field::Finish | Field::Variable(_) => field
                .variable(family)
                .and_then(|id| self.choice(outcome, id).map(|it| self.titled(outcome, id, &it)))
                .into(),
            Field::Ironmongery => {
                let items =
                    hardware(family).filter_map(|id| hardware_item(family.variable(id), &self.choice(outcome, id)?));
                items.collect::<Vec<_>>().join("; ").into()
            }
            Field::Maker => variant.map(|_| self.run.maker(outcome.family)).into(),
            Field::Article => variant.map(|variant| variant.article()).into(),
            Field::Price => variant.and_then(|variant| Price::of(variant)).map(|price| price.to_string()).into(),
            Field::Status => self.status(outcome).into(),
            Field::Revision => self.differences.get(&element).map(|it| self.revision(it)).into(),
            Field::GlobalId => self.keys[element].as_str().into(),
            Field::Own(heading) => {
                let mut own = self.run.handover.cells.get(element).into_iter().flatten();
                own.find(|(known, _)| known == heading).map(|(_, text)| text.as_str()).into()
            }
        }
    }

    /// The product's value, or else the one that was asked for.
    fn value(&self, outcome: &Outcome, id: VarId) -> Option<Datum> {
        outcome.status.variant().map_or_else(|| self.asked(outcome, id), |it| it.get(&it.family().variable(id).name))
    }

    /// The least of the values that all requirements allow, or the greatest under an upper limit.
    fn asked(&self, outcome: &Outcome, id: VarId) -> Option<Datum> {
        let family = &self.run.families[outcome.family];
        let own = || outcome.requirements.requirements.iter().filter(|asked| asked.variable == id);
        let values = own().map(|asked| asked.values(family)).reduce(|a, b| a.intersection(&b))?;
        let is_upper = matches!(family.variable(id).role, Role::Requirement { limit: Some(Limit::AtMost), .. });
        let Some(value) = (if is_upper { values.iter().next_back() } else { values.iter().next() }) else {
            // The family has no such value.
            return match own().next()?.accepts.first()? {
                Pattern::Is(value) => Some(value.clone()),
                Pattern::Between(from, to) => from.clone().or(to.clone()).map(Datum::Number),
            };
        };
        family.variable(id).domain.value(value)
    }

    /// A tender leaves open what nobody has asked for.
    fn choice(&self, outcome: &Outcome, id: VarId) -> Option<Datum> {
        self.value(outcome, id).filter(|_| !self.is_tender || outcome.basis(id).is_none_or(|it| it == Basis::Asked))
    }

    fn titled(&self, outcome: &Outcome, id: VarId, value: &Datum) -> String {
        let Domain::Symbols { symbols, .. } = &self.run.families[outcome.family].variable(id).domain else {
            return in_words(value);
        };
        let symbol = symbols.iter().find(|symbol| Datum::text(&symbol.name) == *value);
        symbol.and_then(|symbol| symbol.title.clone()).unwrap_or_else(|| in_words(value))
    }

    /// In the same words for every maker. The hand of a window that nobody has stated is often of no account.
    fn hand(&self, outcome: &Outcome, id: VarId) -> Option<String> {
        let matters = outcome.class.starts_with("IfcDoor") || outcome.basis(id).is_none_or(|it| it == Basis::Asked);
        let (value, variable) =
            (self.value(outcome, id).filter(|_| matters)?, self.run.families[outcome.family].variable(id));
        let word =
            ["left", "right"].into_iter().find(|word| variable.read(&Datum::text(word)).is_ok_and(|it| it == value));
        Some(word.map_or_else(|| in_words(&value), str::to_owned))
    }

    /// What is demanded of the element. Only a family without a variable for it shows what its product provides.
    fn rating(&self, outcome: &Outcome, name: &str, variable: Option<VarId>) -> Option<String> {
        let performance = Performance::at(name)?;
        let Some(id) = variable else {
            let mut provided = outcome.status.variant()?.provided().iter();
            let (_, value) =
                provided.find(|(target, _)| matches!(target, Target::Property { name: own, .. } if own == name))?;
            return (!performance.asks_nothing(value)).then(|| in_words(value));
        };
        // A rule may bring a feature with it, as a fire door must close by itself. A number that nobody asked for says nothing.
        let implied = || self.value(outcome, id).filter(|value| !matches!(value, Datum::Number(_)));
        let mut values = self.asked(outcome, id).into_iter().chain(implied());
        values.find(|value| !performance.asks_nothing(value)).map(|value| in_words(&value))
    }

    fn status(&self, outcome: &Outcome) -> &'static str {
        match outcome.status {
            _ if outcome.is_by_others() => BY_OTHERS,
            Status::Unselected => "Excluded",
            _ if self.is_tender => "",
            Status::Configured { .. } if outcome.issues.is_empty() => "",
            Status::Configured { .. } => "Open issue",
            _ => "No product",
        }
    }

    pub(super) fn revision(&self, difference: &Difference) -> String {
        if difference.kind != DifferenceKind::Changed {
            return if difference.kind == DifferenceKind::New { "New" } else { "Gone" }.to_owned();
        }
        let [was, now] = [&difference.was, &difference.now].map(|it| it.as_ref().map(|it| it.type_mark.as_deref()));
        let start = match (was, now) {
            (Some(was), Some(now)) if was == now => {
                (difference.asked.is_empty() && !self.is_tender).then(|| "New price".to_owned())
            }
            (Some(Some(was)), _) => Some(format!("Was {was}")),
            (Some(None), _) => Some("Had another product".to_owned()),
            (None, _) => Some("Had no type".to_owned()),
        };
        Vec::from_iter(start.into_iter().chain(difference.asked.iter().map(|(change, _)| change.clone()))).join("; ")
    }
}
