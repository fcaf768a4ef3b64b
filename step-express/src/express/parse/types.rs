//! Data types.

use super::{Parsed, Parser};
use crate::express::tree::{
    AggregateKind, Aggregation, Constructed, Declared, DefinedType, Type, TypeId, Underlying, Width,
};

const AGGREGATES: [(&str, AggregateKind); 5] = [
    ("ARRAY", AggregateKind::Array),
    ("LIST", AggregateKind::List),
    ("BAG", AggregateKind::Bag),
    ("SET", AggregateKind::Set),
    ("AGGREGATE", AggregateKind::Any),
];

impl Parser<'_> {
    /// 327 `type_decl = TYPE type_id '=' underlying_type ';' [ where_clause ] END_TYPE ';'`
    pub(super) fn defined_type(&mut self) -> Parsed {
        let (name, underlying) = (self.before("=", Self::name)?, self.before(";", Self::underlying_type)?);
        let rules = self.where_clause()?;
        self.declare(name, Declared::Type(TypeId::next(&self.tree)));
        self.tree.types.push(DefinedType { name, scope: self.scope, underlying, rules, ..DefinedType::default() });
        self.end("END_TYPE")
    }

    /// 332 `underlying_type = concrete_types | enumeration_type | select_type`
    fn underlying_type(&mut self) -> Parsed<Underlying> {
        let is_extensible = self.eat("EXTENSIBLE");
        if self.eat("ENUMERATION") {
            let is_listed = self.eat("OF");
            return self.constructed(is_extensible, is_listed).map(Underlying::Enumeration);
        }
        if !is_extensible && !self.sees("SELECT") {
            return self.parameter_type().map(Underlying::Plain);
        }
        self.eat("GENERIC_ENTITY");
        self.expect("SELECT")?;
        self.constructed(is_extensible, self.sees("(")).map(Underlying::Select)
    }

    /// The rest of 213 `enumeration_type` and 302 `select_type`: `[ items | BASED_ON type_ref [ WITH items ] ]`
    fn constructed(&mut self, is_extensible: bool, is_listed: bool) -> Parsed<Constructed> {
        let based_on = if is_listed { None } else { self.after("BASED_ON", Self::name)? };
        let has_list = is_listed || if based_on.is_some() { self.eat("WITH") } else { !is_extensible };
        let listed = if has_list { self.bracketed(Self::name)? } else { Vec::new() };
        Ok(Constructed { is_extensible, based_on, listed })
    }

    /// 266 `parameter_type = generalized_types | named_types | simple_types`
    pub(super) fn parameter_type(&mut self) -> Parsed<Type> {
        if let Some(kind) = self.eat_one_of(&AGGREGATES) {
            return self.nested(|parser| parser.aggregation(kind));
        }
        Ok(match () {
            () if self.eat("NUMBER") => Type::Number,
            () if self.eat("INTEGER") => Type::Integer,
            () if self.eat("LOGICAL") => Type::Logical,
            () if self.eat("BOOLEAN") => Type::Boolean,
            // The precision of a real asks something of the implementation, and nothing of the value.
            () if self.eat("REAL") => self.width().map(|_| Type::Real)?,
            () if self.eat("STRING") => Type::Text(self.width()?),
            () if self.eat("BINARY") => Type::Binary(self.width()?),
            () if self.eat("GENERIC") || self.eat("GENERIC_ENTITY") => {
                self.after(":", Self::name).map(|_| Type::Generic)?
            }
            () => Type::Unresolved(self.name().map_err(|_| self.expected("a type"))?),
        })
    }

    /// 172 `aggregation_types`, from after the keyword: `[ bound_spec ] OF [ OPTIONAL ] [ UNIQUE ] parameter_type`
    fn aggregation(&mut self, kind: AggregateKind) -> Parsed<Type> {
        if kind == AggregateKind::Any {
            self.after(":", Self::name)?;
        }
        let bounds = |parser: &mut Self| {
            Ok([parser.before(":", Self::simple_expression)?, parser.before("]", Self::simple_expression)?])
        };
        let bounds = self.before("OF", |parser| parser.after("[", bounds))?;
        let (is_optional, is_unique) = (kind == AggregateKind::Array && self.eat("OPTIONAL"), self.eat("UNIQUE"));
        Ok(Type::Aggregate(Box::new(Aggregation {
            kind,
            bounds,
            is_optional,
            is_unique,
            element: self.parameter_type()?,
        })))
    }

    /// 341 `width_spec = '(' width ')' [ FIXED ]`
    fn width(&mut self) -> Parsed<Option<Box<Width>>> {
        let most = self.after("(", |parser| parser.before(")", Self::simple_expression))?;
        Ok(most.map(|most| Box::new(Width { most, is_fixed: self.eat("FIXED") })))
    }
}
