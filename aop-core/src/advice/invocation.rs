//! The handle that around advice has on its call.

use std::any::Any;
use std::fmt;
use std::ops::Deref;

use super::chain::Chain;
use super::entry::EitherFrame;
use super::error::AdviceError;
use super::frame::{Ended, Frame, Place, SyncFrame};
use super::progress::{self, Progress};
use super::segment::Around;
use super::value::FrameRef;
use super::{JoinPoint, Outcome};
use crate::meta::{MethodSite, OwnedValue};

/// A call in the hands of an around advice, which may [`proceed`](Self::proceed) any number of
/// times and change the arguments or the result.
///
/// It derefs to the [`MethodSite`], for the names, the signature and the annotations. To replace
/// the error, let the advice return `Result<Outcome, E>`.
///
/// A mistake that no type can show, such as a value of the wrong type, fails the call with an
/// [`AdviceError`] that names the advice, or panics with it if the method cannot carry one.
pub struct Invocation<'a> {
    pub(super) at: &'a Around,
    pub(super) frame: &'a mut dyn SyncFrame,
    pub(super) progress: Progress,
}

/// [`Invocation`] for an `async fn` around advice.
pub struct AsyncInvocation<'a> {
    pub(super) at: &'a Around,
    pub(super) frame: EitherFrame<'a>,
    pub(super) progress: Progress,
}

impl<'a> Invocation<'a> {
    /// Runs the inner advice and the target, all of them again each time. A panic in there
    /// unwinds through this call.
    #[inline(always)]
    pub fn proceed(&mut self) -> Outcome {
        if let Some(refused) = self.progress.start_attempt(self.at, self.frame) {
            return refused;
        }
        let ended = self.at.inner.run(self.frame);
        self.progress.issue(ended)
    }

    /// Runs `chain` in place of the inner advice.
    pub(crate) fn proceed_through(&mut self, chain: &Chain) -> Outcome {
        let ended = chain.first.run(self.frame);
        self.progress.issue(ended)
    }

    #[inline]
    fn share(&self) -> FrameRef<'_> {
        FrameRef::local(&*self.frame)
    }

    #[inline]
    fn parts(&mut self) -> (&mut Progress, &'a Around, &mut dyn Frame) {
        (&mut self.progress, self.at, self.frame)
    }
}

impl<'a> AsyncInvocation<'a> {
    /// Runs the inner advice and the target, all of them again each time. Dropping the future
    /// cancels them, after which the advice may still proceed again or give a result of its own.
    #[inline]
    pub async fn proceed(&mut self) -> Outcome {
        let inner = &self.at.inner;
        if let Some(refused) = self.progress.start_attempt(self.at, self.frame.get_mut()) {
            return refused;
        }
        let ended = match &mut self.frame {
            EitherFrame::Async(frame) if inner.is_simple => match inner.run_befores(*frame) {
                true => frame.invoke(inner.keep).await,
                false => Ended::WithError,
            },
            EitherFrame::Async(frame) => inner.run_async(*frame).await,
            EitherFrame::Blocking(frame) => inner.run(*frame.get_mut()),
        };
        self.progress.issue(ended)
    }

    pub(crate) async fn proceed_through(&mut self, chain: &Chain) -> Outcome {
        let ended = match &mut self.frame {
            EitherFrame::Async(frame) => chain.first.run_async(*frame).await,
            EitherFrame::Blocking(frame) => chain.first.run(*frame.get_mut()),
        };
        self.progress.issue(ended)
    }

    #[inline]
    fn share(&self) -> FrameRef<'_> {
        self.frame.share()
    }

    #[inline]
    fn parts(&mut self) -> (&mut Progress, &'a Around, &mut dyn Frame) {
        (&mut self.progress, self.at, self.frame.get_mut())
    }
}

