//! What a column of the issued schedule shows, and which variables of a family it is about.

use mortise_model::{Datum, Domain, ElementFact, Family, Performance, Role, Source, VarId, Variable};

use crate::schedule::headings::{holds, loosely};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Field {
    Mark,
    Name,
    Storey,
    FromRoom,
    ToRoom,
    Type,
    Opening,
    Width,
    Height,
    Operation,
    Hand,
    /// By the name of its standard property.
    Rating(&'static str),
    External,
    Finish,
    Ironmongery,
    /// All that is asked and has no column of its own.
    Other,
    Maker,
    Article,
    Price,
    Status,
    Revision,
    GlobalId,
    Variable(String),
    /// A column of the architect's, by its heading, or a property of the model.
    Own(String),
}

/// In the usual order, each with its key and its heading.
static KNOWN: [(Field, &str, &str); 29] = [
    (Field::Mark, "mark", "Mark"),
    (Field::Name, "name", "Name"),
    (Field::Storey, "storey", "Storey"),
    (Field::FromRoom, "from_room", "From room"),
    (Field::ToRoom, "to_room", "To room"),
    (Field::Type, "type", "Type"),
    (Field::Opening, "opening_size", "Rough opening"),
    (Field::Width, "width", "Width [mm]"),
    (Field::Height, "height", "Height [mm]"),
    (Field::Operation, "operation", "Operation"),
    (Field::Hand, "hand", "Hand"),
    (Field::Rating("FireRating"), "fire", "Fire"),
    (Field::Rating("SmokeStop"), "smoke", "Smoke"),
    (Field::Rating("SelfClosing"), "self_closing", "Self-closing"),
    (Field::Rating("AcousticRating"), "acoustic", "Acoustic"),
    (Field::Rating("SecurityRating"), "security", "Security"),
    (Field::Rating("ThermalTransmittance"), "u_value", "U-value"),
    (Field::Rating("FireExit"), "fire_exit", "Fire exit"),
    (Field::Rating("HandicapAccessible"), "accessible", "Accessible"),
    (Field::External, "external", "External"),
    (Field::Finish, "finish", "Finish"),
    (Field::Ironmongery, "ironmongery", "Ironmongery"),
    (Field::Other, "also_required", "Also required"),
    (Field::Maker, "maker", "Maker"),
    (Field::Article, "article", "Article"),
    (Field::Price, "price", "Price"),
    (Field::Status, "status", "Status"),
    (Field::Revision, "revision", "Changed in this revision"),
    (Field::GlobalId, "global_id", "GlobalId"),
];

const FINISH_WORDS: [&str; 7] = ["finish", "facing", "surface", "colour", "color", "oberfläche", "farbe"];
const HARDWARE_WORDS: [&str; 19] = [
    "lock",
    "latch",
    "handle",
    "lever",
    "knob",
    "closer",
    "hinge",
    "fitting",
    "gear",
    "coordinator",
    "cylinder",
    "bolt",
    "hardware",
    "ironmongery",
    "kick",
    "viewer",
    "schloss",
    "drücker",
    "beschlag",
];

impl Field {
    pub(crate) fn known() -> impl Iterator<Item = Self> {
        KNOWN.iter().map(|(field, ..)| field.clone())
    }

    /// One of Mortise's own, by its key or its usual heading, or else a variable or a rating.
    pub(crate) fn named(name: &str, families: &[Family]) -> Option<Self> {
        let loose = loosely(name);
        let known = KNOWN.iter().find(|(_, key, heading)| loosely(key) == loose || loosely(heading) == loose);
        let is_named = |it: &&Variable| [&it.name].into_iter().chain(&it.title).any(|own| loosely(own) == loose);
        let variable = || families.iter().flat_map(|family| &family.variables).find(is_named);
        let rating = || Some(Self::Rating(Performance::named(name)?.name));
        known
            .map(|(field, ..)| field.clone())
            .or_else(rating)
            .or_else(|| Some(Self::Variable(variable()?.name.clone())))
    }

    /// What the hidden copy calls it.
    pub(crate) fn key(&self) -> String {
        match self {
            Self::Variable(name) => format!("variable {name}"),
            Self::Own(name) => format!("own {name}"),
            _ => KNOWN.iter().filter(|(field, ..)| field == self).map(|(_, key, _)| *key).collect(),
        }
    }

    pub(super) fn from_key(key: &str) -> Option<Self> {
        match key.split_once(' ') {
            Some(("variable", name)) => Some(Self::Variable(name.to_owned())),
            Some(("own", name)) => Some(Self::Own(name.to_owned())),
            _ => Self::known().find(|field| field.key() == key),
        }
    }

    pub(crate) fn heading(&self) -> &str {
        match self {
            Self::Variable(name) | Self::Own(name) => name,
            _ => KNOWN.iter().find(|(field, ..)| field == self).map_or("", |(.., heading)| heading),
        }
    }

    /// Whether an edit of its cells can be a decision.
    pub(super) fn is_editable(&self) -> bool {
        let is_value =
            matches!(self, Self::Width | Self::Height | Self::Hand | Self::Rating(_) | Self::External | Self::Finish);
        is_value || matches!(self, Self::Ironmongery | Self::Status | Self::Variable(_))
    }

    /// Whether it holds the architect's text, and no property of the model.
    pub(super) fn is_typed(&self) -> bool {
        matches!(self, Self::Own(name) if !name.split_once('.').is_some_and(|(_, rest)| rest.starts_with(char::is_alphabetic)))
    }

    /// The one variable that it shows, if it shows one.
    pub(crate) fn variable(&self, family: &Family) -> Option<VarId> {
        let find = |is: &dyn Fn(&Variable) -> bool| family.variable_ids().find(|id| is(family.variable(*id)));
        let size = |side: ElementFact| family.lookup(side.name()).ok().or_else(|| find(&|it| holds(it, side)));
        match self {
            Self::Width => size(ElementFact::Width),
            Self::Height => size(ElementFact::Height),
            Self::Hand => find(&|it| holds(it, ElementFact::Hand)),
            Self::Rating(name) => find(&|it| it.performance().is_some_and(|own| own.name == *name)),
            Self::External => find(&|it| {
                it.sources().iter().any(|it| matches!(it, Source::Property { name, .. } if name == "IsExternal"))
            }),
            Self::Finish => finish_variable(family),
            Self::Variable(name) => family.lookup(name).ok(),
            _ => None,
        }
    }
}

fn finish_variable(family: &Family) -> Option<VarId> {
    let named =
        |is: &dyn Fn(&str) -> bool| family.variable_ids().find(|id| is(&family.variable(*id).name.to_lowercase()));
    let exact = FINISH_WORDS.iter().find_map(|word| named(&|name| name == *word));
    exact.or_else(|| FINISH_WORDS.iter().find_map(|word| named(&|name| name.ends_with(word))))
}

/// The modules, parts and options that are named like ironmongery.
pub(crate) fn hardware(family: &Family) -> impl Iterator<Item = VarId> {
    family.variable_ids().filter(|id| {
        let variable = family.variable(*id);
        let name = variable.name.rsplit('.').next().unwrap_or_default().to_lowercase();
        !matches!(variable.role, Role::Requirement { .. })
            && family.is_for_the_model(variable)
            && HARDWARE_WORDS.iter().any(|word| name.contains(word))
    })
}

/// How a list of ironmongery names a value. `None` for what is not there.
pub(crate) fn hardware_item(variable: &Variable, value: &Datum) -> Option<String> {
    let own = variable.title.as_deref().unwrap_or(&variable.name);
    Some(match (value, &variable.domain) {
        (Datum::Bool(is_there), _) => is_there.then(|| own.to_owned())?,
        (Datum::Text(name), Domain::Symbols { symbols, .. }) => {
            let title = symbols.iter().find(|symbol| symbol.name == *name).and_then(|symbol| symbol.title.clone());
            title.unwrap_or_else(|| format!("{own} {name}"))
        }
        _ if *value == Datum::whole(0) => return None,
        _ => format!("{value} {own}"),
    })
}
