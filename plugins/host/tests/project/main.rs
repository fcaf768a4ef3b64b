//! Projects, through the library's own interface.

mod deciding;
mod file;
mod forms;
mod groups;
mod random;
mod support;
mod writing;
