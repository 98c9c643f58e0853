//! What generated code calls. Not public API: it changes with `aop-macros`, in any release.
#![allow(missing_docs)]

pub mod aspect;
pub mod call;
pub mod context;
pub mod meta;
pub mod pointcut;

pub use aop_macros::proxy_of;
pub use inventory;
