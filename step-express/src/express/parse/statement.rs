//! Statements.

use super::{Parsed, Parser};
use crate::express::code::{Expr, Repeat, Statement, Truth};
use crate::express::names::Ident;

impl Parser<'_> {
    /// Up to one of `ends`, which is not taken.
    pub(super) fn statements(&mut self, ends: &[&str]) -> Parsed<Vec<Statement>> {
        let mut statements = Vec::new();
        while !self.sees_any(ends) {
            statements.push(self.statement()?);
        }
        Ok(statements)
    }

    fn block(&mut self, end: &str) -> Parsed<Vec<Statement>> {
        self.before(end, |parser| parser.statements(&[end]))
    }

    /// 309 `stmt = alias_stmt | assignment_stmt | case_stmt | compound_stmt | escape_stmt | if_stmt | null_stmt |
    /// procedure_call_stmt | repeat_stmt | return_stmt | skip_stmt`
    fn statement(&mut self) -> Parsed<Statement> {
        let statement = |parser: &mut Self| match () {
            () if parser.sees(";") => Ok(Statement::Block(Vec::new())),
            () if parser.eat("ALIAS") => parser.alias(),
            () if parser.eat("BEGIN") => parser.block("END").map(Statement::Block),
            () if parser.eat("CASE") => parser.case(),
            () if parser.eat("ESCAPE") => Ok(Statement::Escape),
            () if parser.eat("IF") => parser.conditional(),
            () if parser.eat("REPEAT") => parser.repeat(),
            () if parser.eat("RETURN") => {
                Ok(Statement::Return(if parser.sees(";") { Expr::Indeterminate } else { parser.expression()? }))
            }
            () if parser.eat("SKIP") => Ok(Statement::Skip),
            () if parser.sees_name() => parser.assignment_or_call(),
            () => Err(parser.expected("a statement")),
        };
        self.before(";", |parser| parser.nested(statement))
    }

    /// 174 `alias_stmt = ALIAS variable_id FOR general_ref { qualifier } ';' stmt { stmt } END_ALIAS ';'`
    fn alias(&mut self) -> Parsed<Statement> {
        Ok(Statement::Alias(
            self.before("FOR", Self::name)?,
            self.before(";", Self::primary)?,
            self.block("END_ALIAS")?,
        ))
    }

    /// 176 `assignment_stmt = general_ref { qualifier } ':=' expression ';'`, and 270 `procedure_call_stmt`
    fn assignment_or_call(&mut self) -> Parsed<Statement> {
        let first = Ident { span: self.token.span, ..Ident::default() };
        match (self.primary()?, self.after(":=", Self::expression)?) {
            (target, Some(value)) => Ok(Statement::Assign(first, target, value)),
            (Expr::UnresolvedName(name), None) => Ok(Statement::Call(Expr::UnresolvedCall(name, Vec::new()))),
            (call @ Expr::UnresolvedCall(..), None) => Ok(Statement::Call(call)),
            _ => Err(self.expected("`:=`")),
        }
    }

    /// 191 `case_stmt = CASE selector OF { case_action } [ OTHERWISE ':' stmt ] END_CASE ';'`
    fn case(&mut self) -> Parsed<Statement> {
        let (selector, mut actions) = (self.before("OF", Self::expression)?, Vec::new());
        while !self.sees_any(&["OTHERWISE", "END_CASE"]) {
            actions.push((self.before(":", |parser| parser.separated(",", Self::expression))?, self.statement()?));
        }
        let otherwise = self.after("OTHERWISE", |parser| parser.expect(":").and_then(|()| parser.statement()))?;
        self.expect("END_CASE").map(|()| Statement::Case(selector, actions, Vec::from_iter(otherwise)))
    }

    /// 233 `if_stmt = IF logical_expression THEN stmt { stmt } [ ELSE stmt { stmt } ] END_IF ';'`
    fn conditional(&mut self) -> Parsed<Statement> {
        let (condition, then) = (self.before("THEN", Self::expression)?, self.statements(&["ELSE", "END_IF"])?);
        self.eat("ELSE");
        Ok(Statement::If(condition, then, self.block("END_IF")?))
    }

    /// 286 `repeat_stmt = REPEAT [ increment_control ] [ while_control ] [ until_control ] ';' stmt { stmt } END_REPEAT ';'`
    fn repeat(&mut self) -> Parsed<Statement> {
        let mut counter = None;
        if self.sees_name() {
            let (name, first) = (self.before(":=", Self::name)?, self.before("TO", Self::simple_expression)?);
            let (last, step) = (self.simple_expression()?, self.after("BY", Self::simple_expression)?);
            counter = Some((name, [first, last, step.unwrap_or(Expr::Integer(1))]));
        }
        let while_true = self.after("WHILE", Self::expression)?.unwrap_or(Expr::Truth(Truth::True));
        let until = self.after("UNTIL", Self::expression)?.unwrap_or(Expr::Truth(Truth::False));
        self.expect(";")?;
        Ok(Statement::Repeat(Box::new(Repeat { counter, while_true, until, body: self.block("END_REPEAT")? })))
    }
}
