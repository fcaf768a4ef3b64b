//! The kinds of item in a body, which decide the type of its representation.

/// The type of a representation that has only items of one kind.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    SweptSolid,
    Tessellation,
    Brep,
    SurfaceModel,
}

/// The narrowest that the schema allows for items of these kinds.
pub(super) fn representation_type(kinds: &[Kind]) -> &'static str {
    let types: [(&str, &[Kind]); 5] = [
        ("SweptSolid", &[Kind::SweptSolid]),
        ("Tessellation", &[Kind::Tessellation]),
        ("Brep", &[Kind::Brep]),
        ("SolidModel", &[Kind::SweptSolid, Kind::Brep]),
        ("SurfaceModel", &[Kind::SurfaceModel, Kind::Brep]),
    ];
    let fitting = types.into_iter().find(|(_, allowed)| kinds.iter().all(|kind| allowed.contains(kind)));
    fitting.map_or("SurfaceOrSolidModel", |(name, _)| name)
}
