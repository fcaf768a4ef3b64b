//! What a product class cannot say of a family, apart from rules. None of it changes which variants are valid.

use mortise_model::{Domain, Family, Figure, Purpose, Role, Variable};

pub(super) fn other_losses(family: &Family) -> Vec<String> {
    let variables = |has: fn(&Variable) -> bool| -> Vec<String> {
        family.variables.iter().filter(|variable| has(variable)).map(|variable| variable.name.clone()).collect()
    };
    let of_modules = family.modules.iter().flat_map(|module| &module.properties);
    let properties = of_modules.chain(family.parts.iter().flat_map(|part| &part.properties));
    let computed = family.definitions.iter().map(|definition| definition.name.clone()).filter(|n| !n.contains('.'));
    let structure = family.modules.iter().map(|m| m.variable).chain(family.parts.iter().map(|part| part.variable));
    let classes = family.fits.iter().chain(family.inserts.iter().map(|insertion| &insertion.class));
    let lists: [(&str, Vec<String>); 22] = [
        ("the properties and prices", properties.map(|id| family.definitions[id.index()].name.clone()).collect()),
        ("the computed values", computed.collect()),
        ("the objectives", family.objectives.iter().map(|objective| objective.name.clone()).collect()),
        ("the defaults of", variables(|variable| variable.default.is_some())),
        ("that these are requirements", variables(|variable| matches!(variable.role, Role::Requirement { .. }))),
        ("the sources in a building model of", variables(|variable| !variable.sources().is_empty())),
        ("the aliases of", variables(has_aliases)),
        ("the ranking of the values of", variables(|v| matches!(v.domain, Domain::Symbols { ordered: true, .. }))),
        ("the bill of materials with", structure.map(|id| family.variable(id).name.clone()).collect()),
        ("the quantities of", family.amounts.iter().map(|it| family.variable(it.owner).name.clone()).collect()),
        ("the part numbers in", family.number_property.iter().cloned().collect()),
        ("that these do not describe the product", variables(|variable| variable.purpose != Purpose::Product)),
        ("the titles in", family.languages().into_iter().map(str::to_owned).collect()),
        ("the tests", family.tests.iter().map(|test| test.name.clone()).collect()),
        ("the real-valued parameters", family.parameters.iter().map(|parameter| parameter.name.clone()).collect()),
        ("the cost of changing", family.efforts.iter().map(|effort| effort.name.clone()).collect()),
        (
            "that these rules are soft",
            family.rules.iter().filter(|it| it.strength.is_some()).map(|it| it.text.clone()).collect(),
        ),
        ("the activities", family.process.activities.iter().map(|activity| activity.name.clone()).collect()),
        ("the resources", family.process.resources.iter().map(|resource| resource.name.clone()).collect()),
        ("the IFC classes", classes.cloned().collect()),
        ("the provided properties", family.provides.iter().map(|provision| provision.target.to_string()).collect()),
        ("the materials", family.materials.iter().map(|material| material.name.clone()).collect()),
    ];
    let filled = lists.into_iter().filter(|(_, names)| !names.is_empty());
    let mut losses: Vec<_> = filled.map(|(what, names)| format!("{what}: {}", names.join(", "))).collect();
    losses.extend((!family.shapes.is_empty()).then(|| "the shape".to_owned()));
    let (ports, strokes): (Vec<_>, Vec<_>) =
        family.annotations.iter().partition(|annotation| matches!(annotation.figure, Figure::Port { .. }));
    losses.extend((!strokes.is_empty()).then(|| "the plan symbol".to_owned()));
    losses.extend((!ports.is_empty()).then(|| "the ports".to_owned()));
    losses.extend(family.article.as_ref().map(|_| "the article number".to_owned()));
    losses
}

fn has_aliases(variable: &Variable) -> bool {
    let symbols = if let Domain::Symbols { symbols, .. } = &variable.domain { &symbols[..] } else { &[] };
    !variable.aliases.is_empty() || symbols.iter().any(|symbol| !symbol.aliases.is_empty())
}
