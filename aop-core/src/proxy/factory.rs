use std::fmt;
use std::sync::Arc;

use super::WeaveError;
use super::holder::{Holder, Owned};
use super::plan::{Plan, Recipe};
use super::wrapper::{self, Coerce, Proxy, SharedProxy};
use crate::advice::{Advisor, Aspect, AspectDefinition};
use crate::meta::TypeInfo;
use crate::meta::traits::{Describe, Identify};

/// The object type, `dyn Trait`, of a trait marked [`#[advisable]`](macro@crate::advisable).
///
/// Only that macro implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be proxied",
    note = "put `#[advisable]` on the trait, and name it as `dyn Trait`"
)]
pub trait Advisable: Describe {}

#[diagnostic::do_not_recommend]
impl<T: ?Sized + Describe> Advisable for T {}

/// Wraps one value in a proxy, with no container.
///
/// ```
/// use aop_core::prelude::*;
///
/// #[advisable]
/// trait Greeter: Send + Sync {
///     fn greet(&self, name: &str) -> String;
/// }
///
/// struct Polite;
///
/// impl Greeter for Polite {
///     fn greet(&self, name: &str) -> String {
///         format!("Good day, {name}")
///     }
/// }
///
/// let log = Advisor::new("execution(* greet(..))", Advice::before(|at| println!("{at}")));
/// let greeter = ProxyFactory::new(Polite).advisor(log).build::<dyn Greeter>()?;
/// assert_eq!(greeter.greet("Ada"), "Good day, Ada");
/// # Ok::<(), aop_core::WeaveError>(())
/// ```
///
/// Building refuses what a context's refresh refuses. A value that no advice matches is not
/// wrapped. `P` is the pointer that holds the value.
#[must_use]
pub struct ProxyFactory<P> {
    target: P,
    pub(crate) recipe: Recipe,
}

impl<T> ProxyFactory<Box<T>> {
    /// Starts a proxy of `target`.
    pub fn new(target: T) -> Self {
        Self::from_box(Box::new(target))
    }
}

impl<P> ProxyFactory<P> {
    /// The name that `bean()` matches and join points give. It defaults to the snake case of the
    /// target's type.
    pub fn named(mut self, name: impl Into<String>) -> Self {
        self.recipe.name = Some(name.into());
        self
    }

    /// Adds an aspect.
    pub fn aspect(self, aspect: impl Aspect) -> Self {
        self.shared_aspect(Arc::new(aspect))
    }

    /// Adds an aspect that other proxies, or the caller, hold too.
    pub fn shared_aspect<A: ?Sized + Aspect>(mut self, aspect: Arc<A>) -> Self {
        self.recipe.aspects.push(aspect.define());
        self
    }

    /// Adds an advisor.
    pub fn advisor(mut self, advisor: Advisor) -> Self {
        self.recipe.aspects.push(AspectDefinition::lone(advisor));
        self
    }

    /// Makes advice that matches nothing a warning instead of an error, as suits an aspect that
    /// is written for many values.
    pub fn allow_unmatched_advice(mut self) -> Self {
        self.recipe.allows_unmatched = true;
        self
    }
}

impl<T: ?Sized> ProxyFactory<Box<T>> {
    /// Starts a proxy of a boxed value or trait object.
    pub fn from_box(target: Box<T>) -> Self {
        Self { target, recipe: Recipe::default() }
    }

    /// Builds a proxy that owns its target, as methods that take `&mut self` or `Box<Self>` need.
    ///
    /// # Errors
    ///
    /// If some advice cannot be woven, or if the target is a proxy already.
    pub fn build_box<I>(self) -> Result<Box<I>, WeaveError>
    where
        I: ?Sized + Advisable + Coerce<T> + Coerce<Proxy<I, Owned<I>>>,
    {
        self.build_owned::<I, true>()
    }

