//! `schema` and `validate`.

use mortise_host::{open_schema, validate_file};
use mortise_model::EXPRESS_SCHEMA;
use serde_json::{Value, json};
use step_express::validate::{Finding, Limits};

use crate::arguments::{Schema, Validate};
use crate::print::{Done, Printer, Verdict, tell};
use crate::progress::Progress;

pub(crate) fn schema(arguments: &Schema, printer: &mut Printer) -> Done {
    let Some(path) = &arguments.file else {
        if printer.wants_json {
            printer.json(&json!({"schema": EXPRESS_SCHEMA}));
        } else {
            EXPRESS_SCHEMA.lines().for_each(|line| printer.line(line));
        }
        return Ok(Verdict::Yes);
    };
    let schema = open_schema(path)?;
    let (counts, names) = (schema.counts(), schema.names().collect::<Vec<_>>());
    let counts = [
        ("entities", counts.entities),
        ("types", counts.types),
        ("functions", counts.functions),
        ("procedures", counts.procedures),
        ("rules", counts.rules),
    ];
    schema.warnings().iter().for_each(|warning| tell(&format!("warning: {warning}")));
    if printer.wants_json {
        let mut object: Value = counts.into_iter().collect();
        object["schemas"] = json!(names);
        printer.json(&object);
    } else {
        printer.line(&format!(
            "{}: {}",
            names.join(", "),
            counts.map(|(kind, count)| format!("{count} {kind}")).join(", ")
        ));
    }
    Ok(Verdict::Yes)
}

pub(crate) fn validate(arguments: &Validate, printer: &mut Printer) -> Done {
    let (schema, mut limits) = (arguments.schema.as_deref().map(open_schema).transpose()?, Limits::default());
    limits.steps = arguments.step_limit.unwrap_or(limits.steps);
    let progress = Progress::start();
    let report = validate_file(&arguments.file, schema.as_ref(), limits)?;
    drop(progress);
    report.notes.iter().for_each(|note| tell(&format!("note: {note}")));
    if printer.wants_json {
        let json =
            |it: &Finding| json!({"instance": it.instance, "line": it.line, "rule": it.rule, "message": it.message});
        let [findings, not_evaluated] =
            [&report.findings, &report.not_evaluated].map(|list| list.iter().map(json).collect::<Value>());
        printer.json(&json!({"instances": report.instances, "findings": findings, "not_evaluated": not_evaluated, "notes": report.notes}));
    } else {
        for (list, kind) in [(&report.findings, ""), (&report.not_evaluated, "not evaluated: ")] {
            for Finding { instance, line, rule, message, .. } in list {
                let line = line.map(|line| format!(":{line}")).unwrap_or_default();
                let instance = instance.map(|instance| format!("#{instance} ")).unwrap_or_default();
                printer.line(&format!("{}{line}: {instance}{rule}: {kind}{message}", arguments.file.display()));
            }
        }
        let (findings, open) = (report.findings.len(), report.not_evaluated.len());
        printer.line(&format!("Instances: {}. Findings: {findings}. Rules not evaluated: {open}.", report.instances));
    }
    Ok((report.findings.is_empty() && report.not_evaluated.is_empty()).into())
}
