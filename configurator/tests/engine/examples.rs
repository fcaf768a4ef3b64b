//! What the example families draw and state.

use mortise_configurator::{Budget, Choice, best};
use mortise_model::{Datum, Flow, Stroke, Variant};

use crate::example;

/// The best variant of an example with choices such as `width=900 hand=left`.
fn solved(name: &str, choices: &str) -> Variant {
    let family = example(&format!("{name}/{name}.family"));
    let read = |choice: &str| {
        let (name, value) = choice.split_once('=').expect("a name and a value");
        Choice::read(&family, name, Some(&Datum::text(value))).expect("a value of the family")
    };
    let choices: Vec<_> = choices.split(' ').map(read).collect();
    best(&family, &choices, 1, &Budget::unlimited()).expect("an answer").remove(0).variant
}

/// Where each arc of the plan symbol ends, in millimetres.
fn open_ends(variant: &Variant) -> Vec<[i64; 2]> {
    let ends = variant.symbol().iter().filter_map(|stroke| match stroke {
        Stroke::Arc { to, .. } => Some(to.map(|metres| (metres * 1000.0).round() as i64)),
        _ => None,
    });
    ends.collect()
}

fn provided(variant: &Variant, target: &str) -> Option<String> {
    variant.provided().iter().find(|(known, _)| known.to_string() == target).map(|(_, value)| value.to_string())
}

#[test]
fn a_door_is_drawn_as_its_operation_type_says() {
    for (choices, operation, ends) in [
        ("width=900", "SINGLE_SWING_LEFT", &[[40, 870]][..]),
        ("width=900 hand=right wall=300", "SINGLE_SWING_RIGHT", &[[860, 970]]),
        ("width=1600", "DOUBLE_DOOR_SINGLE_SWING", &[[40, 810], [1560, 810]]),
        ("width=900 action=DOUBLE_SWING_LEFT", "DOUBLE_SWING_LEFT", &[[40, 820], [40, -820]]),
        ("width=900 action=SLIDING_TO_RIGHT hand=right", "SLIDING_TO_RIGHT", &[]),
    ] {
        let door = solved("door", &format!("height=2100 {choices}"));
        assert_eq!(provided(&door, "type.OperationType").unwrap(), operation);
        assert_eq!(open_ends(&door), ends, "{choices}");
    }
    assert_eq!(open_ends(&solved("stock-door", "openingWidth=885 handing=right")), [[845, 865]]);
}

#[test]
fn the_body_of_a_door_stays_within_150_mm_of_its_opening() {
    for choices in ["action=sliding leaf=A50", "action=doubleSwing leaf=T80", "leaf=T80 selfClosing=true"] {
        let door = solved("door", &format!("width=900 height=2100 wall=30 {choices}"));
        for solid in door.solids() {
            let (axis, profile, length) = solid.form.prism(8);
            for corner in profile.iter().flat_map(|corner| [0.0, length].map(|along| axis.point(*corner, along))) {
                let x = solid.at[0] + corner[0];
                let y = solid.at[1] + corner[1];
                assert!((-0.15..=1.05).contains(&x) && y.abs() <= 0.165, "{choices}: {solid:?}");
            }
        }
    }
}

#[test]
fn a_window_states_each_of_its_panels() {
    let window = solved("window", "width=2000 height=1200 opening=turn hand=right");
    let positions =
        ["", "2", "3"].map(|nth| provided(&window, &format!("IfcWindowPanelProperties{nth}.PanelPosition")));
    assert_eq!(positions, [Some("LEFT".into()), Some("RIGHT".into()), None]);
    assert_eq!(provided(&window, "IfcWindowPanelProperties2.OperationType").unwrap(), "SIDEHUNGRIGHTHAND");
}

#[test]
fn the_ports_of_a_pump_are_its_span_apart() {
    let pump = solved("pump", "span=360");
    let ports: Vec<_> = pump.ports().iter().map(|port| (port.at, port.flow)).collect();
    assert_eq!(ports, [([0.0, 0.0, 0.1], Some(Flow::In)), ([0.36, 0.0, 0.1], Some(Flow::Out))]);
}
