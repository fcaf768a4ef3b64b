//! What stands in the lists.

use mortise_host::{Catalogue, Price};
use mortise_model::{Datum, Dimension, Number, Unit};
use rustc_hash::FxHashMap;

use crate::bom::{Bom, BomLine, BomPart, PIECES, unit_name};
use crate::orders::{self, order_values};
use crate::table::{Cell, Table};

/// A table whose columns can still be renamed, converted and left out.
pub(super) struct List {
    pub(super) columns: Vec<Column>,
    /// A row may end before the last column.
    pub(super) rows: Vec<Vec<Cell>>,
}

pub(super) struct Column {
    pub(super) name: String,
    pub(super) unit: Unit,
    /// In place of the name and the unit. An empty one leaves the column out.
    pub(super) heading: Option<String>,
    /// Release 0.1 did not have it, so an attribute or a mapping may use its name, and then keeps that.
    pub(super) gives_way: bool,
}

impl Column {
    pub(super) fn shown(&self) -> String {
        match &self.heading {
            Some(heading) => heading.clone(),
            None if self.unit == Unit::NONE => self.name.clone(),
            None => format!("{} [{}]", self.name, self.unit),
        }
    }
}

impl List {
    fn new(names: &[&str], giving_way: &[&str], rows: Vec<Vec<Cell>>) -> Self {
        let column = |name: &str, gives_way| Column { name: name.into(), unit: Unit::NONE, heading: None, gives_way };
        let columns =
            names.iter().map(|name| column(name, false)).chain(giving_way.iter().map(|name| column(name, true)));
        Self { columns: columns.collect(), rows }
    }

    /// Renames each column that gives way to another with its name or heading.
    pub(super) fn settle_names(&mut self) {
        let taken: Vec<_> =
            self.columns.iter().filter(|it| !it.gives_way || it.heading.is_some()).map(Column::shown).collect();
        for column in
            self.columns.iter_mut().filter(|it| it.gives_way && it.heading.is_none() && taken.contains(&it.name))
        {
            column.name = format!("mortise.{}", column.name);
        }
    }

    pub(super) fn into_table(self, name: &str) -> Table {
        let mut headings: Vec<_> = self.columns.iter().map(Column::shown).collect();
        let mut rows = self.rows;
        for row in &mut rows {
            let mut stays = headings.iter().map(|heading| !heading.is_empty());
            row.resize(headings.len(), Cell::Empty);
            row.retain(|_| stays.next() == Some(true));
        }
        headings.retain(|heading| !heading.is_empty());
        Table { name: name.into(), headings, rows }
    }
}

fn count(number: impl TryInto<i64>) -> Cell {
    number.try_into().map_or(Cell::Empty, |number| Cell::Number(Number::whole(number)))
}

/// Builds a list that has a column for each attribute after its own.
struct WithAttributes<'a> {
    list: List,
    own: &'a [&'a str],
    positions: FxHashMap<(&'a str, Dimension), usize>,
}

impl<'a> WithAttributes<'a> {
    fn new(own: &'a [&'a str], giving_way: &[&str]) -> Self {
        Self { list: List::new(own, giving_way, Vec::new()), own, positions: FxHashMap::default() }
    }

    fn add(&mut self, mut row: Vec<Cell>, attributes: impl Iterator<Item = (&'a str, Datum)>) {
        let columns = &mut self.list.columns;
        for (name, value) in attributes {
            let value = match value {
                Datum::Number(date) if date.unit.is_date() => Datum::text(&date.to_string()),
                other => other,
            };
            let quantity = if let Datum::Number(quantity) = &value { Some(quantity) } else { None };
            let unit = quantity.map_or(Unit::NONE, |it| it.unit.clone());
            let at = *self.positions.entry((name, unit.dimension())).or_insert_with(|| {
                let name = if self.own.contains(&name) { format!("attribute.{name}") } else { name.to_owned() };
                columns.push(Column { name, unit, heading: None, gives_way: false });
                columns.len() - 1
            });
            row.resize(row.len().max(at + 1), Cell::Empty);
            row[at] = quantity.and_then(|it| it.to(&columns[at].unit)).map_or_else(|| (&value).into(), Cell::Number);
        }
        self.list.rows.push(row);
    }

    fn finish(mut self) -> List {
        self.list.settle_names();
        self.list
    }
}

