//! Turns what a model or a user states into the values of a family.

use step_express::Diagnostic;

use crate::value::parse_cell::{self, DecimalMark, Reading};
use crate::{
    Datum, Domain, ElementFact, Family, Limit, Number, Parameter, Pattern, Quantity, Requirement, Role, Source, Symbol,
    Unit, ValueSet, VarId, Variable,
};

/// A stated value as a requirement.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Interpretation {
    /// What is asked.
    pub requirement: Requirement,
    /// What was done to the value that the user should know, such as rounding.
    pub note: Option<String>,
}

impl Family {
    /// The requirement that `stated` makes on a variable. `origin` says where it was stated.
    ///
    /// Aliases, titles, letter case and units are resolved, and a number without a unit is in the variable's. A length
    /// within half a millimetre of a value of the domain becomes that value. Any other number is kept as it is,
    /// even if the family does not offer it, so that the solver can name the nearest.
    ///
    /// A range such as `..1.3 W/m2K` asks for its numbers, and a rating in any usual spelling for the weakest value
    /// that is no worse.
    ///
    /// # Errors
    /// If the value means nothing for this variable, or asks for more than one variable can say, as `FD30S` does.
    pub fn interpret(&self, id: VarId, stated: &Datum, origin: &str) -> Result<Interpretation, Diagnostic> {
        let variable = self.variable(id);
        let limit = variable.limit();
        let value = match variable.read(stated).or_else(|hint| self.read_translated(variable, stated).ok_or(hint)) {
            Ok(value) => value,
            // `closer = yes` asks for any closer.
            Err(_) if variable.optional && parse_cell::truth(&stated.to_string()) == Some(true) => {
                let any = variable.domain.patterns_of(&ValueSet::run(0..variable.domain.size()));
                return Ok(Interpretation { requirement: Requirement::new(id, any, origin.to_owned()), note: None });
            }
            Err(hint) => {
                let (pattern, note) = self.interpret_loosely(variable, stated, origin, hint)?;
                return Ok(Interpretation {
                    requirement: Requirement::new(id, vec![pattern], origin.to_owned()),
                    note,
                });
            }
        };
        let mut note = None;
        let pattern = match (value, limit) {
            (Datum::Number(bound), Some(Limit::AtLeast)) => Pattern::Between(Some(bound), None),
            (Datum::Number(bound), Some(Limit::AtMost)) => Pattern::Between(None, Some(bound)),
            (Datum::Number(exact), None) => {
                let (offered, distance) = snap(&variable.domain, &exact).unwrap_or((exact.clone(), 0.0));
                // Less than this is the noise of floating point, not something that the architect drew.
                note = (distance > 0.000_05).then(|| format!("{} {exact} was rounded to {offered}", variable.name));
                Pattern::Is(Datum::Number(offered))
            }
            (value, _) => Pattern::Is(value),
        };
        let requirement = Requirement::new(id, vec![pattern], origin.to_owned());
        Ok(Interpretation { requirement, note })
    }

    /// The one value whose title `stated` is in another language.
    fn read_translated(&self, variable: &Variable, stated: &Datum) -> Option<Datum> {
        let folded = fold(&stated.to_string());
        let originals = self.wordings.iter().filter(|it| fold(&it.text) == folded).map(|it| Datum::text(&it.original));
        let mut meant: Vec<_> = originals.filter_map(|original| variable.read(&original).ok()).collect();
        meant.dedup();
        meant.pop().filter(|_| meant.is_empty())
    }

