//! Runs a chain around a sync method.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::chain::Link;
use super::entry::Entry;
use super::exit::{Caught, Exit};
use super::frame::{Ended, Frame, SyncFrame};
use super::segment::{After, Hook, Nesting, Segment};
use super::visit::Interruption;

impl Hook {
    #[inline(always)]
    fn run(&self, link: &Link, frame: &mut dyn Frame, interruption: Option<&Interruption>) -> bool {
        match self {
            Self::Plain(body) => body(link, frame, interruption),
            Self::Async(_) => unreachable!("weaving keeps async advice off sync methods"),
        }
    }
}

impl Segment {
    /// Runs before advice that is all plain, and returns whether the call may go on.
    #[inline(always)]
    pub(crate) fn run_befores(&self, frame: &mut dyn Frame) -> bool {
        self.befores.iter().all(|before| before.hook.run(&before.link, frame, None))
    }

    #[inline(always)]
    fn run_next(&self, frame: &mut dyn SyncFrame) -> Ended {
        let Some(at) = self.next.as_deref() else { return frame.invoke(self.keep) };
        match &at.body {
            Nesting::Plain(body) => body(at, frame),
            Nesting::Async(body) => body.run_blocking(Entry { at, frame }),
        }
    }

    #[inline]
    pub(crate) fn run(&self, frame: &mut dyn SyncFrame) -> Ended {
        if self.befores.is_empty() && self.afters.is_empty() {
            self.run_next(frame)
        } else if self.afters.is_empty() {
            self.run_unguarded(frame)
        } else {
            self.run_guarded(frame)
        }
    }

    fn run_unguarded(&self, frame: &mut dyn SyncFrame) -> Ended {
        if self.run_befores(frame) { self.run_next(frame) } else { Ended::WithError }
    }

    /// The usual call, in which nothing fails, makes no decision on the way out.
    fn run_guarded(&self, frame: &mut dyn SyncFrame) -> Ended {
        let mut owed = 0;
        let result = catch_unwind(AssertUnwindSafe(|| {
            for before in &self.befores {
                owed = before.owed;
                if !before.hook.run(&before.link, frame, None) {
                    return Ended::WithError;
                }
            }
            owed = self.afters.len();
            if self.run_next(frame) != Ended::WithValue {
                return Ended::WithError;
            }
            for after in &self.afters {
                owed -= 1;
                if after.runs_on_value && !after.hook.run(&after.link, frame, None) {
                    return Ended::WithError;
                }
            }
            Ended::WithValue
        }));
        match result {
            Ok(Ended::WithValue) => Ended::WithValue,
            failure => leave(failure, self.owed(owed), frame),
        }
    }
}

#[inline(never)]
fn leave(failure: Caught<Ended>, owed: &[After], frame: &mut dyn Frame) -> Ended {
    let mut exit = Exit::new(failure, frame);
    for after in owed {
        if exit.wants(after) {
            let run = || after.hook.run(&after.link, frame, exit.interruption.as_ref());
            exit.absorb(catch_unwind(AssertUnwindSafe(run)), frame);
        }
    }
    exit.finish()
}