fn price_cells(price: Option<Price>) -> [Cell; 2] {
    price.map_or_else(Default::default, |price| [Cell::Money(price.amount()), price.currency.into()])
}

pub(super) fn parts(bom: &Bom, catalogue: &Catalogue) -> List {
    const OWN: [&str; 9] = ["part", "name", "kind", "state", "family", "version", "ordered", "price", "currency"];
    let mut list = WithAttributes::new(&OWN, &["base_unit", "revision", "predecessor"]);
    for part in &bom.parts {
        let product = part.product.map(|at| &catalogue.products[at]);
        let mut row: Vec<Cell> = [&*part.number, &part.name, part.kind].map(Cell::from).into();
        if let Some(product) = product {
            let version = product.latest().family().version.as_deref();
            let family = product.variant.family().name.as_str();
            row.extend([product.state.name().into(), family.into(), version.into(), count(product.ordered)]);
            row.extend(price_cells(product.price()));
        }
        row.resize(OWN.len(), Cell::Empty);
        row.push(unit_name(&part.unit).into());
        row.extend(product.into_iter().flat_map(|it| [count(it.revision), it.predecessor.as_deref().into()]));
        list.add(row, part.attributes.iter().map(|(name, value)| (name.as_str(), value.clone())));
    }
    list.finish()
}

pub(super) fn orders(catalogue: &Catalogue) -> List {
    const OWN: [&str; 9] = ["project", "order", "name", "part", "revision", "quantity", "version", "price", "currency"];
    let mut list = WithAttributes::new(&OWN, &[]);
    for (product, order) in orders::orders(catalogue) {
        let mut row = vec![
            order.project.as_str().into(),
            order.id.as_str().into(),
            order.name.as_deref().into(),
            product.number.as_str().into(),
            count(product.revision),
            count(order.quantity),
            order.variant.family().version.as_deref().into(),
        ];
        row.extend(price_cells(Price::of(&order.variant)));
        list.add(row, order_values(order));
    }
    list.finish()
}

/// The columns that both layouts end in, after `quantity`, `unit` and `usage`.
const DETAILS: [&str; 3] = ["pieces", "each", "within"];

fn line_cells(line: &BomLine) -> [Cell; 6] {
    let amount = line.amount();
    let each = line.each.as_ref().map(|each| Cell::Number(each.number));
    [
        Cell::Number(amount.number),
        unit_name(&amount.unit).into(),
        line.name.as_str().into(),
        count(line.pieces),
        each.into(),
        line.within.as_deref().into(),
    ]
}

pub(super) fn parent_and_child(bom: &Bom) -> List {
    let rows = bom.parts.iter().flat_map(|part| {
        part.lines.iter().zip(1_u32..).map(|(line, position)| {
            let mut row =
                vec![part.number.as_str().into(), count(position), bom.parts[line.child].number.as_str().into()];
            row.extend(line_cells(line));
            row
        })
    });
    List::new(&["parent", "position", "child", "quantity", "unit", "usage"], &DETAILS, rows.collect())
}

/// Each product at level 0, and under each part what one piece of it is made of.
pub(super) fn levels(bom: &Bom) -> List {
    fn add(bom: &Bom, part: &BomPart, level: u32, use_of_it: [Cell; 6], rows: &mut Vec<Vec<Cell>>) {
        let mut row = vec![count(level), part.number.as_str().into(), part.name.as_str().into()];
        row.extend(use_of_it);
        rows.push(row);
        part.lines.iter().for_each(|line| add(bom, &bom.parts[line.child], level + 1, line_cells(line), rows));
    }
    let mut rows = Vec::new();
    for product in bom.parts.iter().filter(|part| part.product.is_some()) {
        add(bom, product, 0, [count(1), PIECES.into(), Cell::Empty, count(1), Cell::Empty, Cell::Empty], &mut rows);
    }
    List::new(&["level", "part", "name", "quantity", "unit", "usage"], &DETAILS, rows)
}
