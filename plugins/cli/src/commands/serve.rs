//! `serve`.

use mortise_model::Diagnostic;
use mortise_suite::{Demo, Formats, ProjectFile};
use mortise_web::{Server, Setup};
use serde_json::json;

use crate::arguments::Serve;
use crate::print::{Done, Printer, Verdict, tell};

pub(crate) fn run(arguments: Serve, printer: &mut Printer) -> Done {
    let broken = |error| Diagnostic::new(format!("the server cannot go on: {error}"));
    let Serve { mut model, mut families, .. } = arguments;
    let demo = (model.is_none() && families.is_empty()).then(tempfile::tempdir).transpose().map_err(broken)?;
    if let Some(folder) = &demo {
        let unpacked = Demo::unpack(folder.path())?;
        (model, families) = (Some(unpacked.model), unpacked.families);
    }
    let mut setup = Setup::default();
    setup.project_file = model.take_if(|path| ProjectFile::recognises(path));
    setup.model = model;
    setup.families = super::open::families(&families)?;
    setup.configured = demo.is_some();
    setup.requirements = arguments.requirements;
    setup.design = arguments.design;
    setup.time_limit = arguments.time_limit;
    let farewell = match &setup.project_file {
        Some(path) => format!("Each decision is saved in {} at once. Ctrl-C stops the server.", path.display()),
        None => "Ctrl-C stops the server, and removes what was uploaded to it.".to_owned(),
    };
    setup.token = std::env::var_os("MORTISE_TOKEN").map(|token| token.to_string_lossy().into_owned());
    let server = Server::bind((arguments.host, arguments.port).into(), setup, Formats::built_in())?;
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
    tell(&farewell);
    server.run().map_err(broken)?;
    Ok(Verdict::Yes)
}
