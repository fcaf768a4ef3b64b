//! Tokens to a tree. The parser always returns a tree, and goes on after an error at the next statement.

mod change;
mod domain;
mod expr;
mod items;
mod lookup;
mod process;
mod selector;
mod shape;
mod templates;
mod test_case;
mod titles;

use step_express::Diagnostic;

pub(super) use self::items::KEYWORDS;
pub(super) use self::selector::is_plain_name;
use super::MOST_FAULTS;
use super::ast::{Item, ItemKind, Name, Span, Spanned, Tree};
use super::lex::{Kind, Token, lex, unescape};
use super::sources::Sources;
use crate::{Wording, did_you_mean};

/// How deeply brackets and blocks may nest.
const MAX_NESTING: usize = 64;

type Parsed<T> = Result<T, Diagnostic>;

struct Parser<'a> {
    source: &'a str,
    tokens: Vec<Token<'a>>,
    at: usize,
    nesting: usize,
    faults: Vec<Diagnostic>,
    spoiled: Vec<String>,
    /// An offset that has been passed, and its line.
    counted: (usize, usize),
    has_dates: bool,
    wordings: Vec<Spanned<Wording>>,
}

pub(super) fn parse(sources: &Sources) -> (Tree, Vec<Diagnostic>) {
    let mut parser = Parser { has_dates: sources.has_dates, ..Parser::new(&sources.text, sources.own(), 0) };
    let mut tree = Tree::default();
    if let Err(fault) = parser.family(&mut tree) {
        parser.faults.push(fault);
    }
    tree.items = parser.with_included(tree.items, sources);
    (tree.spoiled, tree.wordings) = (parser.spoiled, parser.wordings);
    (tree, parser.faults)
}

impl<'a> Parser<'a> {
    fn new(source: &'a str, span: Span, nesting: usize) -> Self {
        Self {
            source,
            tokens: lex(source, span),
            at: 0,
            nesting,
            faults: Vec::new(),
            spoiled: Vec::new(),
            counted: (0, 1),
            has_dates: false,
            wordings: Vec::new(),
        }
    }

    /// `items` with the statements of a file in place of the first `include` that names it.
    fn with_included(&mut self, items: Vec<Item>, sources: &Sources) -> Vec<Item> {
        let each = items.into_iter().flat_map(|item| match (&item.value, sources.included.get(&item.span.start)) {
            (ItemKind::Include, Some(span)) => {
                (self.tokens, self.at) = (lex(self.source, span.clone()), 0);
                let items = self.statements(&KEYWORDS, Self::placed_item);
                if self.peek().kind != Kind::End {
                    self.faults.push(
                        self.expected("a statement")
                            .with_hint("an included file has statements, without braces around them"),
                    );
                }
                self.with_included(items, sources)
            }
            (ItemKind::Include, None) => Vec::new(),
            _ => vec![item],
        });
        each.collect()
    }

    /// `family NAME ["title"] [version "1"] { items }`
    fn family(&mut self, tree: &mut Tree) -> Parsed<()> {
        if !self.eat("family") {
            return Err(self.expected("`family`").with_hint("a family begins like this: `family Door {`"));
        }
        tree.name = self.word()?.value;
        tree.title = self.optional_text();
        if self.eat("version") {
            tree.version = Some(self.text()?.value);
        }
        tree.items = self.items()?;
        match self.peek().kind {
            Kind::End => Ok(()),
            _ => {
                Err(self.expected("the end of the file").with_hint("a file holds one family; is there a `}` too many?"))
            }
        }
    }

