//! Pointcuts: which methods an advice applies to, and why a method is not among them.
//!
//! A text is parsed and checked by `pointcut-grammar`, then compiled to a tree of tests with its
//! named pointcuts filled in. The tests see only descriptions of methods, never a call.

mod compile;
mod designator;
mod distance;
mod error;
mod execution;
mod matcher;
mod mismatch;
pub(crate) mod named;
mod node;
#[expect(clippy::module_inception, reason = "the file is named for its type, like the others")]
mod pointcut;
mod screening;
mod sequence;
mod types;
mod wording;

pub(crate) use designator::Bound;
pub use error::PointcutError;
pub use matcher::Matcher;
pub use mismatch::Mismatch;
pub(crate) use named::{Parameter, Scope};
pub use pointcut::Pointcut;
pub(crate) use screening::Screen;
pub(crate) use types::TypeFilter;
