//! What a page shows of projects and families, as the JSON and the triangles that `docs/api.md` describes.

pub mod change;
pub mod downloads;
pub mod element;
pub mod form;
pub mod meshes;
pub mod product;
pub mod rows;
mod solids;

type Answer<T = serde_json::Value> = Result<T, mortise_host::Failure>;
