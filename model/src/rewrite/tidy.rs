//! What can only be put right once a narrowed family has its new types.

use rustc_hash::FxHashMap;

use crate::typing::types::{Scope, Type, Typed};
use crate::typing::validate::shown_in;
use crate::{Body, Cell, Datum, DefinitionId, Expr, Family, FamilyData, Number, Op, Quantity, Table, Unit};

/// Shows numbers in the units that `original` shows them in, and drops the cells and materials that nothing can be.
/// What has no type is left for validation to report.
pub(super) fn tidy(data: &mut FamilyData, original: &Family) {
    let unit_of = |expr: &Expr| original.type_of(expr).unit().cloned();
    let ids: FxHashMap<_, _> =
        original.definitions.iter().enumerate().map(|(at, it)| (&it.name, DefinitionId::at(at))).collect();
    let mut types: Vec<Typed> = Vec::new();
    for definition in &mut data.definitions {
        let scope = Scope { variables: &data.variables, parameters: &data.parameters, definitions: &types };
        let unit = ids.get(&definition.name).filter(|_| definition.unit.is_none());
        show_in(&mut definition.value, unit.and_then(|id| unit_of(&Expr::Definition(*id))), scope);
        let Ok(typed) = scope.infer(&definition.value).and_then(|it| shown_in(it, definition.unit.as_ref())) else {
            return;
        };
        types.push(typed);
    }
    let scope = Scope { variables: &data.variables, parameters: &data.parameters, definitions: &types };
    for provision in &mut data.provides {
        let before = original.provides.iter().find(|before| before.target == provision.target);
        show_in(&mut provision.value, before.and_then(|before| unit_of(&before.value)), scope);
    }
    for rule in &mut data.rules {
        if let Body::Table(table) = &mut rule.body {
            drop_strays(table, scope);
        }
    }
    let used: Vec<_> = data.shapes.iter().filter_map(|shape| scope.infer(&shape.material).ok()).collect();
    data.materials
        .retain(|material| used.iter().any(|it| it.ty.texts().is_some_and(|names| names.contains(&*material.name))));
}

/// A sum or a choice has the unit of its first operand, which may have gone.
fn show_in(expr: &mut Expr, unit: Option<Unit>, scope: Scope) {
    let Some(unit) = unit.filter(|unit| scope.infer(expr).is_ok_and(|typed| typed.ty.unit() != Some(unit))) else {
        return;
    };
    match expr {
        Expr::Select(_, cases) => show_in(&mut cases[0], Some(unit), scope),
        Expr::Literal(Datum::Number(quantity)) => {
            quantity.to(&unit).into_iter().for_each(|number| *quantity = Quantity::new(number, unit.clone()));
        }
        _ => {
            *expr =
                Expr::apply(Op::Add, [Expr::Literal(Datum::Number(Quantity::new(Number::ZERO, unit))), expr.clone()])
        }
    }
}

fn drop_strays(table: &mut Table, scope: Scope) {
    let types = table.columns.iter().map(|column| scope.infer(column).map(|typed| typed.ty));
    let Ok(types) = types.collect::<Result<Vec<Type>, _>>() else { return };
    table.rows.retain_mut(|row| {
        row.cells.iter_mut().zip(&types).all(|(cell, ty)| {
            let Cell::Of(patterns) = cell else { return true };
            if !patterns.iter().all(|pattern| ty.can_match(pattern)) {
                *patterns = patterns.iter().filter(|pattern| ty.can_match(pattern)).cloned().collect();
            }
            !patterns.is_empty()
        })
    });
}
