//! Order lists: a row for each product that is wanted, with no building.

use std::io::Write;
use std::path::Path;

use mortise_host::{Exporter, Order, Price, Run};
use mortise_ifc_bridge::Problem;
use mortise_model::sheet::{Grid, Sheet, SheetRow};
use mortise_model::{
    Datum, Diagnostic, Diagnostics, Dimension, ElementFact, Family, Number, Origin, Pattern, Performance, Purpose,
    Requirement, Role, Translator, Unit, VarId, Variable, is_placeholder,
};

use super::beyond_variables::Statement;
use super::cell::{Asked, Question, Refusal, is_dash};
use super::headings::{Key, Meaning, Vocabulary, holds, loosely};
use super::{columns, stray_performance};
use crate::files::{extension, unwritable};
use crate::table::{Cell, Table, workbook};

const QUANTITY: [&str; 9] = ["quantity", "qty", "pieces", "pcs", "count", "amount", "menge", "anzahl", "stück"];

#[derive(Clone, Copy, PartialEq)]
enum Use {
    Id,
    Name,
    Quantity,
    Value(VarId),
    /// One that the family has no variable for.
    Performance(Performance),
    Remark,
    None,
}

/// The orders in a CSV file or a workbook, and what the user should know about it.
///
/// # Errors
/// If it cannot be read, or no heading is one of the family's variables.
pub fn read_orders(path: &Path, bytes: &[u8], family: &Family) -> Result<(Vec<Order>, Vec<String>), Diagnostics> {
    let (mut vocabulary, file) = (Vocabulary::new(std::slice::from_ref(family)), path.to_string_lossy());
    vocabulary.translator = Some(translator(family));
    let is_value = |heading: &str| vocabulary.plainly_asks(heading);
    let (mut orders, mut notes, mut has_table) = (Vec::new(), Vec::new(), false);
    for mut grid in Grid::read(bytes, &file, &|heading| vocabulary.meaning(heading).0 != Meaning::Unknown)? {
        notes.extend(grid.settle_oddities().iter().map(|note| format!("{file}: {note}")));
        let mut tables = vocabulary.tables(&grid);
        if let Some(at) = grid.rows.iter().position(|row| row.filled().any(is_value)).filter(|_| tables.is_empty()) {
            tables.push(Sheet::new(&grid, &grid.rows[at], at + 1..grid.rows.len()));
        }
        match &grid.tab {
            Some(tab) if tables.is_empty() => {
                notes.push(format!("{file}: sheet \"{tab}\" is not used: no heading names a requirement"))
            }
            Some(tab) if grid.hidden => {
                notes.push(format!("{file}: sheet \"{tab}\" is hidden, and is read like the others"))
            }
            _ => {}
        }
        for mut sheet in tables {
            let on_sheet = sheet.on_sheet();
            let (meanings, faults) = columns::prepare(&mut sheet, &vocabulary);
            Diagnostics::check(faults)?;
            let uses = uses(&sheet, &meanings, &vocabulary)?;
            let unused = sheet.columns.iter().zip(&uses).filter(|(_, it)| **it == Use::None);
            notes.extend(
                unused.map(|(column, _)| format!("{file}: the column \"{}\"{on_sheet} is not used", column.name)),
            );
            for row in &sheet.rows {
                let asks =
                    row.cells.iter().zip(&uses).any(|(text, own)| matches!(own, Use::Value(_)) && !text.is_empty());
                // A customer may be called "Total Fitness".
                let is_one_word = row.filled().next().is_some_and(|label| !label.contains(' '));
                match (row.is_total(), asks) {
                    (true, false) => {}
                    (true, true) if is_one_word => {
                        notes.push(format!("{file}: row {}{on_sheet} is left out as a total", row.line))
                    }
                    _ => {
                        let mut order = order(&sheet, row, &uses, family);
                        let unread = stray_performance::unread_cells(&sheet, row, &meanings, &vocabulary).into_iter();
                        let note = |at: usize| {
                            format!("the rating in \"{}\" ({}) is not read", row.cells[at], sheet.address(row.line, at))
                        };
                        order.reading.notes.extend(unread.map(note));
                        orders.push(order);
                    }
                }
            }
            has_table = true;
        }
    }
    let names: Vec<_> = family.variables.iter().take(8).map(|variable| variable.name.as_str()).collect();
    let fault = Diagnostic::new(format!("no heading names anything that family {} lets you choose", family.name));
    if has_table {
        Ok((orders, notes))
    } else {
        Err(fault.with_hint(format!("head the columns like {}", names.join(", "))).into())
    }
}

fn translator(family: &Family) -> Translator<'_> {
    Translator { families: std::slice::from_ref(family), vocabularies: &[] }
}

