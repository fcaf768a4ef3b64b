//! Source to a tree. Each function has its production of annex A above it, with the number that it has there.

mod algorithm;
mod entity;
mod expression;
mod schema;
mod statement;
mod types;

use super::lex::{Kind, Token, token};
use super::names::{Ident, Span};
use super::tree::{Declared, ScopeId, Tree};
use crate::{Diagnostic, Diagnostics};

/// Long forms that a program has made put brackets around each of hundreds of terms.
const MAX_NESTING: usize = 1000;
const SPARE_BYTES: usize = 1 << 20;
/// Past this, the file is most likely something else.
pub(super) const MOST_FAULTS: usize = 100;

type Parsed<T = ()> = Result<T, Diagnostic>;

struct Parser<'a> {
    source: &'a str,
    tree: Tree,
    scope: ScopeId,
    token: Token,
    /// Where the last token that was taken ends.
    taken: u32,
    nesting: usize,
    /// The most that `nesting` has been since this was last set.
    deepest: usize,
    /// How many bytes of source may still be copied for declarations of several names.
    room: usize,
    faults: Vec<Diagnostic>,
}

pub(super) fn parse(source: String) -> Result<Tree, Diagnostics> {
    let (tree, scope, faults) = Default::default();
    let (token, room) = (token(&source, 0), source.len() + SPARE_BYTES);
    let mut parser = Parser { source: &source, tree, scope, token, taken: 0, nesting: 0, deepest: 0, room, faults };
    let last = parser.syntax().err();
    let Parser { tree, mut faults, .. } = parser;
    faults.extend(last);
    Diagnostics::check(faults).map(|()| Tree { source, ..tree })
}

impl<'a> Parser<'a> {
    fn text(&self) -> &'a str {
        &self.source[self.token.span.range()]
    }

    fn advance(&mut self) {
        self.taken = self.token.span.end;
        self.token = token(self.source, self.taken as usize);
    }

    fn sees(&self, word: &str) -> bool {
        self.text().eq_ignore_ascii_case(word)
    }

    fn sees_any(&self, words: &[&str]) -> bool {
        words.iter().any(|word| self.sees(word))
    }

    fn eat(&mut self, word: &str) -> bool {
        let found = self.sees(word);
        if found {
            self.advance();
        }
        found
    }

    fn eat_one_of<T: Copy>(&mut self, choices: &[(&str, T)]) -> Option<T> {
        choices.iter().find(|(word, _)| self.eat(word)).map(|(_, meaning)| *meaning)
    }

    fn expect(&mut self, word: &str) -> Parsed {
        if self.eat(word) { Ok(()) } else { Err(self.expected(&format!("`{word}`"))) }
    }

    /// `value`, which `word` must follow.
    fn before<T>(&mut self, word: &str, value: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let value = value(self)?;
        self.expect(word).map(|()| value)
    }

    /// `value`, if `word` comes first.
    fn after<T>(&mut self, word: &str, value: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<Option<T>> {
        self.eat(word).then(|| value(self)).transpose()
    }

    fn fault(&self, span: Span, message: String) -> Diagnostic {
        Diagnostic::new(message).at(self.source.as_bytes(), span.range())
    }

    fn expected(&self, wanted: &str) -> Diagnostic {
        let found: String = self.text().chars().take(40).map(|c| if c.is_control() { ' ' } else { c }).collect();
        match self.token.kind {
            Kind::End => {
                let last = Span { start: self.taken, end: self.taken };
                self.fault(last, format!("expected {wanted}, but the file ends here"))
            }
            Kind::Unclosed => self.fault(self.token.span, "this is never closed".into()),
            _ => self.fault(self.token.span, format!("expected {wanted}, but found `{found}`")),
        }
    }

    fn sees_name(&self) -> bool {
        self.token.kind == Kind::Word && !is_reserved(self.text())
    }

    fn name(&mut self) -> Parsed<Ident> {
        if !self.sees_name() {
            return Err(self.expected("a name"));
        }
        let ident = Ident { name: self.tree.names.intern(self.text()), span: self.token.span };
        self.advance();
        Ok(ident)
    }

    fn separated<T>(&mut self, mark: &str, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(mark) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// `'(' item { ',' item } ')'`
    fn bracketed<T>(&mut self, item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.expect("(")?;
        self.before(")", |parser| parser.separated(",", item))
    }

    fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let outer = self.nesting;
        let result = self.deepen().and_then(|()| inner(self));
        self.nesting = outer;
        result
    }

    fn deepen(&mut self) -> Parsed {
        self.nesting += 1;
        self.deepest = self.deepest.max(self.nesting);
        if self.nesting > MAX_NESTING {
            return Err(self.fault(self.token.span, format!("this nests more than {MAX_NESTING} levels deep")));
        }
        Ok(())
    }

    /// `value`, of which each of `names` will get a copy.
    fn shared<T>(&mut self, names: usize, value: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let first = self.token.span;
        let value = value(self)?;
        let copied = self.taken.saturating_sub(first.start) as usize * (names - 1);
        let refusal = || self.fault(first, format!("this is too long to be shared by {names} names"));
        self.room = self.room.checked_sub(copied).ok_or_else(refusal)?;
        Ok(value)
    }

    fn end(&mut self, keyword: &str) -> Parsed {
        self.expect(keyword).and_then(|()| self.expect(";"))
    }

    fn declare(&mut self, name: Ident, meaning: Declared) {
        if self.tree[self.scope].declared.insert(name.name, meaning).is_some() && self.faults.len() < MOST_FAULTS {
            self.faults.push(self.fault(name.span, format!("`{}` is declared twice", &self.source[name.span.range()])));
        }
    }
}

/// Without the names of built-in functions and the words that the second edition added, which older schemas use freely.
fn is_reserved(word: &str) -> bool {
    const RESERVED: &str = "ABSTRACT AGGREGATE ALIAS AND ANDOR ARRAY AS BAG BEGIN BINARY BOOLEAN BY CASE CONSTANT DERIVE \
        DIV ELSE END END_ALIAS END_CASE END_CONSTANT END_ENTITY END_FUNCTION END_IF END_LOCAL END_PROCEDURE END_REPEAT \
        END_RULE END_SCHEMA END_SUBTYPE_CONSTRAINT END_TYPE ENTITY ENUMERATION ESCAPE FALSE FIXED FOR FROM FUNCTION \
        GENERIC IF IN INTEGER INVERSE LIKE LIST LOCAL LOGICAL MOD NOT NUMBER OF ONEOF OPTIONAL OR OTHERWISE PROCEDURE \
        QUERY REAL REFERENCE REPEAT RETURN RULE SCHEMA SELECT SELF SET SKIP STRING SUBTYPE SUBTYPE_CONSTRAINT SUPERTYPE \
        THEN TO TRUE TYPE UNIQUE UNKNOWN UNTIL USE VAR WHERE WHILE XOR";
    static WORDS: std::sync::LazyLock<rustc_hash::FxHashSet<&str>> =
        std::sync::LazyLock::new(|| RESERVED.split_whitespace().collect());
    WORDS.contains(&*word.to_ascii_uppercase())
}
