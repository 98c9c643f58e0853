//! Aspect-oriented programming for Rust.

// Lets the macros' output, which names `::aop_core`, compile in this crate's own tests.
extern crate self as aop_core;

pub mod context;
pub mod environment;
pub mod meta;
pub mod pointcut;
mod this;

#[doc(hidden)]
#[path = "private/mod.rs"]
pub mod __private;

pub use aop_macros::annotate;
pub use aop_macros::{autowired, bean, event_listener, post_construct, pre_destroy};
pub use aop_macros::{component, configuration, controller, repository, service};
pub use context::{ApplicationContext, BeanDefinition, BeanError, BeanPostProcessor};
pub use context::{ContextBuilder, Lazy, Provider, Raw, RefreshError};
pub use pointcut::Pointcut;
pub use environment::Environment;
pub use this::This;

/// What most programs need: `use aop_core::prelude::*;`.
pub mod prelude {
    pub use crate::Pointcut;
    pub use crate::Environment;
    pub use crate::This;
    pub use crate::annotate;
    pub use crate::{ApplicationContext, BeanDefinition, BeanPostProcessor, Lazy, Provider, Raw};
    pub use crate::{autowired, bean, event_listener, post_construct, pre_destroy};
    pub use crate::{component, configuration, controller, repository, service};
}
