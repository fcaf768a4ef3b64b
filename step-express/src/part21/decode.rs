//! The grammar of records (clause 5.5, table 3).

use std::borrow::Cow;
use std::ops::Range;

use super::scan::{Cursor, Fault};
use super::value::upper_case;
use super::{Record, Value, text};

/// Lists and typed values may be nested this deep.
const MAX_NESTING: usize = 64;
const TOO_DEEP: &str = "values are nested more than 64 deep";

impl<'a> Cursor<'a> {
    /// `ENTITY_INSTANCE_NAME "="`
    pub(super) fn skip_name(&mut self) -> Result<(), Fault> {
        self.id()?;
        self.expect(b'=', "expected `=` after the instance name")
    }

    /// `SIMPLE_RECORD = KEYWORD "(" [ PARAMETER_LIST ] ")"`
    pub(super) fn record(&mut self) -> Result<Record<'a>, Fault> {
        Ok(Record { name: self.name("expected the name of an entity")?, values: self.list(0)? })
    }

    /// The same from the `#`, for a record whose `name` is known from the index.
    pub(super) fn known_record(&mut self, name: &'a str) -> Result<Record<'a>, Fault> {
        let mut head = *self;
        head.skip_to_any(*b"(/");
        match head.rest() {
            [b'(', ..] => *self = head,
            _ => self.skip_name().map(|()| self.keyword()).map(drop)?,
        }
        Ok(Record { name: name.into(), values: self.list(0)? })
    }

    /// `SIMPLE_RECORD | SUBSUPER_RECORD`, where `SUBSUPER_RECORD = "(" SIMPLE_RECORD_LIST ")"`
    pub(super) fn records(&mut self) -> Result<Vec<Record<'a>>, Fault> {
        let complex = self.eat(b'(');
        let mut records = vec![self.record()?];
        while complex && !self.eat(b')') {
            records.push(self.record()?);
        }
        Ok(records)
    }

    pub(super) fn end(&mut self) -> Result<(), Fault> {
        self.expect(b';', "expected `;` at the end of the record")
    }

    /// Where the parameter at `position` of a simple record stands.
    pub(super) fn parameter_span(&mut self, position: usize) -> Result<Range<usize>, Fault> {
        self.name("expected the name of an entity")?;
        self.expect(b'(', "expected `(`")?;
        for _ in 0..position {
            self.parameter(0)?;
            self.expect(b',', "this record has too few parameters")?;
        }
        self.peek();
        let start = self.at;
        self.parameter(0)?;
        Ok(start..self.at)
    }

    fn name(&mut self, cause: &'static str) -> Result<Cow<'a, str>, Fault> {
        match std::str::from_utf8(self.keyword()) {
            Ok(name) if !name.is_empty() => Ok(upper_case(name.into())),
            _ => Err(self.fault(cause)),
        }
    }

    /// `LIST = "(" [ PARAMETER { "," PARAMETER } ] ")"`
    fn list(&mut self, depth: usize) -> Result<Vec<Value<'a>>, Fault> {
        if depth > MAX_NESTING {
            return Err(self.fault(TOO_DEEP));
        }
        self.expect(b'(', "expected `(`")?;
        if self.eat(b')') {
            return Ok(Vec::new());
        }
        // Room for most records and most points, so that they need not grow.
        let mut items = Vec::with_capacity(if depth == 0 { 10 } else { 3 });
        loop {
            // The commonest values do not take the detour through a `Result`.
            match self.peek() {
                Some(b'#') => items.push(Value::Reference(self.id()?)),
                Some(b'$') => {
                    self.at += 1;
                    items.push(Value::Unset);
                }
                Some(b'0'..=b'9' | b'-') => items.push(self.short_number().map_or_else(|| self.number(), Ok)?),
                _ => items.push(self.parameter(depth)?),
            }
            if !self.eat(b',') {
                return self.expect(b')', "expected `,` or `)`").map(|()| items);
            }
        }
    }

    /// `PARAMETER = TYPED_PARAMETER | UNTYPED_PARAMETER | OMITTED_PARAMETER`
    pub(super) fn parameter(&mut self, depth: usize) -> Result<Value<'a>, Fault> {
        if depth > MAX_NESTING {
            return Err(self.fault(TOO_DEEP));
        }
        Ok(match self.peek() {
            Some(b'#') => Value::Reference(self.id()?),
            Some(sign @ (b'$' | b'*')) => {
                self.at += 1;
                if sign == b'$' { Value::Unset } else { Value::Derived }
            }
            Some(b'\'') => Value::Text(text::decode(self.string()?, self.code_page)),
            Some(b'(') => Value::List(self.list(depth + 1)?),
            Some(b'.') if !self.rest().get(1).is_some_and(u8::is_ascii_digit) => {
                Value::Enumeration(self.enclosed(b'.', "expected an enumeration item between dots")?)
            }
            Some(b'0'..=b'9' | b'-' | b'+' | b'.') => self.number()?,
            Some(b'"') => Value::Binary(self.enclosed(b'"', "expected hexadecimal digits between double quotes")?),
            _ => self.typed_parameter(depth)?,
        })
    }

    /// `TYPED_PARAMETER = KEYWORD "(" PARAMETER ")"`
    fn typed_parameter(&mut self, depth: usize) -> Result<Value<'a>, Fault> {
        let name = self.name("expected a value")?;
        self.expect(b'(', "expected `(` after the name of a type")?;
        let value = if self.peek() == Some(b')') { Value::Unset } else { self.parameter(depth + 1)? };
        self.expect(b')', "expected `)` after a typed value")?;
        Ok(Value::Typed(name, Box::new(value)))
    }

    /// `ENUMERATION` or `BINARY`
    fn enclosed(&mut self, delimiter: u8, cause: &'static str) -> Result<Cow<'a, str>, Fault> {
        self.at += 1;
        let content = self.name(cause)?;
        self.expect(delimiter, cause).map(|()| content)
    }

    /// A number of up to 15 digits without an exponent. Both those digits and the power of ten are exact as floats, so
    /// their quotient is rounded correctly.
    #[inline]
    fn short_number(&mut self) -> Option<Value<'a>> {
        const POWERS: [f64; 16] =
            [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
        let rest = self.rest();
        let sign = usize::from(rest.first() == Some(&b'-'));
        let (mut whole, mut point) = (0_i64, None);
        for (at, &byte) in rest.iter().enumerate().skip(sign).take(17) {
            let digits = at - sign - usize::from(point.is_some());
            match byte {
                b'0'..=b'9' => whole = whole * 10 + i64::from(byte - b'0'),
                b'.' if point.is_none() => point = Some(at),
                b',' | b')' if (1..=15).contains(&digits) => {
                    self.at += at;
                    let real =
                        |point: usize| whole as f64 / POWERS[at - point - 1] * if sign == 1 { -1.0 } else { 1.0 };
                    return Some(
                        point.map(real).map_or(Value::Integer(if sign == 1 { -whole } else { whole }), Value::Real),
                    );
                }
                _ => break,
            }
        }
        None
    }

    /// `INTEGER | REAL`
    fn number(&mut self) -> Result<Value<'a>, Fault> {
        let fault = self.fault("this is not a number that can be read");
        let digits = self.take_while(|byte| matches!(byte, b'0'..=b'9' | b'.' | b'-' | b'+' | b'E' | b'e'));
        let digits = std::str::from_utf8(digits).map_err(|_| fault)?;
        let real = || digits.parse().ok().filter(|real: &f64| real.is_finite()).map(Value::Real);
        digits.parse().ok().map(Value::Integer).or_else(real).ok_or(fault)
    }
}
