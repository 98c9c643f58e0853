use std::sync::Arc;

use crate::meta::slot::Request;

use super::{Annotations, MethodInfo, TypeInfo};

/// An `#[advisable]` trait.
#[derive(Clone, Debug)]
pub struct TraitInfo {
    pub(crate) type_info: TypeInfo,
    pub(crate) methods: Vec<Arc<MethodInfo>>,
    /// The direct supertraits that are advisable.
    pub(crate) supertraits: Vec<Arc<TraitInfo>>,
    pub(crate) annotations: Annotations,
}

impl TraitInfo {
    /// The trait, as `dyn Trait`.
    pub(crate) fn type_info(&self) -> TypeInfo {
        self.type_info
    }

    /// Whether this trait is `other` or extends it, at any depth.
    pub(crate) fn extends(&self, other: TypeInfo) -> bool {
        self.type_info == other || self.supertraits.iter().any(|parent| parent.extends(other))
    }
}

/// Implemented for `dyn Trait` by `#[advisable]`.
///
/// A generic trait has a second description, for type arguments that are not `'static`.
#[doc(hidden)]
pub trait Describe<const STATIC: bool = true> {
    fn describe() -> TraitInfo;
}

/// A supertrait that `#[advisable]` adds, so that a trait object can name the type behind it.
/// Without it, a bean made as `Arc<dyn Trait>` would lose the annotations on its `impl`.
#[doc(hidden)]
pub trait Identify {
    fn __aop_type(&self) -> TypeInfo;

    fn __aop_provide<'a>(&'a self, want: &mut Request<'a>)
    where
        Self: 'static;
}

impl<T: ?Sized> Identify for T {
    fn __aop_type(&self) -> TypeInfo {
        TypeInfo::of::<T>()
    }

    fn __aop_provide<'a>(&'a self, want: &mut Request<'a>)
    where
        Self: 'static,
    {
        super::slot::answer(want, self);
    }
}