macro_rules! common_methods {
    ($invocation:ident) => {
        impl $invocation<'_> {
            /// The call as other advice sees it, with its arguments and its result as
            /// [`Value`](super::Value)s of any type.
            #[inline]
            pub fn join_point(&self) -> JoinPoint<'_> {
                JoinPoint { site: &self.at.link.site, frame: self.share() }
            }

            /// The argument at `index`, if it is a `T` or a reference to one.
            pub fn argument<T: ?Sized + 'static>(&self, index: usize) -> Option<&T> {
                self.join_point().argument(index)?.get()
            }

            /// The argument at `index`, if it is a `T` or a `&mut T`, to change in place. Unlike
            /// with [`set_argument`](Self::set_argument), advice further out sees the change.
            pub fn argument_mut<T: ?Sized + 'static>(&mut self, index: usize) -> Option<&mut T> {
                self.parts().2.slot_mut(Place::Argument(index))?.get_mut()
            }

            /// Replaces the argument at `index` for the inner advice and the target.
            ///
            /// For a `&T` parameter give a `T`, a `Box<T>` or a `&'static T`; a `String` will do
            /// for a `&str`, a `PathBuf` for a `&Path` and a `Vec<u8>` for a `&[u8]`. If the
            /// value does not fit, the next `proceed` fails and the target does not run.
            pub fn set_argument<T: Any + Send + Sync>(&mut self, index: usize, value: T) {
                let (progress, at, frame) = self.parts();
                progress.set_argument(at, frame, index, value);
            }

            /// The plain value or `Ok` that the call holds, if it is a `T` or a reference to one.
            pub fn value<T: ?Sized + 'static>(&self) -> Option<&T> {
                self.join_point().value()?.get()
            }

            /// The plain value or `Ok` that the call holds, to change in place.
            pub fn value_mut<T: ?Sized + 'static>(&mut self) -> Option<&mut T> {
                self.parts().2.slot_mut(Place::Value)?.get_mut()
            }

            /// Moves the value out of the call, if it holds a `T`. Its outcome is then void.
            pub fn take_value<T: Any>(&mut self) -> Option<T> {
                let (progress, _, frame) = self.parts();
                progress.take_value(frame)
            }

            /// The `Err` that the call holds, if it is an `E`.
            pub fn error<E: ?Sized + 'static>(&self) -> Option<&E> {
                self.join_point().error()?.get()
            }

            /// The `Err` that the call holds, to change in place.
            pub fn error_mut<E: ?Sized + 'static>(&mut self) -> Option<&mut E> {
                self.parts().2.slot_mut(Place::Error)?.get_mut()
            }

            /// Makes `value` the call's result, in place of any value or error. For a method that
            /// returns `Result<T, E>`, give the `T`.
            pub fn succeed<T: Any>(&mut self, value: T) -> Outcome {
                let (progress, at, frame) = self.parts();
                progress.succeed(at, frame, value)
            }

            /// [`succeed`](Self::succeed) with a clone of a stored value.
            pub fn succeed_with(&mut self, value: &OwnedValue) -> Outcome {
                let (progress, at, frame) = self.parts();
                progress.succeed_with(at, frame, value)
            }

            pub(crate) fn fail(&mut self, mistake: &str) -> Outcome {
                let (progress, at, frame) = self.parts();
                progress.issue(progress::fail(at, frame, mistake))
            }

            #[doc(hidden)]
            #[inline]
            pub fn __settle<E: Any>(
                &mut self,
                result: Result<Outcome, E>,
                wrap: fn(E) -> AdviceError,
            ) -> Ended {
                let (progress, at, frame) = self.parts();
                progress.settle(at, frame, result, wrap)
            }
        }

        impl Drop for $invocation<'_> {
            #[inline(always)]
            fn drop(&mut self) {
                if let Some(rare) = self.progress.take_rare() {
                    rare.undo(self.parts().2);
                }
            }
        }

        impl Deref for $invocation<'_> {
            type Target = MethodSite;

            fn deref(&self) -> &MethodSite {
                &self.at.link.site
            }
        }

        impl fmt::Debug for $invocation<'_> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Debug::fmt(&self.join_point(), f)
            }
        }
    };
}

common_methods!(Invocation);
common_methods!(AsyncInvocation);
