//! Aspect-oriented programming for Rust.

// Lets the macros' output, which names `::aop_core`, compile in this crate's own tests.
extern crate self as aop_core;

pub mod advice;
mod autoproxy;
pub mod context;
pub mod environment;
pub mod meta;
pub mod pointcut;
mod proxy;
pub mod report;
mod this;

#[doc(hidden)]
#[path = "private/mod.rs"]
pub mod __private;

pub use advice::{
    Advice, AdviceError, Advisor, Aspect, AsyncInvocation, Invocation, JoinPoint, Outcome,
};
pub use aop_macros::{advisable, annotate, aspect, introduce, pointcut};
pub use aop_macros::{after, after_returning, after_throwing, around, before};
pub use aop_macros::{autowired, bean, event_listener, post_construct, pre_destroy};
pub use aop_macros::{component, configuration, controller, repository, service};
pub use context::{ApplicationContext, BeanDefinition, BeanError, BeanPostProcessor};
pub use context::{ContextBuilder, Lazy, Provider, Raw, RefreshError};
pub use environment::Environment;
pub use pointcut::Pointcut;
pub use proxy::{Advisable, ProxyFactory, WeaveError};
pub use this::This;

/// What most programs need: `use aop_core::prelude::*;`.
pub mod prelude {
    pub use crate::Environment;
    pub use crate::Pointcut;
    pub use crate::ProxyFactory;
    pub use crate::This;
    pub use crate::advice::{Ending, Failure, Panic, Value};
    pub use crate::{
        Advice, AdviceError, Advisor, AsyncInvocation, Invocation, JoinPoint, Outcome,
    };
    pub use crate::{ApplicationContext, BeanDefinition, BeanPostProcessor, Lazy, Provider, Raw};
    pub use crate::{autowired, bean, event_listener, post_construct, pre_destroy};
    pub use crate::{component, configuration, controller, repository, service};
    pub use aop_macros::{advisable, annotate, aspect, introduce, pointcut};
    pub use aop_macros::{after, after_returning, after_throwing, around, before};
}
