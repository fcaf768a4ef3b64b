//! The names in expressions.
//!
//! Each expression gets its declared type where that is plain to see, and otherwise `GENERIC`. The type tells apart
//! the attributes of one name that an instance has from several supertypes.

use super::Resolver;
use crate::express::code::{Builtin, Expr, Operator};
use crate::express::names::Ident;
use crate::express::tree::{AggregateKind, Aggregation, Declared, EntityId, Type, TypeId};

type Resolved = (Expr, Type);

fn aggregate_of(entity: EntityId) -> Type {
    let (kind, element) = (AggregateKind::Any, Type::Entity(entity));
    Type::Aggregate(Box::new(Aggregation { kind, bounds: None, is_optional: false, is_unique: false, element }))
}

impl Resolver<'_> {
    pub(super) fn expression(&mut self, expr: &mut Expr) -> Type {
        let ty;
        (*expr, ty) = match std::mem::take(expr) {
            Expr::UnresolvedName(name) => self.name(name),
            Expr::UnresolvedCall(name, arguments) => self.call(name, arguments),
            Expr::UnresolvedAttribute(holder, name) => self.attribute(holder, name),
            Expr::UnresolvedGroup(mut holder, name) => {
                self.expression(&mut holder);
                let entity = self.entity(self.context.scope, name);
                entity.map(|entity| (Expr::Group(holder, entity), Type::Entity(entity))).unwrap_or_default()
            }
            Expr::Itself => (Expr::Itself, self.context.itself.clone().unwrap_or_default()),
            Expr::Text(text) => (self.text(&text), Type::Generic),
            mut other => {
                let ty = self.operands(&mut other);
                (self.folded(other), ty)
            }
        };
        ty
    }

    fn operands(&mut self, expr: &mut Expr) -> Type {
        let mut all = |parts: &mut dyn Iterator<Item = &mut Expr>| parts.for_each(|part| _ = self.expression(part));
        match expr {
            Expr::Aggregate(elements) => {
                all(&mut elements.iter_mut().flat_map(|(it, count)| [it].into_iter().chain(count)))
            }
            Expr::Negative(inner) | Expr::Not(inner) => all(&mut std::iter::once(&mut **inner)),
            Expr::Chain(first, rest) => {
                all(&mut std::iter::once(&mut **first).chain(rest.iter_mut().map(|(_, it)| it)))
            }
            Expr::Interval(parts, _) | Expr::Slice(parts) => all(&mut parts.iter_mut()),
            Expr::Index(parts) => {
                let [holder, _] = parts.each_mut().map(|part| self.expression(part));
                return self.element_of(&holder);
            }
            Expr::Query(variable, parts) => {
                let source = self.expression(&mut parts[0]);
                let variable = Some((*variable, self.element_of(&source)));
                self.with_variable(variable, |resolver| _ = resolver.expression(&mut parts[1]));
                return source;
            }
            _ => {}
        }
        Type::Generic
    }

    fn element_of(&self, ty: &Type) -> Type {
        self.tree.aggregation(ty).map(|aggregation| aggregation.element.clone()).unwrap_or_default()
    }

    /// `TYPEOF` and `ROLESOF` give upper case, and authors do not always write it.
    fn text(&self, text: &str) -> Expr {
        let schema = text.split_once('.').and_then(|(start, _)| self.tree.names.find(start));
        let is_qualified = schema.is_some_and(|name| self.tree.schemas().any(|it| self.tree[it].name.name == name));
        Expr::Text(if is_qualified { text.to_ascii_uppercase().into() } else { text.into() })
    }

    /// Long forms build each qualified name from pieces.
    fn folded(&self, expr: Expr) -> Expr {
        let Expr::Chain(first, rest) = &expr else { return expr };
        let operands = [(Operator::Add, &**first)].into_iter().chain(rest.iter().map(|(operator, it)| (*operator, it)));
        let pieces =
            operands.map(|operand| if let (Operator::Add, Expr::Text(text)) = operand { Some(&**text) } else { None });
        pieces.collect::<Option<String>>().map_or(expr, |text| self.text(&text))
    }

    fn name(&mut self, name: Ident) -> Resolved {
        if let Some(variable) = self.variable(name) {
            return variable;
        }
        let (declared, scope) = (self.tree.lookup(self.context.scope, name.name), self.context.scope);
        let is_visible = |ty: &&TypeId| self.tree.outwards(scope).any(|outer| outer == self.tree[**ty].scope);
        let enumerations = self.items.get(&name.name).map_or(&[][..], Vec::as_slice);
        let enumeration = enumerations.iter().find(is_visible).or(enumerations.first());
        let is_population = |entity: EntityId| {
            let mut listed = self.context.algorithm.iter().flat_map(|id| &self.tree[*id].populations);
            enumeration.is_none() || listed.any(|ty| matches!(ty, Type::Entity(it) if *it == entity))
        };
        match (declared, enumeration, self.tree.names.upper_case(name.name)) {
            (Some(Declared::Constant(id)), ..) => (Expr::Constant(id), self.tree[id].ty.clone()),
            (Some(Declared::Entity(id)), ..) if is_population(id) => (Expr::Population(id), aggregate_of(id)),
            (_, Some(ty), _) => (Expr::Item(*ty, name.name), Type::Generic),
            (Some(Declared::Algorithm(_)), ..) => self.call(name, Vec::new()),
            (_, _, "PI") => (Expr::Real(std::f64::consts::PI), Type::Real),
            (_, _, "CONST_E") => (Expr::Real(std::f64::consts::E), Type::Real),
            _ => {
                self.reject(name, if declared.is_some() { "is a type, not a value" } else { "is not declared" });
                Resolved::default()
            }
        }
    }

    /// A variable, or an attribute of `SELF`.
    fn variable(&self, name: Ident) -> Option<Resolved> {
        let frame = &self.context.variables;
        if let Some(place) = frame.iter().rposition(|(known, _)| *known == name.name) {
            return Some((Expr::Variable(place), frame[place].1.clone()));
        }
        if let Some(Type::Entity(entity)) = self.context.itself
            && let Some(id) = self.tree.attribute(entity, name.name)
        {
            return Some((
                Expr::Attribute(Box::new(Expr::Itself), Some(self.tree[id].origin), name.name),
                self.tree[id].ty.clone(),
            ));
        }
        self.tree.outwards(self.context.scope).filter_map(|scope| self.tree[scope].algorithm).find_map(|outer| {
            let place = self.tree[outer].variables.iter().position(|variable| variable.name.name == name.name)?;
            Some((Expr::Outer(outer, place), self.tree[outer].variables[place].ty.clone()))
        })
    }

    fn attribute(&mut self, mut holder: Box<Expr>, name: Ident) -> Resolved {
        if let Expr::UnresolvedName(first) = *holder
            && let Some(Declared::Type(ty)) = self.tree.lookup(self.context.scope, first.name)
        {
            if self.tree.root(ty).items.contains(&name.name) {
                return (Expr::Item(ty, name.name), Type::Defined(ty));
            }
            if self.variable(first).is_none() {
                self.reject(name, &format!("is not an item of `{}`", self.tree.spelling(first)));
                return Resolved::default();
            }
        }
        let found = if let Type::Entity(entity) = self.expression(&mut holder) {
            self.tree.attribute(entity, name.name)
        } else {
            None
        };
        if !self.attribute_names.contains(&name.name) {
            self.warn(name, "is not an attribute of any entity, so it never has a value");
        }
        let ty = found.map(|id| self.tree[id].ty.clone()).unwrap_or_default();
        (Expr::Attribute(holder, found.map(|id| self.tree[id].origin), name.name), ty)
    }

    fn call(&mut self, name: Ident, mut arguments: Vec<Expr>) -> Resolved {
        arguments.iter_mut().for_each(|argument| _ = self.expression(argument));
        let (given, builtin) = (arguments.len(), Builtin::named(self.tree.names.upper_case(name.name)));
        let wanted = match (self.tree.lookup(self.context.scope, name.name), builtin) {
            (Some(Declared::Algorithm(id)), _) => match self.tree[id].parameter_count {
                wanted if wanted == given => return (Expr::Call(id, arguments), self.tree[id].result.clone()),
                wanted => wanted,
            },
            (_, Some((builtin, wanted))) if wanted == given => return self.builtin(builtin, arguments),
            (_, Some((_, wanted))) => wanted,
            (Some(Declared::Entity(id)), _) => {
                let inherited: usize = self.tree[id].lineage.iter().map(|it| self.tree.own_places(*it).count()).sum();
                if given != inherited && given != self.tree.own_places(id).count() {
                    self.warn(name, &format!("has {} attributes of its own", self.tree.own_places(id).count()));
                }
                return (Expr::Construct(id, arguments), Type::Entity(id));
            }
            (Some(Declared::Type(id)), _) if given == 1 => {
                return (Expr::Cast(id, Box::new(arguments.remove(0))), Type::Defined(id));
            }
            (other, _) => {
                self.reject(name, if other.is_some() { "is not a function or an entity" } else { "is not declared" });
                return Resolved::default();
            }
        };
        self.reject(name, &format!("takes {wanted} parameters, not {given}"));
        Resolved::default()
    }

    fn builtin(&self, builtin: Builtin, mut arguments: Vec<Expr>) -> Resolved {
        if let (Builtin::UsedIn, [_, Expr::Text(role)]) = (builtin, &arguments[..])
            && let Some(role) = self.tree.role(role)
        {
            return (Expr::Users(Box::new(arguments.remove(0)), role), aggregate_of(role.entity));
        }
        (Expr::Builtin(builtin, arguments), Type::Generic)
    }
}
