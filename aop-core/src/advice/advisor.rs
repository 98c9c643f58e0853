use std::any::Any;
use std::fmt;
use std::panic::Location;
use std::sync::Arc;

use super::chain::Identity;
use super::{Advice, BoxError};
use crate::meta::{MethodSite, Source, TypeInfo};
use crate::pointcut::{Pointcut, PointcutError};

mod sealed {
    pub trait Sealed {}
}

/// A [`Pointcut`], its text, or the result of making one. A mistake is reported when the advisor
/// is woven.
pub trait IntoPointcut: sealed::Sealed {
    /// The pointcut, for an aspect that combines it with others.
    ///
    /// # Errors
    ///
    /// If it is not valid. An advisor takes that result too, and weaving then reports it.
    fn into_pointcut(self) -> Result<Pointcut, PointcutError>;
}

macro_rules! into_pointcut {
    ($($given:ty: $convert:expr;)*) => {$(
        impl sealed::Sealed for $given {}

        impl IntoPointcut for $given {
            fn into_pointcut(self) -> Result<Pointcut, PointcutError> {
                $convert(self)
            }
        }
    )*};
}

into_pointcut! {
    &str: Pointcut::parse;
    &String: Pointcut::parse;
    String: Pointcut::try_from;
    Pointcut: Ok;
    Result<Pointcut, PointcutError>: std::convert::identity;
}

type MakeAdvice = dyn Fn(&MethodSite) -> Result<Advice, BoxError> + Send + Sync;

#[derive(Clone)]
pub(crate) enum AdviceSource {
    Fixed(Arc<Advice>),
    PerMethod(Arc<MakeAdvice>),
}

/// A pointcut, an advice and an order.
///
/// Give it to a [`ProxyFactory`](crate::ProxyFactory) or a context builder, or make it a bean.
///
/// ```
/// use aop_core::prelude::*;
///
/// let audit = Advisor::new("execution(* place*(..))", Advice::before(|at| println!("{at}")))
///     .named("audit")
///     .order(10);
/// ```
#[derive(Clone)]
pub struct Advisor {
    pub(crate) name: Option<String>,
    pub(crate) pointcut: Result<Pointcut, PointcutError>,
    pub(crate) advice: AdviceSource,
    pub(crate) order: Option<i32>,
    pub(crate) is_optional: bool,
    pub(crate) serves: Vec<TypeInfo>,
    pub(crate) source: Source,
}

impl Advisor {
    /// Applies `advice` wherever `pointcut` matches.
    #[track_caller]
    pub fn new(pointcut: impl IntoPointcut, advice: Advice) -> Self {
        let advice = AdviceSource::Fixed(Arc::new(advice));
        Self::from_parts(pointcut.into_pointcut(), advice, Location::caller())
    }

    /// Asks `make` for the advice of each method that `pointcut` matches, when it is woven.
    ///
    /// This is the place to read annotations and to choose between sync and async advice, once
    /// instead of in every call. An `Err` refuses the method, and weaving reports it. `make` may
    /// be asked about one method more than once.
    #[track_caller]
    pub fn per_method(
        pointcut: impl IntoPointcut,
        make: impl Fn(&MethodSite) -> Result<Advice, BoxError> + Send + Sync + 'static,
    ) -> Self {
        let advice = AdviceSource::PerMethod(Arc::new(make));
        Self::from_parts(pointcut.into_pointcut(), advice, Location::caller())
    }

    pub(crate) fn from_parts(
        pointcut: Result<Pointcut, PointcutError>,
        advice: AdviceSource,
        source: Source,
    ) -> Self {
        let serves = Vec::new();
        Self { name: None, pointcut, advice, order: None, is_optional: false, serves, source }
    }

    /// Names it in errors and reports. The name also settles equal orders.
    #[must_use]
    pub fn named(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// The lower order is outermost, and no order is innermost. Inside an
    /// [`AspectDefinition`](super::AspectDefinition), the aspect's order counts instead.
    #[must_use]
    pub fn order(mut self, order: i32) -> Self {
        self.order = Some(order);
        self
    }

    /// Lets it match nothing.
    #[must_use]
    pub fn optional(mut self) -> Self {
        self.is_optional = true;
        self
    }

    /// Declares that it does the work of the [`NeedsAspect`](crate::meta::NeedsAspect)
    /// annotation `A` on the methods that it matches, though its pointcut does not name `A`.
    ///
    /// If it is also [`optional`](Self::optional), the report warns that it matched nothing only
    /// when the rest of its aspect did too.
    #[must_use]
    pub fn serves<A: Any>(mut self) -> Self {
        self.serves.push(TypeInfo::of::<A>());
        self
    }

    /// Sets the place that errors and reports give for it, for an aspect that makes its advisors
    /// from rules that were written elsewhere. By default it is where the advisor was made.
    #[must_use]
    pub fn declared_at(mut self, source: &'static Location<'static>) -> Self {
        self.source = source;
        self
    }

    pub(crate) fn identity(&self) -> Identity {
        match &self.advice {
            AdviceSource::Fixed(advice) => Identity(advice.clone()),
            AdviceSource::PerMethod(make) => Identity(make.clone()),
        }
    }
}

impl fmt::Debug for Advisor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Advisor")
            .field("name", &self.name)
            .field("pointcut", &self.pointcut)
            .field("order", &self.order)
            .finish_non_exhaustive()
    }
}
