//! Exact reasoning on product families.
