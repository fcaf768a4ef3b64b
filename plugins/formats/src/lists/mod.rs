//! A catalogue as spreadsheets: the parts first, then the lines of their bills of materials, then the orders.

mod mapping;
mod rows;

use mortise_host::{Catalogue, CatalogueExporter, Delivery, ExportOptions};
use mortise_model::Diagnostic;

use crate::bom::Bom;
use crate::table::workbook;
use mapping::Mapping;

/// A sheet has this many rows under its headings.
const MOST_ROWS: usize = 1_048_575;

/// The `csv` and `xlsx` formats.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Lists {
    /// `parts.csv`, `bom.csv` and `orders.csv`.
    Csv,
    /// One workbook with a sheet for each of those.
    Xlsx,
}

impl CatalogueExporter for Lists {
    fn name(&self) -> &str {
        ["csv", "xlsx"][*self as usize]
    }

    fn export(
        &self,
        catalogue: &Catalogue,
        options: &ExportOptions,
        delivery: &Delivery,
    ) -> Result<Vec<String>, Diagnostic> {
        options.allow(self.name(), &["layout", "mapping"])?;
        let lines = options
            .one_of("layout", [("parent-child", rows::parent_and_child as fn(&Bom) -> _), ("levels", rows::levels)])?;
        let mapping = options.0.get("mapping").map(|path| Mapping::open(path.as_ref())).transpose()?;
        let bom = Bom::new(catalogue);
        let mut lists = [rows::parts(&bom, catalogue), lines(&bom), rows::orders(catalogue)];
        let mut notes = bom.notes;
        notes.extend(mapping.map(|mapping| mapping.apply(&mut lists)).transpose()?.into_iter().flatten());
        let [parts, lines, orders] = lists;
        let mut tables = vec![parts.into_table("Parts"), lines.into_table("BOM")];
        if !orders.rows.is_empty() {
            tables.push(orders.into_table("Orders"));
        }
        match self {
            Self::Csv => ["parts.csv", "bom.csv", "orders.csv"]
                .iter()
                .zip(&tables)
                .try_for_each(|(name, table)| delivery.add(name, &table.csv()?))?,
            Self::Xlsx if tables.iter().any(|table| table.rows.len() > MOST_ROWS) => {
                return Err(Diagnostic::new(format!("a sheet has room for {MOST_ROWS} rows"))
                    .with_hint("export to csv, or one project"));
            }
            Self::Xlsx => {
                delivery.add(
                    "catalogue.xlsx",
                    &workbook(|book| tables.iter().try_for_each(|it| it.add_list_to(book).map(drop)))?,
                )?;
            }
        }
        Ok(notes)
    }
}
