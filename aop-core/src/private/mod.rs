//! What generated code calls. Not public API: it changes with `aop-macros`, in any release.
#![allow(missing_docs)]

pub mod context;
pub mod meta;
pub mod pointcut;

pub use inventory;
