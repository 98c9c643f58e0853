//! Runs a chain around a sync method.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::body::Body;
use super::chain::{Action, Chain, Link, Step};
use super::entry::{Entry, Position};
use super::frame::{Ended, Frame, SyncFrame};
use super::visit::{Interruption, Visit};
use super::{Ending, Panic};

#[inline]
pub(crate) fn run(chain: &Chain, frame: &mut dyn SyncFrame) -> Ended {
    run_steps(chain, &chain.steps, frame)
}

pub(super) fn run_steps(chain: &Chain, mut steps: &[Step], frame: &mut dyn SyncFrame) -> Ended {
    while let [step, inner @ ..] = steps {
        let position = Position { chain, step, inner };
        match &step.action {
            Action::Before(body) => {
                if !body(Visit { link: &step.link, frame, interruption: None }) {
                    return Ended::WithError;
                }
            }
            Action::Around(body) => {
                body(Entry { position, frame });
                return frame.ended();
            }
            Action::AsyncAround(body) => {
                body.run_blocking(Entry { position, frame });
                return frame.ended();
            }
            Action::Exit(links) => return run_guarded(chain, inner, links, frame),
            Action::AsyncBefore(_) => unreachable!("weaving keeps async advice off sync methods"),
        }
        steps = inner;
    }
    frame.invoke(chain.keep)
}

fn run_guarded(chain: &Chain, inner: &[Step], links: &[Link], frame: &mut dyn SyncFrame) -> Ended {
    let result = catch_unwind(AssertUnwindSafe(|| run_steps(chain, inner, frame)));
    let mut exit = Exit::new(result, frame);
    for link in links {
        if let Body::Plain(body) = &link.advice.body
            && exit.wants(link)
        {
            let visit = Visit { link, frame: frame as _, interruption: exit.interruption.as_ref() };
            exit.absorb(catch_unwind(AssertUnwindSafe(|| body(visit))), frame);
        }
    }
    exit.finish()
}

/// A call on its way out through after advice.
pub(super) struct Exit {
    pub interruption: Option<Interruption>,
    ended: Ended,
    /// How the call ended when it reached the aspect that it is now leaving. A failure of that
    /// aspect's `after_returning` is not for its own `after_throwing`.
    arrived: Ending,
}

type Caught<T> = Result<T, Box<dyn Any + Send>>;

impl Exit {
    #[inline]
    pub fn new(result: Caught<Ended>, frame: &mut dyn Frame) -> Self {
        let mut exit = Self { interruption: None, ended: Ended::Not, arrived: Ending::Returned };
        match result {
            Ok(ended) => exit.ended = ended,
            Err(payload) => exit.panicked(payload, frame),
        }
        exit.reach_aspect();
        exit
    }

    #[inline]
    pub fn reach_aspect(&mut self) {
        self.arrived = self.ending();
    }

    #[inline]
    fn ending(&self) -> Ending {
        Interruption::ending(self.interruption.as_ref(), self.ended)
    }

    #[inline]
    pub fn wants(&self, link: &Link) -> bool {
        let is_own_failure = self.arrived == Ending::Returned
            && link.advice.kind == super::AdviceKind::AfterThrowing;
        !is_own_failure && link.answers(self.ending())
    }

    /// Takes in how an after advice went. Its failure replaces whatever the call held.
    #[inline]
    pub fn absorb(&mut self, result: Caught<bool>, frame: &mut dyn Frame) {
        match result {
            Ok(true) => {}
            Ok(false) => (self.interruption, self.ended) = (None, Ended::WithError),
            Err(payload) => self.panicked(payload, frame),
        }
    }

    #[cold]
    fn panicked(&mut self, payload: Box<dyn Any + Send>, frame: &mut dyn Frame) {
        frame.end(Ended::Not);
        self.interruption = Some(Interruption::Panic(Panic::new(payload)));
    }

    #[inline]
    pub fn finish(self) -> Ended {
        match self.interruption {
            Some(Interruption::Panic(panic)) => panic.resume(),
            _ => self.ended,
        }
    }
}
