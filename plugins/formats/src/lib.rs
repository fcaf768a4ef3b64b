//! The file formats that Mortise imports and exports.
