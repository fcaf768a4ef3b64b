//! Checks that a family's contents fit together, whichever format they came from.

mod orders;
mod process;

use rustc_hash::{FxHashMap, FxHashSet};
use step_express::{Diagnostic, Diagnostics};

pub(crate) use self::process::check_process;
use crate::typing::types::{Scope, Type, Typed, ensure};
use crate::{
    Amount, Annotation, Body, Cell, DefinitionId, Dimension, Domain, Expr, FamilyData, Figure, Form, MAX_DOMAIN_SIZE,
    Number, Place, Role, Rule, Shape, Table, Unit, VarId, Variable,
};

type Checked<T = ()> = Result<T, Diagnostic>;

/// Exports walk the tree by recursion.
const MOST_MODULE_LEVELS: usize = 128;

/// The types of the definitions, if all is well.
pub(crate) fn validate(data: &FamilyData) -> Result<Vec<Typed>, Diagnostics> {
    let mut faults = Vec::new();
    let mut names = FxHashSet::default();
    let variables = data.variables.iter().map(|variable| (&variable.name, &variable.place));
    let variables = variables.chain(data.parameters.iter().map(|parameter| (&parameter.name, &parameter.place)));
    for (name, place) in
        variables.chain(data.definitions.iter().map(|definition| (&definition.name, &definition.place)))
    {
        if !names.insert(name) {
            faults.push(place.fault(format!("`{name}` is declared twice")));
        }
    }
    for variable in &data.variables {
        faults.extend(check_domain(variable).err().map(|fault| about(&variable.place, &variable.name, &fault)));
    }
    for parameter in data.parameters.iter().filter(|parameter| parameter.least > parameter.most) {
        faults.push(parameter.place.fault(format!("the bounds of `{}` do not ascend", parameter.name)));
    }
    faults.extend(check_efforts(data).err());
    Diagnostics::check(faults)?;

    let mut types = Vec::new();
    for definition in &data.definitions {
        let typed = Scope { variables: &data.variables, parameters: &data.parameters, definitions: &types }
            .infer(&definition.value);
        let shown = typed.and_then(|typed| shown_in(typed, definition.unit.as_ref()));
        types.push(shown.map_err(|fault| about(&definition.place, &definition.name, &fault))?);
    }
    let scope = Scope { variables: &data.variables, parameters: &data.parameters, definitions: &types };
    let defaults = data.variables.iter().map(|v| (&v.place, &v.name, check_default(scope, v)));
    let rules = data.rules.iter().map(|rule| (&rule.place, &rule.text, check_rule(scope, rule)));
    let mut faults: Vec<_> =
        defaults.chain(rules).filter_map(|(place, name, result)| Some(about(place, name, &result.err()?))).collect();
    let shapes = data.shapes.iter().map(|shape| (&shape.name, check_shape(scope, data, shape)));
    let annotations = data.annotations.iter().map(|it| (&it.name, check_annotation(scope, it)));
    let geometry = shapes.chain(annotations);
    faults.extend(geometry.filter_map(|(name, result)| Some(about(&Place::default(), name, &result.err()?))));
    faults.extend([check_structure(scope, data), check_results(scope, data)].into_iter().filter_map(Result::err));
    faults.extend(check_amounts(scope, data).err());
    faults.extend(check_tests(data));
    Diagnostics::check(faults)?;
    Diagnostics::check(orders::faults(data, &types)).map(|()| types)
}

/// The type of a definition that asks to be shown in `unit`.
pub(crate) fn shown_in(mut typed: Typed, wanted: Option<&Unit>) -> Checked<Typed> {
    if let Some(wanted) = wanted {
        typed.ty.expect_dimension(wanted)?;
        if let Type::Number { unit, .. } | Type::Real(unit) = &mut typed.ty {
            *unit = wanted.clone();
        }
    }
    Ok(typed)
}

pub(crate) fn about(place: &Place, subject: &str, fault: &Diagnostic) -> Diagnostic {
    let placed = place.fault(format!("in `{subject}`: {}", fault.message()));
    fault.hint().into_iter().fold(placed, Diagnostic::with_hint)
}

