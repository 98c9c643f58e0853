//! The container: bean definitions, injection, scopes, lifecycle and events.
//!
//! A [`ContextBuilder`] gathers [`BeanDefinition`]s from scans and from code. Its refresh decides
//! which are active, resolves every dependency, and only then builds beans, passing each through
//! the [`BeanPostProcessor`]s. The result is an [`ApplicationContext`].

mod application;
mod builder;
pub(crate) mod definition;
pub(crate) mod error;
pub(crate) mod inject;
mod post_processor;
mod refresh;
mod registry;
mod runtime;
mod scope;
mod wiring;

pub use application::{ApplicationContext, WeakContext};
pub use builder::ContextBuilder;
pub use definition::{BeanBuilder, BeanDefinition, BeanId, Component, Factory, HookResult};
pub use error::{BeanError, BeanErrorKind, CloseError, Fault, RefreshError};
pub use inject::{BeanName, Inject, Lazy, Provider, Qualifier, Raw};
pub use post_processor::{Bean, BeanPostProcessor};
pub use registry::{Definitions, Dependency, LeftOut, Scan, ScanFilter};
pub use runtime::events::{ContextClosed, ContextRefreshed, EventPublisher};
pub use scope::{Scope, ScopeStore};
