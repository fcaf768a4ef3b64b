//! Schemas and what they declare.

use super::{MOST_FAULTS, Parsed, Parser};
use crate::express::lex::{Kind, token};
use crate::express::tree::{AlgorithmKind, Constant, ConstantId, Declared, Interface, Scope, ScopeId};

const DECLARATIONS: [&str; 7] = ["ENTITY", "TYPE", "FUNCTION", "PROCEDURE", "RULE", "SUBTYPE_CONSTRAINT", "CONSTANT"];

impl Parser<'_> {
    /// 324 `syntax = schema_decl { schema_decl }`
    pub(super) fn syntax(&mut self) -> Parsed {
        while self.tree.scopes.is_empty() || self.token.kind != Kind::End {
            self.schema()?;
        }
        Ok(())
    }

    /// 296 `schema_decl = SCHEMA schema_id [ schema_version_id ] ';' schema_body END_SCHEMA ';'`
    fn schema(&mut self) -> Parsed {
        self.expect("SCHEMA")?;
        let name = self.name()?;
        if matches!(self.token.kind, Kind::Text | Kind::EncodedText) {
            self.advance();
        }
        self.expect(";")?;
        if self.tree.schemas().any(|other| self.tree[other].name.name == name.name) {
            return Err(self.fault(name.span, "an earlier schema has this name".into()));
        }
        let schema = ScopeId::next(&self.tree);
        self.tree.scopes.push(Scope { name, ..Scope::default() });
        while !self.sees("END_SCHEMA") && self.token.kind != Kind::End {
            let (start, keyword) = (self.token.span.start, self.text());
            self.scope = schema;
            let declared = if self.sees_any(&["USE", "REFERENCE"]) { self.interface() } else { self.declaration() };
            match declared {
                Ok(()) => {}
                Err(fault) if self.faults.len() >= MOST_FAULTS || self.token.kind == Kind::Unclosed => {
                    return Err(fault);
                }
                Err(fault) => {
                    self.faults.push(fault);
                    self.recover(start, keyword);
                }
            }
        }
        if self.token.kind == Kind::End && !self.faults.is_empty() { Ok(()) } else { self.end("END_SCHEMA") }
    }

    /// Moves to the next declaration after the one that `keyword` has begun at `start`.
    fn recover(&mut self, start: u32, keyword: &str) {
        let may_nest = ["FUNCTION", "PROCEDURE", "RULE"].iter().any(|word| word.eq_ignore_ascii_case(keyword));
        let (end, mut depth) = (format!("END_{keyword}"), usize::from(may_nest));
        self.token = token(self.source, start as usize);
        loop {
            let is_after_end = self.sees(";");
            self.advance();
            depth = (depth + usize::from(depth > 0 && self.sees(keyword))).saturating_sub(self.sees(&end).into());
            let begins = depth == 0 && is_after_end && self.sees_any(&DECLARATIONS);
            if begins || self.sees("END_SCHEMA") || self.token.kind == Kind::End {
                return;
            }
        }
    }

    /// 242 `interface_specification = ( USE | REFERENCE ) FROM schema_ref [ '(' id [ AS id ] { ',' ... } ')' ] ';'`
    fn interface(&mut self) -> Parsed {
        let is_use = self.sees("USE");
        self.advance();
        self.expect("FROM")?;
        let item = |parser: &mut Self| {
            let name = parser.name()?;
            Ok((name, parser.after("AS", Self::name)?.unwrap_or(name)))
        };
        let (schema, items) = (self.name()?, if self.sees("(") { self.bracketed(item)? } else { Vec::new() });
        self.tree[self.scope].interfaces.push(Interface { schema, is_use, items });
        self.expect(";")
    }

    pub(super) fn sees_declaration(&self) -> bool {
        self.sees_any(&DECLARATIONS)
    }

    /// 199 `declaration = entity_decl | function_decl | procedure_decl | subtype_constraint_decl | type_decl`, and
    /// `rule_decl` and `constant_decl`.
    pub(super) fn declaration(&mut self) -> Parsed {
        type Production<'a> = fn(&mut Parser<'a>) -> Parsed;
        let productions: [(&str, Production); 7] = [
            ("ENTITY", Self::entity),
            ("TYPE", Self::defined_type),
            ("FUNCTION", |parser| parser.algorithm(AlgorithmKind::Function)),
            ("PROCEDURE", |parser| parser.algorithm(AlgorithmKind::Procedure)),
            ("RULE", |parser| parser.algorithm(AlgorithmKind::Rule)),
            ("SUBTYPE_CONSTRAINT", Self::subtype_constraint),
            ("CONSTANT", Self::constants),
        ];
        let production = self.eat_one_of(&productions).ok_or_else(|| self.expected("a declaration"))?;
        self.nested(production)
    }

    /// 195 `constant_decl = CONSTANT { constant_id ':' instantiable_type ':=' expression ';' } END_CONSTANT ';'`
    fn constants(&mut self) -> Parsed {
        while self.sees_name() {
            let (name, ty) = (self.before(":", Self::name)?, self.before(":=", Self::parameter_type)?);
            let value = self.before(";", Self::expression)?;
            self.declare(name, Declared::Constant(ConstantId::next(&self.tree)));
            self.tree.constants.push(Constant { scope: self.scope, ty, value });
        }
        self.end("END_CONSTANT")
    }
}
