//! What the headings of a schedule mean.

use mortise_model::sheet::Column;
use mortise_model::{
    Dimension, ElementFact, Family, Performance, Source, Translator, Unit, VarId, Variable, normalise_text,
};
use rustc_hash::FxHashMap;

use super::words;

/// What a column says about which element is meant, the most telling first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Key {
    GlobalId,
    Tag,
    /// A property that Revit exports beside the tag.
    Mark,
    Name,
    Instance,
    Storey,
    Class,
}

/// The headings that Mortise writes. A variable of the same name goes by `Family.name`.
pub(super) const OWN: [(&str, Option<Key>); 7] = [
    ("GlobalId", Some(Key::GlobalId)),
    ("Tag", Some(Key::Tag)),
    ("Name", Some(Key::Name)),
    ("Storey", Some(Key::Storey)),
    ("Class", Some(Key::Class)),
    ("Instance", Some(Key::Instance)),
    ("Notes", None),
];

/// Headings that identify elements, unless a variable is called so.
const USUAL: [(Key, &str); 5] = [
    (Key::GlobalId, "guid ifcguid ifcglobalid"),
    (Key::Tag, "id no nr number nummer ref reference elementid"),
    (
        Key::Mark,
        "mark doormark doorno doornr doornum doornumber doorref doorreference doorid doortag doorcode windowmark windowno windownumber windowref windowid türnr türnummer tuernr tuernummer fensternr fensternummer kennzeichen",
    ),
    (Key::Storey, "story level floor buildingstorey geschoss"),
    (Key::Class, "ifcclass"),
];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Meaning {
    Key(Key),
    /// For each family, the variables that answer to it. More than one is a doubt.
    Values(Vec<Vec<VarId>>),
    /// A width and a height in one cell.
    Size {
        is_height_first: bool,
    },
    Notes,
    Unknown,
}

impl Meaning {
    pub(super) fn asks(&self) -> bool {
        matches!(self, Self::Values(_) | Self::Size { .. })
    }
}

/// Whether a variable holds this fact, by its source or else by its name.
pub(super) fn holds(variable: &Variable, fact: ElementFact) -> bool {
    let source = Source::Element(fact);
    let is_named =
        || variable.sources().is_empty() && source.to_string().strip_prefix("element.") == Some(&variable.name);
    variable.sources().contains(&source) || is_named()
}

/// A text without what people vary: letter case, spaces and punctuation.
pub(super) fn loosely(text: &str) -> String {
    normalise_text(text).chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

pub(super) fn own(heading: &str) -> Option<Meaning> {
    let heading = loosely(heading);
    let (_, key) = OWN.iter().find(|(own, _)| own.eq_ignore_ascii_case(&heading))?;
    Some(key.map_or(Meaning::Notes, Meaning::Key))
}

pub(super) struct Vocabulary<'a> {
    pub(super) families: &'a [Family],
    /// For each family, the variables by each of their loose names.
    names: Vec<FxHashMap<String, Vec<VarId>>>,
    /// With one, a heading may also name a property or a vocabulary.
    pub(super) translator: Option<Translator<'a>>,
}

impl<'a> Vocabulary<'a> {
    pub(super) fn new(families: &'a [Family]) -> Self {
        Self { families, names: families.iter().map(names_in).collect(), translator: None }
    }

    /// The property or the vocabulary that a heading names.
    pub(super) fn subject(&self, heading: &str) -> Option<String> {
        let translator = self.translator?;
        let is_named = |name: &&str| {
            let is_property = || name.contains('.') && self.families.iter().any(|it| translator.takes(name, it));
            translator.vocabularies.iter().any(|it| it.is_for(name)) || Performance::at(name).is_some() || is_property()
        };
        let plain = split_unit(heading).map_or(heading, |(name, _)| name);
        [heading, &words::essence(plain)].into_iter().find(is_named).map(str::to_owned)
    }

    /// The meaning of a heading, and a unit that stands in it and that the table reader did not take.
    pub(super) fn meaning(&self, heading: &str) -> (Meaning, Option<Unit>) {
        let with_unit = || {
            let (name, unit) = split_unit(heading)?;
            Some((self.asked(name)?, Some(unit)))
        };
        let plain = own(heading).or_else(|| self.values(heading)).or_else(|| usual(heading));
        let plain = plain.or_else(|| self.asked(heading)).or_else(|| usual(&words::essence(heading)));
        let found = plain.map(|meaning| (meaning, None)).or_else(with_unit);
        let without_variables = |_| (Meaning::Values(vec![Vec::new(); self.families.len()]), None);
        let found = found.or_else(|| self.with_remark(heading));
        found.or_else(|| self.subject(heading).map(without_variables)).unwrap_or((Meaning::Unknown, None))
    }

    /// The meaning of a heading as it stands in its cell.
    pub(super) fn of_cell(&self, cell: &str) -> Meaning {
        if cell.is_empty() { Meaning::Unknown } else { self.meaning(Column::split_heading(cell).0).0 }
    }

    /// Whether a cell asks for something, and is more than a letter that may stand for a size or for anything else.
    pub(super) fn plainly_asks(&self, cell: &str) -> bool {
        self.of_cell(cell).asks() && (cell.len() > 1 || self.values(cell).is_some())
    }

