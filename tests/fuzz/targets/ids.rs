//! IDS files, against which a small building is then audited.
#![no_main]

use std::sync::LazyLock;

use mortise_fuzz::accepted;
use mortise_ifc_bridge::{Building, Ids};

static HUT: LazyLock<Building> = LazyLock::new(|| {
    Building::read(include_bytes!("../seeds/part21/hut.ifc").into(), "hut.ifc").expect("it is well formed")
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    Ids::recognises(bytes);
    if let Some(ids) = accepted(Ids::read(bytes, "fuzz.ids")) {
        accepted(ids.audit(&HUT));
    }
});
