//! Cancels a call that takes too long.

use std::time::Duration;

use aop_core::advice::AsyncInterceptor;
use aop_core::meta::MethodSite;
use aop_core::{Advice, AsyncInvocation, Outcome};

use crate::rules::BoxError;
use crate::simple_aspect::simple_aspect;

/// Drops an async method's future when its time is up, and fails the call with [`TimedOut`].
#[derive(Clone, Copy, Debug)]
pub struct Timeout(Duration);

impl Timeout {
    /// Allows a call `limit`.
    pub const fn after(limit: Duration) -> Self {
        Self(limit)
    }

    /// Allows a call that many milliseconds.
    pub const fn millis(limit: u64) -> Self {
        Self(Duration::from_millis(limit))
    }

    /// Allows a call that many seconds.
    pub const fn secs(limit: u64) -> Self {
        Self(Duration::from_secs(limit))
    }
}

/// A call was cancelled by its [`Timeout`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{method}` timed out after {limit:?}")]
#[non_exhaustive]
pub struct TimedOut {
    /// The method, as `bean.method`.
    pub method: String,
    /// The time that it had.
    pub limit: Duration,
}

simple_aspect! {
    /// Bounds the time of [`Timeout`] methods. They must be async, and run on a tokio runtime
    /// whose timer is enabled.
    ///
    /// ```
    /// use aop_aspects::{Timeout, TimeoutAspect};
    ///
    /// let aspect = TimeoutAspect::new().apply("execution(async * *Client::*(..))", Timeout::secs(2));
    /// ```
    pub struct TimeoutAspect for Timeout, order TIMEOUT,
        weave |rules, aspect| rules.weave(aspect, advise);
}

fn advise(site: &MethodSite, &Timeout(limit): &Timeout) -> Result<Advice, BoxError> {
    if !site.method().is_async() {
        return Err("it is sync, and only a future can be stopped midway\n\
                    help: make it async, or narrow the pointcut with `&& execution(async * *(..))`"
            .into());
    }
    if limit.is_zero() {
        return Err("its timeout is zero\nhelp: give it some time".into());
    }
    Ok(Advice::intercept_async(Timing(limit)))
}

struct Timing(Duration);

impl AsyncInterceptor for Timing {
    type Error = TimedOut;

    async fn invoke(&self, call: &mut AsyncInvocation<'_>) -> Result<Outcome, TimedOut> {
        let finished = tokio::time::timeout(self.0, call.proceed()).await;
        finished.map_err(|_| TimedOut { method: call.to_string(), limit: self.0 })
    }
}
