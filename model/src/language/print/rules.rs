//! Rules, inclusions and tables.

use super::expr::Level;
use super::{Printer, words};
use crate::language::parse::KEYWORDS;
use crate::{Body, Cell, Expr, Op, Role, Rule, RuleKind, Table};

impl Printer<'_> {
    pub(super) fn rules(&self) -> Vec<String> {
        let each = self.layout.rules.iter().enumerate().map(|(at, rule)| {
            let when =
                if self.spelling.guarded.contains(&at) { format!(" when {}", self.guard(rule)) } else { String::new() };
            Self::softness(rule)
                + &match &rule.body {
                    Body::Table(table) => self.table(&rule.text, table, &when),
                    Body::Condition(condition) | Body::Presence { when: condition, .. } => {
                        self.rule(rule, condition, &when)
                    }
                }
        });
        let each: Vec<_> = each.collect();
        words::paragraphs(each.chunk_by(|a, b| !a.contains('\n') && !b.contains('\n')).map(<[_]>::to_vec))
    }

    pub(crate) fn guard(&self, rule: &Rule) -> String {
        rule.applies.as_ref().map_or("true".to_owned(), |applies| self.expr(applies))
    }

    fn rule(&self, rule: &Rule, condition: &Expr, when: &str) -> String {
        let keyword = match rule.kind {
            RuleKind::Product | RuleKind::Inclusion => "rule",
            RuleKind::Requirement => "require",
            RuleKind::Structure => "structure",
        };
        let inclusion = self.inclusion(condition).filter(|_| rule.kind == RuleKind::Inclusion && when.is_empty());
        let is_bare = inclusion.as_ref().and_then(|it| it.split_once(" is ")).is_some_and(|(first, _)| {
            words::path(first) == first
                && !KEYWORDS.iter().chain(&["from", "default"]).any(|word| first.starts_with(word))
        });
        match inclusion.unwrap_or_else(|| self.expr(condition)) {
            body if body != rule.text || body.starts_with('"') => {
                format!("{keyword} {}: {body}{when}", words::quoted(&rule.text))
            }
            body if is_bare => body,
            body => format!("{keyword} {body}{when}"),
        }
    }

    fn inclusion(&self, condition: &Expr) -> Option<String> {
        let Expr::Apply(Op::Implies, sides) = condition else { return None };
        let (verb, target) = match &sides[1] {
            Expr::Apply(Op::Not, excluded) => ("excludes", &excluded[0]),
            included => ("includes", included),
        };
        Some(format!("{} {verb} {}", self.side(&sides[0], Level::Iff), self.side(target, Level::Iff)))
    }

    /// Here the bare name of a module or part means that it is there.
    fn side(&self, side: &Expr, least: Level) -> String {
        let is_thing = |id: &crate::VarId| matches!(self.family.variable(*id).role, Role::Module | Role::Part);
        match (self.family.tested_by(side).filter(is_thing), side) {
            (Some(id), _) => self.name(id),
            (_, Expr::Apply(Op::And, all)) if all.len() > 1 && least < Level::And => {
                all.iter().map(|it| self.side(it, Level::Not)).collect::<Vec<_>>().join(" and ")
            }
            _ => self.operand(side, least),
        }
    }

    pub(crate) fn columns(&self, table: &Table) -> String {
        table.columns.iter().map(|column| self.expr(column)).collect::<Vec<_>>().join(", ")
    }

    /// Without the rows that can match nothing.
    pub(crate) fn rows(&self, table: &Table) -> Vec<String> {
        let types: Vec<_> = table.columns.iter().map(|column| self.family.type_of(column)).collect();
        let rows = table.rows.iter().filter_map(|row| {
            let cells = row.cells.iter().zip(&types).map(|(cell, ty)| match cell {
                Cell::Any => Some("*".to_owned()),
                Cell::Of(patterns) => Some(self.patterns(ty, patterns).join(" | ")).filter(|cell| !cell.is_empty()),
            });
            Some(cells.collect::<Option<Vec<_>>>()?.join(", "))
        });
        rows.collect()
    }

    fn table(&self, text: &str, table: &Table, when: &str) -> String {
        let columns = self.columns(table);
        let title = if text == format!("The table of {columns}") { String::new() } else { words::quoted(text) + " " };
        // A guard that ends in a number would take `forbids` for its unit.
        let when = when.strip_prefix(" when ").map(|guard| format!(" when ({guard})")).unwrap_or_default();
        let forbids = if table.allowed { "" } else { " forbids" };
        format!("table {title}({columns}){when}{forbids} {}", words::block(&self.rows(table)))
    }
}
