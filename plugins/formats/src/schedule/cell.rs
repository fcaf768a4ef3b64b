//! What one cell asks of one variable.

use mortise_model::sheet::{Sheet, SheetRow};
use mortise_model::{
    Condition, Datum, Demand, Diagnostic, Dimension, Domain, Family, Interpretation, Limit, Number, Origin, Pattern,
    Quantity, Requirement, Role, Unit, ValueId, VarId, Variable, is_placeholder,
};

/// What people write for "does not apply".
const BLANKS: [&str; 7] = ["-", "--", "–", "—", "n/a", "n.a.", "*"];

pub(super) fn is_dash(text: &str) -> bool {
    BLANKS.iter().any(|blank| blank.eq_ignore_ascii_case(text))
}

pub(super) enum Refusal {
    /// The family does not know the value, which leaves the element unmet.
    Unknown(String),
    /// The file can be read in two ways.
    Ambiguous(Diagnostic),
}

/// What a cell asks.
pub(super) enum Asked {
    Values(Requirement),
    Absence(Condition),
}

impl Asked {
    pub(super) fn accepts(&self) -> &[Pattern] {
        if let Self::Values(requirement) = self { &requirement.accepts } else { &[] }
    }

    pub(super) fn cite(&self, family: &Family) -> String {
        match self {
            Self::Values(requirement) => format!("{} ({})", requirement.describe(family), requirement.origin),
            Self::Absence(condition) => format!("{} ({})", condition.text, condition.origin),
        }
    }
}

pub(super) struct Question<'a> {
    pub(super) sheet: &'a Sheet,
    pub(super) row: &'a SheetRow,
    pub(super) column: usize,
    pub(super) family: &'a Family,
    pub(super) id: VarId,
    pub(super) origin: &'a Origin,
}

