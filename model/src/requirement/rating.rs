//! The usual spellings of fire and burglary ratings, and which rating is as good as which.

use crate::Datum;

/// What a fire rating withstands. Each also does what those before it do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Criterion {
    /// E: flames do not pass.
    Integrity,
    /// EW: nor does much radiation.
    Radiation,
    /// EI or EI2: nor does heat.
    Insulation,
    /// EI1: with the stricter limits on temperature.
    StrictInsulation,
}

/// A rating, apart from its spelling.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rating {
    /// Minutes, or the class of resistance. Zero is not rated.
    pub(crate) level: u32,
    /// `None` where the spelling gives only the time.
    criterion: Option<Criterion>,
    pub(crate) stops_smoke: bool,
    pub(crate) closes_itself: bool,
}

const UNRATED: [&str; 17] = [
    "0",
    "none",
    "no",
    "nr",
    "n/r",
    "nfr",
    "unrated",
    "notrated",
    "nonrated",
    "notfirerated",
    "nonfirerated",
    "norating",
    "ohne",
    "keine",
    "keiner",
    "geen",
    "-/-/-",
];

/// What stands before the minutes. A longer one goes before its own start.
const PREFIXES: [(&str, Option<Criterion>); 9] = [
    ("rei", Some(Criterion::Insulation)),
    ("ei", Some(Criterion::Insulation)),
    ("ew", Some(Criterion::Radiation)),
    ("e", Some(Criterion::Integrity)),
    ("fd", Some(Criterion::Integrity)),
    ("fr", None),
    ("f", Some(Criterion::Insulation)),
    ("t", Some(Criterion::Insulation)),
    ("g", Some(Criterion::Integrity)),
];

/// The times for which products are tested. Another number is more likely a code.
const MINUTES: [u32; 10] = [10, 15, 20, 30, 45, 60, 90, 120, 180, 240];
const MINUTE_WORDS: [&str; 8] = ["minuten", "minutes", "minute", "mins", "min", "mn", "m", "'"];
const HOUR_WORDS: [&str; 6] = ["hours", "hour", "hrs", "hr", "std", "h"];
const SMOKE_SUFFIXES: [&str; 5] = ["s200", "rs", "sa", "sm", "s"];
const CLOSING_SUFFIXES: [&str; 11] =
    ["self-closing", "self closing", "selbstschließend", "zelfsluitend", "c0", "c1", "c2", "c3", "c4", "c5", "c"];
/// These ask for nothing more. The digits after a German class count the leaves, which the size decides.
const IDLE_SUFFIXES: [&str; 8] = ["firerated", "rated", "brandwerend", "and", "und", "en", "1", "2"];

impl Rating {
    const NONE: Self = Self { level: 0, criterion: None, stops_smoke: false, closes_itself: false };

    /// Reads `60`, `1 HR`, `FD30S`, `T30-RS`, `EI2 30-C5`, `-/60/30`, `NR` and the like.
    pub(crate) fn of_fire(text: &str) -> Option<Self> {
        let spelt = text.trim().to_lowercase().replace('₁', "1 ").replace('₂', "2 ").replace('–', "-");
        let spelt = spelt.replace('½', " 1/2").replace('¾', " 3/4").replace('⅓', " 1/3");
        if is_unrated(&spelt) {
            return Some(Self::NONE);
        }
        if let Some(rating) = resistance_level(&spelt) {
            return Some(rating);
        }
        let (criterion, rest) = split_criterion(&spelt);
        let (level, rest) = split_time(rest)?;
        let mut rating = Self { level, criterion, ..Self::NONE };
        let mut rest = rest.trim_start_matches(is_separator);
        while !rest.is_empty() {
            let smoke = || after_any(rest, &SMOKE_SUFFIXES).inspect(|_| rating.stops_smoke = true);
            let closing = after_any(rest, &CLOSING_SUFFIXES).inspect(|_| rating.closes_itself = true);
            let is_german = spelt.starts_with('t');
            let idle = || after_any(rest, &IDLE_SUFFIXES[..if is_german { 8 } else { 6 }]);
            rest = closing.or_else(smoke).or_else(idle)?.trim_start_matches(is_separator);
        }
        Some(rating)
    }