fn uses(sheet: &Sheet, meanings: &[Meaning], vocabulary: &Vocabulary) -> Result<Vec<Use>, Diagnostics> {
    let mut uses = Vec::new();
    for (at, (column, meaning)) in sheet.columns.iter().zip(meanings).enumerate() {
        uses.push(match (meaning, &*loosely(&column.name)) {
            (Meaning::Values(each), _) if each[0].len() == 1 => Use::Value(each[0][0]),
            (Meaning::Values(each), _) if each[0].is_empty() => {
                vocabulary.subject(&column.name).and_then(|it| Performance::at(&it)).map_or(Use::None, Use::Performance)
            }
            (Meaning::Values(_), _) => {
                let fault =
                    sheet.heading_fault(at, &format!("the heading \"{}\" could mean several things", column.name));
                return Err(fault.with_hint("write the variable's own name").into());
            }
            (_, word) if QUANTITY.contains(&word) => Use::Quantity,
            (Meaning::Key(Key::Name), _) | (_, "description" | "customer") => Use::Name,
            (Meaning::Key(Key::GlobalId | Key::Tag | Key::Mark), _)
            | (_, "order" | "orderno" | "position" | "pos" | "item" | "line") => Use::Id,
            (Meaning::Notes, _) => Use::Remark,
            _ => Use::None,
        });
    }
    let mut quantities: Vec<_> = (0..uses.len()).filter(|at| uses[*at] == Use::Quantity).collect();
    // Beside a quantity, an amount is money.
    if quantities.len() > 1 {
        quantities
            .extract_if(.., |at| loosely(&sheet.columns[*at].name) == "amount")
            .for_each(|at| uses[at] = Use::None);
    }
    if let [first, second, ..] = quantities[..] {
        let [first, second] = [first, second].map(|at| &sheet.columns[at].name);
        let fault =
            Diagnostic::new(format!("both \"{first}\" and \"{second}\"{} could be the quantity", sheet.on_sheet()));
        return Err(fault.on_line(sheet.line).with_hint("give one of them another heading").into());
    }
    Ok(uses)
}

fn order(sheet: &Sheet, row: &SheetRow, uses: &[Use], family: &Family) -> Order {
    let (mut order, mut ids) = (Order::default(), Vec::new());
    order.quantity = 1;
    for (column, (text, own)) in row.cells.iter().zip(uses).enumerate().filter(|(_, (text, _))| !text.is_empty()) {
        let origin = &Origin::Order(sheet.address(row.line, column));
        let translated =
            |name| Statement { translator: translator(family), name, text, origin }.translate(family, None);
        match *own {
            Use::Id => ids.push(text.as_str()),
            Use::Name => order.name = Some(text.clone()),
            Use::Quantity => {
                let number = sheet
                    .quantity(row, column, text)
                    .ok()
                    .flatten()
                    .and_then(|it| it.to(&Unit::NONE))
                    .and_then(Number::to_whole);
                match number.and_then(|number| u32::try_from(number).ok()).filter(|number| *number > 0) {
                    Some(quantity) => order.quantity = quantity,
                    None => {
                        order.faults.push(format!("{origin} is \"{text}\", but a quantity is a whole number from 1"))
                    }
                }
            }
            Use::Value(id) if family.is_compound(id, &Datum::text(text)) => {
                order.reading.add(translated(&family.variable(id).name));
            }
            Use::Performance(_) if is_dash(text) || is_placeholder(text) => {}
            Use::Performance(performance) => order.reading.add(translated(performance.name)),
            Use::Value(id) => {
                let question = Question { sheet, row, column, family, id, origin };
                match (!question.is_blank()).then(|| question.answer()) {
                    None => {}
                    Some(Ok((asked, notes))) => {
                        order.reading.notes.extend(notes);
                        match asked {
                            Asked::Absence(absence) => order.reading.list.conditions.push(absence),
                            Asked::Values(requirement) => order.reading.list.requirements.push(requirement),
                        }
                    }
                    Some(Err(Refusal::Unknown(problem))) => order.faults.push(problem),
                    Some(Err(Refusal::Ambiguous(fault))) => order.faults.push(fault.message().to_owned()),
                }
            }
            Use::Remark | Use::None => {}
        }
    }
    if order.faults.is_empty() && order.reading.list == Default::default() {
        order.faults.push(format!(
            "row {}{} asks for nothing that family {} knows",
            row.line,
            sheet.on_sheet(),
            family.name
        ));
    }
    if let Some(id) = quantity_variable(family) {
        let counted = uses.iter().position(|it| *it == Use::Quantity).filter(|at| !row.cells[*at].is_empty());
        share_quantity(&mut order, family, id, counted.map(|at| Origin::Order(sheet.address(row.line, at))));
    }
    if order.faults.is_empty() {
        let gives_no = |id| format!("row {}{} gives no {}", row.line, sheet.on_sheet(), family.variable(id).name);
        order.missing = missing_sizes(&order, family).into_iter().map(|id| Problem::new(id, gives_no(id))).collect();
    }
    order.reading.list.requirements.sort_by_key(|asked| asked.variable);
    order.id = if ids.is_empty() { format!("row {}", row.line) } else { ids.join(" ") };
    order
}