pub(crate) fn check_domain(variable: &Variable) -> Checked {
    let size = variable.domain.size();
    ensure(size > 0, "there is no value to choose from")?;
    ensure(size <= MAX_DOMAIN_SIZE, &format!("there are more than {MAX_DOMAIN_SIZE} values"))?;
    if let Role::Requirement { limit: Some(_), .. } = variable.role {
        ensure(variable.domain.unit().is_some(), "only numbers can be `at least` or `at most`")?;
    }
    match &variable.domain {
        Domain::Bool => Ok(()),
        Domain::Numbers { ranges, .. } => {
            ensure(ranges.windows(2).all(|pair| pair[0].last() < pair[1].first()), "a number is listed twice")
        }
        Domain::Symbols { symbols, .. } => {
            let mut seen = FxHashSet::default();
            let names =
                symbols.iter().flat_map(|s| std::iter::once(&*s.name).chain(s.aliases.iter().map(String::as_str)));
            let repeated = { names }.find(|name| !seen.insert(*name));
            repeated.map_or(Ok(()), |name| Err(Diagnostic::new(format!("`{name}` is listed twice"))))
        }
    }
}

pub(crate) fn check_tolerance(share: f64) -> Checked {
    ensure((1e-9..=0.1).contains(&share), "a tolerance is from 0.0000001 % to 10 %")
}

fn check_efforts(data: &FamilyData) -> Checked {
    check_tolerance(data.relative_tolerance())?;
    let names = data.variables.iter().map(|it| &it.name).chain(data.parameters.iter().map(|it| &it.name));
    let mut open: FxHashSet<_> = names.filter(|_| !data.efforts.is_empty()).collect();
    match data.efforts.iter().find(|effort| !open.remove(&effort.name) || effort.cost == Some(0)) {
        Some(effort) => Err(Diagnostic::new(format!(
            "`{}` must be a variable or parameter with one cost of at least 1",
            effort.name
        ))),
        None => Ok(()),
    }
}

fn check_default(scope: Scope, variable: &Variable) -> Checked {
    let Some(default) = &variable.default else { return Ok(()) };
    let value = variable.domain.value(crate::ValueId(0)).map(Expr::Literal);
    scope.infer(&Expr::apply(crate::Op::Equal, value.into_iter().chain([default.clone()]))).map(drop)
}

fn check_rule(scope: Scope, rule: &Rule) -> Checked {
    rule.applies.iter().try_for_each(|guard| scope.infer(guard)?.ty.expect_bool())?;
    match &rule.body {
        Body::Condition(condition) => scope.infer(condition)?.ty.expect_bool(),
        Body::Presence { variable, when } => {
            ensure(scope.variable(*variable)?.optional, "only an optional variable can be absent")?;
            scope.infer(when)?.ty.expect_bool()
        }
        Body::Table(table) => check_table(scope, table),
    }
}

fn check_table(scope: Scope, table: &Table) -> Checked {
    ensure(table.rows.iter().all(|row| row.cells.len() == table.columns.len()), "a row has too few or too many cells")?;
    for (index, column) in table.columns.iter().enumerate() {
        let ty = scope.infer(column)?.ty;
        ensure(ty != Type::Text(None), "composed text cannot be a column")?;
        let mut seen = FxHashSet::default();
        for row in &table.rows {
            if let Cell::Of(patterns) = &row.cells[index]
                && seen.insert(patterns.as_ptr())
            {
                patterns.iter().try_for_each(|pattern| ty.accept(pattern))?;
            }
        }
    }
    Ok(())
}

fn check_shape(scope: Scope, data: &FamilyData, shape: &Shape) -> Checked {
    let metre = Unit::base(Dimension::LENGTH);
    let length = |expr: &Expr| scope.infer(expr)?.ty.expect_dimension(&metre);
    shape.at.iter().try_for_each(length)?;
    shape.form.try_map(length)?;
    shape.owner.iter().try_for_each(|owner| scope.variable(*owner).map(drop))?;
    shape.when.iter().try_for_each(|when| scope.infer(when)?.ty.expect_bool())?;
    if let Form::Extrusion { profile, .. } = &shape.form {
        ensure(profile.len() >= 3, "a profile needs three corners or more")?;
    }
    check_material(&scope.infer(&shape.material)?.ty, data)
}

fn check_annotation(scope: Scope, annotation: &Annotation) -> Checked {
    let metre = Unit::base(Dimension::LENGTH);
    annotation.figure.try_map(|length| scope.infer(length)?.ty.expect_dimension(&metre))?;
    if let Figure::Line { points } = &annotation.figure {
        ensure(points.len() >= 2, "a line needs two points or more")?;
    }
    annotation.when.iter().try_for_each(|when| scope.infer(when)?.ty.expect_bool())
}

pub(crate) fn check_material(ty: &Type, data: &FamilyData) -> Checked {
    let names = ty.texts().ok_or_else(|| Diagnostic::new("expected the name of a material"))?;
    match names.iter().find(|name| data.materials.iter().all(|material| *material.name != ***name)) {
        None => Ok(()),
        Some(name) => Err(Diagnostic::new(format!("there is no material `{name}`"))
            .with_hint(format!("declare it in the shape: `material {name} colour \"#c0c0c0\"`"))),
    }
}

