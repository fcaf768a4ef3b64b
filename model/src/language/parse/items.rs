//! The statements of a family and of a module.

use super::{Parsed, Parser};
use crate::language::ast::{Cell, Item, ItemKind, Let, Module, Part, Record, Rows, Spanned, Table, TableFile};
use crate::language::lex::Kind;
use crate::{Goal, ModuleKind, Number, RuleKind, Target, Unit};

pub(in crate::language) const KEYWORDS: [&str; 23] = [
    "manufacturer",
    "fits",
    "inserts",
    "requirement",
    "require",
    "attribute",
    "working",
    "auxiliary",
    "secondary",
    "instance",
    "instances",
    "component",
    "part",
    "let",
    "rule",
    "table",
    "minimize",
    "maximize",
    "article",
    "provides",
    "shape",
    "structure",
    "private",
];

impl Parser<'_> {
    pub(super) fn items(&mut self) -> Parsed<Vec<Item>> {
        self.block(&KEYWORDS, |parser| {
            let start = parser.peek().start;
            let item = parser.item()?;
            Ok(parser.since(start, item))
        })
    }

    fn item(&mut self) -> Parsed<ItemKind> {
        if !KEYWORDS.contains(&self.peek().text) {
            return self.bare_inclusion();
        }
        Ok(match self.advance().text {
            "manufacturer" => ItemKind::Manufacturer(self.text()?.value),
            "fits" => {
                let mut classes = vec![self.name()?];
                while self.eat(",") {
                    classes.push(self.name()?);
                }
                ItemKind::Fits(classes)
            }
            "inserts" => ItemKind::Inserts(self.insertion()?),
            word @ ("requirement" | "attribute") => ItemKind::Variable(Box::new(self.variable(word == "requirement")?)),
            "working" => self.module(ModuleKind::Working)?,
            "auxiliary" => self.module(ModuleKind::Auxiliary)?,
            "secondary" => self.module(ModuleKind::Secondary)?,
            "instance" => ItemKind::Instance(self.record()?),
            "instances" => self.expect("from").and_then(|()| self.table_file()).map(ItemKind::Instances)?,
            "component" => ItemKind::Component(self.record()?),
            "part" => ItemKind::Part(self.part()?),
            "let" => ItemKind::Let(self.definition()?),
            "rule" => self.rule(RuleKind::Product)?,
            "require" => self.rule(RuleKind::Requirement)?,
            "structure" => self.rule(RuleKind::Structure)?,
            "private" => {
                let mut names = Vec::new();
                while names.is_empty() || self.eat(",") {
                    let (start, path) = (self.peek().start, self.path()?);
                    names.push(self.since(start, path));
                }
                ItemKind::Private(names)
            }
            "table" => ItemKind::Table(self.table()?),
            "minimize" => ItemKind::Objective(Goal::Minimize, self.expr()?),
            "maximize" => ItemKind::Objective(Goal::Maximize, self.expr()?),
            "article" => ItemKind::Article(self.expr()?),
            "provides" => self.provides()?,
            _ => ItemKind::Shape(self.shape_items()?),
        })
    }

    /// `module NAME ["title"] [when condition] [default instance] { items }`
    fn module(&mut self, kind: ModuleKind) -> Parsed<ItemKind> {
        self.expect("module")?;
        let (name, title, when, default) =
            (self.name()?, self.optional_text(), self.presence_clause()?, self.clause("default")?);
        let items = if self.sees("{") { self.items()? } else { Vec::new() };
        Ok(ItemKind::Module(Module { kind, name, title, when, default, items }))
    }

    /// `NAME ["title"] [aka "..."] [{ property = value, ... }]`
    fn record(&mut self) -> Parsed<Record> {
        let (name, title, aliases) = (self.word()?, self.optional_text(), self.aliases()?);
        let property = |parser: &mut Self| Ok((parser.name()?, parser.expect("=").and_then(|()| parser.expr())?));
        let properties = if self.sees("{") { self.list(["{", "}"], property)? } else { Vec::new() };
        Ok(Record { name, title, aliases, properties })
    }

    /// `"file" [sheet "name"]`
    fn table_file(&mut self) -> Parsed<TableFile> {
        Ok(TableFile {
            path: self.text()?,
            sheet: self.eat("sheet").then(|| self.text()).transpose()?.map(|name| name.value),
        })
    }

    /// `NAME : Component[2..4] [when condition]`
    fn part(&mut self) -> Parsed<Part> {
        let name = self.name()?;
        self.expect(":")?;
        let (component, start) = (self.word()?, self.peek().start);
        let mut counts = vec![crate::Steps::single(Number::ONE)];
        if self.sees("[") {
            counts =
                self.list(["[", "]"], |parser| parser.written_range().and_then(|it| parser.steps(&it, &Unit::NONE)))?;
            counts.sort_by_key(crate::Steps::from);
        }
        let mut numbers = counts.iter().flat_map(|count| [count.from(), count.step()]);
        if counts.is_empty() || numbers.any(|number| number < Number::ZERO || number.to_whole().is_none()) {
            return Err(self.fault(self.since(start, ()).span, "pieces are counted in whole numbers from 0".into()));
        }
        Ok(Part { name, component, counts, when: self.clause("when")? })
    }

    /// `NAME [: unit] = value`
    pub(super) fn definition(&mut self) -> Parsed<Let> {
        let (name, unit) = (self.name()?, self.eat(":").then(|| self.unit()).transpose()?);
        self.expect("=")?;
        Ok(Let { name, unit, value: self.expr()? })
    }

    /// `["words":] condition [includes|excludes condition]`, or `["words":] condition when guard`
    fn rule(&mut self, kind: RuleKind) -> Parsed<ItemKind> {
        let is_named = self.peek().kind == Kind::Text && self.ahead(1).text != "==";
        let text = is_named.then(|| self.text().and_then(|text| self.expect(":").map(|()| text.value))).transpose()?;
        let condition = self.expr()?;
        Ok(match self.eat_one_of(&[("includes", false), ("excludes", true)]) {
            Some(excludes) => ItemKind::Inclusion { text, condition, excludes, target: self.expr()? },
            None => ItemKind::Rule { kind, text, condition, when: self.clause("when")? },
        })
    }

    /// `closer is C5 includes plate`, the one statement without a keyword.
    fn bare_inclusion(&mut self) -> Parsed<ItemKind> {
        let unknown = self.unknown_statement(&KEYWORDS);
        let start = self.at;
        match self.rule(RuleKind::Product) {
            Ok(ItemKind::Rule { .. }) if self.at > start + 2 => Err(self
                .expected("`includes` or `excludes`")
                .with_hint("a condition on its own needs `rule` before it")),
            Ok(ItemKind::Rule { .. }) => Err(unknown),
            Err(_) if self.at <= start + 1 => Err(unknown),
            other => other,
        }
    }

    /// `["words"] [(columns)] [when guard] [forbids] { rows }`, or `from "file"` in place of the rows.
    fn table(&mut self) -> Parsed<Table> {
        let text = self.optional_text();
        let columns = if self.sees("(") { self.list(["(", ")"], Self::expr)? } else { Vec::new() };
        let (when, allowed) = (self.clause("when")?, !self.eat("forbids"));
        if self.eat("from") {
            return Ok(Table { text, columns, when, allowed, rows: Rows::File(self.table_file()?) });
        }
        if columns.is_empty() {
            return Err(self.expected("the columns in brackets"));
        }
        self.expect("{")?;
        let mut rows = Vec::new();
        while !self.eat("}") {
            rows.push(self.row()?);
        }
        Ok(Table { text, columns, when, allowed, rows: Rows::Inline(rows) })
    }

    /// `L40: white | oak, *;`
    fn row(&mut self) -> Parsed<Spanned<Vec<Cell>>> {
        let (start, mut cells) = (self.peek().start, Vec::new());
        while cells.is_empty() || self.eat(":") || self.eat(",") {
            cells.push(if self.eat("*") { None } else { Some(self.alternatives()?) });
        }
        let row = self.since(start, cells);
        if self.eat(";") || self.sees("}") || self.peek().starts_line {
            Ok(row)
        } else {
            Err(self.expected("`,` or `;`"))
        }
    }

    /// `Set.Property = value [when condition]`, or `type.Attribute` in its place.
    fn provides(&mut self) -> Parsed<ItemKind> {
        let is_attribute = self.sees("type");
        let (set, name) = self.dotted_pair()?;
        let target =
            if is_attribute { Target::TypeAttribute(name.value) } else { Target::Property { set, name: name.value } };
        self.expect("=")?;
        Ok(ItemKind::Provides { target, value: self.expr()?, when: self.clause("when")? })
    }
}
