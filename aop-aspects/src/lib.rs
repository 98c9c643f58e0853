//! Ready-made aspects for [`aop_core`], one cargo feature each.
//!
//! Each aspect applies to the methods that carry its annotation and, through `apply`, to those
//! that any pointcut chooses. Give it to a context builder or a `ProxyFactory`, or return it from
//! a `#[bean]` function. [`order`] says how the aspects nest.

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
#[cfg(any(feature = "cache", feature = "secured", feature = "transactional"))]
mod task_scope;
#[cfg(any(feature = "cache", feature = "transactional"))]
mod unit_of_work;
