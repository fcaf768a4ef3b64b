//! What each cell of the issued schedule says.

use mortise_host::{Basis, Difference, DifferenceKind, Outcome, Price, Run, Status};
use mortise_model::{Datum, Domain, ElementFact, Limit, Pattern, Performance, Role, Source, Target, VarId, Variant};
use rustc_hash::FxHashMap;

use crate::schedule::issued::{BY_OTHERS, Field, hardware, hardware_item, row_keys};
use crate::table::{Cell, in_words};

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

pub(super) struct Cells<'a> {
    pub(super) run: &'a Run,
    pub(super) is_tender: bool,
    keys: Vec<String>,
    differences: FxHashMap<usize, &'a Difference>,
}

impl<'a> Cells<'a> {
    pub(super) fn new(run: &'a Run, is_tender: bool) -> Self {
        let all = run.revision.iter().flat_map(|revision| &revision.differences);
        let differences = all.filter_map(|difference| Some((difference.element?, difference))).collect();
        Self { run, is_tender, keys: row_keys(run.elements.iter().map(|it| &*it.global_id)), differences }
    }

    pub(super) fn usual_columns(&self, elements: &[usize]) -> Vec<(Field, String)> {
        let is_usual = |field: &Field| match field {
            Field::Name | Field::Maker | Field::Article | Field::Price | Field::GlobalId => false,
            Field::Rating(name) if !USUAL_RATINGS.contains(name) => {
                elements.iter().any(|at| self.cell(field, *at) != Cell::Empty)
            }
            Field::External | Field::Other => elements.iter().any(|at| self.cell(field, *at) != Cell::Empty),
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
            Field::Width => whole(self.tendered_size(outcome, ElementFact::Width).or(outcome.width_mm)),
            Field::Height => whole(self.tendered_size(outcome, ElementFact::Height).or(outcome.height_mm)),
            Field::External => {
                let value = field.variable(family).and_then(|id| self.value(outcome, id));
                value.filter(|value| *value != Datum::Bool(false)).as_ref().into()
            }
            Field::Operation => variant.and_then(|variant| operation(variant)).into(),
            Field::Hand => field.variable(family).and_then(|id| self.hand(outcome, id)).into(),
            Field::Rating(name) => {
                let rating = self
                    .rating(outcome, name, field.variable(family))
                    .map(|it| self.in_common_words(outcome, field, it));
                rating.as_ref().map(in_words).or_else(|| self.unknown_wish(element, field)).into()
            }
            Field::Finish | Field::Variable(_) => field
                .variable(family)
                .and_then(|id| self.choice(outcome, id).map(|it| self.titled(outcome, id, &it)))
                .or_else(|| self.unknown_wish(element, field))
                .into(),
            Field::Ironmongery => {
                let items =
                    hardware(family).filter_map(|id| hardware_item(family.variable(id), &self.choice(outcome, id)?));
                items.collect::<Vec<_>>().join("; ").into()
            }
            Field::Other => self.others(outcome).join("; ").into(),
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

    /// What is asked beyond the usual columns, such as a vision panel or the thickness of the wall.
    fn others(&self, outcome: &Outcome) -> Vec<String> {
        let family = &self.run.families[outcome.family];
        let shown: Vec<_> = Field::known().filter_map(|field| field.variable(family)).chain(hardware(family)).collect();
        // The size and the operation stand for what is read of the element itself.
        let is_of_element =
            |id: &VarId| family.variable(*id).sources().iter().any(|it| matches!(it, Source::Element(_)));
        let each = family.variable_ids().filter(|id| !shown.contains(id) && !is_of_element(id)).filter_map(|id| {
            let (value, variable) = (self.asked(outcome, id)?, family.variable(id));
            let name = variable.title.as_ref().unwrap_or(&variable.name);
            match value {
                Datum::Bool(is_wanted) => is_wanted.then(|| name.clone()),
                Datum::Number(_) => Some(format!("{name} {value}")),
                Datum::Text(_) => Some(format!("{name} {}", self.titled(outcome, id, &value))),
            }
        });
        each.collect()
    }

    /// The product's value, or else the one that was asked for.
    fn value(&self, outcome: &Outcome, id: VarId) -> Option<Datum> {
        outcome.status.variant().map_or_else(|| self.asked(outcome, id), |it| it.get(&it.family().variable(id).name))
    }

    /// The least of the values that all requirements allow, or the greatest under an upper limit.
    fn asked(&self, outcome: &Outcome, id: VarId) -> Option<Datum> {
        let family = &self.run.families[outcome.family];
        let is_shown = family.is_for_the_model(family.variable(id));
        let own = || outcome.requirements.requirements.iter().filter(|asked| is_shown && asked.variable == id);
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

    /// A tender asks for the size of the place, of which a stock size is only one maker's answer.
    fn tendered_size(&self, outcome: &Outcome, side: ElementFact) -> Option<f64> {
        let family = Some(&self.run.families[outcome.family]).filter(|_| self.is_tender)?;
        let reader =
            family.variable_ids().find(|id| family.variable(*id).sources().contains(&Source::Element(side)))?;
        let Datum::Number(size) = self.value(outcome, reader)? else { return None };
        Some(size.base()?.to_f64() * 1000.0)
    }

    /// What the user has decided and no family has, so that the wish is not lost with the product.
    fn unknown_wish(&self, element: usize, field: &Field) -> Option<String> {
        let is_meant = |name: &str| {
            self.run.families.iter().any(|it| field.variable(it).is_some_and(|id| it.lookup_qualified(name) == Ok(id)))
        };
        let decided =
            self.run.handover.decided.get(element).filter(|_| self.run.elements[element].status.variant().is_none())?;
        decided.iter().find(|(name, _)| is_meant(name)).map(|(_, value)| in_words(value))
    }

    /// The first family's name for the very same rating, so that one schedule does not have both T60 and EI60.
    fn in_common_words(&self, outcome: &Outcome, field: &Field, rating: Datum) -> Datum {
        let same = || {
            let family = &self.run.families[outcome.offers.first()?.family];
            let variable = family.variable(field.variable(family)?);
            let (own, performance) = (variable.read(&rating).ok()?, variable.performance()?);
            (performance.covers(&own, &rating) && performance.covers(&rating, &own)).then_some(own)
        };
        same().unwrap_or(rating)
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
    fn rating(&self, outcome: &Outcome, name: &str, variable: Option<VarId>) -> Option<Datum> {
        let performance = Performance::at(name)?;
        let Some(id) = variable else {
            let mut provided = outcome.status.variant()?.provided().iter();
            let (_, value) =
                provided.find(|(target, _)| matches!(target, Target::Property { name: own, .. } if own == name))?;
            return (!performance.asks_nothing(value)).then(|| value.clone());
        };
        // A rule may bring a feature with it, as a fire door must close by itself. A number that nobody asked for says nothing.
        let implied = || self.value(outcome, id).filter(|value| !matches!(value, Datum::Number(_)));
        let mut values = self.asked(outcome, id).into_iter().chain(implied());
        values.find(|value| !performance.asks_nothing(value))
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
            (Some(Some(was)), None) => Some(format!("Was {was}, and now has no type")),
            (Some(Some(was)), _) => Some(format!("Was {was}")),
            (Some(None), _) => Some("Had another product".to_owned()),
            (None, _) => Some("Had no type".to_owned()),
        };
        let family = difference.element.map(|at| &self.run.families[self.run.elements[at].family]);
        let changes = difference.asked.iter().filter_map(|(change, _)| {
            let own = family.and_then(|family| Some((family, family.lookup(&change.name).ok()?)));
            let field = own.and_then(|(family, id)| Field::known().find(|field| field.variable(family) == Some(id)));
            let mut change = change.clone();
            match field {
                Some(field) => {
                    change.name = field.heading().trim_end_matches(" [mm]").to_lowercase();
                    let outcome = &self.run.elements[difference.element?];
                    for value in [&mut change.from, &mut change.to].into_iter().flatten() {
                        *value = in_words(&self.in_common_words(outcome, &field, Datum::text(value)));
                    }
                }
                // The other variables and their values are a maker's own words.
                None if self.is_tender && own.is_some() => return None,
                None => {}
            }
            Some(change.to_string())
        });
        Vec::from_iter(start.into_iter().chain(changes)).join("; ")
    }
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
