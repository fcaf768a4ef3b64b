//! The report as a workbook.

use mortise_host::{Outcome, Price};
use mortise_model::{Diagnostic, Family, Unit, shortened};
use rust_xlsxwriter::{Image, Workbook, XlsxError};

use super::content::{Content, article, changed_values, conditions, values};
use super::elevation::Elevation;
use super::lists;
use super::package::{LEGEND, Package};
use super::schedule::Schedule;
use crate::schedule::issued::{COPY, RECORD};
use crate::table::{Cell, Table, workbook};

/// The longer side of a drawing. It has twice as many pixels, for print.
const DRAWING: u32 = 100;
const ELEMENT: [&str; 4] = ["Mark", "Storey", "Element", "GlobalId"];

pub(super) fn bytes(package: &Package<'_>) -> Result<Vec<u8>, Diagnostic> {
    let (Package { content, schedule, cells, is_tender }, run) = (package, package.content.run);
    let add_filled = |book: &mut Workbook, tables: Vec<Table>| {
        tables.iter().filter(|table| !table.rows.is_empty()).try_for_each(|table| table.add_list_to(book).map(drop))
    };
    workbook(|book| {
        let revision = lists::revision(run, cells, *is_tender);
        if *is_tender {
            add_schedule(package, book)?;
            return add_filled(book, vec![lists::quantities(content, cells), revision]);
        }
        summary(content).add_to(book)?;
        add_schedule(package, book)?;
        order(content, book)?;
        let offers = lists::has_rivals(run).then(|| [lists::totals(run), lists::offers(run, schedule)]);
        let origins = run.families.iter().enumerate().map(|(position, family)| origins(content, position, family));
        let others = [unmet(content), issues(content), revision, changes(content), findings(content), details(content)];
        add_filled(book, offers.into_iter().flatten().chain(others).chain(origins).collect())?;
        add_copy(package, book)
    })
}

fn add_schedule(package: &Package<'_>, book: &mut Workbook) -> Result<(), XlsxError> {
    const A3: u8 = 8;
    let Schedule { table, fields, .. } = &package.schedule;
    // An ampersand begins a code in a header.
    let model = shortened(&package.content.run.model_name, 80).replace('&', "&&");
    let sheet = table.add_list_to(book)?.set_active(true).set_paper_size(A3).set_print_gridlines(true);
    sheet.set_header(format!("&LSchedule for {model}&RPage &P of &N")).set_footer(format!("&L{LEGEND}"));
    sheet.set_margins(0.4, 0.4, 0.7, 0.7, 0.3, 0.3).set_freeze_panes(1, 1)?;
    for (column, at) in (0..).zip(0..fields.len()) {
        let widest = table.rows.iter().map(|row| row[at].shown().chars().count()).max().unwrap_or(0);
        sheet.set_column_width(column, widest.max(table.headings[at].chars().count() + 2).min(38) as f64 + 1.5)?;
    }
    sheet.set_column_hidden(fields.len() as u16 - 1).map(drop)
}

/// What a later run needs to tell the edits, and to keep the choices and the type marks.
fn add_copy(package: &Package<'_>, book: &mut Workbook) -> Result<(), XlsxError> {
    let Schedule { table, fields, .. } = &package.schedule;
    let keys = fields.iter().map(|field| field.key().into()).collect();
    let rows = [keys].into_iter().chain(table.rows.iter().cloned()).collect();
    Table { name: COPY.into(), headings: table.headings.clone(), rows }.add_to(book)?.set_hidden(true);
    let ledger =
        package.content.run.handover.ledger.iter().map(|(name, text)| vec![name.as_str().into(), text.as_str().into()]);
    Table::new(RECORD, &["Name", "Text"], ledger).add_to(book)?.set_hidden(true);
    Ok(())
}

/// A table whose rows begin with the element that they are about.
fn of_elements<'a>(name: &str, headings: &[&str], rows: impl IntoIterator<Item = (&'a Outcome, Vec<Cell>)>) -> Table {
    let rows = rows.into_iter().map(|(outcome, cells)| {
        let element =
            [outcome.mark.as_deref(), outcome.storey.as_deref(), outcome.name.as_deref(), Some(&outcome.global_id)];
        element.map(Cell::from).into_iter().chain(cells).collect()
    });
    Table::new(name, &[&ELEMENT, headings].concat(), rows)
}

fn amount(price: Option<&Price>) -> Cell {
    price.map_or(Cell::Empty, |price| Cell::Money(price.amount()))
}

fn currency(price: Option<&Price>) -> Cell {
    price.map(|price| price.currency.as_str()).into()
}

fn summary(content: &Content<'_>) -> Table {
    let counts = content.summary().into_iter().map(|(caption, count)| vec![caption.into(), (count as f64).into()]);
    let totals = content
        .totals()
        .into_iter()
        .map(|total| vec![format!("Total in {}", total.currency).into(), amount(Some(&total))]);
    Table::new("Summary", &["Products for", &content.run.model_name], counts.chain(totals))
}

