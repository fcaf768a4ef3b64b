//! The JSON form of diagnostics.

use mortise_model::Diagnostic;
use serde_json::{Value, json};

/// `{"errors": [...]}`. Each text goes through `clean`, with which a front end hides passwords.
pub fn errors(faults: &[Diagnostic], clean: fn(&str) -> String) -> Value {
    let each = faults.iter().map(|fault| {
        json!({
            "message": clean(fault.message()),
            "file": fault.file().map(clean),
            "line": fault.line(),
            "column": fault.column(),
            "hint": fault.hint().map(clean),
            "severity": fault.severity().name(),
            "span": fault.span().map(|span| json!({"start": span.start, "end": span.end})),
        })
    });
    json!({"errors": each.collect::<Vec<_>>()})
}
