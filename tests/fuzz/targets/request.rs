//! The lines of a session, answered on a family with modules, parts and a process.
#![no_main]

use std::sync::LazyLock;
use std::time::Duration;

use mortise_configurator::Budget;
use mortise_host::{Dialogue, Request};
use mortise_model::Family;

static SHELF: LazyLock<Family> = LazyLock::new(|| {
    Family::parse(include_str!("../seeds/family/shelf.family"), "shelf.family").expect("it is well formed")
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut dialogue = Dialogue::new(SHELF.clone());
    for line in bytes.split(|byte| *byte == b'\n').take(12) {
        let reply = match Request::parse(line) {
            Ok(request) => dialogue.answer(&request, &Budget::unlimited().within(Duration::from_millis(200))),
            Err(fault) => Dialogue::refusal(&fault),
        };
        let json: serde_json::Value = serde_json::from_str(&reply).expect("a reply is JSON");
        assert!(!reply.contains('\n') && (json["ok"] == true || json["reasons"].is_array()), "{reply}");
    }
});
