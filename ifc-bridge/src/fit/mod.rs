//! How a product stands in its element's place: against the opening, the wall and the ports. Nothing here writes.

pub(crate) mod frame;
pub(crate) mod opening;
pub(crate) mod ports;
pub(crate) mod size;
pub(crate) mod wall;

use mortise_model::{Datum, ElementFact, Source, Variant};

use crate::read::element::Element;
use crate::read::stance::Side;

/// An element and the product that it is to become.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Fitting<'a> {
    /// An element of the building.
    pub element: &'a Element,
    /// The product.
    pub variant: &'a Variant,
    /// Whether the user wants it to face the other way than the model suggests. `None` if the user has not said.
    pub reversed: Option<bool>,
    /// Whether the opening follows the product's size, where it can.
    pub resizes_opening: bool,
    /// The mark of the product's type, such as `DT03`. All fittings of one variant must have the same.
    pub type_mark: Option<&'a str>,
}

impl<'a> Fitting<'a> {
    /// `variant` for `element`, in the opening as it is.
    pub fn new(element: &'a Element, variant: &'a Variant) -> Self {
        Self { element, variant, reversed: None, resizes_opening: false, type_mark: None }
    }

    /// The product's own width and height in millimetres, as far as its family says.
    pub fn size_mm(&self) -> [Option<f64>; 2] {
        size::own_size(self.variant).map(|size| size.map(crate::read::size_and_frame::millimetres))
    }

    /// Whether nothing in the model shows which way the element faces, and the user has not said.
    pub fn assumes_side(&self) -> bool {
        self.side() == Side::Assumed
    }

    /// Whether the element's size had to be taken from geometry that may include a casing or a gap.
    pub fn assumes_size(&self) -> bool {
        self.element.seat.is_guessed
    }

    /// Whether the architect's drawings of the element are true of the product: its size, hand, leaves and side.
    pub(crate) fn is_as_drawn(&self) -> bool {
        let (Element { seat, stance, .. }, variant) = (self.element, self.variant);
        let needs = size::Need::of(variant);
        let has_size =
            (0..2).all(|side| needs[side].zip(seat.size[side]).is_none_or(|(need, size)| need.beyond(size) == 0.0));
        let has = |fact: ElementFact, drawn: Option<Datum>| {
            let reader = variant.family().variables.iter().find(|it| it.sources().contains(&Source::Element(fact)));
            reader.zip(drawn).is_none_or(|(reader, drawn)| reader.read(&drawn).ok() == variant.get(&reader.name))
        };
        has_size
            && has(ElementFact::Hand, stance.hand.clone())
            && has(ElementFact::Leaves, stance.leaves.map(|leaves| Datum::whole(leaves.into())))
            && self.side() != Side::Reversed
    }

    pub(crate) fn side(&self) -> Side {
        self.element.stance.side.decided(self.reversed)
    }
}