    /// The variables that a column may be about.
    pub(super) fn variables(&self, meaning: &Meaning) -> Vec<&'a Variable> {
        let Meaning::Values(each) = meaning else { return Vec::new() };
        self.families.iter().zip(each).flat_map(|(family, ids)| ids.iter().map(|id| family.variable(*id))).collect()
    }

    pub(super) fn is_size(&self, meaning: &Meaning) -> bool {
        let is_length = |it: &&Variable| it.domain.unit().is_some_and(|unit| unit.dimension() == Dimension::LENGTH);
        matches!(meaning, Meaning::Size { .. }) || self.variables(meaning).iter().any(is_length)
    }

    pub(super) fn fact(&self, fact: ElementFact) -> Option<Meaning> {
        let of = |family: &Family| family.variable_ids().filter(|id| holds(family.variable(*id), fact)).collect();
        let each: Vec<Vec<_>> = self.families.iter().map(of).collect();
        each.iter().any(|ids| !ids.is_empty()).then_some(Meaning::Values(each))
    }

    /// By the families' words, or else by the usual ones.
    fn asked(&self, heading: &str) -> Option<Meaning> {
        let essence = words::essence(heading);
        if let Some(meaning) = self.values(heading).or_else(|| self.values(&essence)) {
            return Some(meaning);
        }
        let is = |list| words::is_among(&essence, list);
        if is(words::WIDTH_BY_HEIGHT) || is(words::HEIGHT_BY_WIDTH) {
            self.fact(ElementFact::Width).and(self.fact(ElementFact::Height))?;
            Some(Meaning::Size { is_height_first: is(words::HEIGHT_BY_WIDTH) })
        } else if is(words::WIDTH) {
            self.fact(ElementFact::Width)
        } else if is(words::HEIGHT) {
            self.fact(ElementFact::Height)
        } else if is(words::HAND) || is(words::PERHAPS_HAND) {
            self.fact(ElementFact::Hand)
        } else {
            self.values(Performance::named(&essence)?.name)
        }
    }

    /// `Sound (Rw dB)`, `Hand (L/R)`, `Fire rating (EN 13501)`: the bracket repeats the heading, or names the values.
    fn with_remark(&self, heading: &str) -> Option<(Meaning, Option<Unit>)> {
        let (name, remark) = words::split_bracket(heading)?;
        let meaning = self.asked(name.trim())?;
        let (repeated, unit) = split_unit(remark).map_or((remark, None), |(name, unit)| (name, Some(unit)));
        if self.asked(repeated).as_ref() == Some(&meaning) {
            return Some((meaning, unit));
        }
        let variables = self.variables(&meaning);
        let is_class = !variables.is_empty() && variables.iter().all(|variable| variable.domain.unit().is_none());
        (is_class && remark.contains(|c: char| c == '/' || c.is_ascii_digit())).then_some((meaning, None))
    }

    fn values(&self, heading: &str) -> Option<Meaning> {
        let loose = loosely(heading);
        let question = ["yn", "yesno", "jn", "janein"].iter().find_map(|end| loose.strip_suffix(end));
        let each = self.families.iter().zip(&self.names).map(|(family, names)| {
            let own = heading.strip_prefix(&family.name).and_then(|rest| rest.strip_prefix('.')).unwrap_or(heading);
            let exact = family.variables.iter().zip(family.variable_ids()).find(|(variable, _)| variable.name == own);
            let alike = || names.get(&loose).or_else(|| names.get(question?)).cloned().unwrap_or_default();
            exact.map_or_else(alike, |(_, id)| vec![id])
        });
        let each: Vec<_> = each.collect();
        each.iter().any(|ids| !ids.is_empty()).then_some(Meaning::Values(each))
    }
}

fn usual(heading: &str) -> Option<Meaning> {
    let heading = loosely(heading);
    USUAL.iter().find(|(_, words)| words.split(' ').any(|word| word == heading)).map(|(key, _)| Meaning::Key(*key))
}

/// `Width mm`, `Width in mm`, `width_mm`, `Width / mm`, `Fire rating (hr)`.
fn split_unit(heading: &str) -> Option<(&str, Unit)> {
    if let Some((name, unit)) = words::split_bracket(heading) {
        return Some((name.trim(), words::unit(unit)?));
    }
    let (name, unit) = heading.rsplit_once([' ', '_', ',', '\n']).filter(|(_, unit)| !unit.is_empty())?;
    let name = name.strip_suffix(" in").or_else(|| name.strip_suffix(" IN")).unwrap_or(name);
    Some((name, words::unit(unit)?))
}

/// A variable's own name goes before another's title or alias, and those before a source.
fn names_in(family: &Family) -> FxHashMap<String, Vec<VarId>> {
    let own = |variable: &Variable| vec![variable.name.clone(), format!("{}.{}", family.name, variable.name)];
    let others = |variable: &Variable| {
        let titles = variable.title.iter().flat_map(|title| family.in_all_languages(title));
        titles.map(str::to_owned).chain(variable.aliases.iter().cloned()).collect()
    };
    let sources = |variable: &Variable| variable.sources().iter().flat_map(source_names).collect();
    let ranks = [&sources as &dyn Fn(&Variable) -> Vec<String>, &others, &own];
    let mut all = FxHashMap::default();
    for names_of in ranks {
        let mut rank = FxHashMap::<_, Vec<_>>::default();
        for id in family.variable_ids() {
            for name in names_of(family.variable(id)).iter().map(|name| loosely(name)).filter(|name| !name.is_empty()) {
                let ids = rank.entry(name).or_default();
                ids.extend((!ids.contains(&id)).then_some(id));
            }
        }
        all.extend(rank);
    }
    all
}

fn source_names(source: &Source) -> Vec<String> {
    let whole = source.to_string();
    let last = whole.rsplit('.').next().unwrap_or_default().to_owned();
    match source {
        Source::Property { name, .. } => vec![name.clone(), whole],
        _ => vec![format!("overall {last}"), last, whole],
    }
}
