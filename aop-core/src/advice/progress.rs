//! What an around advice has done to its call so far. Both kinds of invocation share it.

use std::any::{Any, type_name};
use std::mem::ManuallyDrop;
use std::path::PathBuf;
use std::sync::Arc;

use super::Outcome;
use super::error::{self, AdviceError};
use super::frame::{Ended, Frame, Place};
use super::segment::Around;
use crate::meta::slot::Slot;
use crate::meta::{OwnedValue, TypeInfo};

/// An owned value that the target borrows in place of a `&T` argument: a `Box<T>` or a
/// `&'static T`.
#[derive(Clone)]
pub struct StandIn(Arc<dyn Any + Send + Sync>);

impl StandIn {
    #[cold]
    #[inline(never)]
    pub(crate) fn get<T: ?Sized + 'static>(&self) -> Option<&T> {
        let boxed = self.0.downcast_ref::<Box<T>>().map(|boxed| &**boxed);
        boxed.or_else(|| self.0.downcast_ref::<&'static T>().copied())
    }

    fn new<T: Any + Send + Sync>(value: T, wanted: Option<TypeInfo>) -> Option<Self> {
        fn boxed<O: Any, T: ?Sized + Send + Sync + 'static>(value: &mut dyn Any) -> Option<StandIn>
        where
            Box<T>: From<O>,
        {
            let owned = value.downcast_mut::<Option<O>>()?.take()?;
            Some(StandIn(Arc::new(Box::<T>::from(owned))))
        }
        if wanted?.is::<T>() {
            return Some(Self(Arc::new(Box::new(value))));
        }
        let mut value = Some(value);
        boxed::<String, str>(&mut value)
            .or_else(|| boxed::<PathBuf, std::path::Path>(&mut value))
            .or_else(|| boxed::<Vec<u8>, [u8]>(&mut value))
            .or_else(|| Some(Self(Arc::new(value?))))
    }
}

#[derive(Default)]
pub(super) struct Progress {
    serial: u32,
    has_proceeded: bool,
    holds_result: bool,
    /// The invocation takes it when it is dropped, and drops it out of line.
    rare: ManuallyDrop<Option<Box<Rare>>>,
}

/// Kept behind a pointer, so that a plain invocation is a few words.
#[derive(Default)]
pub(super) struct Rare {
    /// The arguments as they were, to put back for advice further out.
    replaced: Vec<(usize, Box<dyn Any + Send + Sync>)>,
    /// A mistake that must fail the call whatever the advice does next.
    mistake: Option<String>,
}

impl Progress {
    /// Returns an outcome if the call must not go on.
    #[inline(always)]
    pub fn start_attempt(&mut self, at: &Around, frame: &mut dyn Frame) -> Option<Outcome> {
        let refusal = if self.has_proceeded || self.holds_result || self.rare.is_some() {
            self.start_again(at, frame)
        } else {
            None
        };
        // If the attempt panics or is dropped, no earlier outcome is good any more.
        self.serial = self.serial.wrapping_add(1);
        (self.has_proceeded, self.holds_result) = (true, false);
        refusal.map(|ended| self.issue(ended))
    }

    #[cold]
    fn start_again(&mut self, at: &Around, frame: &mut dyn Frame) -> Option<Ended> {
        frame.end(Ended::Not);
        let mistake = match self.rare.as_ref().and_then(|rare| rare.mistake.clone()) {
            Some(mistake) => mistake,
            None if self.has_proceeded && !at.can_replay => {
                "proceeded again, but the target has consumed its arguments; declare the advice \
                 with `repeats`, so that they are cloned or the method is refused when it is woven"
                    .to_owned()
            }
            None => return None,
        };
        Some(fail(at, frame, &mistake))
    }

    #[inline]
    pub fn issue(&mut self, ended: Ended) -> Outcome {
        self.serial = self.serial.wrapping_add(1);
        self.holds_result = true;
        Outcome { serial: self.serial, failed: ended == Ended::WithError }
    }

    pub fn succeed<T: Any>(&mut self, at: &Around, frame: &mut dyn Frame, value: T) -> Outcome {
        self.store(at, frame, type_name::<T>(), |slot| slot.put(value).is_ok())
    }

