//! Turns and moves a product so that its ports meet those of its element.

use std::fmt;

use glam::{DAffine3, DMat3, DVec3};
use mortise_model::Variant;

use crate::read::element::Element;
use crate::read::size_and_frame::millimetres;

/// In metres. Ports that are nearer meet.
const NEAR: f64 = 0.002;
/// Each way to pair them is tried, which takes the factorial of this in time.
const MOST_PORTS: usize = 6;

/// How the ports of a product fail to meet those of its element.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum PortMismatch {
    /// The product has fewer ports than the element, or more than can be tried.
    Count {
        /// Of the element.
        wanted: usize,
        /// Of the product.
        declared: usize,
    },
    /// However it is turned, a port is off by so many millimetres.
    Distance(f64),
    /// They meet only with an inlet on an outlet.
    Flow,
}

impl fmt::Display for PortMismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Count { wanted, declared } => {
                write!(f, "it has {wanted} ports to meet, and the product declares {declared}")
            }
            Self::Distance(mm) => write!(f, "a port of the product is {mm:.0} mm from its pipe or duct"),
            Self::Flow => f.write_str("the product's ports meet its own only against the direction of flow"),
        }
    }
}

/// The product's best frame in the element's coordinates, if its ports decide one, and what is wrong with that.
pub(crate) fn meet(element: &Element, variant: &Variant) -> (Option<DAffine3>, Option<PortMismatch>) {
    let (wanted, declared) = (&element.ports.each, variant.ports());
    if wanted.is_empty() || variant.solids().is_empty() {
        return (None, None);
    }
    if declared.len() < wanted.len() || declared.len() > MOST_PORTS {
        return (None, Some(PortMismatch::Count { wanted: wanted.len(), declared: declared.len() }));
    }
    let targets: Vec<_> = wanted.iter().map(|(at, _)| *at).collect();
    let trials = pairings(wanted.len(), declared.len()).into_iter().map(|pairing| {
        let own: Vec<_> = pairing.iter().map(|at| DVec3::from(declared[*at].at)).collect();
        let frame = frame_between(&own, &targets, element);
        let off = own
            .iter()
            .zip(&targets)
            .map(|(own, target)| frame.transform_point3(*own).distance(*target))
            .fold(0.0, f64::max);
        let is_against =
            pairing.iter().zip(wanted).any(|(at, port)| declared[*at].flow.zip(port.1).is_some_and(|(a, b)| a != b));
        (frame, off, is_against)
    });
    let best = trials.min_by_key(|(_, off, is_against)| ((off / NEAR) as u64, *is_against));
    let mismatch = best.and_then(|(_, off, is_against)| {
        if off >= NEAR {
            Some(PortMismatch::Distance(millimetres(off)))
        } else {
            is_against.then_some(PortMismatch::Flow)
        }
    });
    (best.map(|(frame, ..)| frame), mismatch)
}

/// Each way to give `count` places different numbers below `among`.
fn pairings(count: usize, among: usize) -> Vec<Vec<usize>> {
    (0..count).fold(vec![Vec::new()], |starts, _| {
        let longer = |start: &Vec<usize>| {
            Vec::from_iter((0..among).filter(|it| !start.contains(it)).map(|it| [&start[..], &[it]].concat()))
        };
        starts.iter().flat_map(longer).collect()
    })
}

/// Ports in one line leave the product free to roll. Its +z then goes where the old body stood out, or else upwards.
fn frame_between(own: &[DVec3], targets: &[DVec3], element: &Element) -> DAffine3 {
    let middle = |points: &[DVec3]| points.iter().sum::<DVec3>() / points.len() as f64;
    let up = element.world.map_or(DVec3::Z, |world| world.matrix3.transpose().z_axis);
    let bulk = element.ports.bulk.map_or(DVec3::ZERO, |bulk| bulk - middle(targets));
    let turn = axes(own, [DVec3::Z, DVec3::Y, DVec3::X]).zip(axes(targets, [bulk, up, DVec3::X]));
    let turn = turn.map_or(element.seat.frame.unwrap_or_default().matrix3, |(own, target)| target * own.transpose());
    DAffine3::from_mat3_translation(turn, middle(targets) - turn * middle(own))
}

/// Axes along the first two points, and towards the next point or hint that is off their line.
fn axes(points: &[DVec3], hints: [DVec3; 3]) -> Option<DMat3> {
    let along = (*points.get(1)? - points[0]).try_normalize()?;
    let others = points[2..].iter().map(|point| *point - points[0]).chain(hints).chain([DVec3::Y]);
    let across = others.map(|way| way.reject_from_normalized(along)).find(|way| way.length() > NEAR)?.normalize();
    Some(DMat3::from_cols(along, across, along.cross(across)))
}
