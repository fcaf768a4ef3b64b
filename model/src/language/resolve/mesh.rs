//! Solids from mesh files.

use std::sync::Arc;

use super::{Resolver, Resolving};
use crate::language::ast;
use crate::{Datum, Expr, Form, Mesh, Number, Quantity, Unit};

impl Resolver<'_> {
    /// Without a box to fill, it has the size that it has in its file.
    pub(super) fn mesh_form(&mut self, written: &ast::Mesh, filled: Option<Form<Expr>>) -> Resolving<Form<Expr>> {
        let mesh = self.mesh(written)?;
        // A loop would otherwise publish the same triangles without end.
        self.spend(mesh.triangles().len(), &written.text.span)?;
        let mesh = if written.is_mirrored { Arc::new(Mesh::clone(&mesh).mirrored()) } else { mesh };
        let size = match filled {
            Some(Form::Box { size }) => size,
            _ => mesh.extent().map(|micrometres| {
                let millimetres = Number::fraction(micrometres.into(), 1000).unwrap_or(Number::ZERO);
                Expr::Literal(Datum::Number(Quantity::new(millimetres, Unit::parse("mm").unwrap_or(Unit::NONE))))
            }),
        };
        Ok(Form::Mesh { mesh, size })
    }

    fn mesh(&mut self, ast::Mesh { text, is_file, unit, .. }: &ast::Mesh) -> Resolving<Arc<Mesh>> {
        let key = (
            if *is_file { self.sources.path_of(&text.value, text.span.start) } else { text.value.clone() },
            unit.clone(),
        );
        if let Some(known) = self.meshes.get(&key) {
            return known.clone();
        }
        let read = |bytes: &[u8]| {
            crate::input::mesh::read(bytes, unit.as_ref().map(|unit| unit.factor().to_f64())).map(Arc::new)
        };
        let mesh = match is_file {
            true => self
                .file(text)
                .and_then(|(bytes, shown)| read(&bytes).map_err(|fault| self.record(fault.in_file(shown)))),
            false => self.placed(&text.span, read(text.value.as_bytes())),
        };
        self.meshes.insert(key, mesh.clone());
        mesh
    }
}
