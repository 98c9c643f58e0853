//! An [`ApplicationContext`](aop_core::ApplicationContext) behind an axum router.
//!
//! [`ContextLayer`] runs each request in a request scope of its own, as its principal, and
//! [`Bean`] hands a bean to a handler.
//!
//! ```
//! use aop_axum::{Bean, ContextLayer};
//! use aop_core::prelude::*;
//! use axum::{Router, routing::get};
//!
//! #[component]
//! struct Doorman {
//!     #[value("${greeting:Good evening}")]
//!     greeting: String,
//! }
//!
//! async fn greet(Bean(doorman): Bean<Doorman>) -> String {
//!     doorman.greeting.clone()
//! }
//!
//! # fn main() -> Result<(), Box<dyn std::error::Error>> {
//! let context = ApplicationContext::builder().import::<Doorman>().refresh()?;
//! let app: Router = Router::new().route("/", get(greet)).layer(ContextLayer::new(context));
//! # Ok(())
//! # }
//! ```

mod bean;
mod layer;
mod request_scope;

pub use aop_aspects::Principal;
pub use bean::{Bean, BeanRejection};
pub use layer::{ContextLayer, ContextService};
