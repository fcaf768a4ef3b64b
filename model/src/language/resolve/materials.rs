//! The materials of a shape, written in the source or in a table.

use super::{Resolver, Resolving, all};
use crate::input::sheet::{Sheet, SheetRow};
use crate::language::ast::{ShapeItem, Span, TableFile};
use crate::requirement::interpret::fold;
use crate::{Material, Number, Unit};

impl Resolver<'_> {
    pub(super) fn add_materials(&mut self, items: &[ShapeItem]) {
        for item in items {
            match item {
                ShapeItem::Material(material) => self.add_material(material.value.clone(), &material.span),
                ShapeItem::Materials(file) => match self.tabled_materials(file) {
                    Ok(materials) => materials.into_iter().for_each(|it| self.add_material(it, &file.path.span)),
                    Err(_) => self.spoiled.extend(self.symbols.iter().map(|symbol| symbol.to_string())),
                },
                ShapeItem::When { then, otherwise, .. } => {
                    [then, otherwise].into_iter().for_each(|items| self.add_materials(items))
                }
                ShapeItem::For { items, .. } => self.add_materials(items),
                ShapeItem::Let(_) | ShapeItem::Solid(_) | ShapeItem::Annotation(_) => {}
            }
        }
    }

    fn add_material(&mut self, material: Material, span: &Span) {
        match self.data.materials.iter().any(|known| known.name == material.name) {
            true => self.declared_twice(&material.name, span),
            false => self.data.materials.push(material),
        }
    }

    /// The first column names them. Their colours stand under `hex` or `rgb`, or else in the column that has `#rrggbb`.
    fn tabled_materials(&mut self, file: &TableFile) -> Resolving<Vec<Material>> {
        let sheet = self.sheet(file, &[])?;
        let headed = |words: [&str; 2]| sheet.columns.iter().position(|column| words.contains(&&*fold(&column.name)));
        let has_colours = |at: &usize| {
            sheet.rows.iter().any(|row| row.cells[*at].starts_with('#') && colour(&row.cells[*at]).is_some())
        };
        let Some(colours) = headed(["hex", "rgb"]).or_else(|| (0..sheet.columns.len()).find(has_colours)) else {
            return Err(self.reject(
                &file.path.span,
                "the table has no colours",
                "add a column `hex` with cells such as #b5834a",
            ));
        };
        let (titles, opacities) = (headed(["title", "description"]), headed(["opacity"; 2]));
        self.translate_titles(&sheet)?;
        all(sheet.rows.iter().map(|row| {
            let filled = |column: Option<usize>| column.filter(|at| !row.cells[*at].is_empty());
            let mut refuse = |at: usize, cause: &str| self.record(sheet.fault(row, at, cause));
            let name = filled(Some(0))
                .map(|at| row.cells[at].clone())
                .ok_or_else(|| refuse(0, "this material has no name"))?;
            let colour =
                colour(&row.cells[colours]).ok_or_else(|| refuse(colours, "a colour is written like #b5834a"))?;
            let opacity = filled(opacities)
                .map(|at| percent(&sheet, row, at).ok_or_else(|| refuse(at, "an opacity is from 0 % to 100 %")));
            let title = filled(titles).map_or(&name, |at| &row.cells[at]).clone();
            Ok(Material { name, title, colour, opacity_percent: opacity.transpose()?.unwrap_or(100) })
        }))
    }
}

/// `#b5834a` or `181, 131, 74`.
fn colour(text: &str) -> Option<[u8; 3]> {
    let channels = || text.split([',', ';', '-', ' ']).filter(|it| !it.is_empty()).map(|it| it.parse().ok());
    Material::read_colour(text).or_else(|| channels().collect::<Option<Vec<u8>>>()?.try_into().ok())
}

fn percent(sheet: &Sheet, row: &SheetRow, column: usize) -> Option<u8> {
    let share = sheet.quantity(row, column, &row.cells[column]).ok()??.to(&Unit::NONE)?;
    u8::try_from(share.times(Number::whole(100))?.round().to_whole()?).ok().filter(|percent| *percent <= 100)
}
