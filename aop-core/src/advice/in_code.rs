//! Advice from closures and trait impls.

use std::any::Any;
use std::convert::Infallible;
use std::sync::Arc;
use std::task::Poll;

use super::body::{Advice, AdviceKind, AsyncAroundBody, Body};
use super::entry::{AsyncEntry, Entry};
use super::error::{AdviceError, Fails};
use super::frame::{Ended, Frame};
use super::pin_in_place;
use super::visit::Visit;
use super::{
    AsyncInvocation, BoxError, BoxFuture, Ending, Failure, Invocation, JoinPoint, Outcome, Value,
};

mod sealed {
    pub trait Sealed {}
    impl Sealed for () {}
    impl Sealed for crate::Outcome {}
    impl<T, E> Sealed for Result<T, E> {}
}

/// What advice returns: `T` if it cannot fail, and `Result<T, E>` if it can. `T` is [`Outcome`]
/// for around advice and `()` for the other kinds.
#[diagnostic::on_unimplemented(
    message = "this advice cannot return `{Self}`",
    label = "return `{T}`, or `Result<{T}, E>` if the advice can fail"
)]
pub trait AdviceResult<T>: sealed::Sealed {
    /// The error type, or [`Infallible`].
    type Error: Any;

    #[doc(hidden)]
    fn into_result(self) -> Result<T, Self::Error>;
}

macro_rules! advice_result {
    ($value:ty) => {
        #[diagnostic::do_not_recommend]
        impl AdviceResult<$value> for $value {
            type Error = Infallible;

            #[inline]
            fn into_result(self) -> Result<$value, Infallible> {
                Ok(self)
            }
        }

        #[diagnostic::do_not_recommend]
        impl<E: Any> AdviceResult<$value> for Result<$value, E> {
            type Error = E;

            #[inline]
            fn into_result(self) -> Self {
                self
            }
        }
    };
}

advice_result!(());
advice_result!(Outcome);

/// Around advice for sync methods, as a trait impl. See [`Advice::intercept`].
pub trait Interceptor: Send + Sync + 'static {
    /// What it can fail with, or [`Infallible`].
    type Error: Into<BoxError> + 'static;

    /// Runs instead of the call.
    ///
    /// # Errors
    ///
    /// An `Err` becomes the call's error.
    fn invoke(&self, call: &mut Invocation<'_>) -> Result<Outcome, Self::Error>;
}

/// Around advice for async methods, as a trait impl. See [`Advice::intercept_async`].
pub trait AsyncInterceptor: Send + Sync + 'static {
    /// What it can fail with, or [`Infallible`].
    type Error: Into<BoxError> + 'static;

    /// Runs instead of the call. Implement it as an `async fn`.
    fn invoke(
        &self,
        call: &mut AsyncInvocation<'_>,
    ) -> impl Future<Output = Result<Outcome, Self::Error>> + Send;
}

impl Advice {
    fn plain<R: AdviceResult<(), Error: Into<BoxError>>>(
        kind: AdviceKind,
        run: impl for<'a> Fn(&Visit<'a, dyn Frame + 'a>) -> R + Send + Sync + 'static,
    ) -> Self {
        let run = Arc::new(run);
        let body = Body::plain(move |visit| {
            let result = run(&visit).into_result();
            visit.settle(result, AdviceError::new)
        });
        Self::new(kind, body, Fails::of::<R::Error>(true))
    }