    /// [`build_box`](Self::build_box) for a generic trait whose type arguments or associated
    /// types are not `'static`. Advice cannot bind the values of those types.
    ///
    /// # Errors
    ///
    /// As for `build_box`.
    pub fn build_borrowing<I>(self) -> Result<Box<I>, WeaveError>
    where
        I: ?Sized + Describe<false> + Coerce<T> + Coerce<Proxy<I, Owned<I>, false>>,
    {
        self.build_owned::<I, false>()
    }

    fn build_owned<I, const STATIC: bool>(self) -> Result<Box<I>, WeaveError>
    where
        I: ?Sized + Describe<STATIC> + Coerce<T> + Coerce<Proxy<I, Owned<I>, STATIC>>,
    {
        let target = <I as Coerce<T>>::boxed(self.target);
        let plan = self.recipe.plan(I::__aop_type(&target), I::describe(), None).checked()?;
        Ok(match plan.weave() {
            Some(weave) => I::boxed(Box::new(Proxy::new(Owned::from_box(target), weave))),
            None => target,
        })
    }
}

impl<T: ?Sized> ProxyFactory<Arc<T>> {
    /// Starts a proxy of a shared value or trait object. If that is a proxy from
    /// [`build`](Self::build) or a context, the result has one chain with the advice of both.
    pub fn from_arc(target: Arc<T>) -> Self {
        Self { target, recipe: Recipe::default() }
    }
}

/// `Box<T>` or `Arc<T>`.
pub trait Pointer: std::ops::Deref + Into<Arc<Self::Target>> {}

impl<T: ?Sized> Pointer for Box<T> {}
impl<T: ?Sized> Pointer for Arc<T> {}

impl<P: Pointer> ProxyFactory<P> {
    /// Builds a shared proxy: `build::<dyn Trait>()`.
    ///
    /// # Errors
    ///
    /// If some advice cannot be woven. The error has every fault.
    pub fn build<I>(self) -> Result<Arc<I>, WeaveError>
    where
        I: ?Sized + Advisable + Coerce<P::Target> + Coerce<SharedProxy<I>> + 'static,
    {
        let (target, plan) = self.plan_shared::<I>();
        Ok(plan.checked()?.wrap(target))
    }

    /// Builds a shared proxy, and the delegate that an aspect introduces for it as `J`.
    ///
    /// # Errors
    ///
    /// As for [`build`](Self::build), and if no aspect introduces `J` for this value.
    pub fn build_introduced<I, J>(self) -> Result<(Arc<I>, Arc<J>), WeaveError>
    where
        I: ?Sized + Advisable + Coerce<P::Target> + Coerce<SharedProxy<I>> + 'static,
        J: ?Sized + 'static,
    {
        let (target, plan) = self.plan_shared::<I>();
        let plan = plan.checked()?;
        let Some(introduced) = plan.delegate(TypeInfo::of::<J>()).and_then(|it| it.downcast().ok())
        else {
            let fault = format!("no aspect introduces `{}` for it", TypeInfo::of::<J>());
            return Err(WeaveError { bean: plan.woven.bean.name.clone(), faults: vec![fault] });
        };
        Ok((plan.wrap(target), *introduced))
    }

    fn plan_shared<I>(self) -> (Arc<I>, Plan)
    where
        I: ?Sized + Describe + Coerce<P::Target> + 'static,
    {
        let given = I::shared(self.target.into());
        let (target, earlier) = wrapper::unwrap(&given);
        (Arc::clone(target), self.recipe.plan(I::__aop_type(target), I::describe(), earlier))
    }

    pub(crate) fn plan_as<I: ?Sized + Describe>(&self) -> Plan {
        self.recipe.clone().plan(Identify::__aop_type(&*self.target), I::describe(), None)
    }
}

impl<P> fmt::Debug for ProxyFactory<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ProxyFactory")
            .field("aspects", &self.recipe.aspects)
            .finish_non_exhaustive()
    }
}