fn details(content: &Content<'_>) -> Table {
    let rows = content.lines.iter().map(|line| {
        let (outcome, product) = (line.outcome, line.product.map(|position| &content.products[position]));
        let price = product.and_then(|product| product.price.as_ref());
        let required: Vec<_> = conditions(outcome).map(|(text, origin)| format!("{text} ({origin})")).collect();
        let cells = vec![
            outcome.status.name().into(),
            product.map(|product| product.mark.as_str()).into(),
            product.map(|product| product.variant.article()).into(),
            outcome.width_mm.into(),
            outcome.height_mm.into(),
            amount(price),
            currency(price),
            required.join("\n").into(),
            outcome.clashes.join("\n").into(),
            outcome.notes.join("\n").into(),
        ];
        (outcome, cells)
    });
    let headings = [
        "Status",
        "Type",
        "Article",
        "Width [mm]",
        "Height [mm]",
        "Price",
        "Currency",
        "Also required",
        "Clashes",
        "Notes",
    ];
    of_elements("Details", &headings, rows)
}

fn order(content: &Content<'_>, book: &mut Workbook) -> Result<(), XlsxError> {
    let rows = content.products.iter().map(|product| {
        let price = product.price.as_ref();
        vec![
            product.mark.as_str().into(),
            Cell::Empty,
            product.variant.article().into(),
            product.description().into(),
            product.first.width_mm.into(),
            product.first.height_mm.into(),
            (product.elements.len() as f64).into(),
            amount(price),
            amount(product.total().as_ref()),
            currency(price),
        ]
    });
    let totals = content.totals().into_iter().map(|total| {
        [vec!["Total".into()], vec![Cell::Empty; 7], vec![amount(Some(&total)), currency(Some(&total))]].concat()
    });
    let remark = content.unpriced().map(|remark| vec![Cell::Empty, Cell::Empty, remark.into()]);
    let headings =
        ["Type", "Elevation", "Article", "Product", "Width [mm]", "Height [mm]", "Pieces", "Each", "Total", "Currency"];
    let sheet = Table::new("Order list", &headings, rows.chain(totals).chain(remark)).add_to(book)?;
    sheet.set_column_width_pixels(1, DRAWING + 10)?;
    for (row, product) in (1..).zip(&content.products) {
        let Some(png) = Elevation::new(product.variant.solids()).and_then(|elevation| elevation.png(2 * DRAWING))
        else {
            continue;
        };
        let image = Image::new_from_buffer(&png)?
            .set_scale_to_size(DRAWING, DRAWING, true)
            .set_alt_text(format!("Elevation of {}", product.mark));
        sheet.set_row_height_pixels(row, DRAWING + 10)?.insert_image_with_offset(row, 1, &image, 5, 5)?;
    }
    Ok(())
}

/// Two columns for each variable: its value, and where that came from.
fn origins(content: &Content<'_>, position: usize, family: &Family) -> Table {
    let headings = family.variables.iter().filter(|variable| family.is_for_the_model(variable)).flat_map(|variable| {
        let unit = variable.domain.unit().filter(|unit| **unit != Unit::NONE).map(|unit| format!(" [{unit}]"));
        [variable.name.clone() + &unit.unwrap_or_default(), format!("{} from", variable.name)]
    });
    let headings: Vec<_> = headings.collect();
    let own = content.lines.iter().filter(|line| line.product.is_some() && line.outcome.family == position);
    let rows = own.map(|line| {
        let cells =
            values(line.outcome).into_iter().flat_map(|value| [value.datum.as_ref().into(), value.origin.into()]);
        (line.outcome, cells.collect())
    });
    of_elements(&format!("{} values", family.name), &headings.iter().map(String::as_str).collect::<Vec<_>>(), rows)
}

fn unmet(content: &Content<'_>) -> Table {
    let rows = content
        .unmet()
        .into_iter()
        .map(|outcome| (outcome, vec![outcome.status.name().into(), outcome.reasons.join("\n").into()]));
    of_elements("Not configured", &["Status", "Reasons"], rows)
}

fn changes(content: &Content<'_>) -> Table {
    let rows = content.changes().into_iter().map(|(outcome, change)| {
        let texts = [
            change.article.clone(),
            article(outcome).to_owned(),
            changed_values(change).join("\n"),
            change.reasons.join("\n"),
        ];
        (outcome, texts.map(Cell::from).to_vec())
    });
    of_elements("Changes", &["Was", "Is", "Values", "Because"], rows)
}

fn issues(content: &Content<'_>) -> Table {
    let rows = content.run.open_issues().map(|(outcome, issue)| {
        let (name, id) = (outcome.map(Outcome::label), outcome.map(|it| &*it.global_id));
        [name, id, Some(issue.kind()), Some(&issue.to_string())].map(Cell::from).to_vec()
    });
    Table::new("Open issues", &["Element", "GlobalId", "Kind", "Issue"], rows)
}

fn findings(content: &Content<'_>) -> Table {
    let rows = content.run.findings.iter().map(|finding| {
        let message = finding.sentence();
        let texts = [finding.name.as_deref(), finding.global_id.as_deref(), Some(&finding.origin), Some(&message)];
        texts.map(Cell::from).to_vec()
    });
    Table::new("Findings", &["Object", "GlobalId", "Specification", "Finding"], rows)
}