    /// Reads `RC2`, `RC 2 N` and `WK2`. The N marks a weaker kind, which has plain glass.
    pub(crate) fn of_burglary(text: &str) -> Option<Self> {
        let spelt = text.to_lowercase().replace(is_separator, "");
        if is_unrated(&spelt) {
            return Some(Self::NONE);
        }
        let class = after_any(&spelt, &["rc", "wk"])?;
        let (class, criterion) = match class.strip_suffix('n') {
            Some(class) => (class, Criterion::Integrity),
            None => (class, Criterion::Insulation),
        };
        let level = class.parse().ok().filter(|level| (1..=6).contains(level))?;
        // The first class has only that kind.
        Some(Self { level, criterion: (level > 1).then_some(criterion), ..Self::NONE })
    }

    /// Whether this asks for a suffix that `own` lacks.
    pub(crate) fn has_suffix_beyond(self, own: Self) -> bool {
        self.stops_smoke && !own.stops_smoke || self.closes_itself && !own.closes_itself
    }

    pub(crate) fn is_none(self) -> bool {
        self.level == 0
    }

    pub(crate) fn has_suffix(self) -> bool {
        self.stops_smoke || self.closes_itself
    }

    /// Whether a product of this rating does all that `asked` asks, apart from its suffixes. One that states only a
    /// time is taken for a usual fire door.
    pub(crate) fn covers(self, asked: Self) -> bool {
        let own = self.criterion.unwrap_or(Criterion::Insulation);
        asked.is_none() || self.level >= asked.level && asked.criterion.is_none_or(|criterion| own >= criterion)
    }

    /// What the user should know if this rating, as `stated`, is met by a value with a longer time.
    pub(crate) fn step_up(self, stated: &Datum, (value, own): (&Datum, Self)) -> Option<String> {
        (own.level != self.level).then(|| format!("\"{stated}\" is met by the next higher rating, {value}"))
    }

    /// Orders the ratings that cover one demand, the weakest first.
    pub(crate) fn strength(self) -> impl Ord {
        (self.level, self.stops_smoke, self.closes_itself, self.criterion)
    }
}

fn is_separator(c: char) -> bool {
    c.is_whitespace() || "-_/.,+()".contains(c)
}

fn is_unrated(spelt: &str) -> bool {
    let joined = spelt.replace([' ', '.'], "");
    UNRATED.contains(&&*joined) || UNRATED.contains(&&*joined.replace('-', ""))
}

fn after_any<'a>(text: &'a str, starts: &[&str]) -> Option<&'a str> {
    starts.iter().find_map(|start| text.strip_prefix(start))
}

/// The Australian `-/60/30` gives the minutes of strength, integrity and insulation.
fn resistance_level(spelt: &str) -> Option<Rating> {
    let parts: Vec<_> = spelt.strip_prefix("frl").unwrap_or(spelt).split('/').map(str::trim).collect();
    let [strength, integrity, insulation] = parts[..] else { return None };
    let level = integrity.parse().ok().filter(|level| MINUTES.contains(level))?;
    // A door carries no load, so its strength only repeats that of the wall.
    if strength != "-" && strength != integrity {
        return None;
    }
    // Insulation for part of the time is taken for all of it, which is never weaker.
    let criterion = match insulation {
        "-" | "0" => Criterion::Integrity,
        minutes => minutes.parse::<u32>().ok().filter(|minutes| *minutes <= level).map(|_| Criterion::Insulation)?,
    };
    Some(Rating { level, criterion: Some(criterion), ..Rating::NONE })
}

fn split_criterion(spelt: &str) -> (Option<Criterion>, &str) {
    let found =
        PREFIXES.iter().find_map(|(prefix, criterion)| Some((*prefix, *criterion, spelt.strip_prefix(prefix)?)));
    let Some((prefix, criterion, rest)) = found else { return (None, spelt) };
    let rest = rest.trim_start_matches(is_separator);
    // `EI120` is two hours, but `EI130` and `EI1 20` have an index.
    if prefix == "ei" && split_time(rest).is_none() {
        for (index, criterion) in [('1', Criterion::StrictInsulation), ('2', Criterion::Insulation)] {
            if let Some(time) = rest.strip_prefix(index) {
                return (Some(criterion), time.trim_start_matches(is_separator));
            }
        }
    }
    (criterion, rest)
}

