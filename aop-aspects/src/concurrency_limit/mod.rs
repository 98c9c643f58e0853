//! Bounds how many calls of a method run at once.

use std::collections::HashMap;
use std::convert::Infallible;
use std::sync::{Arc, Mutex, PoisonError};

use aop_core::advice::AsyncInterceptor;
use aop_core::meta::{MethodSite, TypeInfo};
use aop_core::{Advice, AsyncInvocation, Outcome};
use tokio::sync::Semaphore;

use crate::rules::BoxError;
use crate::simple_aspect::simple_aspect;

/// Lets only so many calls of one bean's method run at once. The others wait their turn.
///
/// A permit comes back however its call ends: with a value, an error, a panic or a cancellation.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct ConcurrencyLimit {
    permits: usize,
    waits: bool,
}

impl ConcurrencyLimit {
    /// Lets `permits` calls run at once.
    pub const fn permits(permits: usize) -> Self {
        Self { permits, waits: true }
    }

    /// Fails a call that finds no permit with [`LimitReached`]. This serves sync methods too.
    pub const fn fail_fast(mut self) -> Self {
        self.waits = false;
        self
    }
}

/// A call found every permit of its [`ConcurrencyLimit`] taken.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{method}` is at its limit of {permits} concurrent calls")]
#[non_exhaustive]
pub struct LimitReached {
    /// The method, as `bean.method`.
    pub method: String,
    /// How many calls may run at once.
    pub permits: usize,
}

simple_aspect! {
    /// Bounds the concurrent calls of [`ConcurrencyLimit`] methods.
    ///
    /// ```
    /// use aop_aspects::{ConcurrencyLimit, ConcurrencyLimitAspect};
    ///
    /// let aspect = ConcurrencyLimitAspect::new()
    ///     .apply("execution(async * Reports::render(..))", ConcurrencyLimit::permits(4));
    /// ```
    pub struct ConcurrencyLimitAspect for ConcurrencyLimit, order CONCURRENCY_LIMIT,
        weave |rules, aspect| {
            let semaphores = Semaphores::default();
            rules.weave(aspect, move |site, limit| advise(site, limit, &semaphores))
        };
}

/// By bean, trait and method, so that a method that is woven twice still has one set of permits.
type Semaphores = Mutex<HashMap<(String, TypeInfo, &'static str), Arc<Semaphore>>>;

fn advise(
    site: &MethodSite,
    limit: &ConcurrencyLimit,
    all: &Semaphores,
) -> Result<Advice, BoxError> {
    let ConcurrencyLimit { permits, waits } = *limit;
    if !(1..=Semaphore::MAX_PERMITS).contains(&permits) {
        let most = Semaphore::MAX_PERMITS;
        return Err(format!("it has {permits} permits\nhelp: give from 1 to {most}").into());
    }
    if waits && !site.method().is_async() {
        return Err("it is sync, so it cannot wait for a permit without blocking its thread\n\
                    help: make it async, or add `.fail_fast()`"
            .into());
    }
    let mut all = all.lock().unwrap_or_else(PoisonError::into_inner);
    let method = (site.bean_name().to_owned(), site.trait_type(), site.method_name());
    let semaphore = Arc::clone(all.entry(method).or_insert_with(|| Semaphore::new(permits).into()));
    Ok(if waits {
        Advice::intercept_async(Queueing(semaphore))
    } else {
        Advice::intercept_async(Shedding { semaphore, permits }).awaits_only_proceed()
    })
}

struct Queueing(Arc<Semaphore>);

impl AsyncInterceptor for Queueing {
    type Error = Infallible;

    async fn invoke(&self, call: &mut AsyncInvocation<'_>) -> Result<Outcome, Infallible> {
        // Only a closed semaphore gives an `Err`, and nothing closes this one.
        let _permit = self.0.acquire().await;
        Ok(call.proceed().await)
    }
}

struct Shedding {
    semaphore: Arc<Semaphore>,
    permits: usize,
}

impl AsyncInterceptor for Shedding {
    type Error = LimitReached;

    async fn invoke(&self, call: &mut AsyncInvocation<'_>) -> Result<Outcome, LimitReached> {
        let Ok(_permit) = self.semaphore.try_acquire() else {
            return Err(LimitReached { method: call.to_string(), permits: self.permits });
        };
        Ok(call.proceed().await)
    }
}
