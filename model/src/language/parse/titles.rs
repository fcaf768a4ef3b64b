//! Titles, other names, and translations.

use super::{Parsed, Parser};
use crate::Wording;
use crate::language::ast::{ItemKind, Name, Spanned};
use crate::language::lex::Kind;

impl Parser<'_> {
    /// `"Width" de "Breite" fr "Largeur"`
    pub(super) fn title(&mut self) -> Parsed<String> {
        let title = self.text()?.value;
        let is_on_line = |parser: &Self| !parser.peek().starts_line && !parser.ahead(1).starts_line;
        while Wording::is_language(self.peek().text) && self.ahead(1).kind == Kind::Text && is_on_line(self) {
            let (language, text) = (self.advance().text, self.text()?);
            self.translate(&title, language, text);
        }
        Ok(title)
    }

    pub(super) fn optional_text(&mut self) -> Option<String> {
        self.sees_text_on_line().then(|| self.title().ok()).flatten()
    }

    fn sees_text_on_line(&self) -> bool {
        self.peek().kind == Kind::Text && !self.peek().starts_line
    }

    /// `aka "a" "b"`
    pub(super) fn aliases(&mut self) -> Parsed<Vec<String>> {
        let (mut aliases, has_any) = (Vec::new(), self.eat("aka"));
        while has_any && (aliases.is_empty() || self.sees_text_on_line()) {
            aliases.push(self.text()?.value);
        }
        Ok(aliases)
    }

    /// `de { "Width": "Breite" }` or `de from "file"`
    pub(super) fn language(&mut self) -> Parsed<ItemKind> {
        if !Wording::is_language(self.peek().text) {
            return Err(self.expected("the two letters of a language, such as `de`"));
        }
        let language = self.advance().text;
        if self.eat("from") {
            return Ok(ItemKind::Language(language.to_owned(), Some(self.table_file()?)));
        }
        self.list(["{", "}"], |parser| {
            let (original, text) = (parser.text()?.value, parser.expect(":").and_then(|()| parser.text())?);
            parser.translate(&original, language, text);
            Ok(())
        })?;
        Ok(ItemKind::Language(language.to_owned(), None))
    }

    fn translate(&mut self, original: &str, language: &str, Name { value, span }: Name) {
        self.wordings.push(Spanned { value: Wording::new(original.to_owned(), language.to_owned(), value), span });
    }
}