/// The minutes at the start of a text, and the rest. A bare `1` could be an hour or a class, and is neither.
fn split_time(text: &str) -> Option<(u32, &str)> {
    let end = text.find(|c: char| !(c.is_ascii_digit() || " .,/-".contains(c))).unwrap_or(text.len());
    if let Some(rest) = after_any(&text[end..], &HOUR_WORDS) {
        let minutes = 60.0 * hours(&text[..end])?;
        // People write a third of an hour as 0.33.
        let tested = MINUTES.into_iter().chain([0]).find(|tested| (f64::from(*tested) - minutes).abs() < 0.5)?;
        return Some((tested, rest));
    }
    let (digits, rest) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let minutes = digits.parse().ok().filter(|minutes| *minutes == 0 || MINUTES.contains(minutes))?;
    Some((minutes, after_any(rest.trim_start_matches([' ', '-']), &MINUTE_WORDS).unwrap_or(rest)))
}

/// `1.5`, `1,5`, `3/4`, `1 1/2` or `1-1/2`.
fn hours(text: &str) -> Option<f64> {
    let parts: Vec<_> = text.split([' ', '-']).filter(|part| !part.is_empty()).collect();
    let decimal = |part: &str| part.replace(',', ".").parse::<f64>().ok();
    let fraction = |part: &str| part.split_once('/').and_then(|(over, under)| Some(decimal(over)? / decimal(under)?));
    match parts[..] {
        [only] => fraction(only).or_else(|| decimal(only)),
        [whole, part] => Some(decimal(whole)? + fraction(part)?),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::Rating;

    #[test]
    fn the_usual_spellings_of_fire_ratings_are_known() {
        for (spellings, level, has_smoke, has_closer) in [
            ("NR|N/R|NFR|not rated|Non-rated|none|0|0 min|0 HR|ohne|-/-/-", 0, false, false),
            ("20|20 min|1/3 HR|0.33 hr|EI1 20|20-minute", 20, false, false),
            (
                "30|30'|30 mins|FD30|FD 30|fd-30|T30|T 30-1|T30-2|F30|EI30|EI2 30|EI₂30|EI230|E30|EW 30|½ h",
                30,
                false,
                false,
            ),
            ("45 MIN.|3/4 HR|0,75 h|¾ hour", 45, false, false),
            ("60|1 HR|1hr|1-hour|1 hour rated|REI 60|-/60/30|60/60/60|FRL -/60/-|FR60", 60, false, false),
            ("90|1.5 HR|1 1/2 HR|1-1/2 hr|1½ h", 90, false, false),
            ("120|2 hours|EI120|EI2 120", 120, false, false),
            ("FD30S|FD30(S)|fd 30 s|T30-RS|T30 RS|T30-1-RS|EI30-Sa|EI2 30 S200|EI30-Sm|30 min S", 30, true, false),
            ("EI2 30-C5|EI30-C|EI30C|30 min self-closing|30 min brandwerend en zelfsluitend", 30, false, true),
            ("EI2 30-C5Sa|EI2 30-SaC5|EI30-CS|EI₂ 30-S200-C5", 30, true, true),
        ] {
            for spelling in spellings.split('|') {
                let read = Rating::of_fire(spelling).map(|it| (it.level, it.stops_smoke, it.closes_itself));
                assert_eq!(read, Some((level, has_smoke, has_closer)), "{spelling}");
            }
        }
        for doubtful in
            ["1", "2", "1.5", "yes", "B", "EI", "30/60", "30-60", "FD30X", "EI35", "RS", "30 or 60", "30/60/90", ""]
        {
            assert_eq!(Rating::of_fire(doubtful), None, "{doubtful}");
        }
    }

    #[test]
    fn no_rating_covers_a_stronger_one() {
        let fire = ["NR", "E30", "EW30", "EI30", "EI1 30", "EI1 60"].map(Rating::of_fire);
        let burglary = ["none", "RC1", "RC 2 N", "WK2", "RC3", "RC6"].map(Rating::of_burglary);
        for ratings in [fire, burglary] {
            for (at, own) in ratings.iter().enumerate() {
                for (other, asked) in ratings.iter().enumerate() {
                    assert_eq!(own.unwrap().covers(asked.unwrap()), at >= other, "{own:?} {asked:?}");
                }
            }
        }
        let covers = |own, asked| Rating::of_fire(own).unwrap().covers(Rating::of_fire(asked).unwrap());
        assert!(covers("T60", "FD60") && covers("FD60", "1 HR") && covers("T60", "EI60"));
        assert!(!covers("FD60", "EI30") && !covers("60 min", "EI1 60"));
    }
}
