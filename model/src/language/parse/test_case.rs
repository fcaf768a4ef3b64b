//! The statement `test`.

use super::{Parsed, Parser};
use crate::{Datum, Pattern, TestCase};

impl Parser<'_> {
    /// `"name" { choices } gives { results }`, or `is refused` after the choices.
    pub(super) fn test_case(&mut self) -> Parsed<TestCase> {
        let (name, choices) = (self.text()?.value, self.list(["{", "}"], Self::setting)?);
        if self.eat_all(&["is", "refused"]) {
            return Ok(TestCase::new(name, choices, None));
        }
        if !self.eat("gives") {
            return Err(self.expected("`gives` or `is refused`"));
        }
        Ok(TestCase::new(name, choices, Some(self.list(["{", "}"], Self::setting)?)))
    }

    /// `width = 900 mm`
    fn setting(&mut self) -> Parsed<(String, Datum)> {
        let (name, written) = (self.path()?, self.expect("=").and_then(|()| self.pattern())?);
        match written.value {
            Pattern::Is(value) => Ok((name, value)),
            Pattern::Between(..) => Err(self.fault(written.span, "a test takes single values".into())),
        }
    }
}
