//! Reading the tokens of one statement.

use std::borrow::Cow;

use mortise_model::{Number, shortened};

use super::ast::{Name, Source, Span};
use super::lex::{Kind, Token};
use crate::faults::Faults;

/// How deeply brackets and operators may nest.
pub(super) const MAX_NESTING: usize = 100;

const LONGEST_QUOTATION: usize = 200;

/// Each method that gives `None` has reported why.
pub(super) struct Cursor<'a, 's> {
    source: &'a Source,
    tokens: &'s [Token<'a>],
    at: usize,
    nesting: usize,
    faults: &'s mut Faults,
}

impl<'a, 's> Cursor<'a, 's> {
    pub(super) fn new(source: &'a Source, tokens: &'s [Token<'a>], faults: &'s mut Faults) -> Self {
        Self { source, tokens, at: 0, nesting: 0, faults }
    }

    pub(super) fn peek(&self) -> Token<'a> {
        self.ahead(0)
    }

    pub(super) fn ahead(&self, distance: usize) -> Token<'a> {
        self.tokens.get(self.at + distance).copied().unwrap_or_else(|| {
            let (start, line) = self.tokens.last().map_or((0, 0), |last| (last.span().end, last.line));
            Token { kind: Kind::End, text: "", start, line }
        })
    }

    pub(super) fn take(&mut self) -> Token<'a> {
        let token = self.peek();
        self.at += usize::from(token.kind != Kind::End);
        token
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        let found = self.peek().text == text;
        self.at += usize::from(found);
        found
    }

    pub(super) fn expect(&mut self, text: &str) -> Option<()> {
        if self.eat(text) { Some(()) } else { self.unexpected(&format!("`{text}`")) }
    }

    pub(super) fn end(&mut self) -> Option<()> {
        if self.peek().kind == Kind::End { Some(()) } else { self.unexpected("the end of the line") }
    }

    /// From `start` to the end of the last token taken.
    pub(super) fn span_from(&self, start: usize) -> Span {
        start..self.tokens[..self.at].last().map_or(start, |last| last.span().end)
    }

    /// The tokens taken since the byte `start`, on one line and without comments.
    pub(super) fn quote_from(&self, start: usize) -> String {
        let first = self.tokens.partition_point(|token| token.start < start);
        let (mut text, mut end) = (String::new(), start);
        for token in self.tokens[first..self.at].iter().take(LONGEST_QUOTATION + 1) {
            text.extend((token.start > end).then_some(' '));
            text += token.text;
            end = token.span().end;
        }
        shortened(&text, LONGEST_QUOTATION)
    }

    pub(super) fn report(&mut self, span: &Span, message: impl Into<String>) {
        self.faults.add(|| self.source.fault(span, message));
    }

    pub(super) fn fail<T>(&mut self, span: &Span, message: impl Into<String>) -> Option<T> {
        self.report(span, message);
        None
    }

    pub(super) fn unexpected<T>(&mut self, wanted: &str) -> Option<T> {
        let token = self.peek();
        let message = match token.kind {
            Kind::Unclosed if token.text.starts_with('/') => "this comment is never closed".into(),
            Kind::Unclosed => "this quote is not closed on its line".into(),
            Kind::End => format!("expected {wanted}, but the line ends"),
            _ => format!("expected {wanted}, but found `{}`", shortened(token.text, 40)),
        };
        self.fail(&token.span(), message)
    }

    pub(super) fn too_deep<T>(&mut self) -> Option<T> {
        self.fail(&self.peek().span(), format!("this nests more than {MAX_NESTING} levels deep"))
    }

    pub(super) fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        if self.nesting == MAX_NESTING {
            return self.too_deep();
        }
        self.nesting += 1;
        let result = inner(self);
        self.nesting -= 1;
        result
    }

    /// Items between brackets, with commas between them.
    pub(super) fn list(
        &mut self,
        [open, close]: [&str; 2],
        mut item: impl FnMut(&mut Self) -> Option<()>,
    ) -> Option<()> {
        self.expect(open)?;
        while !self.eat(close) {
            self.nested(&mut item)?;
            if !self.eat(",") && self.peek().text != close {
                return self.unexpected(&format!("`,` or `{close}`"));
            }
        }
        Some(())
    }

    /// reference: (id '.')* id
    pub(super) fn name(&mut self) -> Option<Name<'a>> {
        let start = self.peek().start;
        let mut text = Cow::from(self.identifier()?);
        while self.eat(".") {
            text.to_mut().extend([".", self.identifier()?]);
        }
        Some(Name { text, span: self.span_from(start) })
    }

    fn identifier(&mut self) -> Option<&'a str> {
        let token = self.peek();
        match token.kind {
            Kind::Word => Some(self.take().text),
            Kind::Quoted if token.text.len() == 2 => self.fail(&token.span(), "a name cannot be empty"),
            Kind::Quoted if token.text.contains('.') => {
                self.fail(&token.span(), format!("a name cannot hold a dot, but {} does", shortened(token.text, 40)))
            }
            Kind::Quoted => Some(self.take().text.trim_matches('"')),
            Kind::Number => self.fail(&token.span(), "a name that begins with a digit needs double quotes"),
            _ => self.unexpected("a name"),
        }
    }

    pub(super) fn number(&mut self) -> Option<Number> {
        let token = self.peek();
        if token.kind != Kind::Number {
            return self.unexpected("a number");
        }
        Number::parse(self.take().text).or_else(|| {
            let cause = match token.text.contains(char::is_alphabetic) {
                true => "is not a number, and as a name it needs double quotes",
                false => "is not a number that can be computed exactly",
            };
            self.fail(&token.span(), format!("`{}` {cause}", shortened(token.text, 40)))
        })
    }
}