    /// What a value asks that is none of the variable's own. `hint` says what those are.
    fn interpret_loosely(
        &self,
        variable: &Variable,
        stated: &Datum,
        origin: &str,
        hint: String,
    ) -> Result<(Pattern, Option<String>), Diagnostic> {
        if let Some(range) = variable.read_range(&stated.to_string()) {
            return Ok((range, None));
        }
        let (family, said) = (&self.name, format!("{origin} is \"{stated}\""));
        if let Some(asked) = variable.rating(stated) {
            let Some((value, own)) = variable.weakest_covering(asked) else {
                let fault = Diagnostic::new(format!("{said}, and {family} has no rating as good as that"));
                return Err(fault.with_hint(format!("it has {}", variable.domain)));
            };
            if asked.has_suffix_beyond(own) {
                let fault = Diagnostic::new(format!("{said}, which also asks for smoke control or self-closing"));
                return Err(fault.with_hint("state these apart from the rating"));
            }
            let note = asked.step_up(stated, (&value, own));
            return Ok((Pattern::Is(value), note));
        }
        let is_operation = variable.sources().contains(&Source::Element(ElementFact::Operation));
        let token = stated.to_string().to_uppercase();
        if let Some((_, kind)) = KINDS_OF_DOOR.iter().find(|(part, _)| is_operation && token.contains(part)) {
            return Err(Diagnostic::new(format!("{family} has no {kind} doors ({said})")));
        }
        let fault = Diagnostic::new(format!("{said}, which family {family} does not know as `{}`", variable.name));
        let is_word = matches!(variable.domain, Domain::Symbols { .. });
        Err(fault.with_hint(if is_word { format!("{hint}, or say in a vocabulary what it means") } else { hint }))
    }
}

/// By a part of IFC's name for how they open.
const KINDS_OF_DOOR: [(&str, &str); 6] = [
    ("SLIDING", "sliding"),
    ("FOLDING", "folding"),
    ("REVOLVING", "revolving"),
    ("ROLLINGUP", "roller"),
    ("LIFTING", "lifting"),
    ("DOUBLE_SWING", "double-swing"),
];

impl Variable {
    pub(crate) fn limit(&self) -> Option<Limit> {
        if let Role::Requirement { limit, .. } = self.role { limit } else { None }
    }

    /// `1.1..1.3`, `..1.3` or `<= 1.3`. Of a variable that is a limit, only the bound on its own side counts.
    fn read_range(&self, text: &str) -> Option<Pattern> {
        let (from, to) = match Limit::split(text.trim()) {
            Some((Limit::AtLeast, from)) => (from, ""),
            Some((Limit::AtMost, to)) => ("", to),
            None => text.split_once("..")?,
        };
        let end = |end: &str| match self.read(&Datum::text(end)) {
            Ok(Datum::Number(end)) => Some(Some(end)),
            _ => end.trim().is_empty().then_some(None),
        };
        match (end(from)?, end(to)?, self.limit()) {
            (Some(from), Some(to), _) if from.number > to.number => None,
            (from @ Some(_), _, Some(Limit::AtLeast)) => Some(Pattern::Between(from, None)),
            (_, to @ Some(_), Some(Limit::AtMost)) => Some(Pattern::Between(None, to)),
            (None, None, _) | (.., Some(_)) => None,
            (from, to, None) => Some(Pattern::Between(from, to)),
        }
    }

    /// `stated` in this variable's own terms: a truth value, the name of a symbol, or any number in its unit.
    ///
    /// # Errors
    /// What would have been understood.
    pub fn read(&self, stated: &Datum) -> Result<Datum, String> {
        let converted = crate::value::temperature::on_scale_of(&self.domain, stated);
        let stated = converted.as_ref().unwrap_or(stated);
        match (&self.domain, stated) {
            (Domain::Bool, Datum::Bool(_)) => Ok(stated.clone()),
            (Domain::Bool, _) => {
                let text = stated.to_string();
                let digit = ["0", "1"].iter().position(|digit| *digit == text.trim()).map(|digit| digit == 1);
                parse_cell::truth(&text).or(digit).map(Datum::Bool).ok_or_else(|| "write yes or no".to_owned())
            }
            (Domain::Symbols { symbols, .. }, _) => self.read_symbol(symbols, &stated.to_string()),
            (Domain::Numbers { unit, .. }, Datum::Text(text)) => {
                let text = self.without_own_names(text);
                let read = read_number(unit, &Datum::text(&text));
                read.or_else(|hint| self.read_fraction(unit, &text).ok_or(hint)).map(|it| self.unrounded(it))
            }
            (Domain::Numbers { unit, .. }, _) => read_number(unit, stated).map(|it| self.unrounded(it)),
        }
    }

