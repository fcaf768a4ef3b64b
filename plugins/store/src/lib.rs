//! The database of configured products.
