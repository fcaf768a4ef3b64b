//! The jobs of Mortise and the traits that its plugins implement.
