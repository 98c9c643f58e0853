use std::any::Any;
use std::fmt;
use std::sync::Arc;

use super::traits::Identify;
use super::{TypeInfo, slot};

/// Marks an annotation that means nothing without an aspect, such as a role check.
///
/// Weaving fails if a method carries such an annotation and no advice serves it. Advice serves
/// an annotation by binding it or naming it in its pointcut.
pub trait NeedsAspect: Any + Send + Sync {
    /// The way out, for the error: "register a `Security` aspect".
    const ADVICE: &'static str;
}

trait AnnotationValue: Identify + Send + Sync {}

impl<A: Send + Sync> AnnotationValue for A {}

/// One value given to `#[annotate(...)]`.
#[derive(Clone)]
pub struct Annotation {
    type_info: TypeInfo,
    value: Arc<dyn AnnotationValue>,
    needs: Option<&'static str>,
}

impl Annotation {
    pub(crate) fn new<A: Any + Send + Sync>(value: A, needs: Option<&'static str>) -> Self {
        Self { type_info: TypeInfo::of::<A>(), value: Arc::new(value), needs }
    }

    /// The annotation's type.
    pub fn type_info(&self) -> TypeInfo {
        self.type_info
    }

    /// The value, if it is an `A`.
    pub fn get<A: Any>(&self) -> Option<&A> {
        self.get_unsized()
    }

    /// [`get`](Self::get), for generated code that cannot know whether `A` is sized.
    #[inline(never)]
    pub(crate) fn get_unsized<A: ?Sized + 'static>(&self) -> Option<&A> {
        slot::ask(|want| Identify::__aop_provide(&*self.value, want))
    }

    pub(crate) fn needs(&self) -> Option<&'static str> {
        self.needs
    }
}

impl fmt::Debug for Annotation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "@{}", self.type_info)
    }
}

/// The annotations on one item, nearest first.
#[derive(Clone, Debug, Default)]
pub struct Annotations(pub(crate) Vec<Annotation>);

impl Annotations {
    /// The nearest annotation of type `A`.
    pub fn get<A: Any>(&self) -> Option<&A> {
        self.0.iter().find_map(Annotation::get)
    }

    /// Every annotation, nearest first.
    pub fn iter(&self) -> impl Iterator<Item = &Annotation> {
        self.0.iter()
    }

    /// Adds those of `farther` whose types are not here yet.
    pub(crate) fn inherit(&mut self, farther: &[Annotation]) {
        let own = self.0.len();
        for annotation in farther {
            if self.0[..own].iter().all(|near| near.type_info != annotation.type_info) {
                self.0.push(annotation.clone());
            }
        }
    }
}
