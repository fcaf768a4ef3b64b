//! Progress on a terminal, and Ctrl-C.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use mortise_configurator::Budget;

/// A line on standard error, if that is a terminal. It is cleared when dropped.
pub(crate) struct Progress(ProgressBar);

impl Progress {
    pub(crate) fn start() -> Self {
        let style = ProgressStyle::with_template("{spinner} {msg} ({elapsed})");
        let bar = ProgressBar::new_spinner().with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()));
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(200));
        }
        Self(bar.with_message("Working"))
    }

    pub(crate) fn watcher(&self) -> impl Fn(&str, usize, usize) + Send + Sync + 'static {
        let (bar, is_hidden) = (self.0.clone(), self.0.is_hidden());
        move |work, done, all| {
            if !is_hidden {
                bar.set_message(if all > 1 { format!("{work}: {done} of {all}") } else { work.to_owned() });
            }
        }
    }

    /// A budget that shows its progress here. The first Ctrl-C cancels it, so that what was found is still printed.
    pub(crate) fn budget(&self, limit: Option<Duration>) -> Budget {
        let budget = Budget::unlimited().watched(self.watcher());
        let (cancelled, mut is_first) = (budget.clone(), true);
        // Without the handler, Ctrl-C ends the program at once, which loses nothing but the partial answer.
        let _installed = ctrlc::set_handler(move || {
            if std::mem::take(&mut is_first) { cancelled.cancel() } else { std::process::exit(130) }
        });
        limit.map_or(budget.clone(), |limit| budget.within(limit))
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
