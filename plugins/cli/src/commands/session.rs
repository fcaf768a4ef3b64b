//! `session`: one request on each line of standard input, one reply on each line of standard output.

use std::io::{self, Write};
use std::thread::{self, JoinHandle};

use mortise_configurator::Budget;
use mortise_host::{Dialogue, Request};
use mortise_model::Diagnostic;

use crate::arguments::Session;
use crate::input::Lines;
use crate::print::{Done, Verdict};

/// A search runs on a thread of its own, so that this one can read a `cancel`.
enum State {
    Idle(Box<Dialogue>),
    Busy(JoinHandle<io::Result<Box<Dialogue>>>, Budget),
}

pub(crate) fn run(arguments: &Session) -> Done {
    let dialogue = Dialogue::new(super::open::family(&arguments.family)?);
    match converse(dialogue, arguments) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Diagnostic::new(format!("the session broke off: {error}")).into())
        }
        _ => Ok(Verdict::Yes),
    }
}

fn converse(dialogue: Dialogue, arguments: &Session) -> io::Result<()> {
    let (mut input, mut state) = (Lines::new(), State::Idle(Box::new(dialogue)));
    while let Some(line) = input.next()? {
        let request = line.and_then(|line| Request::parse(&line));
        if let (State::Busy(_, budget), Ok(request)) = (&state, &request)
            && request.cancels()
        {
            budget.cancel();
        }
        let mut dialogue = state.finish()?;
        let budget = arguments.time_limit.map_or_else(Budget::unlimited, |limit| Budget::unlimited().within(limit));
        state = match request {
            Err(fault) => send(Dialogue::refusal(&fault)).map(|()| State::Idle(dialogue))?,
            Ok(request) if dialogue.is_immediate(&request) => {
                send(dialogue.answer(&request, &budget)).map(|()| State::Idle(dialogue))?
            }
            Ok(request) => {
                input.end_burst();
                let own = budget.clone();
                State::Busy(
                    thread::Builder::new()
                        .stack_size(mortise_suite::threads::STACK_BYTES)
                        .spawn(move || send(dialogue.answer(&request, &own)).map(|()| dialogue))?,
                    budget,
                )
            }
        };
    }
    state.finish().map(drop)
}

impl State {
    fn finish(self) -> io::Result<Box<Dialogue>> {
        match self {
            Self::Idle(dialogue) => Ok(dialogue),
            Self::Busy(worker, _) => worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        }
    }
}

fn send(mut reply: String) -> io::Result<()> {
    reply.push('\n');
    io::stdout().write_all(reply.as_bytes())
}
