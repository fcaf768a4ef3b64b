//! `.requirements` files.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use step_express::{Diagnostic, Diagnostics};

use super::expr::COMPARISONS;
use super::{Parsed, Parser};
use crate::language::ast::Name;
use crate::language::lex::Kind;
use crate::requirement::interpret::fold;
use crate::{Agreement, Demand, ElementFact, Op, Place, Source, Template, Templates, Vocabulary, did_you_mean};

const KEYWORDS: [&str; 4] = ["list", "binding", "same", "vocabulary"];

const MOST_STATEMENTS: usize = 10_000;
/// Lists that each extend the one before would otherwise copy ever more.
const MOST_LINES: usize = 100_000;

enum Statement {
    List { template: Template, name: Name, extends: Vec<Name>, is_binding: bool },
    Same(Agreement),
    Vocabulary(Vocabulary),
}

impl Templates {
    /// Whether a text begins as a `.requirements` file does.
    pub fn recognises(source: &str) -> bool {
        let mut parser =
            Parser::new(source, 0..source.char_indices().nth(10_000).map_or(source.len(), |(at, _)| at), 0);
        parser.eat("requirements") && (0..4).any(|distance| parser.ahead(distance).text == "{")
    }

    /// Reads a `.requirements` file. `file` is what errors call it.
    ///
    /// # Errors
    /// All that is wrong with it.
    pub fn parse(source: &str, file: &str) -> Result<Self, Diagnostics> {
        let (mut parser, mut templates) = (Parser::new(source, 0..source.len(), 0), Self::default());
        let statements = parser.templates().map_err(|fault| parser.faults.push(fault)).unwrap_or_default();
        let mut lines = 0;
        for (count, statement) in statements.into_iter().enumerate() {
            lines += parser.add_statement(statement, &mut templates);
            if count == MOST_STATEMENTS || lines > MOST_LINES {
                let limits = format!("{MOST_STATEMENTS} statements, or {MOST_LINES} lines with the inherited ones");
                return Err(Diagnostic::new(format!("there are more than {limits}")).in_file(file).into());
            }
        }
        let (lists, file) = (templates.lists.iter_mut(), Arc::<str>::from(file));
        let places =
            lists.flat_map(|list| list.demands.iter_mut().map(|demand| &mut demand.place).chain([&mut list.place]));
        let in_vocabularies = templates.vocabularies.iter_mut().flat_map(|vocabulary| {
            let demands = vocabulary.words.iter_mut().flat_map(|(_, demands)| demands);
            demands.map(|demand| &mut demand.place).chain([&mut vocabulary.place])
        });
        places
            .chain(in_vocabularies)
            .chain(templates.agreements.iter_mut().map(|agreement| &mut agreement.place))
            .for_each(|place| place.file = file.clone());
        Diagnostics::check(parser.faults).map(|()| templates).map_err(|faults| faults.in_file(file))
    }
}

