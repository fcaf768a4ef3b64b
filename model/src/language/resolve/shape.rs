//! Shapes. Loops are unrolled and blocks become conditions, so that the model has flat lists of solids
//! and annotations.

use std::sync::Arc;

use super::{Failed, Meaning, Resolver, Resolving, Term, all};
use crate::language::ast::{self, Name, ShapeItem, Solid};
use crate::typing::types::Type;
use crate::typing::validate::check_material;
use crate::{Annotation, Datum, Dimension, Expr, Number, Op, Role, Shape, Unit, VarId};

/// The most statements that a shape may have once its loops are unrolled.
const MAX_STATEMENTS: usize = 20_000;

/// What holds inside a block of a shape.
struct Block<'b> {
    conditions: Vec<Term>,
    statements: &'b mut usize,
}

impl Resolver<'_> {
    pub(super) fn add_shape(&mut self, items: &[ShapeItem]) {
        self.add_materials(items);
        self.add_block(items, Block { conditions: Vec::new(), statements: &mut 0 });
    }

    fn add_block(&mut self, items: &[ShapeItem], mut block: Block) {
        let outer_locals = self.locals.len();
        *block.statements += items.len().max(1);
        for item in items {
            let _recorded = self.add_shape_item(item, &mut block);
        }
        self.locals.truncate(outer_locals);
    }

    fn add_shape_item(&mut self, item: &ShapeItem, block: &mut Block) -> Resolving<()> {
        match item {
            ShapeItem::Material(_) | ShapeItem::Materials(_) => {}
            ShapeItem::Let(ast::Let { name, unit, value }) => {
                // The dot keeps it out of a variant's computed values; the number tells the turns of a loop apart.
                let value = self.term(value);
                let unique = format!("shape.{}.{}", self.data.definitions.len(), name.value);
                let local = value.and_then(|value| self.define(unique, value, unit.clone(), &name.span));
                self.locals.push((name.value.clone(), local.ok()));
            }
            ShapeItem::When { condition: written, then, otherwise } => {
                let condition = self.condition(written)?;
                let opposite = self.apply(Op::Not, vec![condition.clone()], &written.span)?;
                self.add_block(then, block.within([condition]));
                self.add_block(otherwise, block.within([opposite]));
            }
            ShapeItem::For { name, from, to, items } => self.add_loop(name, [from, to], items, block)?,
            ShapeItem::Solid(solid) => self.add_solid(solid, block.conditions.clone())?,
            ShapeItem::Annotation(annotation) => self.add_annotation(annotation, block.conditions.clone())?,
        }
        Ok(())
    }

    fn add_loop(
        &mut self,
        name: &Name,
        ends: [&ast::Expr; 2],
        items: &[ShapeItem],
        block: &mut Block,
    ) -> Resolving<()> {
        let span = &name.span;
        let ends = all(ends.map(|end| {
            let term = self.term(end)?;
            self.placed(&end.span, term.typed.ty.expect_dimension(&Unit::NONE)).map(|()| term)
        }))?;
        let (Type::Number { least, most: latest_start, .. }, Type::Number { least: earliest_end, most, .. }) =
            (&ends[0].typed.ty, &ends[1].typed.ty)
        else {
            return Err(self.reject(span, "the ends of a loop cannot be real numbers", "use a variable with steps"));
        };
        let turns =
            std::iter::successors(Some(least.ceil()), |turn| turn.plus(Number::ONE)).take_while(|turn| turn <= most);
        for turn in turns {
            if *block.statements > MAX_STATEMENTS {
                let message = format!("with its loops unrolled, the shape has more than {MAX_STATEMENTS} statements");
                return Err(self.reject(span, message, "bound the end of the loop with `min(...)`"));
            }
            let counter = self.literal(Datum::Number(crate::Quantity::plain(turn)), span)?;
            let tests = [(turn < *latest_start, [&ends[0], &counter]), (turn > *earliest_end, [&counter, &ends[1]])];
            let needed = tests.into_iter().filter(|(can_fail, _)| *can_fail);
            let tests = all(needed.map(|(_, sides)| self.apply(Op::LessOrEqual, sides.map(Term::clone).into(), span)))?;
            self.locals.push((name.value.clone(), Some(counter)));
            self.add_block(items, block.within(tests));
            self.locals.pop();
        }
        Ok(())
    }

    fn add_solid(&mut self, written: &Solid, mut conditions: Vec<Term>) -> Resolving<()> {
        let span = &written.name.span;
        self.spend_on_copies(&conditions, 1, span)?;
        let [x, y, z] = written.at.each_ref().map(|coordinate| self.length(coordinate));
        // Every length is resolved before the first failure counts, so that all faults are shown.
        let form = written.form.as_ref().map(|form| {
            form.try_map(|length| Ok(self.length(length).ok()))?.try_map(|length| length.clone().ok_or(Failed))
        });
        let form = match &written.mesh {
            Some(mesh) => form.transpose().and_then(|filled| self.mesh_form(mesh, filled)),
            None => form.unwrap_or(Err(Failed)),
        };
        let material = self.material(&written.material);
        let owner = self.owner(written)?;
        conditions.extend(written.when.as_ref().map(|when| self.condition(when)).transpose()?);
        if let Some(owner) = owner.filter(|owner| !self.use_of(*owner).needed.is_empty()) {
            conditions.push(self.presence(owner, span)?);
        }
        let when = self.conjunction(conditions, span)?.map(|term| term.expr);
        let name = written.name.value.clone();
        self.data.shapes.push(Shape { name, owner, when, at: [x?, y?, z?], form: form?, material: material? });
        Ok(())
    }

    fn add_annotation(&mut self, written: &ast::Annotation, mut conditions: Vec<Term>) -> Resolving<()> {
        let span = &written.name.span;
        self.spend_on_copies(&conditions, 1, span)?;
        // As for a solid, all faults are shown.
        let lengths = written.figure.try_map(|length| Ok(self.length(length).ok()))?;
        conditions.extend(written.when.as_ref().map(|when| self.condition(when)).transpose()?);
        let when = self.conjunction(conditions, span)?.map(|term| term.expr);
        let figure = lengths.try_map(|length| length.clone().ok_or(Failed))?;
        self.data.annotations.push(Annotation { name: written.name.value.clone(), when, figure });
        Ok(())
    }

    fn length(&mut self, written: &ast::Expr) -> Resolving<Expr> {
        let (mut term, metre) = (self.term(written)?, Unit::base(Dimension::LENGTH));
        term.give_zero(&metre);
        self.placed(&written.span, term.typed.ty.expect_dimension(&metre)).map(|()| term.expr)
    }

    fn material(&mut self, written: &ast::Expr) -> Resolving<Expr> {
        let names = self.data.materials.iter().map(|material| material.name.as_str().into());
        let term = self.term_like(written, Some(&Type::Text(Some(Arc::new(names.collect())))))?;
        let is_spoiled =
            term.typed.ty.texts().is_some_and(|texts| texts.iter().any(|text| self.spoiled.contains(&**text)));
        match check_material(&term.typed.ty, &self.data) {
            Ok(()) => Ok(term.expr),
            Err(_) if is_spoiled => Err(Failed),
            Err(fault) => Err(self.fail(&written.span, fault)),
        }
    }

    /// The module or part after `of`, or else the one that has the solid's name.
    fn owner(&mut self, solid: &Solid) -> Resolving<Option<VarId>> {
        let name = solid.owner.as_ref().unwrap_or(&solid.name);
        match self.names.get(&name.value) {
            Some(&Meaning::Variable(id))
                if matches!(self.data.variables[id.index()].role, Role::Module | Role::Part) =>
            {
                Ok(Some(id))
            }
            _ if solid.owner.is_none() => Ok(None),
            Some(_) => {
                Err(self.reject(&name.span, format!("`{}` is not a module or a part", name.value), "leave out `of`"))
            }
            None => Err(self.unknown(&name.value, &name.span)),
        }
    }
}

impl Block<'_> {
    fn within(&mut self, conditions: impl IntoIterator<Item = Term>) -> Block<'_> {
        Block { conditions: self.conditions.iter().cloned().chain(conditions).collect(), statements: self.statements }
    }
}
