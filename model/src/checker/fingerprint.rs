//! What makes two variants the same product. Stores and models keep fingerprints, so nothing that is hashed here may
//! change, and none of it comes from the wording of messages.

use std::fmt::Write;

use sha2::{Digest, Sha256};

use crate::{Axis, Datum, Flow, Form, Port, Solid, Stroke, Target, Variant};

pub(crate) fn fingerprint(variant: &Variant) -> String {
    let mut hash = Sha256::new();
    let mut field = |text: &str| {
        hash.update((text.len() as u64).to_le_bytes());
        hash.update(text);
    };
    field(&variant.family.name);
    field(variant.family.title.as_deref().unwrap_or_default());
    field(variant.family.manufacturer.as_deref().unwrap_or_default());
    field(&variant.article);
    for (name, value) in variant.product_values() {
        field(name);
        field(&value.map(|value| format!("={}", exactly(&value))).unwrap_or_default());
    }
    for (target, value) in &variant.provided {
        field(&match target {
            Target::Property { set, name } => format!("{set}.{name}={}", exactly(value)),
            Target::TypeAttribute(name) => format!("type.{name}={}", exactly(value)),
        });
    }
    variant.bill.iter().for_each(|line| field(&format!("{}x{}", line.quantity, line.item)));
    for Solid { name, at, form, material, .. } in &variant.solids {
        let mut text = match form {
            Form::Box { .. } => "box".to_owned(),
            Form::Cylinder { axis, .. } => format!("cylinder{}", letter(*axis)),
            Form::Extrusion { axis, .. } => format!("extrusion{}", letter(*axis)),
            Form::Mesh { mesh, .. } => format!("mesh{}", mesh.digest()),
        };
        let mut length = |length: &f64| write!(text, " {:x}", length.to_bits());
        let _infallible = at.iter().try_for_each(&mut length).and(form.try_map(length));
        let [red, green, blue] = material.colour;
        field(&format!("{name} {text} {} {red} {green} {blue} {}", material.title, material.opacity_percent));
    }
    for stroke in &variant.symbol {
        field(&match stroke {
            Stroke::Line { points } => format!("line{}", bits(points.as_flattened())),
            Stroke::Arc { from, through, to } => format!("arc{}", bits([*from, *through, *to].as_flattened())),
        });
    }
    for Port { name, at, flow } in &variant.ports {
        field(&format!("port {name}{} {}", bits(at), flow.map_or("", Flow::name)));
    }
    format!("{:x}", hash.finalize())
}

impl crate::Mesh {
    /// 64 hexadecimal digits that are the same exactly for equal meshes.
    pub fn digest(&self) -> String {
        let numbers = self.points().iter().chain(self.triangles()).flatten();
        let bytes: Vec<_> = numbers.flat_map(|number| number.to_le_bytes()).collect();
        format!(
            "{:x}",
            Sha256::new().chain_update((self.points().len() as u64).to_le_bytes()).chain_update(bytes).finalize()
        )
    }
}

fn bits(lengths: &[f64]) -> String {
    lengths.iter().map(|length| format!(" {:x}", length.to_bits())).collect()
}

/// A number is the same in whichever unit it is shown.
fn exactly(value: &Datum) -> String {
    match value {
        Datum::Bool(truth) => truth.to_string(),
        Datum::Text(text) => text.to_string(),
        Datum::Number(quantity) => {
            let (number, dimension) = (quantity.base().unwrap_or(quantity.number), quantity.unit.dimension());
            let factors: String = dimension.factors().map(|(unit, exponent)| format!(" {unit}^{exponent}")).collect();
            format!("{}/{}{factors}", number.numerator(), number.denominator())
        }
    }
}

fn letter(axis: Axis) -> char {
    match axis {
        Axis::X => 'x',
        Axis::Y => 'y',
        Axis::Z => 'z',
    }
}
