//! Descriptions of types, traits, methods and annotations: what pointcuts match against, and
//! what advice can know about a method before any call.

mod annotation;
pub(crate) mod method;
mod owned;
pub(crate) mod records;
mod site;
pub(crate) mod slot;
mod target;
pub(crate) mod traits;
mod type_info;
pub(crate) mod value;

pub use annotation::{Annotation, Annotations, NeedsAspect};
pub use method::{MethodInfo, ParameterInfo};
pub use owned::{OwnedValue, ValueKey};
pub use site::MethodSite;
pub(crate) use target::{BeanInfo, TargetInfo};
pub(crate) use traits::TraitInfo;
pub use type_info::TypeInfo;
pub use value::ValueInfo;

/// A place in the user's source.
pub(crate) type Source = &'static std::panic::Location<'static>;
