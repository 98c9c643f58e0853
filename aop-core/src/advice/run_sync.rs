//! Runs a chain around a sync method.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::chain::Link;
use super::exit::{Caught, Exit};
use super::frame::{Ended, Frame, SyncFrame};
use super::segment::{After, Hook, Segment};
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
        match self.next.as_deref() {
            Some(at) => (at.plain)(at, frame),
            None => frame.invoke(self.keep),
        }
    }

    #[inline(always)]
    pub(crate) fn run(&self, frame: &mut dyn SyncFrame) -> Ended {
        if self.is_bare {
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
        let (mut befores, mut afters) = (self.befores.iter(), self.afters.iter());
        let mut is_inside = false;
        let result = catch_unwind(AssertUnwindSafe(|| {
            is_inside = befores.all(|it| it.hook.run(&it.link, frame, None));
            is_inside
                && self.run_next(frame) == Ended::WithValue
                && afters.all(|it| !it.runs_on_value || it.hook.run(&it.link, frame, None))
        }));
        match result {
            Ok(true) => Ended::WithValue,
            failure => {
                let stopped_at = || &self.befores[self.befores.len() - befores.len() - 1];
                let owed = if is_inside { afters.as_slice() } else { self.owed(stopped_at().owed) };
                leave(failure.map(|_| Ended::WithError), owed, frame)
            }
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
