//! Times a call, however it ends.

use std::time::{Duration, Instant};

use aop_core::Outcome;
use aop_core::advice::Ending;

/// Reports once, when it is dropped.
pub(crate) struct Stopwatch<F: FnMut(Ending, Duration)> {
    started: Instant,
    ending: Option<Ending>,
    report: F,
}

impl<F: FnMut(Ending, Duration)> Stopwatch<F> {
    pub fn start(report: F) -> Self {
        Self { started: Instant::now(), ending: None, report }
    }

    pub fn stop(mut self, outcome: &Outcome) {
        self.ending = Some(if outcome.is_ok() { Ending::Returned } else { Ending::Failed });
    }
}

impl<F: FnMut(Ending, Duration)> Drop for Stopwatch<F> {
    fn drop(&mut self) {
        let cut_short = if std::thread::panicking() { Ending::Panicked } else { Ending::Cancelled };
        (self.report)(self.ending.unwrap_or(cut_short), self.started.elapsed());
    }
}

/// The word for `ending` in spans and labels.
pub(crate) fn outcome_name(ending: Ending) -> &'static str {
    match ending {
        Ending::Returned => "ok",
        Ending::Panicked => "panic",
        Ending::Cancelled => "cancelled",
        _ => "error",
    }
}
