//! What one run of a before or after advice can reach.

use std::any::{Any, TypeId};

use super::chain::Link;
use super::error::{self, AdviceError};
use super::frame::{AsyncFrame, Ended, Frame, Place};
use super::value::FrameRef;
use super::{Ending, Failure, JoinPoint, Panic, Value};
use crate::meta::slot;
use crate::meta::value::{DynError, SharedError};
use crate::pointcut::Bound;

/// Why a call is on its way out, where the frame cannot say.
pub enum Interruption {
    Panic(Box<Panic>),
    Cancellation,
}

/// The two kinds of frame that advice is run on.
pub trait Visited {
    fn frame(&self) -> &dyn Frame;
    fn frame_mut(&mut self) -> &mut dyn Frame;
    fn share(&self) -> FrameRef<'_>;
}

impl Visited for dyn Frame + '_ {
    #[inline]
    fn frame(&self) -> &dyn Frame {
        self
    }
    #[inline]
    fn frame_mut(&mut self) -> &mut dyn Frame {
        self
    }
    #[inline]
    fn share(&self) -> FrameRef<'_> {
        FrameRef::local(self)
    }
}

impl Visited for dyn AsyncFrame + '_ {
    fn frame(&self) -> &dyn Frame {
        self
    }
    fn frame_mut(&mut self) -> &mut dyn Frame {
        self
    }
    fn share(&self) -> FrameRef<'_> {
        FrameRef::Shared(self)
    }
}

pub struct Visit<'a, F: ?Sized> {
    pub(crate) link: &'a Link,
    pub(crate) frame: &'a mut F,
    pub(crate) interruption: Option<&'a Interruption>,
}

/// Unwraps what weaving has shown to be there.
#[inline]
pub(crate) fn woven<T>(found: Option<T>) -> T {
    found.expect("weaving checks that each advice parameter has a value")
}

impl<F: ?Sized + Visited> Visit<'_, F> {
    #[inline]
    pub fn join_point(&self) -> JoinPoint<'_> {
        JoinPoint { site: &self.link.site, frame: self.frame.share() }
    }

    /// The value of the advice's bound parameter number `position`.
    #[inline]
    pub fn bound<T: ?Sized + 'static>(&self, position: usize) -> &T {
        match &self.link.bound[position] {
            Bound::Argument(index) if TypeId::of::<T>() == TypeId::of::<str>() => {
                let text = woven(self.frame.frame().text(*index));
                woven(slot::ask(|want| slot::answer(want, text)))
            }
            Bound::Argument(index) => self.get(Place::Argument(*index)),
            Bound::Annotation(annotation) => woven(annotation.get_unsized()),
        }
    }

    pub fn bound_value(&self, position: usize) -> Value<'_> {
        woven(self.link.argument_at(position).and_then(|index| self.join_point().argument(index)))
    }

    #[inline]
    pub fn get<T: ?Sized + 'static>(&self, place: Place) -> &T {
        woven(slot::ask(|want| self.frame.frame().provide(place, want)))
    }

    pub fn returned(&self) -> Value<'_> {
        woven(self.join_point().value())
    }

    pub fn error(&self) -> Value<'_> {
        woven(self.join_point().error())
    }

    pub fn dyn_error(&self) -> &DynError {
        woven(self.error().as_error())
    }

    pub fn shared_error(&self) -> &SharedError {
        let error = self.error();
        woven(error.info.can.as_shared_error.zip(error.slot()).and_then(|(view, slot)| view(slot)))
    }

    pub fn panic(&self) -> &Panic {
        woven(Interruption::panic(self.interruption))
    }

    pub fn failure(&self) -> Failure<'_> {
        Interruption::panic(self.interruption)
            .map_or_else(|| Failure::Error(self.error()), Failure::Panic)
    }

    #[inline]
    pub fn ending(&self) -> Ending {
        Interruption::ending(self.interruption, self.frame.frame().ended())
    }

    /// Takes in the advice's result, and returns whether it was `Ok`.
    #[inline]
    pub fn settle<E: Any>(self, result: Result<(), E>, wrap: fn(E) -> AdviceError) -> bool {
        let Err(failure) = result else { return true };
        error::raise(&self.link.site, self.frame.frame_mut(), failure, wrap);
        false
    }
}

impl Interruption {
    fn panic(this: Option<&Self>) -> Option<&Panic> {
        match this {
            Some(Self::Panic(panic)) => Some(panic),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn ending(this: Option<&Self>, ended: Ended) -> Ending {
        match (this, ended) {
            (Some(Self::Panic(_)), _) => Ending::Panicked,
            (Some(Self::Cancellation), _) => Ending::Cancelled,
            (None, Ended::WithError) => Ending::Failed,
            (None, _) => Ending::Returned,
        }
    }
}
