//! Reads requirements from IFC models and writes products back.