    /// `2/3` is a number only in lowest terms, and only if that is offered: `32/37` in a cell means two ratings.
    fn read_fraction(&self, unit: &Unit, text: &str) -> Option<Quantity> {
        let quantity = read_number(unit, &Datum::Number(parse_cell::fraction(text)?)).ok()?;
        self.domain.find(&Datum::Number(quantity.clone())).map(|_| quantity)
    }

    /// A value such as 2/3 comes back rounded from JSON or a spreadsheet, and 0.8 from a conversion of units or a
    /// float of 32 bits.
    fn unrounded(&self, stated: Quantity) -> Datum {
        const ROUNDING: f64 = 2e-7;
        let rounded = stated.number.to_f64();
        let is_meant = |offered: &Quantity| {
            let exact = offered.number.to_f64();
            (exact - rounded).abs() <= (ROUNDING * exact.abs()).clamp(1e-9, 1e-3)
        };
        if stated.number.to_whole().is_some() {
            return Datum::Number(stated);
        }
        let meant = nearest_offered(&self.domain, &stated).map(|(offered, _)| offered).filter(is_meant);
        Datum::Number(meant.unwrap_or(stated))
    }

    /// The value of its domain that `stated` means. Absence is `None`, or the word `none` or `absent`.
    ///
    /// # Errors
    /// If it has no such value.
    pub fn choose(&self, stated: Option<&Datum>) -> Result<Option<crate::ValueId>, Diagnostic> {
        let found =
            stated.and_then(|value| self.domain.find(value).or_else(|| self.domain.find(&self.read(value).ok()?)));
        if found.is_some() || stated.map_or(self.optional, |value| self.is_absent_by(value)) {
            return Ok(found);
        }
        let mut hint = format!("its values are {}{}", self.domain, if self.optional { ", or none" } else { "" });
        match stated.filter(|_| self.domain.unit().is_some()).map(|value| self.read(value)) {
            Some(Ok(Datum::Number(number))) if number.number.to_whole().is_none() => {
                hint.extend(
                    nearest_offered(&self.domain, &number).map(|(nearest, _)| format!("; the nearest is {nearest}")),
                );
            }
            Some(Err(wanted)) => hint = format!("{wanted}; {hint}"),
            _ => {}
        }
        let stated = stated.map_or("absent".to_owned(), |value| format!("\"{value}\""));
        Err(Diagnostic::new(format!("{} cannot be {stated}", self.name)).with_hint(hint))
    }

    /// Whether `stated` says that it is absent. A value of its own that is called `none` goes first.
    pub fn is_absent_by(&self, stated: &Datum) -> bool {
        let says_no =
            |text: String| ["none", "absent"].contains(&&*fold(&text)) || parse_cell::truth(&text) == Some(false);
        self.optional && says_no(stated.to_string()) && self.read(stated).is_err()
    }

    fn read_symbol(&self, symbols: &[Symbol], text: &str) -> Result<Datum, String> {
        let named = |same: &dyn Fn(&str) -> bool| -> Vec<&Symbol> {
            symbols
                .iter()
                .filter(|symbol| same(&symbol.name) || symbol.aliases.iter().any(|alias| same(alias)))
                .collect()
        };
        let (exact, folded) = (named(&|name| name == text), fold(text));
        let alike = if exact.is_empty() { named(&|name| fold(name) == folded) } else { exact };
        let titled = symbols.iter().filter(|symbol| symbol.title.as_ref().is_some_and(|title| fold(title) == folded));
        let mut found = if alike.is_empty() { titled.collect() } else { alike };
        found.retain(|symbol| !self.overstates(symbol, text));
        match found[..] {
            [symbol] => Ok(Datum::Text(symbol.name.clone())),
            [a, b, ..] => Err(format!("it could be `{}` or `{}`; write one of them exactly", a.name, b.name)),
            // No similar name is suggested: EI30 looks much like EI90.
            [] => Err(format!("use one of {}", self.domain)),
        }
    }

