//! The way into an around advice: its bound parameters are taken out first, and what is left
//! becomes its invocation.

use std::any::Any;
use std::borrow::Borrow;
use std::pin::pin;
use std::task::{Context, Poll, Waker};

use crate::meta::slot::Request;
use fragile::Fragile;

use super::frame::{AsyncFrame, Ended, Frame, Place, SyncFrame};
use super::progress::{self, Progress, StandIn};
use super::segment::Around;
use super::value::FrameRef;
use super::visit::woven;
use super::{AsyncInvocation, Invocation};
use crate::meta::slot::Want;
use crate::pointcut::Bound;

/// The frame of an async around advice, which also serves sync methods.
pub(super) enum EitherFrame<'a> {
    Async(&'a mut dyn AsyncFrame),
    /// The advice's future is `Send` by type, but is polled once, on the caller's thread.
    Blocking(Fragile<&'a mut dyn SyncFrame>),
}

impl EitherFrame<'_> {
    #[inline]
    pub fn share(&self) -> FrameRef<'_> {
        match self {
            Self::Async(frame) => FrameRef::Shared(&**frame),
            Self::Blocking(frame) => FrameRef::local(&**frame.get()),
        }
    }

    #[inline]
    pub fn get_mut(&mut self) -> &mut dyn Frame {
        match self {
            Self::Async(frame) => &mut **frame,
            Self::Blocking(frame) => &mut **frame.get_mut(),
        }
    }
}

/// An around advice's bound parameter, held apart from the frame that the advice may change.
pub enum Lease<'a, T: ?Sized, O> {
    Lent(&'a T),
    StandIn(StandIn),
    Cloned(O),
}

impl<T: ?Sized + 'static, O: Borrow<T>> Lease<'_, T, O> {
    #[inline]
    pub fn get(&self) -> &T {
        match self {
            Self::Lent(value) => value,
            Self::StandIn(value) => woven(value.get()),
            Self::Cloned(value) => value.borrow(),
        }
    }
}

pub type Cloner<T, O> = Option<fn(&T) -> O>;

impl Around {
    #[inline]
    fn lease<'a, T: ?Sized + 'static, O, F>(
        &'a self,
        position: usize,
        clone: Cloner<T, O>,
        frame: F,
        lend: impl FnOnce(F, usize, &mut Request<'a>) -> F,
        read: impl FnOnce(&mut F) -> &mut dyn Frame,
    ) -> (Lease<'a, T, O>, F) {
        let index = match &self.link.bound[position] {
            Bound::Argument(index) => *index,
            Bound::Annotation(it) => return (Lease::Lent(woven(it.get_unsized())), frame),
        };
        let mut want = Want(None);
        let mut frame = lend(frame, index, &mut want);
        if let Some(lent) = want.0 {
            return (Lease::Lent(lent), frame);
        }
        let slot = woven(read(&mut frame).slot(Place::Argument(index)));
        let lease = match slot.get::<StandIn>() {
            Some(stand_in) => Lease::StandIn(stand_in.clone()),
            None => Lease::Cloned(woven(clone)(woven(slot.get()))),
        };
        (lease, frame)
    }
}

#[doc(hidden)]
pub struct Entry<'a> {
    pub(super) at: &'a Around,
    pub(super) frame: &'a mut dyn SyncFrame,
}

impl<'a> Entry<'a> {
    #[inline]
    pub fn lease<T: ?Sized + 'static, O>(
        self,
        position: usize,
        clone: Cloner<T, O>,
    ) -> (Lease<'a, T, O>, Self) {
        let (lease, frame) =
            self.at.lease(position, clone, self.frame, SyncFrame::lend, |frame| *frame);
        (lease, Self { at: self.at, frame })
    }

    #[inline]
    pub fn begin(self) -> Invocation<'a> {
        Invocation { at: self.at, frame: self.frame, progress: Progress::default() }
    }

    /// The same way in, for an async advice that [`Entry::block_on`] will drive.
    #[inline]
    pub(crate) fn as_async(&mut self) -> AsyncEntry<'_> {
        let frame = EitherFrame::Blocking(Fragile::new(&mut *self.frame as _));
        AsyncEntry { at: self.at, frame }
    }

    /// Polls `advice` once.
    #[inline]
    pub(crate) fn block_on(advice: impl Future<Output = Ended>) -> Poll<Ended> {
        pin!(advice).poll(&mut Context::from_waker(Waker::noop()))
    }

    #[cold]
    pub(crate) fn fail_for_waiting(self) -> Ended {
        let mistake = "waited on something other than `proceed()`, but the method is sync";
        progress::fail(self.at, self.frame, mistake)
    }
}

#[doc(hidden)]
pub struct AsyncEntry<'a> {
    at: &'a Around,
    frame: EitherFrame<'a>,
}

impl<'a> AsyncEntry<'a> {
    #[inline]
    pub(super) fn new(at: &'a Around, frame: &'a mut dyn AsyncFrame) -> Self {
        Self { at, frame: EitherFrame::Async(frame) }
    }

    pub fn lease<T: ?Sized + Any, O>(
        self,
        position: usize,
        clone: Cloner<T, O>,
    ) -> (Lease<'a, T, O>, Self) {
        let lend = |frame: EitherFrame<'a>, index, want: &mut Request<'a>| match frame {
            EitherFrame::Async(frame) => EitherFrame::Async(frame.lend(index, want)),
            EitherFrame::Blocking(frame) => {
                EitherFrame::Blocking(Fragile::new(frame.into_inner().lend(index, want)))
            }
        };
        let (lease, frame) = self.at.lease(position, clone, self.frame, lend, EitherFrame::get_mut);
        (lease, Self { at: self.at, frame })
    }

    #[inline]
    pub fn begin(self) -> AsyncInvocation<'a> {
        AsyncInvocation { at: self.at, frame: self.frame, progress: Progress::default() }
    }
}
