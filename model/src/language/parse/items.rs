//! The statements of a family and of a module.

use super::expr::RESERVED;
use super::{Parsed, Parser};
use crate::language::ast::{Amount, Cell, Item, ItemKind, Let, Module, Part, Record, Rows, Spanned, Table, TableFile};
use crate::language::lex::Kind;
use crate::{Goal, ModuleKind, Number, Purpose, RuleKind, Target, Unit};

pub(in crate::language) const KEYWORDS: [&str; 42] = [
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
    "time",
    "resource",
    "activity",
    "plan",
    "parameter",
    "curve",
    "locked",
    "changing",
    "tolerance",
    "soft",
    "order",
    "helper",
    "numbered",
    "lookup",
    "grid",
    "test",
    "tests",
    "language",
    "include",
];

/// How many of the keywords release 0.1 had. The others may be names there, as in `order is A includes b`.
const FIRST_KEYWORDS: usize = 33;

impl Parser<'_> {
    pub(super) fn items(&mut self) -> Parsed<Vec<Item>> {
        self.block(&KEYWORDS, Self::placed_item)
    }

    pub(super) fn placed_item(&mut self) -> Parsed<Item> {
        let (start, item) = (self.peek().start, self.item()?);
        Ok(self.since(start, item))
    }

    fn sees_keyword(&self) -> bool {
        let next = self.ahead(1);
        let is_word = matches!(next.kind, Kind::Name | Kind::QuotedName | Kind::Text) && !RESERVED.contains(&next.text);
        let position = KEYWORDS.iter().position(|keyword| self.sees(keyword));
        position.is_some_and(|position| if position < FIRST_KEYWORDS { next.text != "is" } else { is_word })
    }

    fn item(&mut self) -> Parsed<ItemKind> {
        if !self.sees_keyword() {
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
            "requirement" => ItemKind::Variable(Box::new(self.variable(true, Purpose::Product)?)),
            "attribute" => ItemKind::Variable(Box::new(self.variable(false, Purpose::Product)?)),
            "order" => ItemKind::Variable(Box::new(self.variable(false, Purpose::Order)?)),
            "helper" => ItemKind::Variable(Box::new(self.variable(false, Purpose::Helper)?)),
            "numbered" => self.expect("by").and_then(|()| self.name()).map(ItemKind::NumberedBy)?,
            word @ ("lookup" | "grid") => self.lookup(word == "grid")?,
            "test" => ItemKind::Test(self.test_case()?),
            "tests" => self.expect("from").and_then(|()| self.table_file()).map(ItemKind::Tests)?,
            "language" => self.language()?,
            "include" => self.text().map(|_| ItemKind::Include)?,
            "working" => self.module(ModuleKind::Working)?,
            "auxiliary" => self.module(ModuleKind::Auxiliary)?,
            "secondary" => self.module(ModuleKind::Secondary)?,
            "instance" => ItemKind::Instance(self.record()?),
            "instances" => self.expect("from").and_then(|()| self.table_file()).map(ItemKind::Instances)?,
            "component" => ItemKind::Component(self.component()?),
            "time" => self.time()?,
            "resource" => self.resource()?,
            "activity" => self.activity()?,
            "parameter" => self.parameter()?,
            "curve" => self.curve()?,
            "locked" => ItemKind::Efforts(self.paths()?, None),
            "changing" => self.change_cost()?,
            "tolerance" => self.tolerance()?,
            "soft" => self.soft()?,
            "plan" => self.plan_objective()?,
            "part" => ItemKind::Part(self.part()?),
            "let" => ItemKind::Let(self.definition()?),
            "rule" => self.rule(RuleKind::Product)?,
            "require" => self.rule(RuleKind::Requirement)?,
            "structure" => self.rule(RuleKind::Structure)?,
            "private" => ItemKind::Private(self.paths()?),
            "table" => ItemKind::Table(self.table()?),
            "minimize" => ItemKind::Objective(Goal::Minimize, self.expr()?),
            "maximize" => ItemKind::Objective(Goal::Maximize, self.expr()?),
            "article" => ItemKind::Article(self.expr()?),
            "provides" => self.provides()?,
            _ => ItemKind::Shape(self.shape_items()?),
        })
    }

    /// `module NAME ["title"] [when condition] [default instance] [quantity = value] { items }`
    fn module(&mut self, kind: ModuleKind) -> Parsed<ItemKind> {
        self.expect("module")?;
        let (name, title, when, default) =
            (self.name()?, self.optional_text(), self.presence_clause()?, self.clause("default")?);
        let amount = self.quantity_clause()?;
        let items = if self.sees("{") { self.items()? } else { Vec::new() };
        Ok(ItemKind::Module(Module { kind, name, title, when, default, amount, items }))
    }

    /// `quantity [: unit] = value`. On a line of its own, that is a property of the component around it.
    fn quantity_clause(&mut self) -> Parsed<Option<Amount>> {
        let is_there = self.sees("quantity") && !self.peek().starts_line && ["=", ":"].contains(&self.ahead(1).text);
        is_there.then(|| self.definition().map(|Let { unit, value, .. }| Amount { unit, value })).transpose()
    }

    /// `NAME ["title"] [aka "..."] [{ property = value, ... }]`
    fn record(&mut self) -> Parsed<Record> {
        let (name, title, aliases) = (self.word()?, self.optional_text(), self.aliases()?);
        let property = |parser: &mut Self| Ok((parser.name()?, parser.expect("=").and_then(|()| parser.expr())?));
        let properties = if self.sees("{") { self.list(["{", "}"], property)? } else { Vec::new() };
        Ok(Record { name, title, aliases, properties, items: Vec::new() })
    }

    /// Like a record, with statements among its properties.
    fn component(&mut self) -> Parsed<Record> {
        let (name, title, aliases) = (self.word()?, self.optional_text(), self.aliases()?);
        let member = |parser: &mut Self| {
            if parser.ahead(1).text != "=" {
                return Ok((None, Some(parser.placed_item()?)));
            }
            let property = (parser.name()?, parser.expect("=").and_then(|()| parser.expr())?);
            parser.eat(",");
            Ok((Some(property), None))
        };
        let members = if self.sees("{") { self.block(&KEYWORDS, member)? } else { Vec::new() };
        let (properties, items): (Vec<_>, Vec<_>) = members.into_iter().unzip();
        let (properties, items) = (properties.into_iter().flatten().collect(), items.into_iter().flatten().collect());
        Ok(Record { name, title, aliases, properties, items })
    }

    /// `a, b.c`
    pub(super) fn paths(&mut self) -> Parsed<Vec<crate::language::ast::Name>> {
        let mut names = Vec::new();
        while names.is_empty() || self.eat(",") {
            names.push(self.placed_path()?);
        }
        Ok(names)
    }

    /// `from "file"`, or `{ rows }`.
    pub(super) fn rows(&mut self) -> Parsed<Rows> {
        if self.eat("from") {
            return self.table_file().map(Rows::File);
        }
        self.expect("{")?;
        let mut rows = Vec::new();
        while !self.eat("}") {
            rows.push(self.row()?);
        }
        Ok(Rows::Inline(rows))
    }

    /// `"file" [sheet "name"]`
    pub(super) fn table_file(&mut self) -> Parsed<TableFile> {
        Ok(TableFile {
            path: self.text()?,
            sheet: self.eat("sheet").then(|| self.text()).transpose()?.map(|name| name.value),
        })
    }

    /// `NAME : Component[2..4] [depth 3] [when condition] [quantity [: unit] = value]`
    fn part(&mut self) -> Parsed<Part> {
        let name = self.name()?;
        self.expect(":")?;
        let (component, counts) = (self.word()?, self.counts()?);
        let depth = self.eat("depth").then(|| {
            let depth = self.peek().text.parse().map_err(|_| self.expected("a whole number"));
            self.advance();
            depth
        });
        Ok(Part {
            name,
            component,
            counts,
            depth: depth.transpose()?,
            when: self.clause("when")?,
            amount: self.quantity_clause()?,
        })
    }

    /// `[2..4]`, or nothing for one.
    pub(super) fn counts(&mut self) -> Parsed<Vec<crate::Steps>> {
        let start = self.peek().start;
        let mut counts = vec![crate::Steps::single(Number::ONE)];
        if self.sees("[") {
            counts =
                self.list(["[", "]"], |parser| parser.written_range().and_then(|it| parser.steps(&it, &Unit::NONE)))?;
            counts.sort_by_key(crate::Steps::first);
        }
        let mut numbers = counts.iter().flat_map(|count| [count.first(), count.step()]);
        if counts.is_empty() || numbers.any(|number| number < Number::ZERO || number.to_whole().is_none()) {
            return Err(self.fault(self.since(start, ()).span, "pieces are counted in whole numbers from 0".into()));
        }
        Ok(counts)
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
        let text = is_named.then(|| self.title().and_then(|text| self.expect(":").map(|()| text))).transpose()?;
        let condition = self.expr()?;
        Ok(match self.eat_one_of(&[("includes", false), ("excludes", true)]) {
            Some(excludes) => ItemKind::Inclusion { text, condition, excludes, target: self.expr()? },
            None => ItemKind::Rule { kind, text, condition, when: self.clause("when")? },
        })
    }

    /// `closer is C5 includes plate`, the one statement without a keyword.
    fn bare_inclusion(&mut self) -> Parsed<ItemKind> {
        let unknown = self.unknown_statement(&KEYWORDS);
        if self.slip().is_some() {
            return Err(unknown);
        }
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
        if columns.is_empty() && !self.sees("from") {
            return Err(self.expected("the columns in brackets"));
        }
        Ok(Table { text, columns, when, allowed, rows: self.rows()? })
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
