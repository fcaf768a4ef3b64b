//! Sources, selectors, and the statement `inserts`.

use step_express::Diagnostics;

use super::expr::RESERVED;
use super::{Parsed, Parser};
use crate::data::selector::{Comparison, Condition};
use crate::language::ast::Name;
use crate::language::lex::Kind;
use crate::{Context, ElementFact, Insertion, Pattern, Selector, Source, did_you_mean};

impl Selector {
    /// Reads a selector such as `IfcDoor and space.name == "*stair*"`. `origin` is what errors call the text.
    ///
    /// # Errors
    /// The first thing that is wrong with it.
    pub fn parse(text: &str, origin: &str) -> Result<Self, Diagnostics> {
        let mut parser = Parser::new(text, 0..text.len(), 0);
        let selector = parser.selector().and_then(|selector| match parser.peek().kind {
            Kind::End => Ok(selector),
            _ => Err(parser.expected("`and`, `or` or the end").with_hint("put text in quotes, as in \"*stair*\"")),
        });
        selector.map_err(|fault| fault.in_file(origin).into())
    }
}

/// Whether it can be written without quotes.
pub(in crate::language) fn is_plain_name(text: &str) -> bool {
    text.starts_with(char::is_alphabetic)
        && text.chars().all(|c| c.is_alphanumeric() || c == '_')
        && !RESERVED.contains(&text)
}

impl Parser<'_> {
    /// `CLASS into selector [under CLASS, ...]`
    pub(super) fn insertion(&mut self) -> Parsed<Insertion> {
        let class = self.name()?.value;
        self.expect("into")?;
        let (into, mut under) = (self.selector()?, Vec::new());
        while self.eat(if under.is_empty() { "under" } else { "," }) {
            under.push(self.name()?.value);
        }
        Ok(Insertion { class, into, under })
    }

    /// Stops at the first token that cannot continue it.
    pub(super) fn selector(&mut self) -> Parsed<Selector> {
        self.alternative_conditions().map(Selector)
    }

    /// `a and b or c`
    fn alternative_conditions(&mut self) -> Parsed<Condition> {
        self.series("or", Condition::Any, |parser| parser.series("and", Condition::All, Self::single_condition))
    }

    fn series(
        &mut self,
        separator: &str,
        join: fn(Vec<Condition>) -> Condition,
        part: fn(&mut Self) -> Parsed<Condition>,
    ) -> Parsed<Condition> {
        let mut parts = vec![part(self)?];
        while self.eat(separator) {
            parts.push(part(self)?);
        }
        Ok(<[_; 1]>::try_from(parts).map_or_else(join, |[only]| only))
    }

    /// `not a`, `(a)`, `IfcDoor`, or a test of a source.
    fn single_condition(&mut self) -> Parsed<Condition> {
        if self.eat("not") {
            return Ok(Condition::Not(Box::new(self.nested(Self::single_condition)?)));
        }
        if self.eat("(") {
            let inner = self.nested(Self::alternative_conditions)?;
            return self.expect(")").map(|()| inner);
        }
        if self.ahead(1).text == "." {
            return self.source().and_then(|source| self.test_of(source));
        }
        if self.peek().text.get(..3).is_some_and(|start| start.eq_ignore_ascii_case("ifc")) {
            return Ok(Condition::Class(self.name()?.value));
        }
        let hint = "write a class such as IfcDoor, or a test such as `space.name == \"*stair*\"`";
        Err(self.expected("a class or a source").with_hint(hint))
    }

    /// `== value`, `!= value`, `< number`, `[not] in { values }`, or nothing.
    fn test_of(&mut self, source: Source) -> Parsed<Condition> {
        if let Some(comparison) = self.eat_one_of(&Comparison::MARKS) {
            return Ok(Condition::Compare(source, comparison, self.quantity()?));
        }
        let value = |parser: &mut Self| -> Parsed<Pattern> {
            let pattern = parser.pattern().map_err(|fault| fault.with_hint("put text in quotes, as in \"*stair*\""));
            Ok(pattern?.value)
        };
        let is_negated = self.sees("!=") || self.ahead(1).text == "in" && self.eat("not");
        let patterns = if self.eat("==") || self.eat("=") || self.eat("!=") {
            vec![value(self)?]
        } else if self.eat("in") {
            if self.sees("{") { self.list(["{", "}"], value)? } else { vec![value(self)?] }
        } else {
            return Ok(Condition::Stated(source));
        };
        let test = Condition::In(source, patterns);
        Ok(if is_negated { Condition::Not(Box::new(test)) } else { test })
    }

    /// `plain source [* factor]`
    pub(super) fn source(&mut self) -> Parsed<Source> {
        let source = self.plain_source()?;
        Ok(if self.eat("*") { Source::Scaled(Box::new(source), self.quantity()?) } else { source })
    }

    /// `element.fact`, `Set.Property`, `context.fact` or `context.Set.Property`
    fn plain_source(&mut self) -> Parsed<Source> {
        let (first, is_element) = (self.peek(), self.sees("element"));
        let context = Context::ALL.iter().copied().find(|context| self.sees(context.name()));
        let (owner, second) = self.dotted_pair()?;
        match context {
            Some(context) if context.has_properties() && self.eat(".") => {
                Ok(Source::ContextProperty { context, set: second.value, name: self.word()?.value })
            }
            Some(context) => {
                let fact = self.fact(&format!("`{owner}`"), &second, context.facts(), |fact| fact.name())?;
                Ok(Source::Context(context, fact))
            }
            None if is_element => {
                self.fact("an element", &second, ElementFact::ALL, |it| it.name()).map(Source::Element)
            }
            None if self.sees(".") => Err(self
                .fault(first.span(), format!("`{owner}` is not something around an element"))
                .with_hint("begin with host, storey, space or above; put a name that has a dot in quotes")),
            None => Ok(Source::Property { set: owner, name: second.value }),
        }
    }

    fn fact<T: Copy>(&self, owner: &str, name: &Name, facts: &[T], word: fn(&T) -> &'static str) -> Parsed<T> {
        facts.iter().copied().find(|fact| word(fact) == name.value).ok_or_else(|| {
            let known: Vec<_> = facts.iter().map(word).collect();
            let hint = did_you_mean(&name.value, known.iter().copied());
            self.fault(name.span.clone(), format!("{owner} has no `{}`", name.value))
                .with_hint(hint.unwrap_or_else(|| format!("it has {}", known.join(", "))))
        })
    }
}