fn check_structure(scope: Scope, data: &FamilyData) -> Checked {
    let definition = |id: &DefinitionId| data.definitions.get(id.index()).map(|definition| &definition.value);
    let (mut levels, mut parts) = (FxHashMap::<VarId, usize>::default(), FxHashSet::default());
    for module in &data.modules {
        let variable = scope.variable(module.variable)?;
        let selects = |id| matches!(definition(id), Some(Expr::Select(on, _)) if *on == module.variable);
        let level = module.parent.and_then(|parent| levels.get(&parent)).map_or(1, |level| level + 1);
        ensure(level <= MOST_MODULE_LEVELS, &format!("modules nest more than {MOST_MODULE_LEVELS} levels deep"))?;
        let sound = variable.role == Role::Module
            && matches!(variable.domain, Domain::Symbols { .. })
            && module.parent.is_none_or(|parent| levels.contains_key(&parent))
            && module.properties.iter().all(selects)
            && levels.insert(module.variable, level).is_none();
        ensure(sound, &format!("module `{}` does not fit its variable, parent or properties", variable.name))?;
    }
    for part in &data.parts {
        let variable = scope.variable(part.variable)?;
        let counts = |number: Number| number.to_whole().is_some_and(|whole| u32::try_from(whole).is_ok());
        let sound = variable.role == Role::Part
            && variable.domain.unit() == Some(&Unit::NONE)
            && variable
                .domain
                .numbered_ranges()
                .all(|(_, steps)| [steps.first(), steps.step(), steps.last()].into_iter().all(counts))
            && part.parent.is_none_or(|parent| levels.contains_key(&parent))
            && part.properties.iter().all(|id| definition(id).is_some())
            && parts.insert(part.variable);
        ensure(sound, &format!("part `{}` does not fit its variable, parent or properties", variable.name))?;
    }
    Ok(())
}

fn check_results(scope: Scope, data: &FamilyData) -> Checked {
    data.objectives.iter().try_for_each(|objective| scope.infer(&objective.value)?.ty.expect_number().map(drop))?;
    data.provides.iter().try_for_each(|provision| scope.infer(&provision.value).map(drop))?;
    ensure(data.materials.iter().all(|material| material.opacity_percent <= 100), "an opacity is above 100%")?;
    data.article.iter().try_for_each(|article| scope.infer(article)?.ty.expect_text())
}

fn check_amounts(scope: Scope, data: &FamilyData) -> Checked {
    let parents = data.modules.iter().map(|it| it.parent).chain(data.parts.iter().map(|it| it.parent));
    let (assemblies, mut seen) = (FxHashSet::from_iter(parents.flatten()), FxHashSet::default());
    for Amount { owner, value, unit } in &data.amounts {
        let variable = scope.variable(*owner)?;
        let check = |is_first: bool| {
            let ty = scope.infer(value)?.ty;
            ty.expect_dimension(unit)?;
            ensure(!matches!(ty, Type::Real(_)), "a quantity must be exact, so it cannot use real numbers")?;
            ensure(
                is_first && matches!(variable.role, Role::Module | Role::Part),
                "only a module or part has a quantity, and only one",
            )?;
            ensure(
                *unit == Unit::NONE || !assemblies.contains(owner),
                "a module with things in it is counted in pieces",
            )
        };
        check(seen.insert(*owner)).map_err(|fault| about(&variable.place, &variable.name, &fault))?;
    }
    Ok(())
}

fn check_tests(data: &FamilyData) -> Vec<Diagnostic> {
    if data.tests.is_empty() {
        return Vec::new();
    }
    let variables: FxHashSet<_> = data.variables.iter().map(|it| it.name.as_str()).collect();
    let computed = data.definitions.iter().map(|it| it.name.as_str()).filter(|name| !name.contains('.'));
    let results: FxHashSet<_> = variables.iter().copied().chain(computed).chain(["article"]).collect();
    let faults = data.tests.iter().filter_map(|test| {
        let chosen = test.choices.iter().map(|(name, _)| (name, &variables, "choose"));
        let mut named = chosen.chain(test.expected.iter().flatten().map(|(name, _)| (name, &results, "expect")));
        let (name, known, verb) = named.find(|(name, known, _)| !known.contains(name.as_str()))?;
        let fault =
            test.place.fault(format!("in the test \"{}\": there is nothing named `{name}` to {verb}", test.name));
        Some(crate::did_you_mean(name, known.iter().copied()).into_iter().fold(fault, Diagnostic::with_hint))
    });
    faults.take(100).collect()
}
