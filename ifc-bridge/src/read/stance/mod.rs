//! Which way a door or a window faces, its hand, its leaves and its outline, each from the best evidence.
//!
//! Points are in the frame of the product, in metres. A door opens towards +y, and a window has its room there.

mod door;
mod handle;
mod outline;
mod window;

use glam::DVec3;
use mortise_model::Datum;

pub(crate) use self::window::room_side;
use crate::geometry::{body_representations, operator, seen_from, turned_round};
use crate::read::model::Model;
use crate::read::size_and_frame::{Clouds, Seat};
use crate::read::statements::Statements;

/// In the record.
pub(crate) const SIDE: &str = "element.side";
pub(crate) const LEAVES: &str = "element.leaves";
pub(crate) const OUTLINE: &str = "element.outline";

/// What the side to which an element faces rests on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Side {
    #[default]
    Found,
    Assumed,
    /// The user has decided on the side that was found or assumed, or on the other.
    Confirmed,
    Reversed,
}

impl Side {
    const WORDS: [(Self, &str); 3] =
        [(Self::Assumed, "assumed"), (Self::Confirmed, "confirmed"), (Self::Reversed, "reversed")];

    /// How the record has it. Release 0.1 recorded none, and is taken to have found the side.
    pub(crate) fn word(self) -> Option<&'static str> {
        Self::WORDS.into_iter().find(|(side, _)| *side == self).map(|(_, word)| word)
    }

    fn recorded(statements: &Statements<'_>) -> Option<Self> {
        let recorded = statements.recorded(SIDE)?.to_string();
        Self::WORDS.into_iter().find(|(_, word)| *word == recorded).map(|(side, _)| side)
    }

    /// After the user's decision whether to reverse it.
    pub(crate) fn decided(self, reversed: Option<bool>) -> Self {
        reversed.map_or(self, |is_reversed| if is_reversed { Self::Reversed } else { Self::Confirmed })
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Stance {
    pub(crate) side: Side,
    pub(crate) hand: Option<Datum>,
    pub(crate) leaves: Option<u32>,
    pub(crate) action: Option<Datum>,
    /// Whether its operation type is a sliding one.
    pub(crate) slides: bool,
    /// `None` for a rectangle.
    pub(crate) outline: Option<Datum>,
}

/// What some evidence shows, in the frame as it is before turning.
#[derive(Clone, Copy, Default)]
struct Shown {
    /// Whether the door opens, or the room lies, towards +y.
    is_forwards: Option<bool>,
    /// Whether the hinges are at x = 0.
    is_hinged_first: Option<bool>,
    leaves: Option<u32>,
}

impl Stance {
    /// Turns the seat to the side that it finds, before any decision.
    pub(crate) fn find(
        model: &Model,
        statements: &Statements<'_>,
        seat: &mut Seat,
        clouds: &Clouds,
        notes: &mut Vec<String>,
    ) -> Self {
        let (entity, operation) = (&statements.entity, statements.operation());
        let is_door = entity.is_a("IfcDoor");
        let recorded_leaves = statements.recorded(LEAVES).and_then(|it| it.to_string().parse().ok());
        let is_as_recorded = operation.token == statements.recorded(crate::read::statements::OPERATION);
        let mut stance = Self {
            side: Side::Found,
            leaves: recorded_leaves.filter(|_| is_as_recorded).or(operation.leaves()),
            hand: operation.hand.clone(),
            action: operation.action.clone().or_else(|| window::action_by_name(model, entity)),
            slides: operation.token.as_ref().is_some_and(|token| token.to_string().contains("SLIDING")),
            outline: None,
        };
        let (Some(mut frame), [Some(width), Some(height)]) = (seat.frame, seat.size) else { return stance };
        if !is_door && !entity.is_a("IfcWindow") {
            return stance;
        }
        let recorded = Side::recorded(statements);
        if seat.body_is_ours && recorded == Some(Side::Reversed) {
            frame = turned_round(frame, width);
        }
        let body = if seat.body_is_ours { Vec::new() } else { seen_from(frame, &clouds.body) };
        stance.outline = match (seat.has_own_opening, seat.body_is_ours) {
            (true, _) => outline::of_opening(&seen_from(frame, &clouds.opening)).map(Datum::text),
            (false, true) => statements.recorded(OUTLINE),
            (false, false) => outline::of_body(&body).map(Datum::text),
        };

        let as_typed = as_typed(statements, frame.matrix3, stance.hand.as_ref());
        let is_settled = seat.body_is_ours && (is_door || matches!(recorded, Some(Side::Confirmed | Side::Reversed)));
        let shown = match (is_settled, is_door) {
            (true, _) => Shown::default(),
            (false, true) => {
                door::swing(model, entity, frame, &body, width, operation.token.as_ref().map(|_| as_typed), notes)
            }
            (false, false) => {
                Shown { is_forwards: window::facing(model, statements, frame, &body, [width, height]), ..as_typed }
            }
        };
        let is_turned = shown.is_forwards == Some(false);
        seat.frame = Some(if is_turned { turned_round(frame, width) } else { frame });
        stance.side = match (recorded, shown.is_forwards) {
            (Some(decided @ (Side::Confirmed | Side::Reversed)), _) => decided,
            (_, Some(_)) => Side::Found,
            _ if statements.is_configured() => recorded.unwrap_or_default(),
            _ => Side::Assumed,
        };
        // The record has the hand of a configured element already in the product's terms.
        if !statements.is_configured() {
            stance.hand =
                shown.is_hinged_first.map(|is_first| Datum::text(if is_first == is_turned { "right" } else { "left" }));
            stance.leaves = stance.leaves.max(shown.leaves);
        }
        stance
    }
}

/// What the operation type says, given that a mapped item may show the type mirrored or turned.
fn as_typed(statements: &Statements<'_>, axes: glam::DMat3, hand: Option<&Datum>) -> Shown {
    let mapping = || {
        let own_maps = &statements.product_type.as_ref().filter(|it| it.operation.is_some())?.maps;
        let item = body_representations(&statements.entity).first()?.follow_all("Items").next()?;
        own_maps.contains(&item.get("MappingSource").as_reference()?).then(|| operator(&item, "MappingTarget").matrix3)
    };
    let of_type = axes.transpose() * mapping().unwrap_or_default();
    let keeps = |axis: DVec3| Some((of_type * axis).normalize_or_zero().dot(axis)).filter(|cosine| cosine.abs() > 0.7);
    let is_left = hand.map(|hand| *hand == Datum::text("left"));
    Shown {
        is_forwards: keeps(DVec3::Y).map(|cosine| cosine > 0.0),
        is_hinged_first: is_left.map(|is_left| is_left == keeps(DVec3::X).is_none_or(|cosine| cosine > 0.0)),
        leaves: None,
    }
}
