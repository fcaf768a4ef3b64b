//! Lines of standard input, for a program on the other end that wants quick replies.

use std::io::{self, BufRead, BufReader, Read, Stdin};
use std::time::{Duration, Instant};

use mortise_model::Diagnostic;

const MOST_BYTES_IN_A_LINE: u64 = 1 << 20;

/// Lines that follow each other within this time come from a program, not from a person.
const BURST: Duration = Duration::from_millis(20);

pub(crate) struct Lines {
    input: BufReader<Stdin>,
    is_in_burst: bool,
}

impl Lines {
    pub(crate) fn new() -> Self {
        // Reads this large go past the buffer of `Stdin`, so nothing can hide there.
        Self { input: BufReader::with_capacity(1 << 16, io::stdin()), is_in_burst: false }
    }

    /// The next line that is not empty, or `None` at the end. One that is too long is an inner error.
    pub(crate) fn next(&mut self) -> io::Result<Option<Result<Vec<u8>, Diagnostic>>> {
        let (start, mut line) = (Instant::now(), Vec::new());
        // Waking a sleeping core can take ten times as long as a step does, so within a burst it stays awake.
        while self.is_in_burst
            && self.input.buffer().is_empty()
            && !is_readable(self.input.get_ref())
            && start.elapsed() < BURST
        {
            std::thread::yield_now();
        }
        while line.trim_ascii().is_empty() {
            line.clear();
            match self.input.by_ref().take(MOST_BYTES_IN_A_LINE).read_until(b'\n', &mut line)? as u64 {
                0 => return Ok(None),
                MOST_BYTES_IN_A_LINE if !line.ends_with(b"\n") => {
                    self.input.skip_until(b'\n')?;
                    return Ok(Some(Err(Diagnostic::new(format!(
                        "a request has at most {MOST_BYTES_IN_A_LINE} bytes"
                    )))));
                }
                _ => {}
            }
        }
        self.is_in_burst = start.elapsed() < BURST;
        Ok(Some(Ok(line)))
    }

    /// Sleeps until the next line, which leaves the core to a search.
    pub(crate) fn end_burst(&mut self) {
        self.is_in_burst = false;
    }
}

#[cfg(unix)]
fn is_readable(input: &Stdin) -> bool {
    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    poll(&mut [PollFd::new(input, PollFlags::IN)], Some(&Timespec::default())) != Ok(0)
}

#[cfg(not(unix))]
fn is_readable(_: &Stdin) -> bool {
    true
}
