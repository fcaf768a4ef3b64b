//! The size of a product, and that of the opening which it needs. Pairs are width and height, in metres.

use mortise_model::{Datum, Dimension, ElementFact, Role, Source, Variable, Variant};

use crate::geometry::bounds_of_solids;
use crate::read::size_and_frame::{Pair, TRIM};

const SIDES: [ElementFact; 2] = [ElementFact::Width, ElementFact::Height];

/// What is left when sizes are rounded to the millimetre.
pub(crate) const ROUNDING: f64 = 0.001;
/// The gap that a fitter can close around a stock size.
const GAP: f64 = 0.05;

fn reader(variant: &Variant, side: ElementFact) -> Option<&Variable> {
    variant.family().variables.iter().find(|it| it.sources().contains(&Source::Element(side)))
}

fn length(variant: &Variant, name: &str) -> Option<f64> {
    let Datum::Number(size) = variant.get(name)? else { return None };
    Some(size.base()?.to_f64()).filter(|metres| size.unit.dimension() == Dimension::LENGTH && *metres > 0.0)
}

/// The values named `width` and `height`, or else those that read the element's. A family with stock sizes has both.
pub(crate) fn own_size(variant: &Variant) -> Pair {
    SIDES.map(|side| {
        let read = reader(variant, side).and_then(|variable| length(variant, &variable.name));
        length(variant, side.name()).filter(|_| read.is_some() || fills_openings(variant)).or(read)
    })
}

fn fills_openings(variant: &Variant) -> bool {
    variant.family().fits.iter().any(|class| ["IfcDoor", "IfcWindow"].iter().any(|it| it.eq_ignore_ascii_case(class)))
}

/// The opening that a product needs on one side.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Need {
    pub(crate) size: f64,
    /// By how much an opening may be larger, and smaller.
    play: [f64; 2],
}

impl Need {
    pub(crate) fn of(variant: &Variant) -> [Option<Self>; 2] {
        let own = own_size(variant);
        [0, 1].map(|side| {
            let reader = reader(variant, SIDES[side]);
            let is_exact = reader.is_some_and(|it| matches!(it.role, Role::Requirement { limit: None, .. }));
            let stated = reader.and_then(|variable| length(variant, &variable.name)).or(own[side]);
            let stated = stated.map(|size| Self { size, play: [if is_exact { ROUNDING } else { GAP }, ROUNDING] });
            // A shape may have a casing.
            stated.or_else(|| {
                Some(Self { size: bounds_of_solids(variant.solids())?.size()[2 * side], play: [GAP, TRIM] })
            })
        })
    }

    /// By how much an opening that suits `size` must grow. Zero if it does as it is.
    pub(crate) fn beyond(self, size: f64) -> f64 {
        let change = self.size - size;
        if (-self.play[0]..=self.play[1]).contains(&change) { 0.0 } else { change }
    }
}
