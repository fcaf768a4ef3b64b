//! Functions, procedures and global rules.

use super::{Parsed, Parser};
use crate::express::tree::{Algorithm, AlgorithmId, AlgorithmKind, Declared, Scope, ScopeId, Type, Variable};

impl Parser<'_> {
    /// 220 `function_decl`, 271 `procedure_decl` and 291 `rule_decl`, from after the keyword.
    pub(super) fn algorithm(&mut self, kind: AlgorithmKind) -> Parsed {
        let (name, id, scope) = (self.name()?, AlgorithmId::next(&self.tree), ScopeId::next(&self.tree));
        // A rule can be named like an entity, since nothing refers to it.
        if kind != AlgorithmKind::Rule {
            self.declare(name, Declared::Algorithm(id));
        }
        let outer = std::mem::replace(&mut self.scope, scope);
        self.tree.scopes.push(Scope { name, parent: Some(outer), algorithm: Some(id), ..Scope::default() });
        self.tree.algorithms.push(Algorithm::default());

        let mut algorithm = Algorithm { name, kind, scope, ..Algorithm::default() };
        self.signature(&mut algorithm)?;
        self.algorithm_head(&mut algorithm)?;
        let end = ["END_FUNCTION", "END_PROCEDURE", "END_RULE"][kind as usize];
        algorithm.body = self.statements(&[end, "WHERE"])?;
        if kind == AlgorithmKind::Rule {
            algorithm.rules = self.where_clause()?;
        }
        (self.tree[id], self.scope) = (algorithm, outer);
        self.end(end)
    }

    /// 221 `function_head`, 272 `procedure_head` and 292 `rule_head`, from after the name.
    fn signature(&mut self, algorithm: &mut Algorithm) -> Parsed {
        if algorithm.kind == AlgorithmKind::Rule {
            self.expect("FOR")?;
            algorithm.populations = self.bracketed(|parser| parser.name().map(Type::Unresolved))?;
        } else if self.eat("(") {
            algorithm.variables = self.before(")", |parser| parser.separated(";", Self::variables))?.concat();
            algorithm.parameter_count = algorithm.variables.len();
        }
        if algorithm.kind == AlgorithmKind::Function {
            self.expect(":")?;
            algorithm.result = self.parameter_type()?;
        }
        self.expect(";")
    }

    /// 173 `algorithm_head = { declaration } [ constant_decl ] [ local_decl ]`
    fn algorithm_head(&mut self, algorithm: &mut Algorithm) -> Parsed {
        while self.sees_declaration() && !self.sees("RULE") {
            self.declaration()?;
        }
        if !self.eat("LOCAL") {
            return Ok(());
        }
        while self.sees_name() {
            let variables = self.variables()?;
            let initial = self.shared(variables.len(), |parser| parser.after(":=", Self::expression))?;
            algorithm.variables.extend(variables.into_iter().map(|it| Variable { initial: initial.clone(), ..it }));
            self.expect(";")?;
        }
        self.end("END_LOCAL")
    }

    /// 218 `formal_parameter = [ VAR ] parameter_id { ',' parameter_id } ':' parameter_type`
    fn variables(&mut self) -> Parsed<Vec<Variable>> {
        let (is_shared, names) = (self.eat("VAR"), self.before(":", |parser| parser.separated(",", Self::name))?);
        let ty = self.shared(names.len(), Self::parameter_type)?;
        Ok(names.into_iter().map(|name| Variable { name, ty: ty.clone(), is_shared, initial: None }).collect())
    }
}
