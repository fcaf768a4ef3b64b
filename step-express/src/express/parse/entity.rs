//! Entities and the constraints on their subtypes.

use super::{Parsed, Parser};
use crate::express::lex::token;
use crate::express::names::{Ident, Span};
use crate::express::tree::{
    Attribute, AttributeId, AttributeKind, Declared, Entity, EntityId, Rule, SubtypeConstraint, Subtypes, Type,
    UniqueRule,
};

/// A name, and the entity and attribute that it redeclares.
type AttributeName = (Ident, Option<(Ident, Ident)>);

impl Parser<'_> {
    /// 206 `entity_decl = ENTITY entity_id subsuper ';' entity_body END_ENTITY ';'`
    pub(super) fn entity(&mut self) -> Parsed {
        let (name, id) = (self.name()?, EntityId::next(&self.tree));
        self.declare(name, Declared::Entity(id));
        self.tree.entities.push(Entity { name, scope: self.scope, ..Entity::default() });
        self.supertype_constraint(name)?;
        if self.eat("SUBTYPE") {
            self.expect("OF")?;
            self.tree[id].supertypes = self.bracketed(Self::name)?;
        }
        self.expect(";")?;
        self.entity_body(id)?;
        self.end("END_ENTITY")
    }

    /// 319 `supertype_constraint = ABSTRACT | ABSTRACT SUPERTYPE [ subtype_constraint ] | SUPERTYPE subtype_constraint`
    fn supertype_constraint(&mut self, entity: Ident) -> Parsed {
        let (is_abstract, mut expression) = (self.eat("ABSTRACT"), None);
        if self.eat("SUPERTYPE") && (!is_abstract || self.sees("OF")) {
            self.expect("OF").and_then(|()| self.expect("("))?;
            expression = Some(self.before(")", Self::supertype_expression)?);
        }
        if is_abstract || expression.is_some() {
            let scope = self.scope;
            self.tree.constraints.push(SubtypeConstraint { scope, entity, is_abstract, total_over: None, expression });
        }
        Ok(())
    }

    /// 315 `subtype_constraint_decl = SUBTYPE_CONSTRAINT id FOR entity_ref ';' [ abstract_supertype ] [ total_over ]
    /// [ supertype_expression ';' ] END_SUBTYPE_CONSTRAINT ';'`
    pub(super) fn subtype_constraint(&mut self) -> Parsed {
        self.before("FOR", Self::name)?;
        let entity = self.before(";", Self::name)?;
        let is_abstract = self.after("ABSTRACT", |parser| parser.end("SUPERTYPE"))?.is_some();
        let listed = |parser: &mut Self| parser.bracketed(|parser| parser.name().map(Subtypes::Unresolved));
        let total_over = self.after("TOTAL_OVER", |parser| parser.before(";", listed))?.map(Subtypes::AndOr);
        let has_expression = !self.sees("END_SUBTYPE_CONSTRAINT");
        let expression = has_expression.then(|| self.before(";", Self::supertype_expression)).transpose()?;
        self.tree.constraints.push(SubtypeConstraint {
            scope: self.scope,
            entity,
            is_abstract,
            total_over,
            expression,
        });
        self.end("END_SUBTYPE_CONSTRAINT")
    }

    /// 320 `supertype_expression = supertype_factor { ANDOR supertype_factor }`, and
    /// 321 `supertype_factor = supertype_term { AND supertype_term }`
    fn supertype_expression(&mut self) -> Parsed<Subtypes> {
        let factor = |parser: &mut Self| parser.separated("AND", Self::supertype_term).map(Subtypes::And);
        self.nested(|parser| parser.separated("ANDOR", factor)).map(Subtypes::AndOr)
    }

    /// 323 `supertype_term = entity_ref | one_of | '(' supertype_expression ')'`
    fn supertype_term(&mut self) -> Parsed<Subtypes> {
        if self.eat("ONEOF") {
            self.bracketed(Self::supertype_expression).map(Subtypes::OneOf)
        } else if self.eat("(") {
            self.before(")", Self::supertype_expression)
        } else {
            self.name().map(Subtypes::Unresolved)
        }
    }

    /// 204 `entity_body = { explicit_attr } [ derive_clause ] [ inverse_clause ] [ unique_clause ] [ where_clause ]`
    fn entity_body(&mut self, id: EntityId) -> Parsed {
        type Production<'a> = fn(&mut Parser<'a>, EntityId) -> Parsed;
        let clauses: [(&str, Production); 4] =
            [("", Self::explicit), ("DERIVE", Self::derived), ("INVERSE", Self::inverse), ("UNIQUE", Self::unique)];
        for (keyword, production) in clauses {
            let is_there = keyword.is_empty() || self.eat(keyword);
            while is_there && (self.sees_name() || self.sees("SELF")) {
                production(self, id)?;
                self.expect(";")?;
            }
        }
        self.tree[id].rules = self.where_clause()?;
        Ok(())
    }

    /// 177 `attribute_decl = attribute_id | SELF group_qualifier attribute_qualifier [ RENAMED attribute_id ]`
    fn attribute_name(&mut self) -> Parsed<AttributeName> {
        if !self.eat("SELF") {
            return Ok((self.name()?, None));
        }
        self.expect("\\")?;
        let (entity, attribute) = (self.before(".", Self::name)?, self.name()?);
        Ok((self.after("RENAMED", Self::name)?.unwrap_or(attribute), Some((entity, attribute))))
    }

    fn add_attribute(&mut self, owner: EntityId, (name, redeclares): AttributeName, ty: Type, kind: AttributeKind) {
        let origin = AttributeId::next(&self.tree);
        self.tree.attributes.push(Attribute { name, owner, ty, kind, redeclares, origin });
        self.tree[owner].attributes.push(origin);
    }

    /// 215 `explicit_attr = attribute_decl { ',' attribute_decl } ':' [ OPTIONAL ] parameter_type ';'`
    fn explicit(&mut self, owner: EntityId) -> Parsed {
        let names = self.before(":", |parser| parser.separated(",", Self::attribute_name))?;
        let kind = AttributeKind::Explicit { is_optional: self.eat("OPTIONAL") };
        let ty = self.shared(names.len(), Self::parameter_type)?;
        names.into_iter().for_each(|name| self.add_attribute(owner, name, ty.clone(), kind.clone()));
        Ok(())
    }

    /// 200 `derived_attr = attribute_decl ':' parameter_type ':=' expression ';'`
    fn derived(&mut self, owner: EntityId) -> Parsed {
        let (name, ty) = (self.before(":", Self::attribute_name)?, self.before(":=", Self::parameter_type)?);
        self.expression().map(|value| self.add_attribute(owner, name, ty, AttributeKind::Derived(value)))
    }

    /// 248 `inverse_attr = attribute_decl ':' [ ( SET | BAG ) [ bound_spec ] OF ] entity_ref FOR [ entity_ref '.' ]
    /// attribute_ref ';'`
    fn inverse(&mut self, owner: EntityId) -> Parsed {
        let (name, ty) = (self.before(":", Self::attribute_name)?, self.before("FOR", Self::parameter_type)?);
        let first = self.name()?;
        let (entity, attribute) = self.after(".", Self::name)?.map_or((None, first), |second| (Some(first), second));
        self.add_attribute(owner, name, ty, AttributeKind::Inverse { entity, attribute, role: None });
        Ok(())
    }

    /// 334 `unique_rule = [ rule_label_id ':' ] referenced_attribute { ',' referenced_attribute }`
    fn unique(&mut self, owner: EntityId) -> Parsed {
        let (label, start) = (self.label()?, self.token.span.start);
        let attributes = self.separated(",", Self::primary)?;
        self.tree[owner].uniques.push(UniqueRule { label, attributes, span: Span { start, end: self.taken } });
        Ok(())
    }

    /// 338 `where_clause = WHERE { [ rule_label_id ':' ] expression ';' }`
    pub(super) fn where_clause(&mut self) -> Parsed<Vec<Rule>> {
        let (is_there, mut rules) = (self.eat("WHERE"), Vec::new());
        while is_there && !self.sees_any(&["END_ENTITY", "END_TYPE", "END_RULE"]) {
            let (label, start) = (self.label()?, self.token.span.start);
            rules.push(Rule { label, condition: self.expression()?, span: Span { start, end: self.taken } });
            self.expect(";")?;
        }
        Ok(rules)
    }

    fn label(&mut self) -> Parsed<Option<Ident>> {
        let is_there = &self.source[token(self.source, self.token.span.end as usize).span.range()] == ":";
        is_there.then(|| self.before(":", Self::name)).transpose()
    }
}
