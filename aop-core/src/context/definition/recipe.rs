//! How a bean's value is made: what it needs, and the function that takes those.

use std::future::ready;
use std::marker::PhantomData;
use std::sync::Arc;

use super::behaviour::{Pending, View};
use crate::context::error::BoxError;
use crate::context::inject::{Injector, Need};
use crate::context::{BeanError, Fault, Inject, Qualifier};
use crate::environment::{Environment, PropertyError};
use crate::meta::Source;

type Run = dyn Fn(&mut Injector<'_>) -> Result<Pending<View>, BeanError> + Send + Sync;
type Check = dyn Fn(&Environment) -> Result<(), PropertyError> + Send + Sync;
pub type Reader<T> = fn(&Environment, &str) -> Result<T, PropertyError>;

pub(crate) enum Make {
    Ready(View),
    Call {
        is_async: bool,
        run: Box<Run>,
    },
    /// A scanned aspect that only the user can construct, and why.
    Impossible(String),
}

impl Make {
    pub fn is_async(&self) -> bool {
        matches!(self, Self::Call { is_async: true, .. })
    }
}

/// Everything that a factory will ask for, declared ahead so that a refresh can check it.
#[derive(Default)]
pub struct Plan {
    pub(crate) needs: Vec<Need>,
    pub(crate) settings: Vec<Setting>,
}

/// A `#[value]` field or parameter.
pub(crate) struct Setting {
    pub label: &'static str,
    pub source: Source,
    pub check: Box<Check>,
}

/// A claim on one entry of a [`Plan`].
pub enum Argument<T> {
    Injected(usize, fn(&mut Injector<'_>, usize) -> Result<T, BeanError>),
    Read(&'static str, Reader<T>),
}

impl<T> Argument<T> {
    /// The value, for the bean that `injector` serves.
    pub fn take(&self, injector: &mut Injector<'_>) -> Result<T, BeanError> {
        match *self {
            Self::Injected(need, supply) => supply(injector, need),
            Self::Read(text, read) => read(injector.environment(), text)
                .map_err(|error| BeanError::failed(Fault::from(error))),
        }
    }
}

impl Plan {
    /// Adds an `#[autowired]` field or parameter.
    pub fn inject<T: Inject>(
        &mut self,
        label: &'static str,
        source: Source,
        qualifiers: Vec<Qualifier>,
    ) -> Argument<T> {
        self.needs.push(Need { shape: T::shape(), label, source, qualifiers });
        Argument::Injected(self.needs.len() - 1, T::supply)
    }

    /// Adds a `#[value]` field or parameter; `text` is its template or prefix.
    pub fn read<T: 'static>(
        &mut self,
        label: &'static str,
        source: Source,
        text: &'static str,
        read: Reader<T>,
    ) -> Argument<T> {
        let check = Box::new(move |environment: &Environment| read(environment, text).map(drop));
        self.settings.push(Setting { label, source, check });
        Argument::Read(text, read)
    }

    /// The outer error is a failed injection, and the inner one the user's own.
    pub fn make<T: ?Sized + Shareable>(
        self,
        make: impl Fn(&mut Injector<'_>) -> Result<Made<T>, BeanError> + Send + Sync + 'static,
    ) -> Recipe<T> {
        self.finish(false, move |injector| Ok(Box::pin(ready(make(injector)?.map(T::view)))))
    }

    /// Like `make`, for a function that awaits.
    pub fn make_async<T: ?Sized + Shareable, F: Future<Output = Made<T>> + Send + 'static>(
        self,
        make: impl Fn(&mut Injector<'_>) -> Result<F, BeanError> + Send + Sync + 'static,
    ) -> Recipe<T> {
        self.finish(true, move |injector| {
            let making = make(injector)?;
            Ok(Box::pin(async { making.await.map(T::view) }))
        })
    }

    fn finish<T: ?Sized>(
        self,
        is_async: bool,
        run: impl Fn(&mut Injector<'_>) -> Result<Pending<View>, BeanError> + Send + Sync + 'static,
    ) -> Recipe<T> {
        Recipe::new(self, Make::Call { is_async, run: Box::new(run) })
    }
}

pub type Made<T> = Result<Arc<T>, BoxError>;

/// A plan and a function that make a `T`.
pub struct Recipe<T: ?Sized> {
    pub(crate) plan: Plan,
    pub(crate) make: Make,
    made: PhantomData<fn(&T)>,
}

impl<T: ?Sized> Recipe<T> {
    pub(crate) fn new(plan: Plan, make: Make) -> Self {
        Self { plan, make, made: PhantomData }
    }

    /// For a struct that a scan cannot construct.
    pub fn impossible(why: &str) -> Self {
        Self::new(Plan::default(), Make::Impossible(why.to_owned()))
    }
}

/// `Send + Sync + 'static`, under a name that can explain itself when it does not hold.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a bean, because threads cannot share it",
    label = "not `Send + Sync`",
    note = "a trait needs `Send + Sync` as supertraits; a struct needs `Arc`, `Mutex` and atomics \
            in place of `Rc`, `RefCell` and `Cell`"
)]
pub trait Shareable: 'static {
    /// Erases the type.
    fn view(value: Arc<Self>) -> View;
}

#[diagnostic::do_not_recommend]
impl<T: ?Sized + Send + Sync + 'static> Shareable for T {
    fn view(value: Arc<Self>) -> View {
        Arc::new(value)
    }
}

/// A function or closure of up to eight parameters, each of which is [`Inject`].
///
/// Only this crate implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a bean factory",
    note = "write out the type of each parameter, as in `|disc: Arc<dyn Disc>|`; there may be \
            eight, and each must be a type that can be injected"
)]
pub trait Factory<Parameters>: Send + Sync + 'static {
    /// What it returns.
    type Output;

    #[doc(hidden)]
    fn plan(source: Source) -> Plan;

    #[doc(hidden)]
    fn call(&self, injector: &mut Injector<'_>) -> Result<Self::Output, BeanError>;
}

macro_rules! factory {
    ($($parameter:ident $index:literal)*) => {
        impl<Function, Output, $($parameter: Inject),*> Factory<($($parameter,)*)> for Function
        where
            Function: Fn($($parameter),*) -> Output + Send + Sync + 'static,
        {
            type Output = Output;

            fn plan(_source: Source) -> Plan {
                let needs = vec![$(Need {
                    shape: $parameter::shape(),
                    label: concat!("argument ", $index),
                    source: _source,
                    qualifiers: Vec::new(),
                }),*];
                Plan { needs, settings: Vec::new() }
            }

            fn call(&self, _injector: &mut Injector<'_>) -> Result<Output, BeanError> {
                Ok(self($($parameter::supply(_injector, $index)?),*))
            }
        }
    };
}

factory!();
factory!(A 0);
factory!(A 0 B 1);
factory!(A 0 B 1 C 2);
factory!(A 0 B 1 C 2 D 3);
factory!(A 0 B 1 C 2 D 3 E 4);
factory!(A 0 B 1 C 2 D 3 E 4 F 5);
factory!(A 0 B 1 C 2 D 3 E 4 F 5 G 6);
factory!(A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7);
