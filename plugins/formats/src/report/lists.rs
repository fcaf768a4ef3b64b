//! The tables that the page and the workbook have in common, beside the schedule.

use mortise_host::{Price, Run, Supplied};

use super::cells::Cells;
use super::content::Content;
use super::schedule::Schedule;
use crate::schedule::issued::Field;
use crate::table::{Cell, Table};

fn sums(prices: &[Price], words: fn(&Price) -> String) -> Cell {
    Vec::from_iter(prices.iter().map(words)).join("\n").into()
}

/// Whether some element has more than one family to choose from.
pub(super) fn has_rivals(run: &Run) -> bool {
    run.elements.iter().any(|outcome| outcome.offers.len() > 1)
}

pub(super) fn totals(run: &Run) -> Table {
    let rows = run.totals().into_iter().filter(|total| total.asked > 0).map(|total| {
        let counts = [total.asked, total.offered, total.unpriced].map(|count| Cell::from(count as f64));
        let maker = total.maker.as_deref().unwrap_or("Best mix").into();
        [maker].into_iter().chain(counts).chain([sums(&total.prices, Price::to_string)]).collect()
    });
    Table::new("Makers", &["Maker", "Elements asked", "Offered", "Without a price", "Total of those offered"], rows)
}

/// A row for each element with rivals, and a column for each of those.
pub(super) fn offers(run: &Run, schedule: &Schedule) -> Table {
    let contested: Vec<_> =
        schedule.elements.iter().map(|at| &run.elements[*at]).filter(|it| it.offers.len() > 1).collect();
    let competes = |family: &usize| contested.iter().flat_map(|it| &it.offers).any(|offer| offer.family == *family);
    let families: Vec<_> = (0..run.families.len()).filter(competes).collect();
    let rows = contested.iter().map(|outcome| {
        let cells = families.iter().flat_map(|family| {
            let Some(offer) = outcome.offers.iter().find(|offer| offer.family == *family) else {
                return Default::default();
            };
            let words = offer.variant.as_ref().map_or_else(|| offer.reasons().join("\n"), |it| it.article().to_owned());
            [words.into(), offer.price().map(|price| price.to_string()).into()]
        });
        let taken = outcome.status.variant().map(|variant| variant.family().name.as_str());
        [outcome.label().into(), taken.into()].into_iter().chain(cells).collect()
    });
    let each =
        families.iter().flat_map(|at| [format!("{} ({})", run.families[*at].name, run.maker(*at)), "Price".to_owned()]);
    Table {
        name: "Offers".into(),
        headings: ["Mark".into(), "Taken".into()].into_iter().chain(each).collect(),
        rows: rows.collect(),
    }
}

pub(super) fn revision(run: &Run, cells: &Cells<'_>, is_tender: bool) -> Table {
    let differences = run.revision.iter().flat_map(|revision| &revision.differences);
    if is_tender {
        let rows = differences.map(|it| vec![it.label.as_str().into(), cells.revision(it).into()]);
        return Table::new("Revision", &["Mark", "Change"], rows.filter(|row: &Vec<Cell>| row[1] != Cell::Empty));
    }
    let product =
        |it: &Supplied| Vec::from_iter(it.type_mark.iter().chain([&it.article]).map(String::as_str)).join(" ");
    let rows = differences.map(|it| {
        let [was, now] = [&it.was, &it.now].map(|supplied| supplied.as_ref().map(product).into());
        let cost = it.extra_cost().map_or("not known".into(), |prices| sums(&prices, Price::signed));
        vec![it.label.as_str().into(), it.kind.name().into(), was, now, it.causes().join("\n").into(), cost]
    });
    Table::new("Revision", &["Mark", "Change", "Was", "Is", "Because", "Price difference"], rows)
}

/// For each product, what its first element's row says of the type: a heading and a text.
pub(super) fn type_facts(content: &Content<'_>, cells: &Cells<'_>) -> Vec<Vec<(String, String)>> {
    let is_of_type = |it: &Field| {
        matches!(
            it,
            Field::Width
                | Field::Height
                | Field::Operation
                | Field::Hand
                | Field::Rating(_)
                | Field::External
                | Field::Finish
                | Field::Ironmongery
                | Field::Other
        )
    };
    let each = content.products.iter().map(|product| {
        // In a tender, one of its elements may ask for what another only happens to get.
        let shared = |field: &Field| {
            let mut all = product.elements.iter().map(|at| cells.cell(field, *at));
            all.next().filter(|first| *first != Cell::Empty && all.all(|other| other == *first))
        };
        Field::known()
            .filter(is_of_type)
            .filter_map(|field| Some((field.heading().to_owned(), shared(&field)?.shown())))
            .collect()
    });
    each.collect()
}

/// The marks of a product's elements.
pub(super) fn marks(run: &Run, elements: &[usize]) -> String {
    let mut marks: Vec<_> = elements.iter().map(|at| run.elements[*at].label()).collect();
    marks.sort_by(|a, b| super::schedule::naturally(a, b));
    marks.dedup();
    marks.join(", ")
}

/// The pieces of each type, with room for a bidder's prices.
pub(super) fn quantities(content: &Content<'_>, cells: &Cells<'_>) -> Table {
    let each = content.products.iter().zip(type_facts(content, cells)).map(|(product, facts)| {
        let facts = Vec::from_iter(facts.iter().map(|(heading, text)| format!("{heading}: {text}"))).join(", ");
        (product.mark.clone(), facts, marks(content.run, &product.elements), product.elements.len())
    });
    // An element for which no family has a product is still to be offered.
    let others = content
        .unmet()
        .into_iter()
        .map(|it| (String::new(), "As in the schedule".to_owned(), it.label().to_owned(), 1));
    let rows = each.chain(others).map(|(mark, facts, marks, pieces)| {
        vec![mark.into(), facts.into(), marks.into(), (pieces as f64).into(), Cell::Empty, Cell::Empty]
    });
    Table::new("Quantities", &["Type", "Requirements", "Marks", "Pieces", "Rate", "Amount"], rows)
}
