//! Support for `#[aspect]`.

use std::any::Any;
use std::marker::PhantomData;
use std::sync::Arc;

use super::pointcut::{Parameter, Scope};
use crate::advice::advisor::AdviceSource;
use crate::advice::aspect::{Introduction, MakeDelegate};
use crate::advice::body::{AsyncBody, Body};
pub use crate::advice::body::{Catches, Proceeds};
use crate::advice::entry::Cloner;
pub use crate::advice::entry::{AsyncEntry, Entry};
use crate::advice::error::Fails;
use crate::advice::frame::{AsyncFrame, Frame};
pub use crate::advice::frame::{Ended, Place};
pub use crate::advice::in_code::AsyncAround;
use crate::advice::visit::Visit;
use crate::advice::{Advice, AdviceError, AdviceKind, Advisor, Aspect, AspectDefinition, BoxError};
use crate::meta::{Source, TypeInfo};
use crate::pointcut::{Pointcut, PointcutError};

pub type PlainVisit<'a> = Visit<'a, dyn Frame + 'a>;
pub type AsyncVisit<'a> = Visit<'a, dyn AsyncFrame + 'a>;
pub type BoxFuture<'a> = crate::advice::BoxFuture<'a, bool>;

/// What `#[aspect]` on the struct says: the aspect's place in the order.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not marked as an aspect",
    label = "put `#[aspect]` on the struct too"
)]
pub trait Placed {
    fn place(&self, definition: AspectDefinition) -> AspectDefinition;
}

pub fn plain<A: Send + Sync + 'static>(
    aspect: Arc<A>,
    run: impl Fn(&A, PlainVisit<'_>) -> bool + Copy + Send + Sync + 'static,
) -> Body {
    Body::plain(move |visit| run(&aspect, visit))
}

pub fn around<A: Send + Sync + 'static>(
    aspect: Arc<A>,
    run: impl Fn(&A, Entry<'_>) -> Ended + Copy + Send + Sync + 'static,
) -> Body {
    Body::around(move |entry| run(&aspect, entry))
}

pub fn plain_async<A: Send + Sync + 'static>(
    aspect: Arc<A>,
    run: for<'a> fn(&'a A, AsyncVisit<'a>) -> BoxFuture<'a>,
) -> Body {
    struct Borrowing<A>(Arc<A>, for<'a> fn(&'a A, AsyncVisit<'a>) -> BoxFuture<'a>);

    impl<A: Send + Sync> AsyncBody for Borrowing<A> {
        fn run<'a>(&'a self, visit: AsyncVisit<'a>) -> BoxFuture<'a> {
            self.1(&self.0, visit)
        }
    }

    Body::Async(Arc::new(Borrowing(aspect, run)))
}

pub fn around_async(advice: impl AsyncAround + 'static) -> Body {
    Body::AsyncAround(Arc::new(advice))
}

/// Asks about an advice's error type, or about the type of a bound parameter.
pub struct About<T: ?Sized>(pub PhantomData<T>);

pub struct Wrapping<E> {
    pub wrap: fn(E) -> AdviceError,
    pub fails: Option<Fails>,
}

pub trait AskWrapping<E> {
    fn __aop_wrapping(&self) -> Wrapping<E>;
}

impl<E: Into<BoxError>> AskWrapping<E> for &About<E> {
    #[inline(always)]
    fn __aop_wrapping(&self) -> Wrapping<E> {
        Wrapping { wrap: AdviceError::new, fails: Fails::of::<E>(true) }
    }
}

impl<E> AskWrapping<E> for About<E> {
    #[inline(always)]
    fn __aop_wrapping(&self) -> Wrapping<E> {
        let wrap = |_| unreachable!("weaving lets this error through only as the method's own");
        Wrapping { wrap, fails: Fails::of::<E>(false) }
    }
}

pub trait AskCloner<T: ?Sized> {
    type Owned;
    fn __aop_cloner(&self) -> Cloner<T, Self::Owned>;
}

impl<T: ?Sized + ToOwned> AskCloner<T> for &About<T> {
    type Owned = T::Owned;

    #[inline(always)]
    fn __aop_cloner(&self) -> Cloner<T, T::Owned> {
        Some(T::to_owned)
    }
}

impl<T: ?Sized> AskCloner<T> for About<T> {
    type Owned = Box<T>;

