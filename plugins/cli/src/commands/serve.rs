//! `serve`.

use mortise_formats::lists::Lists;
use mortise_formats::report::Report;
use mortise_formats::step::Step;
use mortise_host::Demo;
use mortise_model::Diagnostic;
use mortise_store::Database;
use mortise_web::{Formats, Server, Setup};
use serde_json::json;

use crate::arguments::Serve;
use crate::print::{Done, Printer, Verdict, tell};

/// The built-in ones alone, so that no request can start a plugin.
fn formats() -> Formats {
    let mut formats = Formats::new(mortise_formats::importers, mortise_formats::requirement_readers);
    formats.step = Some(&Step);
    formats.report = Some(&Report::Html);
    formats.bom = Some((&Lists::Xlsx, |path| Ok(Box::new(Database::at(path.as_os_str(), Step)?))));
    formats.gantt = Some(mortise_formats::gantt::svg);
    formats.map = Some(mortise_formats::map::svg);
    formats
}

pub(crate) fn run(arguments: Serve, printer: &mut Printer) -> Done {
    let broken = |error| Diagnostic::new(format!("the server cannot go on: {error}"));
    let Serve { mut model, mut families, .. } = arguments;
    let demo = (model.is_none() && families.is_empty()).then(tempfile::tempdir).transpose().map_err(broken)?;
    if let Some(folder) = &demo {
        let unpacked = Demo::unpack(folder.path())?;
        (model, families) = (Some(unpacked.model), unpacked.families);
    }
    let mut setup = Setup::default();
    (setup.model, setup.families, setup.configured) = (model, super::open::families(&families)?, demo.is_some());
    (setup.requirements, setup.design, setup.time_limit) =
        (arguments.requirements, arguments.design, arguments.time_limit);
    setup.token = std::env::var_os("MORTISE_TOKEN").map(|token| token.to_string_lossy().into_owned());
    let server = Server::bind((arguments.host, arguments.port).into(), setup, formats())?;
    if printer.wants_json {
        printer.json(&json!({"url": server.url()}));
    } else {
        printer.line(server.url());
    }
    printer.finish()?;
    if !arguments.no_open
        && let Err(error) = open::that_detached(server.url())
    {
        tell(&format!("No browser could be started ({error}). Open the address yourself."));
    }
    tell("Ctrl-C stops the server, and removes what was uploaded to it.");
    server.run().map_err(broken)?;
    Ok(Verdict::Yes)
}
