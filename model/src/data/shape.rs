//! Parametric geometry, and the solids that it gives for one variant.
//!
//! In a product's frame x runs from 0 to the width, z from 0 to the height, and y through the wall with 0 in the
//! middle. A door opens towards +y, and a window has the room there.

use std::sync::Arc;

use crate::{Expr, Mesh, VarId};

/// What a solid is made of, and how it looks.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Material {
    /// The name by which shapes choose it.
    pub name: String,
    /// The name for people.
    pub title: String,
    /// Red, green and blue.
    pub colour: [u8; 3],
    /// From 0 (clear) to 100 (solid).
    pub opacity_percent: u8,
}

impl Material {
    /// One that is not transparent.
    pub fn new(name: String, title: String, colour: [u8; 3]) -> Self {
        Self { name, title, colour, opacity_percent: 100 }
    }

    /// `#b5834a`, with or without the sign.
    pub(crate) fn read_colour(text: &str) -> Option<[u8; 3]> {
        let digits = Some(text.strip_prefix('#').unwrap_or(text));
        let digits = digits.filter(|hex| hex.len() == 6 && hex.bytes().all(|b| b.is_ascii_hexdigit()))?;
        let [_, red, green, blue] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
        Some([red, green, blue])
    }
}

/// A direction of the product's frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    /// Along the width. A profile's coordinates are y and z.
    X,
    /// Through the wall. A profile's coordinates are x and z.
    Y,
    /// Upwards. A profile's coordinates are x and y.
    Z,
}

impl Axis {
    /// The x, y and z of a profile's point that has been swept so far.
    pub fn point(self, [u, v]: [f64; 2], along: f64) -> [f64; 3] {
        match self {
            Self::X => [along, u, v],
            Self::Y => [u, along, v],
            Self::Z => [u, v, along],
        }
    }
}

/// A simple solid whose lengths are `L`: expressions in a family, metres in a variant.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form<L> {
    /// A box that reaches from its position towards +x, +y and +z.
    Box {
        /// Its size in x, y and z.
        size: [L; 3],
    },
    /// A cylinder whose position is the centre of its first end.
    Cylinder {
        /// The direction in which it reaches.
        axis: Axis,
        /// Its diameter.
        diameter: L,
        /// Its length.
        length: L,
    },
    /// A polygon swept along an axis.
    Extrusion {
        /// The direction in which it reaches.
        axis: Axis,
        /// Three corners or more, relative to the position. The first is not repeated.
        profile: Vec<[L; 2]>,
        /// Its length.
        length: L,
    },
    /// A mesh, stretched to fill a box that reaches from its position towards +x, +y and +z.
    Mesh {
        /// Its surface.
        mesh: Arc<Mesh>,
        /// The size of the box in x, y and z.
        size: [L; 3],
    },
}

impl<L> Form<L> {
    /// The lengths that must be positive.
    pub fn extents(&self) -> Vec<&L> {
        match self {
            Self::Box { size } | Self::Mesh { size, .. } => size.iter().collect(),
            Self::Cylinder { diameter, length, .. } => vec![diameter, length],
            Self::Extrusion { length, .. } => vec![length],
        }
    }

    /// The same form with each length converted.
    ///
    /// # Errors
    /// The first error of `convert`.
    pub fn try_map<M, E>(&self, mut convert: impl FnMut(&L) -> Result<M, E>) -> Result<Form<M>, E> {
        Ok(match self {
            Self::Box { size: [x, y, z] } => Form::Box { size: [convert(x)?, convert(y)?, convert(z)?] },
            Self::Mesh { mesh, size: [x, y, z] } => {
                Form::Mesh { mesh: mesh.clone(), size: [convert(x)?, convert(y)?, convert(z)?] }
            }
            Self::Cylinder { axis, diameter, length } => {
                Form::Cylinder { axis: *axis, diameter: convert(diameter)?, length: convert(length)? }
            }
            Self::Extrusion { axis, profile, length } => {
                let corners = profile.iter().map(|[u, v]| Ok([convert(u)?, convert(v)?]));
                Form::Extrusion { axis: *axis, profile: corners.collect::<Result<_, E>>()?, length: convert(length)? }
            }
        })
    }
}

impl Form<f64> {
    /// It as a polygon that is swept along an axis for a length. A circle gets `corners` corners, and a mesh
    /// gives only the box around it.
    pub fn prism(&self, corners: u32) -> (Axis, Vec<[f64; 2]>, f64) {
        match *self {
            Self::Box { size: [x, y, z] } | Self::Mesh { size: [x, y, z], .. } => {
                (Axis::Z, vec![[0.0, 0.0], [x, 0.0], [x, y], [0.0, y]], z)
            }
            Self::Cylinder { axis, diameter, length } => {
                let angles = (0..corners).map(|corner| std::f64::consts::TAU * f64::from(corner) / f64::from(corners));
                (axis, angles.map(|angle| [angle.cos(), angle.sin()].map(|it| it * diameter / 2.0)).collect(), length)
            }
            Self::Extrusion { axis, ref profile, length } => (axis, profile.clone(), length),
        }
    }
}

/// One solid of a family's shape. It is left out of a variant in which one of its expressions has no value.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shape {
    /// What it shows, such as `frame`.
    pub name: String,
    /// The module or part that it belongs to.
    pub owner: Option<VarId>,
    /// It is there only if this is true.
    pub when: Option<Expr>,
    /// Its position.
    pub at: [Expr; 3],
    /// Its form and size.
    pub form: Form<Expr>,
    /// The name of its material.
    pub material: Expr,
}

impl Shape {
    /// One that is always there, and belongs to the product itself.
    pub fn new(name: String, at: [Expr; 3], form: Form<Expr>, material: Expr) -> Self {
        Self { name, owner: None, when: None, at, form, material }
    }
}

/// One solid of a variant. Lengths are in metres, and sizes are positive.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solid {
    /// What it shows, such as `frame`.
    pub name: String,
    /// The module or part that it belongs to.
    pub owner: Option<VarId>,
    /// Its position.
    pub at: [f64; 3],
    /// Its form and size.
    pub form: Form<f64>,
    /// Its material.
    pub material: Material,
}
