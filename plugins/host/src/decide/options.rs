//! How a project is configured, whatever its files are.

use std::time::Duration;

use mortise_model::Selector;

/// The options of a project.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The elements to configure, or `None` for all that a family fits.
    pub select: Option<Selector>,
    /// Whether an element is left as it is until it has a [`Decision`](crate::Decision), which may be an empty one.
    pub only_decided: bool,
    /// Whether to choose anew for elements that have a product, instead of changing as little as can be.
    pub afresh: bool,
    /// Whether each opening follows the size of its product, where it can.
    pub resize_openings: bool,
    /// `name` and `value` pairs that hold for every element, over what the model states.
    pub settings: Vec<(String, String)>,
    /// What the front end calls those, for messages.
    pub settings_name: String,
    /// How long the search for one product may take.
    pub time_limit: Duration,
    /// The code page of the model's text, such as `gb18030`, if that is not Unicode. `None` has it detected.
    pub code_page: Option<String>,
    /// Where the number of an element stands: `Name`, `Tag`, `Description`, a property or `Set.Property`. `room`
    /// numbers the elements by their rooms, and `None` is the property `Mark`.
    pub mark: Option<String>,
    /// The columns of the schedule in a report, each `key` or `key as Heading`. None gives the usual ones.
    pub columns: Vec<String>,
}

impl Options {
    pub(crate) const SETTINGS_NAME: &str = "the setting for all";
    pub(crate) const TIME_LIMIT: Duration = Duration::from_secs(60);
}

impl Default for Options {
    fn default() -> Self {
        Self {
            select: None,
            only_decided: false,
            afresh: false,
            resize_openings: false,
            settings: Vec::new(),
            settings_name: Self::SETTINGS_NAME.to_owned(),
            time_limit: Self::TIME_LIMIT,
            code_page: None,
            mark: None,
            columns: Vec::new(),
        }
    }
}
