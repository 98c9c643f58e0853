//! Support for `#[component]`, `#[configuration]` and their helper attributes.

use std::fmt::Display;
use std::marker::PhantomData;
use std::str::FromStr;
use std::sync::Arc;

use serde::de::DeserializeOwned;

use crate::context::definition::condition::Condition;
use crate::context::definition::recipe::{Made, Reader};
pub use crate::context::definition::recipe::{Plan, Recipe, Shareable};
use crate::context::definition::records::Facts;
pub use crate::context::definition::records::{BlockRecord, ComponentRecord};
use crate::context::error::BoxError;
use crate::context::{BeanBuilder, Component, Fault};
use crate::environment::{Environment, PropertyError};
use crate::meta::{Annotation, Source};

/// Starts the definition of the struct or function called `identifier`.
pub fn declare<T: ?Sized + 'static>(
    recipe: Recipe<T>,
    stereotype: &'static str,
    identifier: &'static str,
    source: Source,
) -> BeanBuilder<T> {
    let mut builder = BeanBuilder::new(recipe, source);
    builder.definition.stereotype = Some(stereotype);
    builder.identifier = Some(identifier);
    if stereotype == "bean" {
        // A function that returns its own configuration type would otherwise define itself anew.
        builder.definition.members = &[];
    }
    builder
}

/// What only the macros can say of a definition.
impl<T: ?Sized + 'static> BeanBuilder<T> {
    #[doc(hidden)]
    pub fn __import<C: Component>(mut self) -> Self {
        self.definition.imports.push(C::__definition);
        self
    }

    #[doc(hidden)]
    pub fn __unless_rivalled(self) -> Self {
        self.when(Condition::NoRival)
    }

    #[doc(hidden)]
    pub fn __annotations(mut self, annotations: Vec<Annotation>) -> Self {
        for unserved in annotations.iter().filter(|it| it.needs().is_some()) {
            self.definition.mistakes.push(Fault::new(format!(
                "`{}` on a `#[bean]` function is only a qualifier, which no aspect sees; put it \
                 on the bean's type, its trait or their methods",
                unserved.type_info().short_name()
            )));
        }
        self.definition.annotations.0.extend(annotations);
        self
    }

    #[doc(hidden)]
    pub fn __probe(&self) -> Probe<T> {
        Probe::NEW
    }
}

pub fn require_component<C: Component>() {}

/// Asks what `T` is. Lookup prefers the inherent items, whose bounds are the question, and falls
/// back to those of [`Otherwise`].
pub struct Probe<T: ?Sized>(PhantomData<fn(&T) -> &T>);

impl<T: ?Sized> Probe<T> {
    pub const NEW: Self = Self(PhantomData);
}

impl<T> Probe<T> {
    pub fn about(_: &T) -> Self {
        Self::NEW
    }
}

impl<T: Default> Probe<T> {
    pub const DEFAULT: Option<fn() -> T> = Some(T::default);
}

impl<T: DeserializeOwned> Probe<T> {
    pub fn reader(self) -> Reader<T> {
        |environment, template| environment.resolve(template)
    }
}

impl<T: Send + Sync + 'static> Probe<T> {
    pub fn mark_sized(self, builder: BeanBuilder<T>) -> BeanBuilder<T> {
        builder.sized()
    }

    pub fn record_sized(self, facts: &mut Facts) {
        facts.of::<T>().sized();
    }
}

impl<T, E> Probe<Result<T, E>> {
    pub fn outcome(self, value: Result<T, E>) -> Result<T, BoxError>
    where
        E: Into<BoxError>,
    {
        value.map_err(Into::into)
    }
}

impl<T: ?Sized> Probe<Arc<T>> {
    pub fn share(self, value: Arc<T>) -> Made<T> {
        Ok(value)
    }
}

impl<T: ?Sized> Probe<Box<T>> {
    pub fn share(self, value: Box<T>) -> Made<T> {
        Ok(value.into())
    }
}

pub trait Otherwise<T: ?Sized>: Sized {
    fn mark_sized(self, builder: BeanBuilder<T>) -> BeanBuilder<T> {
        builder
    }

    fn record_sized(self, _: &mut Facts) {}
}

impl<T: ?Sized> Otherwise<T> for Probe<T> {}

pub trait OtherwiseSized<T>: Sized {
    const DEFAULT: Option<fn() -> T> = None;

    fn reader(self) -> Reader<T>
    where
        T: Parse,
    {
        T::read
    }

    fn outcome(self, value: T) -> Result<T, BoxError> {
        Ok(value)
    }

    fn share(self, value: T) -> Made<T> {
        Ok(Arc::new(value))
    }
}

impl<T> OtherwiseSized<T> for Probe<T> {}

/// An `#[autowired]` constructor hides this constant with an inherent one.
pub trait NoConstructor: Sized {
    const __AOP_CONSTRUCTOR: Option<fn() -> Recipe<Self>> = None;
}

impl<T> NoConstructor for T {}

/// What a constructor may return.
#[diagnostic::on_unimplemented(
    message = "a constructor of `{T}` cannot return `{Self}`",
    label = "return `Self`, or `Result<Self, E>` where `E` is an error"
)]
pub trait Constructed<T> {
    fn made(self) -> Made<T>;
}

#[diagnostic::do_not_recommend]
impl<T> Constructed<T> for T {
    fn made(self) -> Made<T> {
        Ok(Arc::new(self))
    }
}

#[diagnostic::do_not_recommend]
impl<T, E: Into<BoxError>> Constructed<T> for Result<T, E> {
    fn made(self) -> Made<T> {
        self.map(Arc::new).map_err(Into::into)
    }
}

#[diagnostic::on_unimplemented(
    message = "a property cannot be converted to `{Self}`",
    label = "implement `serde::Deserialize` or `FromStr` for it",
    note = "for a bean, write `#[autowired]`"
)]
pub trait Parse: Sized {
    fn read(environment: &Environment, template: &str) -> Result<Self, PropertyError>;
}

#[diagnostic::do_not_recommend]
impl<T: FromStr<Err: Display>> Parse for T {
    fn read(environment: &Environment, template: &str) -> Result<Self, PropertyError> {
        environment.resolve_with(template, str::parse)
    }
}

#[diagnostic::on_unimplemented(
    message = "properties cannot be bound to `{Self}`",
    label = "add `#[derive(serde::Deserialize)]` to it"
)]
pub trait Bind: Sized {
    fn bind(environment: &Environment, prefix: &str) -> Result<Self, PropertyError>;
}

#[diagnostic::do_not_recommend]
impl<T: DeserializeOwned> Bind for T {
    fn bind(environment: &Environment, prefix: &str) -> Result<Self, PropertyError> {
        environment.bind(prefix)
    }
}