    #[inline(always)]
    fn __aop_cloner(&self) -> Cloner<T, Box<T>> {
        None
    }
}

/// One advice method.
pub struct AdviceMethod<A> {
    pub name: &'static str,
    pub kind: AdviceKind,
    pub pointcut: &'static str,
    pub parameters: Vec<Parameter>,
    /// For each of `parameters`, whether the advice can do without borrowing it from the call.
    pub is_cloneable: Vec<bool>,
    pub body: fn(Arc<A>) -> Body,
    pub fails: Option<Fails>,
    pub proceeds: Proceeds,
    pub catches: Catches,
    pub returning: Option<TypeInfo>,
    pub keeps_arguments: bool,
    pub reads_arguments: bool,
    pub awaits_only_proceed: bool,
    pub is_optional: bool,
    pub source: Source,
}

/// One `#[introduce]` method.
pub struct IntroducingMethod<A> {
    pub name: &'static str,
    pub pointcut: &'static str,
    pub offered: TypeInfo,
    pub make: fn(&A, &str) -> Box<dyn Any + Send + Sync>,
    pub is_optional: bool,
    pub source: Source,
}

/// Boxes what an `#[introduce]` method returns.
pub fn delegate<T: ?Sized + Send + Sync + 'static>(made: Arc<T>) -> Box<dyn Any + Send + Sync> {
    Box::new(made)
}

/// What `#[aspect]` on the impl says. None of it needs an instance.
pub trait Declared: Aspect + Sized {
    fn scope() -> Scope;
    fn source() -> Source;
    fn placed(&self, definition: AspectDefinition) -> AspectDefinition;
    fn advice() -> Vec<AdviceMethod<Self>>;
    fn introductions() -> Vec<IntroducingMethod<Self>>;
}

pub fn crate_of(module: &'static str) -> &'static str {
    module.split("::").next().unwrap_or(module)
}

fn label<A>(method: &str) -> String {
    format!("{}::{method}", TypeInfo::of::<A>().short_name())
}

impl<A: Declared> AdviceMethod<A> {
    fn compile(&self) -> Result<Pointcut, PointcutError> {
        Pointcut::compile(self.pointcut, A::scope(), &self.parameters)
    }

    fn into_advisor(self, aspect: &Arc<A>) -> Advisor {
        let positions = 0..self.is_cloneable.len();
        let advice = Advice {
            proceeds: self.proceeds,
            catches: self.catches,
            returning: self.returning,
            keeps_arguments: self.keeps_arguments,
            reads_arguments: self.reads_arguments,
            awaits_only_proceed: self.awaits_only_proceed,
            uncloneable: positions.filter(|&position| !self.is_cloneable[position]).collect(),
            ..Advice::new(self.kind, (self.body)(Arc::clone(aspect)), self.fails)
        };
        let advice = AdviceSource::Fixed(Arc::new(advice));
        let mut advisor = Advisor::from_parts(self.compile(), advice, self.source);
        advisor.is_optional = self.is_optional;
        advisor.named(label::<A>(self.name))
    }
}

impl<A: Declared> IntroducingMethod<A> {
    fn introduction(&self) -> Introduction {
        Introduction {
            name: label::<A>(self.name),
            pointcut: Pointcut::compile(self.pointcut, A::scope(), &[]),
            offered: self.offered,
            is_optional: self.is_optional,
            source: self.source,
        }
    }
}

pub fn define<A: Declared>(aspect: Arc<A>) -> AspectDefinition {
    let mut definition = aspect.placed(AspectDefinition::new(&aspect));
    definition.source = A::source();
    definition.advisors.extend(A::advice().into_iter().map(|it| it.into_advisor(&aspect)));
    for method in A::introductions() {
        let (aspect, make) = (Arc::clone(&aspect), method.make);
        let make: MakeDelegate = Arc::new(move |bean| make(&aspect, bean));
        definition.introductions.push((method.introduction(), make));
    }
    definition
}

pub use crate::advice::aspect::AspectRecord;

impl AspectRecord {
    pub const fn of<A: Declared>() -> Self {
        Self {
            type_info: TypeInfo::of::<A>,
            define: |instance| Some(define(Arc::<A>::clone(instance.downcast_ref()?))),
            pointcuts: || A::advice().iter().filter_map(|advice| advice.compile().ok()).collect(),
            introductions: || A::introductions().iter().map(|it| it.introduction()).collect(),
        }
    }
}
