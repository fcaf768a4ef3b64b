//! Requirements and attributes, with their domains.

use super::{Parsed, Parser};
use crate::language::ast::{Span, Variable};
use crate::value::domain::days;
use crate::{Domain, Limit, Number, Purpose, Quantity, Steps, Symbol, Unit};

/// Numbers as written, before their unit is settled.
pub(super) struct WrittenRange {
    from: Quantity,
    to: Quantity,
    step: Option<Quantity>,
    /// The most decimals of its ends, which give the step where none is written.
    decimals: i32,
    span: Span,
}

impl Parser<'_> {
    /// `NAME ["title"] [aka "..."] : domain [from source or source] [when condition] [default value]`
    pub(super) fn variable(&mut self, is_requirement: bool, purpose: Purpose) -> Parsed<Variable> {
        let (name, title, aliases) = (self.name()?, self.optional_text(), self.aliases()?);
        self.expect(":")?;
        let start = self.peek().start;
        let has_limit = is_requirement && self.ahead(2).text != "one" && self.eat("at");
        let limit = has_limit.then(|| {
            self.eat_one_of(&[("least", Limit::AtLeast), ("most", Limit::AtMost)])
                .ok_or_else(|| self.expected("`least` or `most`"))
        });
        let (limit, any_of) = (limit.transpose()?, self.eat_all(&["any", "of"]));
        let listed = if any_of { None } else { self.listed_domain() };
        let listed_in = listed.as_ref().map(|_| self.table_file()).transpose()?;
        let domain = match listed {
            Some(domain) => domain,
            None if any_of => self.symbols(false)?,
            None => self.domain()?,
        };
        let mut variable = Variable {
            is_requirement,
            purpose,
            listed_in,
            name,
            title,
            aliases,
            limit,
            domain: self.since(start, domain),
            any_of,
            sources: Vec::new(),
            when: None,
            default: None,
            default_options: None,
        };
        loop {
            if self.sees("from") && (!is_requirement || any_of) {
                let fault =
                    self.fault(self.peek().span(), "only a requirement with one value can come from the model".into());
                return Err(fault.with_hint("declare it as a `requirement`, or each option as a `bool` requirement"));
            } else if variable.sources.is_empty() && self.eat("from") {
                while variable.sources.is_empty() || self.eat("or") {
                    variable.sources.push(self.source()?);
                }
            } else if variable.when.is_none() && self.sees("when") {
                variable.when = self.presence_clause()?;
            } else if any_of && variable.default_options.is_none() && self.eat("default") {
                variable.default_options = Some(self.list(["{", "}"], Self::word)?);
            } else if variable.default.is_none() && self.sees("default") {
                variable.default = self.clause("default")?;
            } else {
                return Ok(variable);
            }
        }
    }

    /// `one of from`, `at most one of from` or `ordered from`, as a domain without the values of the table.
    fn listed_domain(&mut self) -> Option<Domain> {
        let has_none = self.eat_all(&["at", "most", "one", "of", "from"]);
        let ordered = self.eat_all(&["ordered", "from"]);
        let symbols = has_none.then(|| Symbol::new("none")).into_iter().collect();
        (has_none || ordered || self.eat_all(&["one", "of", "from"])).then_some(Domain::Symbols { symbols, ordered })
    }

    /// `2027-01-01..2027-12-31`, or several such in braces.
    fn dates(&mut self) -> Parsed<Domain> {
        let stretch = |parser: &mut Self| {
            let date =
                |parser: &mut Self| parser.date().unwrap_or_else(|| Err(parser.expected("a date such as 2027-06-30")));
            let from = date(parser)?.number;
            Ok(days(from, if parser.eat("..") { date(parser)?.number } else { from }))
        };
        let mut ranges = if self.sees("{") { self.list(["{", "}"], stretch)?.concat() } else { stretch(self)? };
        ranges.sort_by_key(Steps::first);
        Ok(Domain::Numbers { ranges, unit: Unit::date() })
    }

    pub(super) fn domain(&mut self) -> Parsed<Domain> {
        if self.eat("date") {
            return self.dates();
        }
        if self.eat("bool") || self.eat("optional") {
            return Ok(Domain::Bool);
        }
        if self.eat("ordered") {
            return self.symbols(true);
        }
        if self.eat_all(&["at", "most", "one", "of"]) {
            let mut domain = self.symbols(false)?;
            if let Domain::Symbols { symbols, .. } = &mut domain {
                symbols.insert(0, Symbol::new("none"));
            }
            return Ok(domain);
        }
        if self.sees_number() {
            let range = self.written_range()?;
            return self.numbers(&[range], Unit::NONE);
        }
        if !(self.eat_all(&["one", "of"]) || self.sees("{")) {
            let hint = "write `bool`, `one of { a, b }`, `at most one of`, `any of`, `ordered`, or a range such as `600..900 mm`";
            return Err(self.expected("the possible values").with_hint(hint));
        }
        if self.ahead(1).kind != crate::language::lex::Kind::Number && self.ahead(1).text != "-" {
            return self.symbols(false);
        }
        let (ranges, unit) = (self.list(["{", "}"], Self::written_range)?, self.unit()?);
        self.numbers(&ranges, unit)
    }

    /// `{ none, EI30 "Half an hour" aka "T30" }`
    fn symbols(&mut self, ordered: bool) -> Parsed<Domain> {
        let symbols = self.list(["{", "}"], |parser| {
            let name = parser
                .word()
                .map_err(|fault| fault.with_hint("put a value in quotes unless it begins with a letter"))?;
            Ok(Symbol { name: name.value.into(), title: parser.optional_text(), aliases: parser.aliases()? })
        })?;
        Ok(Domain::Symbols { symbols, ordered })
    }

    /// `900 mm`, `600..900 mm`, `0.5..3 m step 10 mm`
    pub(super) fn written_range(&mut self) -> Parsed<WrittenRange> {
        let start = self.peek().start;
        let end = |parser: &mut Self| {
            let (number, decimals) = parser.fraction()?;
            Parsed::Ok((Quantity::new(number, parser.unit()?), decimals))
        };
        let from = end(self)?;
        let to = if self.eat("..") { end(self)? } else { from.clone() };
        let step = self.eat("step").then(|| self.exact_quantity()).transpose()?;
        Ok(WrittenRange { decimals: from.1.max(to.1), from: from.0, to: to.0, step, span: self.since(start, ()).span })
    }

    /// `unit` is the one after the braces, if any; otherwise the last one written applies to the bare numbers.
    fn numbers(&self, written: &[WrittenRange], unit: Unit) -> Parsed<Domain> {
        let units = written.iter().flat_map(|range| range.step.iter().chain([&range.from, &range.to])).map(|q| &q.unit);
        let unit = units.chain([&unit]).rfind(|unit| **unit != Unit::NONE).cloned().unwrap_or(Unit::NONE);
        let mut ranges = written.iter().map(|range| self.steps(range, &unit)).collect::<Parsed<Vec<_>>>()?;
        ranges.sort_by_key(Steps::first);
        Ok(Domain::Numbers { ranges, unit })
    }

    pub(super) fn steps(&self, range: &WrittenRange, unit: &Unit) -> Parsed<Steps> {
        let fault = |cause: String| self.fault(range.span.clone(), cause);
        let number = |quantity: &Quantity| {
            let converted = if quantity.unit == Unit::NONE { Some(quantity.number) } else { quantity.to(unit) };
            converted.ok_or_else(|| fault(format!("unit mismatch: {quantity} does not go with the other numbers")))
        };
        let finest = Number::whole(10).power(-range.decimals).unwrap_or(Number::ONE);
        Steps::new(number(&range.from)?, number(&range.to)?, range.step.as_ref().map_or(Ok(finest), number)?)
            .map_err(fault)
    }

    /// `Set.Property`, either of which may be in quotes.
    pub(super) fn dotted_pair(&mut self) -> Parsed<(String, crate::language::ast::Name)> {
        let set = self.word()?;
        self.expect(".")?;
        Ok((set.value, self.word()?))
    }
}
