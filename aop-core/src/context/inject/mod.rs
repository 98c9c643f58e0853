//! The types that a field or parameter can have, and how each is supplied.

mod deferred;
mod injector;

use std::any::Any;
use std::collections::{BTreeMap, HashMap};
use std::fmt;
use std::hash::BuildHasher;
use std::ops::Deref;
use std::sync::Arc;

pub use deferred::{Lazy, Provider};
pub(crate) use injector::Binder;
pub use injector::{Injector, Supplier};

use super::{BeanError, EventPublisher, WeakContext};
use crate::This;
use crate::environment::Environment;
use crate::meta::{Source, TypeInfo};

/// A type that the container can supply to an `#[autowired]` field or a factory's parameter.
///
/// | Type | Gets |
/// | --- | --- |
/// | `Arc<T>` | the one bean offered as `T` |
/// | [`Lazy<T>`], [`Provider<T>`] | a way to fetch it later |
/// | [`Raw<T>`] | it without its proxy |
/// | `Option<_>` of those | `None` if there is no such bean |
/// | `Vec<_>` of those | every such bean, by order |
/// | `HashMap<String, _>`, `BTreeMap<String, _>` of those | every such bean, by name |
/// | [`This<T>`] | the bean's own proxy |
/// | [`BeanName`], [`Environment`], [`EventPublisher`], [`WeakContext`] | what they say |
///
/// Only this crate implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be injected",
    label = "beans are shared, so ask for an `Arc<T>` or `Arc<dyn Trait>`",
    note = "`Lazy<T>`, `Provider<T>`, and an `Option`, `Vec` or map by name of any of those work \
            too; for a property, write `#[value(\"${{key}}\")]`"
)]
pub trait Inject: Sized {
    #[doc(hidden)]
    fn shape() -> Shape;

    #[doc(hidden)]
    fn supply(injector: &mut Injector<'_>, need: usize) -> Result<Self, BeanError>;
}

/// One field or parameter.
pub(crate) struct Need {
    pub shape: Shape,
    pub label: &'static str,
    pub source: Source,
    pub qualifiers: Vec<Qualifier>,
}

#[derive(Clone, Copy)]
pub enum Shape {
    Beans(TypeInfo, Count, Access),
    This(TypeInfo),
    /// Something that the container always has.
    Given,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Count {
    One,
    Optional,
    All,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Direct,
    Raw,
    Lazy,
    Provider,
}

/// Narrows the candidates for an injection. A string converts into one, and accepts a bean with
/// that name, alias or `qualifier`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Qualifier(pub(crate) Mark);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Mark {
    Text(String),
    Annotation(TypeInfo),
}

impl Qualifier {
    /// Accepts a bean that carries an annotation of type `A`.
    pub fn annotation<A: Any>() -> Self {
        Self(Mark::Annotation(TypeInfo::of::<A>()))
    }
}

impl From<String> for Qualifier {
    fn from(text: String) -> Self {
        Self(Mark::Text(text))
    }
}

impl From<&str> for Qualifier {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl fmt::Display for Qualifier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Mark::Text(text) => write!(f, "{text:?}"),
            Mark::Annotation(annotation) => write!(f, "@{}", annotation.short_name()),
        }
    }
}

/// A bean as it was built, without its proxy: calls through it run no advice.
pub struct Raw<T: ?Sized>(Arc<T>);

impl<T: ?Sized> Raw<T> {
    /// The bean. This is not a method, so that it hides none of the bean's.
    pub fn into_arc(raw: Self) -> Arc<T> {
        raw.0
    }
}

impl<T: ?Sized> From<Arc<T>> for Raw<T> {
    fn from(bean: Arc<T>) -> Self {
        Self(bean)
    }
}

impl<T: ?Sized> Deref for Raw<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T: ?Sized> Clone for Raw<T> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<T: ?Sized> fmt::Debug for Raw<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Raw<{}>", std::any::type_name::<T>())
    }
}

/// The name of the bean that it is injected into.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct BeanName(String);

impl Deref for BeanName {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl From<&str> for BeanName {
    fn from(name: &str) -> Self {
        Self(name.to_owned())
    }
}

impl fmt::Display for BeanName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A handle on one bean, which `Option` and the collections can hold.
pub trait Handle: Sized {
    type Target: ?Sized;
    const ACCESS: Access;

    fn from_supplier(supplier: &Supplier<'_>) -> Result<Self, BeanError>;

    fn shape_for(count: Count) -> Shape {
        Shape::Beans(TypeInfo::of::<Self::Target>(), count, Self::ACCESS)
    }
}

impl<T: ?Sized + 'static> Handle for Arc<T> {
    type Target = T;
    const ACCESS: Access = Access::Direct;

    fn from_supplier(supplier: &Supplier<'_>) -> Result<Self, BeanError> {
        supplier.instance()?.view(supplier.definition())
    }
}

impl<T: ?Sized + 'static> Handle for Raw<T> {
    type Target = T;
    const ACCESS: Access = Access::Raw;

    fn from_supplier(supplier: &Supplier<'_>) -> Result<Self, BeanError> {
        supplier.instance()?.raw(supplier.definition()).map(Self)
    }
}

macro_rules! inject {
    ($([$($generics:tt)*] $type:ty, $shape:expr, |$from:ident, $need:pat_param| $supply:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Inject for $type {
            fn shape() -> Shape {
                $shape
            }

            fn supply($from: &mut Injector<'_>, $need: usize) -> Result<Self, BeanError> {
                $supply
            }
        }
    )*};
}

inject! {
    [T: ?Sized + 'static] Arc<T>, Self::shape_for(Count::One), |from, need| from.one(need);
    [T: ?Sized + 'static] Raw<T>, Self::shape_for(Count::One), |from, need| from.one(need);
    [T: ?Sized + 'static] Lazy<T>, Self::shape_for(Count::One), |from, need| from.one(need);
    [T: ?Sized + 'static] Provider<T>, Self::shape_for(Count::One), |from, need| from.one(need);
    [H: Handle] Option<H>, H::shape_for(Count::Optional),
        |from, need| from.all(need).next().transpose().map(|found| found.map(|(_, it)| it));
    [H: Handle] Vec<H>, H::shape_for(Count::All),
        |from, need| from.all(need).map(|found| Ok(found?.1)).collect();
    [H: Handle] BTreeMap<String, H>, H::shape_for(Count::All), |from, need| from.by_name(need);
    [H: Handle, S: BuildHasher + Default] HashMap<String, H, S>, H::shape_for(Count::All),
        |from, need| from.by_name(need);
    [T: ?Sized + Send + Sync + 'static] This<T>, Shape::This(TypeInfo::of::<T>()),
        |from, _| Ok(from.this());
    [] BeanName, Shape::Given, |from, _| Ok(from.definition.name().into());
    [] Environment, Shape::Given, |from, _| Ok(from.environment().clone());
    [] EventPublisher, Shape::Given, |from, _| Ok(EventPublisher::new(from.container));
    [] WeakContext, Shape::Given, |from, _| Ok(from.container.context.clone());
}
