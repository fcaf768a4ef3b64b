//! The JSON form of an audit.

use mortise_ifc_bridge::Failing;
use serde_json::{Value, json};

use crate::Audit;

/// The object that `mortise audit` prints.
pub fn audit(audit: &Audit) -> Value {
    let failing = |it: &Failing| json!({"instance": it.instance, "global_id": it.global_id, "class": it.class, "name": it.name, "reasons": it.reasons});
    let specifications = audit.specifications.iter().map(|(file, audited)| {
        json!({
            "file": file,
            "name": audited.name,
            "passed": audited.passes(),
            "applicable": audited.applicable,
            "reason": audited.reason,
            "note": audited.note,
            "failing": audited.failing.iter().map(failing).collect::<Value>(),
        })
    });
    json!({"passed": audit.passes(), "specifications": specifications.collect::<Value>(), "notes": audit.notes})
}
