//! Where a building model states a value: on the element, or on what is around it.

use std::fmt;

use crate::Quantity;
use crate::value::named::named;

/// Where a building model states a requirement.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Source {
    /// A fact about the element itself.
    Element(ElementFact),
    /// A property or quantity of the element or its type.
    Property {
        /// The property set.
        set: String,
        /// The property.
        name: String,
    },
    /// A fact about something around the element. It is one of that context's [`facts`](Context::facts).
    Context(Context, ContextFact),
    /// A property or quantity of something around the element.
    ContextProperty {
        /// What has it.
        context: Context,
        /// The property set.
        set: String,
        /// The property.
        name: String,
    },
    /// An estimate: the number that a source of another kind states, times a factor.
    Scaled(Box<Self>, Quantity),
}

named! {
    /// A fact about an element that no property set holds.
    #[non_exhaustive]
    ElementFact {
        /// Its size along the wall.
        Width "width"
        /// Its size upwards.
        Height "height"
        /// Its size through the wall.
        Depth "depth"
        /// `left` or `right`: the side of the hinges.
        Hand "hand"
        /// How it opens or is divided, such as `DOUBLE_DOOR_SINGLE_SWING`.
        Operation "operation"
        /// Its name.
        Name "name"
        /// Its class, such as `IfcDoor`.
        Class "class"
        /// The name of its storey.
        Storey "storey"
        /// Its GlobalId.
        Id "id"
        /// Its tag, such as a door number.
        Tag "tag"
        /// The number of a door's leaves, or of a window's panels side by side.
        Leaves "leaves"
        /// How a window opens: `fixed`, `turn`, `tilt`, `tiltTurn`, `topHung`, `pivot` or `sliding`.
        Action "action"
        /// `rectangular`, `round`, `arched` or `irregular`.
        Outline "outline"
        /// The distance between its two ports.
        Span "span"
    }
}

named! {
    /// Something around an element.
    #[non_exhaustive]
    Context {
        /// The wall or roof whose opening it fills.
        Host "host"
        /// Its storey.
        Storey "storey"
        /// The spaces that it adjoins or stands in.
        Space "space"
        /// What an inserted element stands under.
        Above "above"
        /// The free part of a wall that an inserted element may take.
        Place "place"
    }
}

named! {
    /// A fact about a [`Context`] that no property set holds.
    #[non_exhaustive]
    ContextFact {
        /// Its name and its long name.
        Name "name"
        /// Its class, such as `IfcWall`.
        Class "class"
        /// Its size from face to face.
        Thickness "thickness"
        /// Its level in the building.
        Elevation "elevation"
        /// The area of its floor.
        Area "area"
        /// Its volume.
        Volume "volume"
        /// Whether it is out of doors.
        External "external"
        /// Its size along the wall.
        Width "width"
        /// Its size upwards.
        Height "height"
        /// The height of its lower edge above the floor.
        Sill "sill"
    }
}

impl Context {
    /// The facts that it has.
    pub fn facts(self) -> &'static [ContextFact] {
        use ContextFact::{Area, Class, Elevation, External, Height, Name, Sill, Thickness, Volume, Width};
        match self {
            Self::Host => &[Name, Class, Thickness],
            Self::Storey => &[Name, Elevation],
            Self::Space => &[Name, Area, Volume, External],
            Self::Above => &[Name, Class, Width, Sill],
            Self::Place => &[Width, Height],
        }
    }

    /// Whether it is an object of the model, which alone can have properties.
    pub fn has_properties(self) -> bool {
        self != Self::Place
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Element(fact) => write!(f, "element.{}", fact.name()),
            Self::Property { set, name } => write!(f, "{set}.{name}"),
            Self::Context(context, fact) => write!(f, "{}.{}", context.name(), fact.name()),
            Self::ContextProperty { context, set, name } => write!(f, "{}.{set}.{name}", context.name()),
            Self::Scaled(source, factor) => write!(f, "{source} * {factor}"),
        }
    }
}
