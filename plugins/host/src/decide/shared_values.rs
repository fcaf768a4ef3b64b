//! Rules that span elements: each group gets the one value that is best for the building as a whole.
//!
//! Each element is solved for each combination of its groups' values. Choosing among those is a small family of its
//! own, so groups that overlap are settled together and exactly.

use std::collections::BTreeMap;

use mortise_configurator::best;
use mortise_ifc_bridge::EarlierProduct;
use mortise_model::{
    Datum, Diagnostic, Diagnostics, Domain, Expr, Family, FamilyData, Goal, Number, Objective, Op, Pattern, Quantity,
    Requirement, Role, Symbol, ValueId, VarId, Variable,
};

use crate::Group;
use crate::decide::choose_family::{best_bid, bids};
use crate::decide::merge_requirements::Inquiry;
use crate::decide::solve_distinct::{Answer, Solver};

/// The most combinations of shared values that one element may have.
const MOST_COMBINATIONS: usize = 256;

/// Elements without a product, values changed since the last run, defaults given up, and the first objective.
type Cost = [Number; 4];

/// An element of the scene. One that the run leaves alone has no inquiries, but its earlier product still counts.
pub(crate) struct Member<'a> {
    pub(crate) inquiries: &'a mut Vec<Inquiry>,
    pub(crate) earlier: Option<&'a EarlierProduct>,
}

/// Adds to the members' inquiries the value that each of their groups has agreed on.
pub(crate) fn agree(
    groups: &[Group],
    members: &mut [Member],
    families: &[Family],
    solver: &Solver,
) -> Result<(), Diagnostics> {
    let values: Vec<_> = groups.iter().map(|group| values_of(group, members, families)).collect();
    let mut groups_of: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for (index, group) in groups.iter().enumerate().filter(|(index, _)| !values[*index].is_empty()) {
        group.elements.iter().for_each(|element| groups_of.entry(*element).or_default().push(index));
    }
    let under = |member: &Member, own: &[usize], picks: &[usize]| {
        let mut inquiries = member.inquiries.clone();
        for (inquiry, (group, pick)) in
            (0..inquiries.len()).flat_map(|inquiry| own.iter().zip(picks).map(move |pair| (inquiry, pair)))
        {
            demand(&mut inquiries[inquiry], families, &groups[*group], &values[*group][*pick])?;
        }
        Ok::<_, Diagnostic>(inquiries)
    };
    let mut trials = Vec::new();
    for (element, own) in &groups_of {
        let too_many = || {
            Diagnostic::new(format!(
                "{} gives an element over {MOST_COMBINATIONS} combinations to try",
                groups[own[0]].origin
            ))
        };
        for picks in combinations(own.iter().map(|group| values[*group].len())).ok_or_else(too_many)? {
            trials.push((*element, own, under(&members[*element], own, &picks)?, picks));
        }
    }
    let mut answers = solver.answer(trials.iter().flat_map(|trial| &trial.2))?.into_iter();
    let mut costs: BTreeMap<&[usize], BTreeMap<&[usize], Cost>> = BTreeMap::new();
    for (element, own, inquiries, picks) in &trials {
        let shared = own.iter().zip(picks).map(|(group, pick)| (groups[*group].name.as_str(), &values[*group][*pick]));
        let cost = cost(
            families,
            inquiries,
            &answers.by_ref().take(inquiries.len()).collect::<Vec<_>>(),
            members[*element].earlier,
            shared,
        );
        let total = costs.entry(own).or_default().entry(picks).or_default();
        total.iter_mut().zip(cost).for_each(|(total, cost)| *total = total.plus(cost).unwrap_or(*total));
    }
    let chosen = choose(&values, &costs, solver)?;
    for (element, own) in &groups_of {
        *members[*element].inquiries =
            under(&members[*element], own, &own.iter().map(|group| chosen[*group]).collect::<Vec<_>>())?;
    }
    Ok(())
}

/// The values that any family of the group's members has for its variable.
fn values_of(group: &Group, members: &[Member], families: &[Family]) -> Vec<Datum> {
    let asked: std::collections::BTreeSet<_> =
        group.elements.iter().flat_map(|element| members[*element].inquiries.iter().map(|it| it.family)).collect();
    let mut values = Vec::new();
    for domain in asked
        .into_iter()
        .filter_map(|index| Some(&families[index].variable(families[index].lookup(&group.name).ok()?).domain))
    {
        let own = (0..domain.size()).take(MOST_COMBINATIONS + 1).filter_map(|value| domain.value(ValueId(value)));
        values.extend(own.filter(|value| !values.contains(value)).collect::<Vec<_>>());
    }
    values
}

