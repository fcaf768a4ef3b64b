//! Projects, through the library's own interface.

mod deciding;
mod file;
mod forms;
mod groups;
mod random;
mod rivals;
mod rivals_random;
mod support;
mod words;
mod writing;
