//! Aspect-oriented programming for Rust.

// Lets the macros' output, which names `::aop_core`, compile in this crate's own tests.
extern crate self as aop_core;

pub mod environment;
pub mod meta;
pub mod pointcut;
mod this;

#[doc(hidden)]
#[path = "private/mod.rs"]
pub mod __private;

pub use aop_macros::annotate;
pub use pointcut::Pointcut;
pub use environment::Environment;
pub use this::This;

/// What most programs need: `use aop_core::prelude::*;`.
pub mod prelude {
    pub use crate::Pointcut;
    pub use crate::Environment;
    pub use crate::This;
    pub use crate::annotate;
}
