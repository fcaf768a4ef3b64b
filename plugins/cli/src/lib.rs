//! The `mortise` command: arguments in, text or JSON out. The work is done by the other crates.

mod arguments;
mod commands;
mod errors;
mod input;
mod print;
mod print_run;
mod progress;

use std::ffi::OsString;

use clap::Parser;

use arguments::{Arguments, Command};
use print::{Failure, Printer, Verdict, tell};

/// Runs the command for the program or the Python package, and returns its exit status. The first word is its name.
/// It sets up the process's threads, so it can run only once.
#[doc(hidden)]
pub fn main(words: Vec<OsString>) -> u8 {
    mortise_suite::threads::run_program(move || run(&words)).unwrap_or_else(|error| {
        tell(&format!("error: no thread can be started: {error}"));
        2
    })
}

fn run(words: &[OsString]) -> u8 {
    let Arguments { command, json } = match Arguments::try_parse_from(words) {
        Ok(arguments) => arguments,
        // A complaint about an argument quotes it, and it may be an address with a password.
        Err(error) if error.use_stderr() => {
            tell(error.to_string().trim_end());
            Printer::new(words.iter().any(|argument| argument == "--json")).errors(&[errors::of_arguments(&error)]);
            return 2;
        }
        Err(help) => help.exit(),
    };
    let mut printer = Printer::new(json);
    let verdict = match command {
        Command::Demo(arguments) => commands::configure::demo(&arguments, &mut printer),
        Command::Examples(arguments) => commands::examples::run(&arguments, &mut printer),
        Command::Completions(arguments) => commands::completions::run(&arguments, &mut printer),
        Command::Serve(arguments) => commands::serve::run(arguments, &mut printer),
        Command::Elements(arguments) => commands::elements::run(&arguments, &mut printer),
        Command::Configure(arguments) => commands::configure::run(&arguments, &mut printer),
        Command::Insert(arguments) => commands::insert::run(&arguments, &mut printer),
        Command::Audit(arguments) => commands::audit::run(&arguments, &mut printer),
        Command::Options(arguments) => commands::reason::options(&arguments, &mut printer),
        Command::Count(arguments) => commands::reason::count(&arguments, &mut printer),
        Command::Solve(arguments) => commands::reason::solve(&arguments, &mut printer),
        Command::Plan(arguments) => commands::plan::run(&arguments, &mut printer),
        Command::Change(arguments) => commands::change::run(&arguments, &mut printer),
        Command::Range(arguments) => commands::change::range(&arguments, &mut printer),
        Command::Map(arguments) => commands::map::run(&arguments, &mut printer),
        Command::Session(arguments) => commands::session::run(&arguments),
        Command::Check(arguments) => commands::check::run(&arguments, &mut printer),
        Command::Publish(arguments) => commands::publish::run(&arguments, &mut printer),
        Command::Store(arguments) => commands::store::run(&arguments, &mut printer),
        Command::Export(arguments) => commands::store::export(&arguments, &mut printer),
        Command::Plugins => commands::plugins::run(&mut printer),
        Command::Schema(arguments) => commands::express::schema(&arguments, &mut printer),
        Command::Validate(arguments) => commands::express::validate(&arguments, &mut printer),
    };
    match verdict.and_then(|verdict| printer.finish().map(|()| verdict)) {
        Ok(Verdict::Yes) => 0,
        Ok(Verdict::No) => 1,
        Err(Failure(faults)) => {
            let faults: Vec<_> = faults.iter().map(errors::with_flags).collect();
            tell(&faults.iter().map(|fault| format!("error: {fault}")).collect::<Vec<_>>().join("\n\n"));
            printer.errors(&faults);
            2
        }
    }
}
