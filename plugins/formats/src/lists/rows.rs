//! What stands in the lists.

use mortise_host::{Catalogue, Price};
use mortise_model::{Datum, Number, Quantity, Unit};
use rustc_hash::FxHashMap;

use crate::bom::{Bom, BomPart};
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
    fn new(names: &[&str], rows: Vec<Vec<Cell>>) -> Self {
        Self {
            columns: names
                .iter()
                .map(|name| Column { name: (*name).into(), unit: Unit::NONE, heading: None })
                .collect(),
            rows,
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

pub(super) fn parts(bom: &Bom, catalogue: &Catalogue) -> List {
    const OWN: [&str; 9] = ["part", "name", "kind", "state", "family", "version", "ordered", "price", "currency"];
    let (mut list, mut positions) = (List::new(&OWN, Vec::new()), FxHashMap::default());
    for part in &bom.parts {
        let mut row: Vec<Cell> = [&*part.number, &part.name, part.kind].map(Cell::from).into();
        if let Some(product) = part.product.map(|at| &catalogue.products[at]) {
            let (family, price) = (product.variant.family(), Price::of(&product.variant));
            row.extend([
                product.state.name().into(),
                family.name.as_str().into(),
                family.version.as_deref().into(),
                count(product.ordered),
            ]);
            row.extend(price.into_iter().flat_map(|price| [Cell::Money(price.amount()), price.currency.into()]));
        }
        for (name, value) in &part.attributes {
            let quantity = if let Datum::Number(quantity) = value { Some(quantity) } else { None };
            let at = *positions
                .entry((name, quantity.map(|it| it.unit.dimension()).unwrap_or_default()))
                .or_insert_with(|| {
                    let name = if OWN.contains(&name.as_str()) { format!("attribute.{name}") } else { name.clone() };
                    list.columns.push(Column {
                        name,
                        unit: quantity.map_or(Unit::NONE, |it| it.unit.clone()),
                        heading: None,
                    });
                    list.columns.len() - 1
                });
            row.resize(row.len().max(at + 1), Cell::Empty);
            row[at] = quantity
                .and_then(|it: &Quantity| it.to(&list.columns[at].unit))
                .map_or_else(|| value.into(), Cell::Number);
        }
        list.rows.push(row);
    }
    list
}

pub(super) fn parent_and_child(bom: &Bom) -> List {
    let rows = bom.parts.iter().flat_map(|part| {
        part.lines.iter().zip(1_u32..).map(|(line, position)| {
            let child = bom.parts[line.child].number.as_str();
            vec![
                part.number.as_str().into(),
                count(position),
                child.into(),
                count(line.quantity),
                "pcs".into(),
                line.name.as_str().into(),
            ]
        })
    });
    List::new(&["parent", "position", "child", "quantity", "unit", "usage"], rows.collect())
}

/// Each product at level 0, and under each part what one piece of it is made of.
pub(super) fn levels(bom: &Bom) -> List {
    fn add(bom: &Bom, part: &BomPart, (level, quantity, usage): (u32, u32, &str), rows: &mut Vec<Vec<Cell>>) {
        rows.push(vec![
            count(level),
            part.number.as_str().into(),
            part.name.as_str().into(),
            count(quantity),
            "pcs".into(),
            usage.into(),
        ]);
        part.lines
            .iter()
            .for_each(|line| add(bom, &bom.parts[line.child], (level + 1, line.quantity, &line.name), rows));
    }
    let mut rows = Vec::new();
    bom.parts.iter().filter(|part| part.product.is_some()).for_each(|product| add(bom, product, (0, 1, ""), &mut rows));
    List::new(&["level", "part", "name", "quantity", "unit", "usage"], rows)
}
