//! Support for `#[pointcut]` and for the pointcuts of advice.

pub use crate::pointcut::named::{NamedPointcut, Parameter, Scope};
