//! Repeats a call that fails.

mod filter;
mod pause;

use std::convert::Infallible;
use std::error::Error;
use std::time::Duration;

use aop_core::advice::AsyncInterceptor;
use aop_core::meta::MethodSite;
use aop_core::{Advice, AsyncInvocation, Outcome};
use backon::{BackoffBuilder, ExponentialBuilder};

use self::filter::Filter;
use crate::rules::BoxError;
use crate::simple_aspect::simple_aspect;

/// Calls a method again when it returns `Err`. The caller gets the last attempt's own result.
///
/// By default every error is retried, at once. A panic never is.
#[derive(Clone, Debug)]
#[must_use]
pub struct Retry {
    attempts: u32,
    first_delay: Duration,
    max_delay: Option<Duration>,
    factor: f32,
    has_jitter: bool,
    filters: Vec<Filter>,
}

impl Retry {
    /// Makes at most `attempts` calls, the first included.
    pub const fn attempts(attempts: u32) -> Self {
        Self {
            attempts,
            first_delay: Duration::ZERO,
            max_delay: None,
            factor: 2.0,
            has_jitter: false,
            filters: Vec::new(),
        }
    }

    /// Waits `delay` before the second attempt, and [`factor`](Self::factor) times as long before
    /// each further one.
    ///
    /// An async method waits on tokio's timer and a sync method puts its thread to sleep. Where
    /// that would stall a tokio task, or there is no tokio runtime for an async method, the call
    /// is retried at once and a warning says so.
    pub const fn backoff(mut self, delay: Duration) -> Self {
        self.first_delay = delay;
        self
    }

    /// How the delay grows: 2 by default, and 1 for a fixed delay.
    pub const fn factor(mut self, factor: f32) -> Self {
        self.factor = factor;
        self
    }

    /// Where the delay stops growing, before jitter: by default a minute, or the first delay if
    /// that is longer.
    pub const fn max_delay(mut self, delay: Duration) -> Self {
        self.max_delay = Some(delay);
        self
    }

    /// Lengthens each delay at random, up to double, so that callers do not return in step.
    pub const fn jitter(mut self) -> Self {
        self.has_jitter = true;
        self
    }

    /// Retries only the errors that `is_transient`, or another filter, accepts. `E` must be the
    /// method's error type.
    pub fn when<E: 'static>(
        mut self,
        is_transient: impl Fn(&E) -> bool + Send + Sync + 'static,
    ) -> Self {
        self.filters.push(Filter::on_error(is_transient));
        self
    }

    /// [`when`](Self::when) for an `E` anywhere in the error's chain of sources, as suits
    /// `anyhow::Error` and `Box<dyn Error>`.
    pub fn when_caused_by<E: Error + 'static>(
        mut self,
        is_transient: impl Fn(&E) -> bool + Send + Sync + 'static,
    ) -> Self {
        self.filters.push(Filter::on_cause(is_transient));
        self
    }

    fn delays(&self) -> impl Iterator<Item = Duration> + use<> {
        let longest = self.max_delay.unwrap_or(self.first_delay.max(Duration::from_secs(60)));
        let delays = ExponentialBuilder::new()
            .with_max_times(self.attempts.saturating_sub(1) as usize)
            .with_min_delay(self.first_delay)
            .with_max_delay(longest)
            .with_factor(self.factor);
        let delays = if self.has_jitter { delays.with_jitter() } else { delays }.build();
        // The factor's rounding adds nanoseconds, for which tokio's timer would take another tick.
        delays.map(|delay| Duration::new(delay.as_secs(), delay.subsec_micros() * 1000))
    }
}

simple_aspect! {
    /// Repeats the failed calls of [`Retry`] methods, sync or async.
    ///
    /// ```
    /// use aop_aspects::{Retry, RetryAspect};
    /// use std::{io, time::Duration};
    ///
    /// let patient = Retry::attempts(5)
    ///     .backoff(Duration::from_millis(20))
    ///     .jitter()
    ///     .when(|error: &io::Error| error.kind() == io::ErrorKind::TimedOut);
    /// let aspect = RetryAspect::new().apply("execution(* *Client::fetch*(..))", patient);
    /// ```
    pub struct RetryAspect for Retry, order RETRY,
        weave |rules, aspect| rules.weave(aspect, advise);
}

fn advise(site: &MethodSite, retry: &Retry) -> Result<Advice, BoxError> {
    let Some(error) = site.method().error() else {
        return Err("it returns no `Result`, so there is nothing to retry\n\
                    help: narrow the pointcut with `&& execution(* *(..) throws *)`"
            .into());
    };
    if retry.attempts == 0 {
        return Err("it has 0 attempts\nhelp: the first call counts, so give at least 1".into());
    }
    if !(1.0..f32::INFINITY).contains(&retry.factor) {
        return Err(format!("its factor is {}\nhelp: give 1 or more", retry.factor).into());
    }
    retry.filters.iter().try_for_each(|filter| filter.check(error))?;
    Ok(Advice::intercept_async(Retrying(retry.clone())).repeats().awaits_only_proceed())
}

struct Retrying(Retry);

impl Retrying {
    fn accepts(&self, call: &AsyncInvocation<'_>) -> bool {
        let Some(error) = call.join_point().error() else { return false };
        self.0.filters.is_empty() || self.0.filters.iter().any(|filter| filter.accepts(&error))
    }
}

impl AsyncInterceptor for Retrying {
    type Error = Infallible;

    async fn invoke(&self, call: &mut AsyncInvocation<'_>) -> Result<Outcome, Infallible> {
        let mut outcome = call.proceed().await;
        if outcome.is_ok() {
            return Ok(outcome);
        }
        for (delay, attempt) in self.0.delays().zip(2_u64..) {
            if !self.accepts(call) {
                break;
            }
            let site: &MethodSite = call;
            tracing::debug!(method = %site, attempt, ?delay, "retrying");
            pause::wait(site, delay).await;
            outcome = call.proceed().await;
        }
        Ok(outcome)
    }
}
