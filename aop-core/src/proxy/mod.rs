//! Proxies: matching advice to methods, checking that it fits, and wrapping a value in the result.

mod error;
mod factory;
mod forwarding;
pub(crate) mod holder;
pub(crate) mod misses;
pub(crate) mod plan;
mod refusals;
pub(crate) mod registry;
mod shortlist;
pub(crate) mod weave;
pub(crate) mod weaver;
pub(crate) mod wrapper;

pub use error::WeaveError;
pub(crate) use factory::Pointer;
pub use factory::{Advisable, ProxyFactory};
