//! The example building and families, embedded so that an installed program needs no other file.
//!
//! ```
//! assert!(mortise_examples::FILES.iter().any(|(name, _)| *name == "door.family"));
//! ```

macro_rules! files {
    ($($folder:literal: $($name:literal)*;)*) => {
        &[$($(($name, include_bytes!(concat!($folder, "/", $name))),)*)*]
    };
}

/// The name and the content of each file. They are meant to lie in one folder.
pub const FILES: &[(&str, &[u8])] = files! {
    "house": "house.ifc" "house.ids" "house.requirements";
    "door": "door.family" "leaves.csv";
    "steel-door": "steel.family" "prices.xlsx" "orders.xlsx";
    "stock-door": "stock-door.family";
    "window": "window.family" "glass.csv";
    "radiator": "radiator.family";
    "pump": "pump.family";
    "bicycle": "bicycle.family";
    "building": "building.family";
    "hydrotreater": "hydrotreater.family" "design.json";
};