    /// Runs before the target. An `Err` stops the call.
    pub fn before<R: AdviceResult<(), Error: Into<BoxError>>>(
        run: impl Fn(&JoinPoint<'_>) -> R + Send + Sync + 'static,
    ) -> Self {
        Self::plain(AdviceKind::Before, move |visit| run(&visit.join_point()))
    }

    /// Runs on a plain value or `Ok`.
    pub fn after_returning<R: AdviceResult<(), Error: Into<BoxError>>>(
        run: impl Fn(&JoinPoint<'_>, Value<'_>) -> R + Send + Sync + 'static,
    ) -> Self {
        Self::plain(AdviceKind::AfterReturning, move |it| run(&it.join_point(), it.returned()))
    }

    /// Runs on `Err` or a panic.
    pub fn after_throwing<R: AdviceResult<(), Error: Into<BoxError>>>(
        run: impl Fn(&JoinPoint<'_>, Failure<'_>) -> R + Send + Sync + 'static,
    ) -> Self {
        Self::plain(AdviceKind::AfterThrowing, move |it| run(&it.join_point(), it.failure()))
    }

    /// Runs on any end, a dropped future included.
    pub fn after<R: AdviceResult<(), Error: Into<BoxError>>>(
        run: impl Fn(&JoinPoint<'_>, Ending) -> R + Send + Sync + 'static,
    ) -> Self {
        Self::plain(AdviceKind::After, move |visit| run(&visit.join_point(), visit.ending()))
    }

    /// Runs instead of a sync method. If it may proceed more than once, say so with
    /// [`repeats`](Self::repeats).
    pub fn around<R: AdviceResult<Outcome, Error: Into<BoxError>>>(
        run: impl Fn(&mut Invocation<'_>) -> R + Send + Sync + 'static,
    ) -> Self {
        let run = Arc::new(run);
        let body = Body::around(move |entry| {
            let mut call = entry.begin();
            let result = run(&mut call).into_result();
            call.__settle(result, AdviceError::new)
        });
        Self::new(AdviceKind::Around, body, Fails::of::<R::Error>(true))
    }

    /// Runs instead of an async method: `|call| Box::pin(async move { call.proceed().await })`.
    ///
    /// The closure's box is one allocation a call more than [`intercept_async`] needs.
    ///
    /// [`intercept_async`]: Self::intercept_async
    pub fn around_async<R: AdviceResult<Outcome, Error: Into<BoxError>> + 'static>(
        run: impl for<'a> Fn(&'a mut AsyncInvocation<'_>) -> BoxFuture<'a, R> + Send + Sync + 'static,
    ) -> Self {
        Self::intercept_async(Boxing(Box::new(run)))
    }

    /// [`around`](Self::around), from a trait impl.
    pub fn intercept(interceptor: impl Interceptor) -> Self {
        Self::around(move |call| interceptor.invoke(call))
    }

    /// Runs instead of an async method, from a trait impl.
    pub fn intercept_async<I: AsyncInterceptor>(interceptor: I) -> Self {
        let body = Body::AsyncAround(Arc::new(Intercepting(interceptor)));
        Self::new(AdviceKind::Around, body, Fails::of::<I::Error>(true))
    }
}

type BoxingFn<R> = dyn for<'a> Fn(&'a mut AsyncInvocation<'_>) -> BoxFuture<'a, R> + Send + Sync;

struct Boxing<R>(Box<BoxingFn<R>>);

impl<R: AdviceResult<Outcome, Error: Into<BoxError>> + 'static> AsyncInterceptor for Boxing<R> {
    type Error = R::Error;

    async fn invoke(&self, call: &mut AsyncInvocation<'_>) -> Result<Outcome, R::Error> {
        (self.0)(call).await.into_result()
    }
}

/// An async around advice whose future has a type of its own, so that a sync method can poll it
/// on the stack.
#[doc(hidden)]
pub trait AsyncAround: Send + Sync {
    fn enter<'a>(&'a self, entry: AsyncEntry<'a>) -> impl Future<Output = Ended> + Send + 'a;
}

impl<A: AsyncAround> AsyncAroundBody for A {
    fn run<'a>(&'a self, entry: AsyncEntry<'a>) -> BoxFuture<'a, Ended> {
        pin_in_place!(self.enter(entry))
    }

    fn run_blocking(&self, mut entry: Entry<'_>) -> Ended {
        match Entry::block_on(self.enter(entry.as_async())) {
            Poll::Ready(ended) => ended,
            Poll::Pending => entry.fail_for_waiting(),
        }
    }
}

struct Intercepting<I>(I);

impl<I: AsyncInterceptor> AsyncAround for Intercepting<I> {
    async fn enter<'a>(&'a self, entry: AsyncEntry<'a>) -> Ended {
        let mut call = entry.begin();
        let result = self.0.invoke(&mut call).await;
        call.__settle(result, AdviceError::new)
    }
}
