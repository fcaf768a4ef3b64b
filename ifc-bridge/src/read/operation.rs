//! What the operation type and the panels of a door or a window say.

use mortise_model::Datum;

use crate::file::entity::Entity;

/// By the start of a panel's operation type.
const ACTIONS: [(&str, &str); 7] = [
    ("FIXED", "fixed"),
    ("SIDEHUNG", "turn"),
    ("TILTANDTURN", "tiltTurn"),
    ("BOTTOMHUNG", "tilt"),
    ("TOPHUNG", "topHung"),
    ("PIVOT", "pivot"),
    ("SLIDING", "sliding"),
];

/// By the start of an operation or partitioning type: the leaves or panels that stand side by side.
const LEAVES: [(&str, u32); 7] = [
    ("DOUBLE_DOOR", 2),
    ("SINGLE_SWING", 1),
    ("DOUBLE_SWING", 1),
    ("SLIDING_TO", 1),
    ("SINGLE_PANEL", 1),
    ("DOUBLE_PANEL_VERTICAL", 2),
    ("TRIPLE_PANEL_VERTICAL", 3),
];

/// How a door or window opens.
#[derive(Clone, Debug, Default)]
pub(crate) struct Operation {
    pub(crate) token: Option<Datum>,
    pub(crate) hand: Option<Datum>,
    /// That of a window's panels.
    pub(crate) action: Option<Datum>,
}

/// The attributes that say how a door opens or a window is divided. No class has both.
pub(crate) const OPERATION_ATTRIBUTES: [&str; 2] = ["OperationType", "PartitioningType"];

impl Operation {
    /// What an occurrence or a type says, if anything.
    pub(crate) fn read(entity: &Entity<'_>, sets: &[Entity<'_>]) -> Option<Self> {
        let token = OPERATION_ATTRIBUTES.iter().find_map(|name| entity.get(name).as_enumeration());
        let token = token.filter(|token| !matches!(*token, "NOTDEFINED" | "USERDEFINED"));
        // `TRIPLE_PANEL_LEFT` says where a window's large panel is. Its hinges are in the panels' own sets.
        let swing = token.filter(|token| !token.starts_with("TRIPLE_PANEL")).and_then(hand_in);
        let panels: Vec<_> = sets.iter().filter_map(operation_of_panel).collect();
        let mut hands: Vec<_> = panels.iter().filter_map(|panel| hand_in(panel)).collect();
        hands.dedup();
        let hand = swing.or(if let [only] = hands[..] { Some(only) } else { None });
        let actions = panels.iter().filter_map(|panel| ACTIONS.iter().find(|(start, _)| panel.starts_with(start)));
        // A window is fixed only if all its panels are, and a sash that only turns often stands beside one that tilts too.
        let action = actions.map(|(_, action)| *action).min_by_key(|it| (*it == "fixed", *it != "tiltTurn"));
        let [token, hand, action] = [token, hand, action].map(|word| word.map(Datum::text));
        (token.is_some() || hand.is_some() || action.is_some()).then_some(Self { token, hand, action })
    }

    pub(crate) fn leaves(&self) -> Option<u32> {
        let token = self.token.as_ref()?.to_string();
        LEAVES.iter().find(|(start, _)| token.starts_with(start)).map(|(_, leaves)| *leaves)
    }
}

/// Since IFC4X3 a panel is a property set.
fn operation_of_panel(set: &Entity<'_>) -> Option<String> {
    if set.is_a("IfcWindowPanelProperties") {
        return set.get("OperationType").as_enumeration().map(str::to_owned);
    }
    set.text("Name").filter(|name| *name == "Pset_WindowPanelProperties")?;
    let operation = set.follow_all("HasProperties").find(|it| it.text("Name") == Some("OperationType"))?;
    operation
        .get("EnumerationValues")
        .items()
        .first()
        .unwrap_or(operation.get("NominalValue"))
        .as_text()
        .map(str::to_owned)
}

pub(crate) fn hand_in(token: &str) -> Option<&'static str> {
    let token = token.trim_end_matches("HAND");
    [("LEFT", "left"), ("RIGHT", "right")].into_iter().find(|(end, _)| token.ends_with(end)).map(|(_, hand)| hand)
}