    pub fn succeed_with(
        &mut self,
        at: &Around,
        frame: &mut dyn Frame,
        value: &OwnedValue,
    ) -> Outcome {
        self.store(at, frame, value.type_name(), |slot| value.clone_into_slot(slot))
    }

    fn store(
        &mut self,
        at: &Around,
        frame: &mut dyn Frame,
        given: &str,
        put: impl FnOnce(&mut dyn Slot) -> bool,
    ) -> Outcome {
        if frame.slot_mut(Place::Value).is_some_and(put) {
            frame.end(Ended::WithValue);
        } else {
            let wanted = at.link.site.method.value.declared;
            let mistake = format!(
                "gave a value of type `{given}`, but the method returns `{wanted}`; narrow the \
                 advice with `returns = {given}`"
            );
            fail(at, frame, &mistake);
        }
        self.issue(frame.ended())
    }

    pub fn take_value<T: Any>(&mut self, frame: &mut dyn Frame) -> Option<T> {
        let mut taken = None::<T>;
        frame.slot_mut(Place::Value)?.swap(&mut taken);
        if taken.is_some() {
            frame.end(Ended::Not);
            self.holds_result = false;
        }
        taken
    }

    pub fn set_argument<T: Any + Send + Sync>(
        &mut self,
        at: &Around,
        frame: &mut dyn Frame,
        index: usize,
        value: T,
    ) {
        let parameter = at.link.site.method.parameters.get(index);
        if let (Some(parameter), Some(slot)) = (parameter, frame.slot_mut(Place::Argument(index))) {
            let mut offer = Some(value);
            if slot.swap(&mut offer) {
                return self.remember(at, index, offer);
            }
            let mut offer = offer.and_then(|value| StandIn::new(value, parameter.value.seen_as));
            if offer.is_some() && slot.swap(&mut offer) {
                return self.remember(at, index, offer);
            }
        }
        let given = type_name::<T>();
        self.rare.get_or_insert_default().mistake = Some(match parameter {
            Some(parameter) => format!(
                "cannot put a `{given}` in place of the argument `{}: {}`",
                parameter.name, parameter.value.declared
            ),
            None => format!("set argument {index}, which the method does not have"),
        });
    }

    fn remember(&mut self, at: &Around, index: usize, old: impl Any + Send + Sync) {
        if at.is_watched {
            let replaced = &mut self.rare.get_or_insert_default().replaced;
            if replaced.iter().all(|(known, _)| *known != index) {
                replaced.push((index, Box::new(old)));
            }
        }
    }

    /// Takes in what the advice returned.
    #[inline]
    pub fn settle<E: Any>(
        &mut self,
        at: &Around,
        frame: &mut dyn Frame,
        result: Result<Outcome, E>,
        wrap: fn(E) -> AdviceError,
    ) -> Ended {
        match result {
            Ok(outcome) if self.holds_result && outcome.serial == self.serial => {
                if outcome.failed {
                    Ended::WithError
                } else {
                    Ended::WithValue
                }
            }
            Ok(_) => fail(
                at,
                frame,
                "returned an outcome whose result is gone; return the one from the last `proceed` \
                 or `succeed`, and use `take_value` to hold on to an earlier value",
            ),
            Err(failure) => {
                error::raise(&at.link.site, frame, failure, wrap);
                Ended::WithError
            }
        }
    }

    /// What must be undone when the invocation ends, if anything.
    #[inline(always)]
    pub fn take_rare(&mut self) -> Option<Box<Rare>> {
        self.rare.take()
    }
}

impl Rare {
    // This does not borrow the invocation, which can therefore live in registers.
    #[cold]
    #[allow(clippy::boxed_local, reason = "the box is freed here too")]
    pub fn undo(self: Box<Self>, frame: &mut dyn Frame) {
        for (index, mut old) in self.replaced {
            if let Some(slot) = frame.slot_mut(Place::Argument(index)) {
                slot.swap(&mut *old);
            }
        }
    }
}

/// Fails the call over a mistake in the advice that no type could show.
#[cold]
pub(super) fn fail(at: &Around, frame: &mut dyn Frame, mistake: &str) -> Ended {
    let (origin, site) = (&at.link.origin, &at.link.site);
    let message = format!("advice `{}` ({}) on `{site}` {mistake}", origin.name, origin.source);
    error::carry(site, frame, AdviceError::new(message));
    Ended::WithError
}
