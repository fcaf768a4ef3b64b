//! What a shape has beside its solids: the strokes of its plan symbol, and its ports.

use crate::Expr;
use crate::value::named::named;

named! {
    /// Which way water, air or power passes a port.
    Flow {
        /// Into the product.
        In "in"
        /// Out of the product.
        Out "out"
    }
}

/// What an annotation is. Its lengths are `L`, and points with two of them are x and y in the product's frame.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Figure<L> {
    /// Straight pieces of the plan symbol.
    Line {
        /// Two or more.
        points: Vec<[L; 2]>,
    },
    /// An arc of the plan symbol. It goes the shorter way round, and a half circle goes counterclockwise.
    Arc {
        /// Its centre.
        centre: [L; 2],
        /// Its start, which gives the radius.
        from: [L; 2],
        /// It ends in the direction in which this point lies from the centre.
        to: [L; 2],
    },
    /// A place where a pipe, duct or cable connects.
    Port {
        /// Its position.
        at: [L; 3],
        /// `None` if it works either way.
        flow: Option<Flow>,
    },
}

impl<L> Figure<L> {
    /// The word that declares it.
    pub(crate) fn keyword(&self) -> &'static str {
        match self {
            Self::Line { .. } => "line",
            Self::Arc { .. } => "arc",
            Self::Port { .. } => "port",
        }
    }

    /// The same figure with each length converted.
    pub(crate) fn try_map<M, E>(&self, mut convert: impl FnMut(&L) -> Result<M, E>) -> Result<Figure<M>, E> {
        let mut point = |[x, y]: &[L; 2]| Ok([convert(x)?, convert(y)?]);
        Ok(match self {
            Self::Line { points } => Figure::Line { points: points.iter().map(point).collect::<Result<_, E>>()? },
            Self::Arc { centre, from, to } => {
                Figure::Arc { centre: point(centre)?, from: point(from)?, to: point(to)? }
            }
            Self::Port { at: [x, y, z], flow } => {
                Figure::Port { at: [convert(x)?, convert(y)?, convert(z)?], flow: *flow }
            }
        })
    }
}

/// A stroke of a family's plan symbol, or a port. It is left out of a variant in which one of its expressions has no
/// value.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Annotation {
    /// What it shows, such as `swing` or `inlet`.
    pub name: String,
    /// It is there only if this is true.
    pub when: Option<Expr>,
    /// What and where it is.
    pub figure: Figure<Expr>,
}

impl Annotation {
    /// One that is always there.
    pub fn new(name: String, figure: Figure<Expr>) -> Self {
        Self { name, when: None, figure }
    }
}

/// One stroke of a variant's plan symbol. Points are x and y in metres in the product's frame.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Stroke {
    /// Straight pieces from point to point.
    Line {
        /// Two or more, of which no two neighbours are the same. A closed line repeats the first at its end.
        points: Vec<[f64; 2]>,
    },
    /// Half a circle at most, through three different points.
    Arc {
        /// Its start.
        from: [f64; 2],
        /// Its middle.
        through: [f64; 2],
        /// Its end.
        to: [f64; 2],
    },
}

/// A place where a pipe, duct or cable connects to a variant.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Port {
    /// What it is, such as `inlet`.
    pub name: String,
    /// Its position in metres in the product's frame.
    pub at: [f64; 3],
    /// `None` if it works either way.
    pub flow: Option<Flow>,
}
