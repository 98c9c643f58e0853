//! A call on its way out through after advice.

use std::any::Any;

use super::frame::{Ended, Frame};
use super::segment::After;
use super::visit::Interruption;
use super::{AdviceKind, Ending, Panic};

pub(super) type Caught<T> = Result<T, Box<dyn Any + Send>>;

pub(super) struct Exit {
    pub interruption: Option<Interruption>,
    ended: Ended,
    /// Whether the call held a value when it reached the aspect that it is now leaving. A failure
    /// of that aspect's `after_returning` is not for its own `after_throwing`.
    arrived_with_value: bool,
}

impl Exit {
    #[inline]
    pub fn new(result: Caught<Ended>, frame: &mut dyn Frame) -> Self {
        let mut exit =
            Self { interruption: None, ended: Ended::WithValue, arrived_with_value: true };
        exit.absorb(result.map(|ended| ended == Ended::WithValue), frame);
        exit
    }

    /// Whether `after` is to run. It must be asked about each in turn.
    #[inline]
    pub fn wants(&mut self, after: &After) -> bool {
        let ending = Interruption::ending(self.interruption.as_ref(), self.ended);
        if after.starts_aspect {
            self.arrived_with_value = ending == Ending::Returned;
        }
        let is_own_failure =
            self.arrived_with_value && after.link.advice.kind == AdviceKind::AfterThrowing;
        !is_own_failure && after.link.answers(ending)
    }

    /// Takes in how an advice went. Its failure replaces whatever the call held.
    #[inline]
    pub fn absorb(&mut self, result: Caught<bool>, frame: &mut dyn Frame) {
        match result {
            Ok(true) => {}
            Ok(false) => (self.interruption, self.ended) = (None, Ended::WithError),
            Err(payload) => {
                frame.end(Ended::Not);
                self.interruption = Some(Interruption::Panic(Panic::new(payload)));
            }
        }
    }

    #[inline]
    pub fn finish(self) -> Ended {
        match self.interruption {
            Some(Interruption::Panic(panic)) => panic.resume(),
            _ => self.ended,
        }
    }
}
