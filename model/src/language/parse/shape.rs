//! The statements of a shape.

use super::{Parsed, Parser};
use crate::language::ast::{AXES, Annotation, Expr, Mesh, ShapeItem, Solid};
use crate::{Axis, Figure, Flow, Form, Material, Number};

const KEYWORDS: [&str; 12] =
    ["material", "materials", "let", "when", "for", "box", "cylinder", "extrusion", "mesh", "line", "arc", "port"];

impl Parser<'_> {
    pub(super) fn shape_items(&mut self) -> Parsed<Vec<ShapeItem>> {
        self.block(&KEYWORDS, Self::shape_item)
    }

    fn shape_item(&mut self) -> Parsed<ShapeItem> {
        if !KEYWORDS.contains(&self.peek().text) {
            return Err(self.unknown_statement(&KEYWORDS));
        }
        let keyword = self.advance();
        Ok(match keyword.text {
            "material" => self.material().map(|material| ShapeItem::Material(self.since(keyword.start, material)))?,
            "materials" => self.expect("from").and_then(|()| self.table_file()).map(ShapeItem::Materials)?,
            "let" => ShapeItem::Let(self.definition()?),
            "when" => {
                let (condition, then) = (self.expr()?, self.shape_items()?);
                ShapeItem::When {
                    condition,
                    then,
                    otherwise: if self.eat("else") { self.shape_items()? } else { Vec::new() },
                }
            }
            "for" => {
                let name = self.name()?;
                let from = self.expect("in").and_then(|()| self.sum())?;
                let to = self.expect("..").and_then(|()| self.sum())?;
                ShapeItem::For { name, from, to, items: self.shape_items()? }
            }
            figure @ ("line" | "arc" | "port") => ShapeItem::Annotation(Box::new(self.annotation(figure)?)),
            form => ShapeItem::Solid(Box::new(self.solid(form)?)),
        })
    }

    /// `NAME ["title"] colour "#rrggbb" [opacity 30 %]`
    fn material(&mut self) -> Parsed<Material> {
        let (name, title) = (self.word()?.value, self.optional_text());
        if !self.eat("color") {
            self.expect("colour")?;
        }
        let written = self.text()?;
        let colour = Material::read_colour(&written.value).filter(|_| written.value.starts_with('#'));
        let colour = colour.ok_or_else(|| self.fault(written.span, "a colour is written like \"#b5834a\"".into()))?;
        let mut opacity_percent = 100;
        if self.eat("opacity") {
            let (start, share) = (self.peek().start, self.quantity()?.to(&crate::Unit::NONE));
            let percent =
                share.and_then(|share| u8::try_from(share.times(Number::whole(100))?.round().to_whole()?).ok());
            let fault = || self.fault(self.since(start, ()).span, "an opacity is from 0 % to 100 %".into());
            opacity_percent = percent.filter(|percent| *percent <= 100).ok_or_else(fault)?;
        }
        Ok(Material { title: title.unwrap_or_else(|| name.clone()), name, colour, opacity_percent })
    }

    /// `NAME [of module] at (x, y, z) ... material value [when condition]`
    fn solid(&mut self, form: &str) -> Parsed<Solid> {
        let (name, owner) = (self.word()?, self.eat("of").then(|| self.name()).transpose()?);
        let at = self.point("at")?;
        let mesh = (form == "mesh").then(|| self.mesh()).transpose()?;
        let form = match &mesh {
            Some(mesh) if mesh.unit.is_some() && !self.sees("size") => None,
            Some(_) if !self.sees("size") => {
                return Err(self.expected("`in` or `size`").with_hint("a mesh file has no unit, so write `in mm`"));
            }
            _ => Some(self.form(form)?),
        };
        let material = self.after("material")?;
        Ok(Solid { name, owner, at, form, mesh, material, when: self.trailing_condition()? })
    }

    /// `from "file" [in unit] [mirrored]`, or `data "..."` in place of the file.
    fn mesh(&mut self) -> Parsed<Mesh> {
        let is_file = !self.eat("data");
        if is_file {
            self.expect("from")?;
        }
        let (text, unit) = (self.text()?, self.eat("in").then(|| self.unit()).transpose()?);
        if unit.as_ref().is_some_and(|unit| unit.dimension() != crate::Dimension::LENGTH) {
            return Err(self.fault(self.since(text.span.end, ()).span, "the unit of a mesh is one of length".into()));
        }
        Ok(Mesh { text, is_file, unit, is_mirrored: self.eat("mirrored") })
    }

    fn form(&mut self, keyword: &str) -> Parsed<Form<Expr>> {
        Ok(match keyword {
            "box" | "mesh" => Form::Box { size: self.expect("size").and_then(|()| self.tuple())? },
            "cylinder" => {
                Form::Cylinder { axis: self.axis()?, diameter: self.after("diameter")?, length: self.after("length")? }
            }
            _ => {
                let (axis, length) = (self.axis()?, self.after("length")?);
                self.expect("profile")?;
                let mut profile = Vec::new();
                while profile.len() < 3 || self.sees("(") {
                    profile.push(self.tuple()?);
                    self.eat(",");
                }
                Form::Extrusion { axis, profile, length }
            }
        })
    }

    /// `NAME from (x, y) to (x, y) ...`, `NAME around (x, y) from (x, y) to (x, y)` or `NAME at (x, y, z) [flow in]`,
    /// each with `[when condition]`
    fn annotation(&mut self, keyword: &str) -> Parsed<Annotation> {
        let name = self.word()?;
        let figure = match keyword {
            "line" => {
                let mut points = vec![self.point("from")?, self.point("to")?];
                while self.sees("to") {
                    points.push(self.point("to")?);
                }
                Figure::Line { points }
            }
            "arc" => Figure::Arc { centre: self.point("around")?, from: self.point("from")?, to: self.point("to")? },
            _ => Figure::Port { at: self.point("at")?, flow: self.flow()? },
        };
        Ok(Annotation { name, figure, when: self.trailing_condition()? })
    }

    fn flow(&mut self) -> Parsed<Option<Flow>> {
        if !self.eat("flow") {
            return Ok(None);
        }
        let flow = Flow::ALL.iter().copied().find(|flow| self.eat(flow.name()));
        flow.map(Some).ok_or_else(|| self.expected("`in` or `out`"))
    }

    /// On a new line, `when` opens a block of its own.
    fn trailing_condition(&mut self) -> Parsed<Option<Expr>> {
        if self.peek().starts_line { Ok(None) } else { self.clause("when") }
    }

    fn point<const N: usize>(&mut self, keyword: &str) -> Parsed<[Expr; N]> {
        self.expect(keyword).and_then(|()| self.tuple())
    }

    fn after(&mut self, keyword: &str) -> Parsed<Expr> {
        self.expect(keyword).and_then(|()| self.expr())
    }

    fn axis(&mut self) -> Parsed<Axis> {
        self.expect("along")?;
        self.eat_one_of(&AXES).ok_or_else(|| self.expected("`x`, `y` or `z`"))
    }

    fn tuple<const N: usize>(&mut self) -> Parsed<[Expr; N]> {
        let (start, lengths) = (self.peek().start, self.list(["(", ")"], Self::expr)?);
        lengths.try_into().map_err(|_| self.fault(self.since(start, ()).span, format!("expected {N} lengths")))
    }
}
