//! Ready-made aspects for [`aop_core`], one cargo feature each.
//!
//! Each aspect applies to the methods that carry its annotation and, through `apply`, to those
//! that any pointcut chooses. Give it to a context builder or a `ProxyFactory`, or return it from
//! a `#[bean]` function. [`order`] says how the aspects nest.

#[cfg(feature = "cache")]
mod cache;
#[cfg(feature = "concurrency-limit")]
mod concurrency_limit;
#[cfg(feature = "metered")]
mod metered;
#[cfg(feature = "retry")]
mod retry;
#[cfg(feature = "secured")]
mod secured;
#[cfg(feature = "timeout")]
mod timeout;
#[cfg(feature = "traced")]
mod traced;

pub mod order;
#[cfg(any(
    feature = "traced",
    feature = "metered",
    feature = "retry",
    feature = "timeout",
    feature = "concurrency-limit",
    feature = "cache",
    feature = "secured",
    feature = "transactional",
))]
mod rules;
#[cfg(any(
    feature = "traced",
    feature = "metered",
    feature = "retry",
    feature = "timeout",
    feature = "concurrency-limit",
    feature = "secured",
))]
mod simple_aspect;
#[cfg(any(feature = "traced", feature = "metered"))]
mod stopwatch;
#[cfg(any(feature = "cache", feature = "secured", feature = "transactional"))]
mod task_scope;
#[cfg(feature = "transactional")]
pub mod transactional;
#[cfg(any(feature = "cache", feature = "transactional"))]
mod unit_of_work;

#[cfg(feature = "cache")]
pub use cache::{CacheAspect, CacheEvict, CachePut, Cacheable};
#[cfg(feature = "cache-redis")]
pub use cache::{InvalidRedisUrl, RedisCache};
#[cfg(feature = "concurrency-limit")]
pub use concurrency_limit::{ConcurrencyLimit, ConcurrencyLimitAspect, LimitReached};
#[cfg(feature = "metered")]
pub use metered::{Metered, MetricsAspect};
#[cfg(feature = "retry")]
pub use retry::{Retry, RetryAspect};
#[cfg(feature = "secured")]
pub use secured::{AccessDenied, Principal, Secured, SecurityAspect};
#[cfg(feature = "timeout")]
pub use timeout::{TimedOut, Timeout, TimeoutAspect};
#[cfg(feature = "traced")]
pub use traced::{Traced, TracingAspect};
#[cfg(feature = "transactional")]
#[doc(no_inline)]
pub use transactional::{Propagation, TransactionAspect, Transactional};
