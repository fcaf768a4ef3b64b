//! Product families: the information model, its language and its checker.
