//! Where a product stands in its element's coordinates.

use glam::{DAffine3, DVec3};
use mortise_model::{Context, ContextFact, ElementFact, Source};

use super::opening::{Resize, new_hole};
use super::size::own_size;
use super::{Fitting, ports};
use crate::geometry::{bounds_of_solids, turned_round};
use crate::read::model::Model;
use crate::read::size_and_frame::wall_faces;
use crate::read::stance::Side;

/// The product is centred between the jambs. A door stands on the floor, and a smaller window shares its gap.
pub(crate) fn frame(model: &Model, fitting: &Fitting<'_>, resize: Option<&Resize>) -> DAffine3 {
    let Fitting { element, variant, .. } = *fitting;
    if let (Some(frame), _) = ports::meet(element, variant) {
        return frame;
    }
    let (seat, [width, height]) = (element.seat.frame.unwrap_or_default(), own_size(variant));
    let middle =
        width.map(|width| width / 2.0).or_else(|| Some(bounds_of_solids(variant.solids())?.centre().x)).unwrap_or(0.0);
    let moved = resize.map_or(0.0, |resize| resize.new.centre().x - resize.old.centre().x);
    let suited = resize.map_or(element.seat.size, |resize| resize.suits);
    let gap = suited[1]
        .zip(height)
        .filter(|_| element.is_filling() && !element.is_door())
        .map_or(0.0, |(all, own)| all - own);
    let shift = DVec3::new(
        element.seat.size[0].map_or(0.0, |place| place / 2.0 + moved - middle),
        middle_of_wall(model, fitting, seat).unwrap_or(0.0),
        gap.max(0.0) / 2.0,
    );
    let frame = seat * DAffine3::from_translation(shift);
    if fitting.side() == Side::Reversed { turned_round(frame, 2.0 * middle) } else { frame }
}

/// The product's frame in that of its new opening.
pub(crate) fn in_new_opening(fitting: &Fitting<'_>) -> Option<DAffine3> {
    let (cut, space, [width, height]) = (fitting.element.cut()?, new_hole(fitting)?.max, own_size(fitting.variant));
    let (width, height) = (width.unwrap_or(space.x), height.unwrap_or(space.z));
    let lift = if fitting.element.is_door() { 0.0 } else { (space.z - height).max(0.0) / 2.0 };
    let frame = DAffine3::from_translation(DVec3::new((space.x - width) / 2.0, 0.0, lift));
    Some(if cut.is_turned == (fitting.side() == Side::Reversed) { frame } else { turned_round(frame, width) })
}

/// Where that lies on y, if the family makes its product as deep as the wall. Others stand in the plane of the old jambs.
fn middle_of_wall(model: &Model, Fitting { element, variant, .. }: &Fitting<'_>, seat: DAffine3) -> Option<f64> {
    let depths = [Source::Context(Context::Host, ContextFact::Thickness), Source::Element(ElementFact::Depth)];
    variant.family().variables.iter().flat_map(|it| it.sources()).find(|source| depths.contains(source))?;
    let [front, back] = wall_faces(model, &model.ifc.get(element.id)?, seat.matrix3)?;
    Some((front + back) / 2.0 - seat.translation.dot(seat.matrix3.y_axis))
}
