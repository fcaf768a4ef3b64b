//! Errors in the terms of the command line.

use mortise_model::Diagnostic;

/// The library names the options that a hint is about. Here they are flags.
pub(crate) fn with_flags(fault: &Diagnostic) -> Diagnostic {
    let flags: Vec<_> = fault.options().iter().map(|option| format!("--{}", option.replace('_', "-"))).collect();
    match fault.hint() {
        _ if flags.is_empty() => fault.clone(),
        Some(hint) => fault.clone().with_hint(format!("{hint} (see {})", flags.join(", "))),
        None => fault.clone().with_hint(format!("see {}", flags.join(", "))),
    }
}

/// Clap's first paragraph is the cause, and the rest is advice.
pub(crate) fn of_arguments(error: &clap::Error) -> Diagnostic {
    let text = error.to_string();
    let mut paragraphs = text.trim_start_matches("error: ").split("\n\n");
    let one_line = |paragraph: &str| paragraph.split_whitespace().collect::<Vec<_>>().join(" ");
    let fault = Diagnostic::new(one_line(paragraphs.next().unwrap_or_default()));
    paragraphs.next().map(one_line).into_iter().fold(fault, Diagnostic::with_hint)
}
