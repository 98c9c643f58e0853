//! Advice, what it sees of a call, and the ordered chain that runs it.
//!
//! Most advice is written with [`#[aspect]`](macro@crate::aspect). The types here are also the
//! way to build it in code: an [`Advisor`] joins a pointcut to an [`Advice`].

pub(crate) mod advisor;
pub(crate) mod aspect;
pub(crate) mod body;
pub(crate) mod chain;
pub(crate) mod entry;
pub(crate) mod error;
mod exit;
pub(crate) mod frame;
pub(crate) mod in_code;
mod invocation;
mod join_point;
pub(crate) mod ordering;
mod outcome;
pub(crate) mod progress;
mod run_async;
mod run_sync;
pub(crate) mod segment;
mod value;
pub(crate) mod visit;

pub use advisor::{Advisor, IntoPointcut};
pub use aspect::{Aspect, AspectDefinition};
pub use body::{Advice, AdviceKind};
pub use error::AdviceError;
pub use in_code::{AdviceResult, AsyncInterceptor, Interceptor};
pub use invocation::{AsyncInvocation, Invocation};
pub use join_point::JoinPoint;
pub use outcome::{Ending, Failure, Outcome, Panic};
pub use value::Value;

pub(crate) type BoxError = Box<dyn std::error::Error + Send + Sync>;
pub(crate) type BoxFuture<'a, T> = std::pin::Pin<Box<dyn Future<Output = T> + Send + 'a>>;

/// `Box::pin`, but allocating first, so that a large future is built in its box and not copied.
macro_rules! pin_in_place {
    ($future:expr) => {{
        let boxed = Box::write(Box::new_uninit(), $future);
        Box::into_pin(boxed as _)
    }};
}
pub(crate) use pin_in_place;