impl Question<'_> {
    fn variable(&self) -> &Variable {
        self.family.variable(self.id)
    }

    fn text(&self) -> &str {
        &self.row.cells[self.column]
    }

    fn limit(&self) -> Option<Limit> {
        if let Role::Requirement { limit, .. } = self.variable().role { limit } else { None }
    }

    pub(super) fn is_blank(&self) -> bool {
        self.text().is_empty()
            || (is_dash(self.text()) || is_placeholder(self.text()))
                && self.variable().read(&Datum::text(self.text())).is_err()
    }

    /// The cell as one value in the variable's own unit, as Mortise writes it.
    pub(super) fn literally(&self) -> Result<Interpretation, Refusal> {
        self.interpret(&self.datum(self.text())?)
    }

    /// The cell as a value, a limit, a range, alternatives of these, or `none` for a module that is to be absent.
    pub(super) fn answer(&self) -> Result<(Asked, Vec<String>), Refusal> {
        if let Some(mut absence) = self.family.absence(self.id, &Datum::text(self.text()), &self.origin.to_string()) {
            absence.provenance = self.origin.clone();
            return Ok((Asked::Absence(absence), Vec::new()));
        }
        let is_symbol = self.variable().domain.unit().is_none() && self.literally().is_ok();
        let alternatives: Vec<_> =
            if is_symbol { vec![self.text()] } else { Demand::alternatives(self.text()).collect() };
        let (mut accepts, mut notes) = (Vec::new(), Vec::new());
        for text in alternatives {
            let strict = [('>', Limit::AtLeast), ('<', Limit::AtMost)]
                .into_iter()
                .find_map(|(sign, side)| Some((side, text.strip_prefix(sign)?.trim_start(), true)));
            let limit = Limit::split(text).map(|(side, bound)| (side, bound, false)).or(strict);
            match (limit, text.split_once("..").or_else(|| text.split_once('–'))) {
                (Some((side, bound, is_strict)), _) if !is_symbol => {
                    accepts.extend(self.beyond(side, &self.value(bound, &mut notes)?, is_strict)?);
                }
                (_, Some((from, to))) if self.variable().domain.unit().is_some() => {
                    accepts.push(self.range(from, to, &mut notes)?)
                }
                _ => {
                    let read = self.interpret(&self.value(text, &mut notes)?)?;
                    accepts.extend(read.requirement.accepts);
                    notes.extend(read.note);
                }
            }
        }
        let mut requirement = Requirement::new(self.id, accepts, self.origin.to_string());
        requirement.provenance = self.origin.clone();
        Ok((Asked::Values(requirement), notes))
    }

    fn interpret(&self, stated: &Datum) -> Result<Interpretation, Refusal> {
        self.family
            .interpret(self.id, stated, &self.origin.to_string())
            .map_err(|fault| Refusal::Unknown(fault.sentence()))
    }

    fn refuse(&self, cause: &str) -> Refusal {
        Refusal::Unknown(format!("{} is \"{}\", {cause}", self.origin, self.text()))
    }

    fn datum(&self, text: &str) -> Result<Datum, Refusal> {
        let as_text = Datum::text(text);
        if self.variable().domain.unit().is_none() && self.variable().read(&as_text).is_ok() {
            return Ok(as_text);
        }
        let quantity = self.sheet.quantity(self.row, self.column, text);
        let quantity = quantity.or_else(|fault| self.only_sensible_length(text).map(Some).ok_or(fault));
        Ok(quantity.map_err(Refusal::Ambiguous)?.map_or(as_text, Datum::Number))
    }

    /// The readings of `1,010` differ a thousandfold, so seldom are both near the lengths that a family offers.
    fn only_sensible_length(&self, text: &str) -> Option<Quantity> {
        let domain = &self.variable().domain;
        let unit = domain.unit().filter(|unit| unit.dimension() == Dimension::LENGTH)?;
        let Datum::Number(most) = domain.value(ValueId(domain.size().checked_sub(1)?))? else { return None };
        let sensible = most.number.to_f64() / 100.0..most.number.to_f64() * 5.0;
        let mut readings = self.sheet.both_readings(self.column, text);
        readings.retain(|reading| {
            let number = if reading.unit == Unit::NONE { Some(reading.number) } else { reading.to(unit) };
            number.is_some_and(|number| sensible.contains(&number.to_f64()))
        });
        readings.pop()
    }

    /// In the variable's own terms.
    fn value(&self, text: &str, notes: &mut Vec<String>) -> Result<Datum, Refusal> {
        let stated = self.datum(text)?;
        let own = self.variable().read(&stated).or_else(|_| self.interpret(&stated).map(|_| stated))?;
        let Datum::Number(length) = &own else { return Ok(own) };
        let is_bare = text.trim_end().ends_with(|c: char| c.is_ascii_digit());
        let Some(meant) = self.in_likelier_unit(length).filter(|_| is_bare) else { return Ok(own) };
        if let Some(unit) = &self.sheet.columns[self.column].unit {
            return Err(self.refuse(&format!("and its heading says {unit}; if you mean {meant}, write that")));
        }
        notes.push(format!("{} has no unit and was read as {meant}", self.origin));
        Ok(meant
            .to(&length.unit)
            .map_or(own.clone(), |number| Datum::Number(Quantity::new(number, length.unit.clone()))))
    }

    /// A length that makes no sense as it stands, but does in metres or in millimetres.
    fn in_likelier_unit(&self, length: &Quantity) -> Option<Quantity> {
        let domain = &self.variable().domain;
        let end =
            |id| if let Datum::Number(end) = domain.value(ValueId(id))? { Some(end.number.to_f64()) } else { None };
        let (least, most) = (end(0)?, end(domain.size().checked_sub(1)?)?);
        let is_sensible = |number: Number| {
            let is_tiny = number.to_f64() < most / 300.0
                && domain.find(&Datum::Number(Quantity::new(number, length.unit.clone()))).is_none();
            (least / 10.0..=most * 10.0).contains(&number.to_f64()) && !is_tiny
        };
        if length.unit.dimension() != Dimension::LENGTH || is_sensible(length.number) {
            return None;
        }
        let written = length.to(self.sheet.columns[self.column].unit.as_ref().unwrap_or(&length.unit))?;
        let mut others = ["m", "mm"].into_iter().filter_map(Unit::parse).map(|unit| Quantity::new(written, unit));
        others.find(|other| other.to(&length.unit).is_some_and(is_sensible))
    }

    fn range(&self, from: &str, to: &str, notes: &mut Vec<String>) -> Result<Pattern, Refusal> {
        // A unit at the end also counts for the start.
        let unit = to.trim_start_matches(|c: char| c.is_ascii_digit() || " .,-".contains(c));
        let from = if from.trim_end().ends_with(|c: char| c.is_ascii_digit()) {
            format!("{from} {unit}")
        } else {
            from.to_owned()
        };
        match (self.value(from.trim(), notes)?, self.value(to.trim(), notes)?) {
            (Datum::Number(from), Datum::Number(to)) if from.number <= to.number => {
                Ok(Pattern::Between(Some(from), Some(to)))
            }
            _ => Err(self.refuse("which is not a range from a smaller number to a larger one")),
        }
    }

    /// A lower bound such as `45 min` begins at the family's next rating.
    fn own_rating(&self, side: Limit, bound: &Datum) -> Result<Datum, Refusal> {
        if self.variable().read(bound).is_ok() {
            return Ok(bound.clone());
        }
        match self.interpret(bound)?.requirement.accepts.pop() {
            Some(Pattern::Is(own)) if side == Limit::AtLeast => Ok(own),
            _ => Err(self.refuse(&format!("which is no value of family {}", self.family.name))),
        }
    }

    /// The values on one side of a bound.
    fn beyond(&self, side: Limit, bound: &Datum, is_strict: bool) -> Result<Vec<Pattern>, Refusal> {
        let (name, domain) = (&self.variable().name, &self.variable().domain);
        if self.limit().is_some_and(|own| own != side) {
            let own = if side == Limit::AtLeast { "an upper" } else { "a lower" };
            return Err(self.refuse(&format!("but `{name}` is {own} limit in family {}", self.family.name)));
        }
        let has_order = matches!(domain, Domain::Numbers { .. } | Domain::Symbols { ordered: true, .. });
        let bound = &self.own_rating(side, bound)?;
        let equal = domain.span(&Pattern::Is(bound.clone())).filter(|_| has_order);
        let equal = equal.ok_or_else(|| self.refuse(&format!("but the values of `{name}` have no order")))?;
        let ids = match side {
            Limit::AtLeast => (if is_strict { equal.end } else { equal.start })..domain.size(),
            Limit::AtMost => 0..if is_strict { equal.start } else { equal.end },
        };
        let mut values = ids.clone().filter_map(|id| domain.value(ValueId(id)));
        let nothing = || self.refuse(&format!("and family {} offers only {domain}", self.family.name));
        let nearest = if side == Limit::AtLeast { values.next() } else { values.next_back() };
        match (if is_strict { nearest } else { Some(bound.clone()) }.ok_or_else(nothing)?, side) {
            (Datum::Number(from), Limit::AtLeast) => Ok(vec![Pattern::Between(Some(from), None)]),
            (Datum::Number(to), Limit::AtMost) => Ok(vec![Pattern::Between(None, Some(to))]),
            (_, Limit::AtLeast) => Ok(self.variable().not_below(ids.start, bound)),
            (symbol, _) => Ok(std::iter::once(symbol).chain(values).map(Pattern::Is).collect()),
        }
    }
}