/// The variable of the order that is named like a quantity, and on which a discount may depend.
pub(crate) fn quantity_variable(family: &Family) -> Option<VarId> {
    family.variable_ids().find(|id| {
        let variable = family.variable(*id);
        let is_named = variable.aliases.iter().chain([&variable.name]).any(|name| QUANTITY.contains(&&*loosely(name)));
        variable.purpose == Purpose::Order && variable.domain.unit() == Some(&Unit::NONE) && is_named
    })
}

/// The quantity of a row is also the value of that variable, whichever of the two has a cell. `counted` is the cell
/// of the quantity.
fn share_quantity(order: &mut Order, family: &Family, id: VarId, counted: Option<Origin>) {
    let asked = order.reading.list.requirements.iter().find(|asked| asked.variable == id);
    match (asked, counted) {
        (None, Some(origin)) => {
            let pieces = vec![Pattern::Is(Datum::whole(order.quantity.into()))];
            let mut requirement = Requirement::new(id, pieces, origin.to_string());
            requirement.provenance = origin;
            order.reading.list.requirements.push(requirement);
        }
        (Some(asked), None) => {
            let pieces =
                if let [Pattern::Is(Datum::Number(it))] = &asked.accepts[..] { it.number.to_whole() } else { None };
            match pieces.and_then(|pieces| u32::try_from(pieces).ok()).filter(|pieces| *pieces > 0) {
                Some(pieces) => order.quantity = pieces,
                None => order.faults.push(format!(
                    "{} asks for {}, but a quantity is a whole number from 1",
                    asked.origin,
                    asked.describe(family)
                )),
            }
        }
        _ => {}
    }
}

/// An element has its size from the model. An order that states none would get the cheapest, which is the smallest.
fn missing_sizes(order: &Order, family: &Family) -> Vec<VarId> {
    let is_open = |id: &VarId| !order.reading.list.requirements.iter().any(|asked| asked.variable == *id);
    let sizes = family.variable_ids().filter(is_open).filter(|id| {
        let variable = family.variable(*id);
        let is_length = variable.domain.unit().is_some_and(|unit| unit.dimension() == Dimension::LENGTH);
        let is_size = [ElementFact::Width, ElementFact::Height].into_iter().any(|fact| holds(variable, fact));
        is_length && is_size && variable.default.is_none() && matches!(variable.role, Role::Requirement { .. })
    });
    sizes.collect()
}

/// The results of an order list, a row for each of its rows.
#[derive(Clone, Copy, Debug)]
pub struct OrderResults {
    is_workbook: bool,
}

impl OrderResults {
    /// In the format that the extension of `path` asks for.
    ///
    /// # Errors
    /// If that is neither `.xlsx` nor `.csv`.
    pub fn named(path: &Path) -> Result<Self, Diagnostic> {
        match &*extension(path) {
            known @ ("xlsx" | "csv") => Ok(Self { is_workbook: known == "xlsx" }),
            _ => Err(Diagnostic::new("results are written as .xlsx or .csv").in_file(path.display())),
        }
    }
}

impl Exporter for OrderResults {
    fn name(&self) -> &str {
        "orders"
    }

    fn shows_private(&self) -> bool {
        true
    }

    fn export(&self, run: &Run, out: &mut dyn Write) -> Result<(), Diagnostic> {
        let (run, family) = (run.redacted(), &run.families[0]);
        let is_shown = |variable: &&Variable| variable.purpose != Purpose::Helper && !family.is_private(&variable.name);
        let shown: Vec<_> = family.variables.iter().filter(is_shown).collect();
        let rows = run.elements.iter().map(|outcome| {
            let (variant, quantity) = (outcome.status.variant(), Cell::Number(outcome.quantity.into()));
            let price = variant.and_then(|variant| Price::of(variant));
            let mut row = vec![
                outcome.global_id.as_str().into(),
                outcome.name.as_deref().into(),
                quantity,
                outcome.status.name().into(),
            ];
            row.extend([variant.map(|it| it.article()).into(), variant.map(|it| it.part_number()).into()]);
            row.extend([price.as_ref().map(|it| Cell::Money(it.amount())).into(), price.map(|it| it.currency).into()]);
            row.push([&outcome.reasons[..], &outcome.notes].concat().join("\n").into());
            row.extend(shown.iter().map(|variable| Cell::from(variant.and_then(|it| it.get(&variable.name)).as_ref())));
            row
        });
        let mut table = Table::new(
            "Orders",
            &["Order", "Name", "Quantity", "Status", "Article", "Part", "Price", "Currency", "Notes"],
            rows,
        );
        table.headings.extend(shown.iter().map(|variable| {
            match variable.domain.unit().filter(|it| **it != Unit::NONE && !it.is_date()) {
                Some(unit) => format!("{} [{unit}]", variable.name),
                None => variable.name.clone(),
            }
        }));
        let bytes = if self.is_workbook { workbook(|book| table.add_list_to(book).map(drop)) } else { table.csv() };
        out.write_all(&bytes?).map_err(unwritable)
    }
}