/// Every way to pick one position below each of `sizes`, in order. `None` if they are too many.
fn combinations(mut sizes: impl Iterator<Item = usize>) -> Option<Vec<Vec<usize>>> {
    sizes.try_fold(vec![Vec::new()], |starts, size| {
        let longer = starts.iter().flat_map(|start| (0..size).map(move |pick| [start, &[pick][..]].concat()));
        (starts.len() * size <= MOST_COMBINATIONS).then(|| longer.collect())
    })
}

fn demand(inquiry: &mut Inquiry, families: &[Family], group: &Group, value: &Datum) -> Result<(), Diagnostic> {
    let (family, origin) = (&families[inquiry.family], group.origin.clone());
    let Ok(variable) = family.lookup(&group.name) else { return Ok(()) };
    if !family.variable(variable).optional {
        inquiry.list.requirements.push(Requirement::new(variable, vec![Pattern::Is(value.clone())], origin));
        return Ok(());
    }
    // One closer for all does not give a closer to the doors that need none.
    let has_it = family.variable(variable).domain.find(value).map(|value| Expr::Is(variable, value));
    let holds = Expr::apply(Op::Or, has_it.into_iter().chain([Expr::apply(Op::Not, [Expr::Present(variable)])]));
    inquiry.list.conditions.push(family.condition(
        holds,
        format!("{} = {value}, if there is one", group.name),
        origin,
    )?);
    Ok(())
}

fn cost<'a>(
    families: &[Family],
    inquiries: &[Inquiry],
    answers: &[Answer],
    earlier: Option<&EarlierProduct>,
    mut shared: impl Iterator<Item = (&'a str, &'a Datum)>,
) -> Cost {
    let count = |count: usize| Number::from(ValueId::at(count).0);
    if inquiries.is_empty() {
        let had = |name: &str| earlier?.values.iter().find(|(own, _)| own == name)?.1.clone();
        return [
            count(shared.any(|(name, value)| had(name).is_some_and(|had| had != value.to_string())).into()),
            count(0),
            count(0),
            count(0),
        ];
    }
    let winner = best_bid(&bids(families, inquiries, answers))
        .and_then(|(at, _)| Some((&inquiries[at], answers[at].variant()?)));
    let Some((inquiry, variant)) = winner else { return [count(1), count(0), count(0), count(0)] };
    let changed = inquiry.earlier.iter().filter(|old| variant.assignment()[old.variable.index()] != old.value);
    let score = variant
        .scores()
        .first()
        .and_then(|score| score.value.base().map(|base| if score.goal == Goal::Minimize { base } else { -base }));
    [count(0), count(changed.count()), count(variant.dropped_defaults().len()), score.unwrap_or_default()]
}

/// For each group, the position of its value.
fn choose(
    values: &[Vec<Datum>],
    costs: &BTreeMap<&[usize], BTreeMap<&[usize], Cost>>,
    solver: &Solver,
) -> Result<Vec<usize>, Diagnostics> {
    fn table(groups: &[usize], values: &[Vec<Datum>], costs: &mut impl Iterator<Item = Number>) -> Expr {
        match groups {
            [] => Expr::Literal(Datum::Number(Quantity::plain(costs.next().unwrap_or_default()))),
            [first, rest @ ..] => {
                Expr::Select(VarId::at(*first), values[*first].iter().map(|_| table(rest, values, costs)).collect())
            }
        }
    }
    let variables = values.iter().enumerate().map(|(group, values)| {
        let symbols = (0..values.len().max(1)).map(|position| Symbol::new(&position.to_string())).collect();
        Variable::new(group.to_string(), Role::Attribute, Domain::Symbols { symbols, ordered: false })
    });
    let objectives = (0..Cost::default().len()).filter(|_| !costs.is_empty()).map(|rank| {
        let tables = costs.iter().map(|(groups, by_picks)| {
            // A group without a choice would only make the table deeper.
            let open: Vec<_> = groups.iter().copied().filter(|group| values[*group].len() != 1).collect();
            table(&open, values, &mut by_picks.values().map(|cost| cost[rank]))
        });
        Objective::new(rank.to_string(), Goal::Minimize, Expr::apply(Op::Add, tables))
    });
    let mut data = FamilyData::default();
    (data.variables, data.objectives) = (variables.collect(), objectives.collect());
    let family = Family::new(data)?;
    let undecided = |cause: &dyn std::fmt::Display| {
        Diagnostic::new(format!("the values that elements share were not decided: {cause}"))
    };
    let offer =
        best(&family, &[], 1, &solver.budget()).map_err(|error| undecided(&error))?.pop().filter(|offer| offer.optimal);
    let offer = offer.ok_or_else(|| undecided(&"time ran out").with_hint("raise --time-limit"))?;
    Ok(offer.variant.assignment().iter().map(|value| value.map_or(0, ValueId::index)).collect())
}
