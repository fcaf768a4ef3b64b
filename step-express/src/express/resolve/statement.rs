//! Goes through all the code of a file, and resolves statements.

use super::{Context, Resolver};
use crate::express::code::{Builtin, Expr, Statement};
use crate::express::names::Ident;
use crate::express::tree::{
    AlgorithmId, AlgorithmKind, AttributeKind, ConstantId, EntityId, Rule, Type, TypeId, Underlying,
};

impl Resolver<'_> {
    pub(super) fn code(&mut self) {
        for id in ConstantId::all(self.tree) {
            self.context = Context { scope: self.tree[id].scope, ..Context::default() };
            let (mut ty, mut value) = (self.tree[id].ty.clone(), std::mem::take(&mut self.tree[id].value));
            self.bounds(&mut ty);
            self.expression(&mut value);
            (self.tree[id].ty, self.tree[id].value) = (ty, value);
        }
        for id in TypeId::all(self.tree) {
            self.context =
                Context { scope: self.tree[id].scope, itself: Some(Type::Defined(id)), ..Context::default() };
            if let Underlying::Plain(mut ty) = self.tree[id].underlying.clone() {
                self.bounds(&mut ty);
                self.tree[id].underlying = Underlying::Plain(ty);
            }
            let rules = std::mem::take(&mut self.tree[id].rules);
            self.tree[id].rules = self.rules(rules);
        }
        EntityId::all(self.tree).for_each(|id| self.entity_code(id));
        AlgorithmId::all(self.tree).for_each(|id| self.algorithm(id));
    }

    fn rules(&mut self, mut rules: Vec<Rule>) -> Vec<Rule> {
        rules.iter_mut().for_each(|rule| _ = self.expression(&mut rule.condition));
        rules
    }

    fn bounds(&mut self, ty: &mut Type) {
        match ty {
            Type::Text(Some(width)) | Type::Binary(Some(width)) => _ = self.expression(&mut width.most),
            Type::Aggregate(aggregation) => {
                aggregation.bounds.iter_mut().flatten().for_each(|bound| _ = self.expression(bound));
                self.bounds(&mut aggregation.element);
            }
            _ => {}
        }
    }

    fn entity_code(&mut self, id: EntityId) {
        self.context = Context { scope: self.tree[id].scope, itself: Some(Type::Entity(id)), ..Context::default() };
        for attribute in self.tree[id].attributes.clone() {
            let (mut ty, mut kind) = (self.tree[attribute].ty.clone(), self.tree[attribute].kind.clone());
            self.bounds(&mut ty);
            if let AttributeKind::Derived(value) = &mut kind {
                self.expression(value);
            }
            (self.tree[attribute].ty, self.tree[attribute].kind) = (ty, kind);
        }
        let (mut uniques, rules) =
            (std::mem::take(&mut self.tree[id].uniques), std::mem::take(&mut self.tree[id].rules));
        uniques
            .iter_mut()
            .flat_map(|unique| &mut unique.attributes)
            .for_each(|attribute| _ = self.expression(attribute));
        (self.tree[id].uniques, self.tree[id].rules) = (uniques, self.rules(rules));
    }

    fn algorithm(&mut self, id: AlgorithmId) {
        let mut algorithm = self.tree[id].clone();
        let variables = algorithm.variables.iter().map(|variable| (variable.name.name, variable.ty.clone())).collect();
        self.context = Context { scope: algorithm.scope, itself: None, algorithm: Some(id), variables };
        let mut seen = rustc_hash::FxHashSet::default();
        for variable in &mut algorithm.variables {
            if !seen.insert(variable.name.name) {
                self.reject(variable.name, "is declared twice");
            }
            self.bounds(&mut variable.ty);
            variable.initial.iter_mut().for_each(|initial| _ = self.expression(initial));
        }
        self.bounds(&mut algorithm.result);
        self.statements(&mut algorithm.body);
        algorithm.rules = self.rules(algorithm.rules);
        self.tree[id] = algorithm;
    }

    fn statements(&mut self, statements: &mut [Statement]) {
        statements.iter_mut().for_each(|statement| self.statement(statement));
    }

    /// Resolves `inside` with one more variable in the frame.
    pub(super) fn with_variable(&mut self, variable: Option<(Ident, Type)>, inside: impl FnOnce(&mut Self)) {
        let outer = self.context.variables.len();
        self.context.variables.extend(variable.map(|(name, ty)| (name.name, ty)));
        inside(self);
        self.context.variables.truncate(outer);
    }

    fn statement(&mut self, statement: &mut Statement) {
        match statement {
            Statement::Alias(name, target, body) => {
                let ty = self.expression(target);
                self.with_variable(Some((*name, ty)), |resolver| resolver.statements(body));
            }
            Statement::Assign(first, target, value) => {
                let faults = self.faults.len();
                self.expression(target);
                if faults == self.faults.len() && !target.is_assignable() {
                    self.reject(*first, "is not a variable, so nothing can be assigned to it");
                }
                self.expression(value);
            }
            Statement::Case(selector, actions, otherwise) => {
                self.expression(selector);
                for (labels, action) in actions {
                    labels.iter_mut().for_each(|label| _ = self.expression(label));
                    self.statement(action);
                }
                self.statements(otherwise);
            }
            Statement::Block(body) => self.statements(body),
            Statement::If(condition, then, otherwise) => {
                self.expression(condition);
                [then, otherwise].into_iter().for_each(|body| self.statements(body));
            }
            Statement::Call(call) => self.procedure_call(call),
            Statement::Repeat(repeat) => {
                repeat.counter.iter_mut().flat_map(|(_, ends)| ends).for_each(|end| _ = self.expression(end));
                self.with_variable(repeat.counter.as_ref().map(|(name, _)| (*name, Type::Integer)), |resolver| {
                    resolver.expression(&mut repeat.while_true);
                    resolver.expression(&mut repeat.until);
                    resolver.statements(&mut repeat.body);
                });
            }
            Statement::Return(value) => _ = self.expression(value),
            Statement::Escape | Statement::Skip => {}
        }
    }

    fn procedure_call(&mut self, call: &mut Expr) {
        let Expr::UnresolvedCall(name, _) = *call else { return };
        self.expression(call);
        match call {
            Expr::Builtin(Builtin::Insert | Builtin::Remove, _) | Expr::Indeterminate => {}
            Expr::Call(id, _) if self.tree[*id].kind == AlgorithmKind::Procedure => {}
            _ => self.reject(name, "is not a procedure"),
        }
    }
}