impl Parser<'_> {
    /// `requirements ["title"] [version "1"] { statements }`
    fn templates(&mut self) -> Parsed<Vec<Statement>> {
        self.expect("requirements")?;
        self.optional_text();
        if self.eat("version") {
            self.text()?;
        }
        let statements = self.block(&KEYWORDS, Self::template_statement)?;
        if self.peek().kind == Kind::End { Ok(statements) } else { Err(self.expected("the end of the file")) }
    }

    fn here(&mut self) -> Place {
        let ((passed, line), start) = (self.counted, self.peek().start);
        self.counted = (start, line + self.source[passed..start].matches('\n').count());
        Place { line: self.counted.1, ..Place::default() }
    }

    /// `[binding] list NAME [extends NAME, ...] [for selector] { demands }`, a vocabulary, or
    /// `same NAME per building|storey|source [for selector]`
    fn template_statement(&mut self) -> Parsed<Statement> {
        let place = self.here();
        if self.eat("same") {
            let name = self.path()?;
            self.expect("per")?;
            let per = match self.ahead(1).text {
                "." => Some(self.source()?),
                _ if self.eat("storey") => Some(Source::Element(ElementFact::Storey)),
                _ if self.eat("building") => None,
                _ => return Err(self.expected("`building`, `storey` or a source such as `host.name`")),
            };
            return Ok(Statement::Same(Agreement {
                name,
                per,
                selector: self.eat("for").then(|| self.selector()).transpose()?,
                place,
            }));
        }
        if self.eat("vocabulary") {
            return self.vocabulary(place).map(Statement::Vocabulary);
        }
        let is_binding = self.eat("binding");
        if is_binding {
            self.expect("list")?;
        } else if !self.eat("list") {
            return Err(self.unknown_statement(&KEYWORDS));
        }
        let (name, mut extends) = (self.word()?, Vec::new());
        while self.eat(if extends.is_empty() { "extends" } else { "," }) {
            extends.push(self.word()?);
        }
        let (selector, demands) =
            (self.eat("for").then(|| self.selector()).transpose()?, self.list(["{", "}"], Self::demand)?);
        let template = Template { name: name.value.clone(), selector, demands, place };
        Ok(Statement::List { template, name, extends, is_binding })
    }

    /// `NAME { "word" { demands } ... }`, where the name may be a heading in quotes.
    fn vocabulary(&mut self, place: Place) -> Parsed<Vocabulary> {
        let name = if self.peek().kind == Kind::Text { self.text()?.value } else { self.path()? };
        let mut seen = FxHashSet::default();
        let words = self.list(["{", "}"], |parser| {
            let word = parser.word()?;
            if !seen.insert(fold(&word.value)) {
                return Err(parser.fault(word.span, format!("`{}` is listed twice", word.value)));
            }
            Ok((word.value, parser.list(["{", "}"], Self::demand)?))
        })?;
        Ok(Vocabulary { name, words, place })
    }

    /// `fire >= EI30`, `finish [not] in { oak, white }`
    fn demand(&mut self) -> Parsed<Demand> {
        let (place, start, name) = (self.here(), self.peek().start, self.path()?);
        let (op, values) = if let Some(op) = self.eat_one_of(&COMPARISONS) {
            (op, vec![self.pattern()?])
        } else {
            let op = if self.eat("not") { Op::NotEqual } else { Op::Equal };
            self.expect("in")
                .map_err(|fault| fault.with_hint("write a line such as `fire >= EI30` or `smoke = true`"))?;
            (op, self.patterns()?)
        };
        let (span, values): (_, Vec<_>) =
            (self.since(start, ()).span, values.into_iter().map(|value| value.value).collect());
        if !matches!((op, &values[..]), (Op::Equal | Op::NotEqual, _) | (_, [crate::Pattern::Is(_)])) {
            return Err(self.fault(span, "a comparison takes one value".into()));
        }
        let text = self.source[span].split_whitespace().collect::<Vec<_>>().join(" ");
        Ok(Demand { name, is_binding: false, place, op, values, text })
    }

    /// Returns its number of lines. A list extends only those above it, so there can be no circle.
    fn add_statement(&mut self, statement: Statement, templates: &mut Templates) -> usize {
        let (mut template, name, extends, is_binding) = match statement {
            Statement::Same(agreement) => {
                templates.agreements.push(agreement);
                return 1;
            }
            Statement::Vocabulary(vocabulary) => {
                let lines = vocabulary.words.iter().map(|(_, demands)| demands.len().max(1)).sum();
                templates.vocabularies.push(vocabulary);
                return lines;
            }
            Statement::List { template, name, extends, is_binding } => (template, name, extends, is_binding),
        };
        if templates.lists.iter().any(|list| list.name == name.value) {
            self.faults.push(self.fault(name.span, format!("there are two lists named `{}`", name.value)));
        }
        let mut own = FxHashMap::<_, Vec<_>>::default();
        template.demands.iter().for_each(|demand| own.entry(demand.name.clone()).or_default().push(demand.clone()));
        let is_replaced = |old: &Demand| own.get(&old.name).is_some_and(|own| own.iter().any(|it| it.replaces(old)));
        let (mut bases, mut inherited) = (FxHashSet::default(), FxHashSet::default());
        for base in extends.into_iter().rev().filter(|base| bases.insert(base.value.clone())) {
            match templates.lists.iter().find(|list| list.name == base.value) {
                Some(list) => {
                    let replaced = list.demands.iter().filter(|demand| is_replaced(demand));
                    template.demands.extend(replaced.flat_map(Demand::remainder));
                    let open = list.demands.iter().filter(|demand| !is_replaced(demand));
                    template
                        .demands
                        .extend(open.filter(|demand| inherited.insert((&demand.text, demand.is_binding))).cloned());
                }
                None if self.spoiled.contains(&base.value) => {}
                None => {
                    let hint = did_you_mean(&base.value, templates.lists.iter().map(|list| list.name.as_str()));
                    let fault = self.fault(base.span, format!("no list above is named `{}`", base.value));
                    self.faults.push(hint.into_iter().fold(fault, Diagnostic::with_hint));
                }
            }
        }
        template.demands.iter_mut().for_each(|demand| demand.is_binding |= is_binding);
        let lines = template.demands.len();
        templates.lists.push(template);
        lines
    }
}
