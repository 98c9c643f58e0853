//! Support for `#[annotate]` and for recording `impl` blocks.

use std::any::Any;
use std::marker::PhantomData;

pub use crate::meta::records::{ImplInfo, ImplMethod, ImplRecord, SelfCall, TypeKey, TypeRecord};
pub use crate::meta::traits::{Describe, Identify};
use crate::meta::{Annotation, NeedsAspect, TraitInfo};

/// Asks what `T` implements. Method lookup prefers the impl on `&Ask<T>`, whose bounds are the
/// question, and falls back to the one on `Ask<T>`.
pub struct Ask<T: ?Sized>(pub PhantomData<fn(&T) -> &T>);

impl<T> Ask<T> {
    pub const fn about(_: &T) -> Self {
        Self(PhantomData)
    }
}

pub trait AnnotationNeeds<A: Any + Send + Sync> {
    fn annotation(&self, value: A) -> Annotation;
}

impl<A: NeedsAspect> AnnotationNeeds<A> for &Ask<A> {
    fn annotation(&self, value: A) -> Annotation {
        Annotation::new(value, Some(A::ADVICE))
    }
}

impl<A: Any + Send + Sync> AnnotationNeeds<A> for Ask<A> {
    fn annotation(&self, value: A) -> Annotation {
        Annotation::new(value, None)
    }
}

pub trait DescribeIfAdvisable {
    fn describe(&self) -> Option<TraitInfo>;
}

impl<T: ?Sized + Describe> DescribeIfAdvisable for &Ask<T> {
    fn describe(&self) -> Option<TraitInfo> {
        Some(T::describe())
    }
}

impl<T: ?Sized> DescribeIfAdvisable for Ask<T> {
    fn describe(&self) -> Option<TraitInfo> {
        None
    }
}