    /// `Rw = 37 dB` is a number if the variable is also known as `Rw`. Other words could change its meaning.
    fn without_own_names(&self, text: &str) -> String {
        let mut rest = text.trim();
        let mut names: Vec<_> = self.aliases.iter().chain([&self.name]).collect();
        names.sort_by_key(|name| std::cmp::Reverse(name.len()));
        for name in names {
            if rest.get(..name.len()).is_some_and(|start| start.eq_ignore_ascii_case(name)) {
                rest = rest[name.len()..].trim_start_matches([' ', '=', ':']);
            } else if let Some((start, end)) =
                rest.len().checked_sub(name.len()).and_then(|at| rest.split_at_checked(at))
                && end.eq_ignore_ascii_case(name)
            {
                rest = start.trim_end();
            }
        }
        rest.to_owned()
    }
}

pub(crate) fn read_number(unit: &Unit, stated: &Datum) -> Result<Quantity, String> {
    if unit.is_date() {
        return Quantity::read_date(&stated.to_string()).ok_or_else(|| "write a date such as 2027-06-30".into());
    }
    let wanted = || if *unit == Unit::NONE { "write a number".to_owned() } else { format!("write a number in {unit}") };
    let quantity = match stated {
        Datum::Number(quantity) => quantity.clone(),
        Datum::Bool(_) => return Err(wanted()),
        Datum::Text(text) => match parse_cell::quantity(text, DecimalMark::Usual) {
            Reading::Quantity(quantity) => quantity,
            Reading::Ambiguous => {
                return Err("the comma could mark decimals or thousands; leave it out or use a point".into());
            }
            Reading::NotANumber => return Err(wanted()),
        },
    };
    let number = if quantity.unit == Unit::NONE { Some(quantity.number) } else { quantity.to(unit) };
    number.map(|number| Quantity::new(number, unit.clone())).ok_or_else(wanted)
}

/// A name without what people vary: letter case, spaces, hyphens and underscores. A leading minus is a sign.
pub(crate) fn fold(name: &str) -> String {
    let name = crate::normalise_text(name);
    let kept = name.trim().char_indices().filter(|&(at, c)| !(c.is_whitespace() || c == '_' || c == '-' && at > 0));
    kept.flat_map(|(_, c)| c.to_lowercase()).collect()
}

/// The offered length within half a millimetre of `exact`, and its distance in metres.
fn snap(domain: &Domain, exact: &Quantity) -> Option<(Quantity, f64)> {
    let (offered, distance) = nearest_offered(domain, exact)?;
    exact.unit.dimension().is_negligible(distance.to_f64()).then(|| (offered, distance.to_f64()))
}

/// The number of `domain` that is nearest to `exact`, and its distance in base units.
fn nearest_offered(domain: &Domain, exact: &Quantity) -> Option<(Quantity, Number)> {
    let at = domain.span(&Pattern::Is(Datum::Number(exact.clone())))?.start;
    let neighbours = [Some(at), at.checked_sub(1)].into_iter().flatten().filter_map(|id| {
        let Datum::Number(offered) = domain.value(crate::ValueId(id))? else { return None };
        let distance = offered.base()?.minus(exact.base()?)?.abs();
        Some((offered, distance))
    });
    neighbours.min_by_key(|(_, distance)| *distance)
}

impl Parameter {
    /// `stated` in its unit, if that is within its bounds.
    pub(crate) fn read(&self, stated: Option<&Datum>) -> Result<Number, Diagnostic> {
        let read = stated.and_then(|stated| read_number(&self.unit, stated).ok());
        read.map(|it| it.number).filter(|number| (self.least..=self.most).contains(number)).ok_or_else(|| {
            let [least, most] = [self.least, self.most].map(|end| Quantity::new(end, self.unit.clone()));
            let stated = stated.map_or("absent".to_owned(), |stated| format!("\"{stated}\""));
            Diagnostic::new(format!("{} cannot be {stated}", self.name))
                .with_hint(format!("it is from {least} to {most}"))
        })
    }
}