    fn peek(&self) -> Token<'a> {
        self.ahead(0)
    }

    fn ahead(&self, distance: usize) -> Token<'a> {
        self.tokens[(self.at + distance).min(self.tokens.len() - 1)]
    }

    fn advance(&mut self) -> Token<'a> {
        let token = self.peek();
        self.at += usize::from(token.kind != Kind::End);
        token
    }

    fn sees(&self, text: &str) -> bool {
        self.peek().text == text
    }

    fn eat(&mut self, text: &str) -> bool {
        self.eat_all(&[text])
    }

    fn eat_all(&mut self, words: &[&str]) -> bool {
        let found = words.iter().enumerate().all(|(distance, word)| self.ahead(distance).text == *word);
        self.at += if found { words.len() } else { 0 };
        found
    }

    /// The meaning of the next token, if it is one of `choices`.
    fn eat_one_of<T: Copy>(&mut self, choices: &[(&str, T)]) -> Option<T> {
        choices.iter().find(|(text, _)| self.eat(text)).map(|(_, meaning)| *meaning)
    }

    fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    fn expected(&self, wanted: &str) -> Diagnostic {
        let token = self.peek();
        match token.kind {
            Kind::End => self.fault(token.span(), format!("expected {wanted}, but the text ends here")),
            Kind::Unclosed => self.fault(token.span(), "this is never closed".into()),
            _ => {
                let found: String = token.text.chars().take(40).map(|c| if c.is_control() { '?' } else { c }).collect();
                self.fault(token.span(), format!("expected {wanted}, but found `{found}`"))
            }
        }
    }

    fn fault(&self, span: Span, message: String) -> Diagnostic {
        Diagnostic::new(message).at(self.source.as_bytes(), span)
    }

    /// `value`, placed from `start` to the last token that was taken.
    fn since<T>(&self, start: usize, value: T) -> Spanned<T> {
        Spanned { value, span: start..self.tokens[self.at.saturating_sub(1)].span().end.max(start) }
    }

    fn name(&mut self) -> Parsed<Name> {
        let token = self.peek();
        let value = match token.kind {
            Kind::Name if !expr::RESERVED.contains(&token.text) => token.text.to_owned(),
            Kind::QuotedName => unescape(&token.text[1..token.text.len() - 1]),
            _ => return Err(self.expected("a name")),
        };
        self.advance();
        Ok(Spanned { value, span: token.span() })
    }

    /// The bytes between the quotes of the next token.
    fn text_span(&mut self) -> Parsed<Span> {
        let token = self.peek();
        if token.kind != Kind::Text {
            return Err(self.expected("text in quotes"));
        }
        self.advance();
        let width = |quote: Option<char>| quote.map_or(0, char::len_utf8);
        Ok(token.start + width(token.text.chars().next())..token.span().end - width(token.text.chars().next_back()))
    }

    fn text(&mut self) -> Parsed<Name> {
        let (span, inside) = (self.peek().span(), self.text_span()?);
        Ok(Spanned { value: unescape(&self.source[inside]), span })
    }

    /// A name, or text in quotes.
    fn word(&mut self) -> Parsed<Name> {
        if self.peek().kind == Kind::Text { self.text() } else { self.name() }
    }

    /// `open a, b close`. A new line separates as a comma does.
    fn list<T>(&mut self, [open, close]: [&str; 2], mut element: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.expect(open)?;
        let mut elements = Vec::new();
        while !self.eat(close) {
            elements.push(element(self)?);
            if !(self.eat(",") || self.sees(close) || self.peek().starts_line) {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
        }
        Ok(elements)
    }

    fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.nesting >= MAX_NESTING {
            return Err(self.fault(self.peek().span(), format!("this nests more than {MAX_NESTING} levels deep")));
        }
        self.nesting += 1;
        let result = inner(self);
        self.nesting -= 1;
        result
    }

    /// `{ statements }`, without those that have errors. `keywords` are the words that begin one.
    fn block<T>(&mut self, keywords: &[&str], statement: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let open = self.peek().span();
        self.expect("{")?;
        self.nested(|parser| {
            let statements = parser.statements(keywords, statement);
            if !parser.eat("}") {
                parser.faults.push(parser.fault(open, "this `{` is never closed".into()));
            }
            Ok(statements)
        })
    }

    /// Those up to the next `}` or the end.
    fn statements<T>(&mut self, keywords: &[&str], statement: fn(&mut Self) -> Parsed<T>) -> Vec<T> {
        let mut statements = Vec::new();
        while !self.sees("}") && self.peek().kind != Kind::End {
            let start = self.at;
            match statement(self) {
                Ok(statement) => statements.push(statement),
                Err(fault) => self.recover(start, keywords, fault),
            }
            self.eat(";");
        }
        statements
    }

    fn unknown_statement(&self, keywords: &[&str]) -> Diagnostic {
        let hint = self.slip().map(str::to_owned).or_else(|| did_you_mean(self.peek().text, keywords.iter().copied()));
        self.expected("a statement")
            .with_hint(hint.unwrap_or_else(|| format!("one begins with {}", keywords.join(", "))))
    }

    /// What is usually meant where a statement seems to begin with the next token.
    fn slip(&self) -> Option<&'static str> {
        let is_between_numbers = !self.peek().starts_line && self.ahead(1).kind == Kind::Number;
        Some(match self.peek().text {
            "module" => "write `working module`, or `auxiliary` or `secondary` for one that is not always there",
            "family" => "an included file has only statements, without `family NAME {` around them",
            "#" => "a comment begins with `//`",
            "then" => "write \"if a then b\" as `a => b`",
            "," if is_between_numbers => "write decimals with a point, as in `1.4`",
            "-" if is_between_numbers => "write a range with two dots, as in `600..1200 mm`",
            _ => return None,
        })
    }

    /// Skips the statement that begins at token `start`.
    fn recover(&mut self, start: usize, keywords: &[&str], fault: Diagnostic) {
        self.faults.push(fault);
        self.at = start;
        let declares =
            !["rule", "require", "structure", "private", "table", "minimize", "maximize", "article", "provides"]
                .contains(&self.peek().text);
        let mut depth = 0_usize;
        loop {
            let token = self.advance();
            depth = (depth + usize::from(token.text == "{")).saturating_sub(usize::from(token.text == "}"));
            self.spoiled.extend((declares && token.kind == Kind::Name).then(|| token.text.to_owned()));
            let next = self.peek();
            let begins = next.starts_line && (keywords.contains(&next.text) || self.ahead(1).text == "is");
            if next.kind == Kind::End || self.faults.len() < MOST_FAULTS && depth == 0 && (begins || next.text == "}") {
                return;
            }
        }
    }
}
