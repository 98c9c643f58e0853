//! Aspect-oriented programming for Rust.
//!
//! Write a concern such as logging, retries or access checks once, as an
//! [`#[aspect]`](macro@aspect), and say where it applies with a [`Pointcut`]. A trait marked
//! [`#[advisable]`](macro@advisable) gets a proxy, which runs the advice around each call.
//!
//! ```
//! use aop_core::prelude::*;
//!
//! #[advisable]
//! trait Orders: Send + Sync {
//!     fn place(&self, quantity: u32) -> Result<u32, String>;
//! }
//!
//! #[component]
//! struct Shop;
//!
//! #[component]
//! impl Orders for Shop {
//!     fn place(&self, quantity: u32) -> Result<u32, String> {
//!         Ok(quantity * 5)
//!     }
//! }
//!
//! #[aspect]
//! struct Guard;
//!
//! #[aspect]
//! impl Guard {
//!     #[before("execution(* Orders::place(..)) && args(quantity)")]
//!     fn limit(&self, quantity: &u32) -> Result<(), String> {
//!         if *quantity > 10 { Err("too many".into()) } else { Ok(()) }
//!     }
//! }
//!
//! fn main() -> Result<(), Box<dyn std::error::Error>> {
//!     // Wrap one value...
//!     let orders = ProxyFactory::new(Shop).aspect(Guard).build::<dyn Orders>()?;
//!     assert_eq!(orders.place(2), Ok(10));
//!
//!     // ...or let a container find, wire and wrap them all.
//!     let context = ApplicationContext::builder().scan(module_path!()).refresh()?;
//!     assert_eq!(context.get::<dyn Orders>()?.place(99), Err("too many".into()));
//!     assert_eq!(context.explain().advice_on("shop", "place"), Some(vec!["Guard::limit"]));
//!     Ok(())
//! }
//! ```
//!
//! Only calls through the trait object are advised: not free functions, inherent methods or
//! `self.other()`. A [`This`] field routes a call to self through the proxy.
//!
//! # Where to look
//!
//! | To | See |
//! | --- | --- |
//! | write advice | [`#[aspect]`](macro@aspect), [`JoinPoint`], [`Invocation`], [`AsyncInvocation`] |
//! | choose methods | [`Pointcut`], [`#[annotate]`](macro@annotate) |
//! | build advice at run time | [`Advisor`], [`Advice`] |
//! | advise one value | [`ProxyFactory`] |
//! | define and inject beans | [`#[component]`](macro@component), [`#[configuration]`](macro@configuration), [`ApplicationContext`] |
//! | read properties and profiles | [`Environment`] |
//! | see what was woven, and why | [`Report`](report::Report) |
//!
//! The crate `aop-aspects` has ready-made aspects, and `aop-axum` hands beans to axum's handlers.
//!
//! # Cargo features
//!
//! `toml` and `yaml` read configuration files in those formats. Both are on by default. No feature
//! brings in an async runtime: async advice runs on any.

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
pub use aop_macros::{
    advisable, after, after_returning, after_throwing, annotate, around, aspect, autowired, bean,
    before, component, configuration, controller, event_listener, introduce, pointcut,
    post_construct, pre_destroy, repository, service,
};
pub use context::{
    ApplicationContext, BeanDefinition, BeanError, BeanPostProcessor, ContextBuilder, Lazy,
    Provider, Raw, RefreshError,
};
pub use environment::Environment;
pub use pointcut::Pointcut;
pub use proxy::{Advisable, ProxyFactory, WeaveError};
pub use this::This;

/// What most programs need: `use aop_core::prelude::*;`.
pub mod prelude {
    #[doc(no_inline)]
    pub use crate::advice::{Ending, Failure, Panic, Value};
    #[doc(no_inline)]
    pub use crate::{
        Advice, AdviceError, Advisor, ApplicationContext, AsyncInvocation, BeanDefinition,
        BeanPostProcessor, Environment, Invocation, JoinPoint, Lazy, Outcome, Pointcut, Provider,
        ProxyFactory, Raw, This,
    };
    // By way of `crate`, the name `pointcut` would bring the module too.
    #[doc(no_inline)]
    pub use aop_macros::{
        advisable, after, after_returning, after_throwing, annotate, around, aspect, autowired,
        bean, before, component, configuration, controller, event_listener, introduce, pointcut,
        post_construct, pre_destroy, repository, service,
    };
}
