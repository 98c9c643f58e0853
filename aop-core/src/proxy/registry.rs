//! Finds the code that proxies a trait object, given only its type.

use std::any::Any;
use std::collections::HashMap;
use std::sync::{Arc, LazyLock};

use super::weave::Weave;
use super::wrapper::{self, Coerce, Proxy, SharedProxy};
use crate::meta::traits::{Describe, Identify};
use crate::meta::{TraitInfo, TypeInfo};

/// An `Arc<dyn Trait>`.
pub(crate) type View = dyn Any + Send + Sync;

/// A view with any proxy taken off.
pub(crate) struct Unwrapped {
    pub target_type: TypeInfo,
    pub advice: Option<Weave>,
}

/// Proxies one `dyn Trait`, behind erased views.
#[derive(Clone)]
pub struct Wrapper {
    pub(crate) info: Arc<TraitInfo>,
    pub(crate) inspect: fn(&View) -> Option<Unwrapped>,
    /// Replaces any advice that the view has.
    pub(crate) wrap: fn(&View, Weave) -> Option<Box<View>>,
}

impl Wrapper {
    pub(crate) fn of<T>() -> Self
    where
        T: ?Sized + Describe + Coerce<SharedProxy<T>> + Send + Sync + 'static,
    {
        Self {
            info: Arc::new(T::describe()),
            inspect: |view| {
                let (target, advice) = wrapper::unwrap::<T>(view.downcast_ref()?);
                Some(Unwrapped { target_type: T::__aop_type(target), advice: advice.cloned() })
            },
            wrap: |view, weave| {
                let (target, _) = wrapper::unwrap::<T>(view.downcast_ref()?);
                Some(Box::new(T::shared(Arc::new(Proxy::new(Arc::clone(target), weave)))))
            },
        }
    }
}

type MakeWrapper = fn() -> Wrapper;

/// Submitted for each `dyn Trait` that a macro sees. It has no wrapper if the trait is not
/// advisable, or if the object cannot be shared between threads.
#[doc(hidden)]
pub struct ProxyRecord {
    pub object: fn() -> TypeInfo,
    pub wrapper: fn() -> Option<MakeWrapper>,
}

/// An advisable trait with parameters, which has a [`ProxyRecord`] only for the arguments that
/// some macro has seen it with.
#[doc(hidden)]
pub struct GenericTrait {
    /// A type declared beside it, to get its module's path from.
    pub marker: fn() -> TypeInfo,
    pub name: &'static str,
}

inventory::collect!(ProxyRecord);
inventory::collect!(GenericTrait);

pub(crate) fn wrapper_of(object: TypeInfo) -> Option<Wrapper> {
    static INDEX: LazyLock<HashMap<TypeInfo, MakeWrapper>> = LazyLock::new(|| {
        let records = inventory::iter::<ProxyRecord>.into_iter();
        records.filter_map(|record| Some(((record.object)(), (record.wrapper)()?))).collect()
    });
    INDEX.get(&object).map(|make| make())
}

/// Every `dyn Trait` in the program that a container can proxy.
pub(crate) fn advisable_objects() -> impl Iterator<Item = TypeInfo> {
    let records = inventory::iter::<ProxyRecord>.into_iter();
    records.filter(|record| (record.wrapper)().is_some()).map(|record| (record.object)())
}

pub(crate) fn is_generic_advisable(object: TypeInfo) -> bool {
    inventory::iter::<GenericTrait>
        .into_iter()
        .any(|record| (record.marker)().path_beside(record.name) == object.path())
}
