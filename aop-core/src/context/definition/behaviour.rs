//! What can be done with a built value, with its type erased: casts, hooks and listeners.

use std::any::Any;
use std::future::ready;
use std::pin::Pin;
use std::sync::Arc;

use crate::context::error::BoxError;
use crate::meta::{Source, TypeInfo};

/// Holds an `Arc<T>`. The second layer lets `T` be a trait object.
pub(crate) type View = Arc<dyn Any + Send + Sync>;
pub(crate) type Pending<T> = Pin<Box<dyn Future<Output = Result<T, BoxError>> + Send>>;
type Cast = dyn Fn(&View) -> Option<View> + Send + Sync;
type Run = dyn Fn(&View) -> Pending<()> + Send + Sync;
type Deliver = dyn Fn(&View, &dyn Any) -> Result<(), BoxError> + Send + Sync;

pub(crate) fn typed<T: ?Sized + 'static>(view: &View) -> Option<&Arc<T>> {
    view.downcast_ref()
}

/// What a hook or listener may return: `()`, or `Result<(), E>` with any error.
#[diagnostic::on_unimplemented(
    message = "a hook or listener cannot return `{Self}`",
    label = "return `()`, or `Result<(), E>` where `E` is an error"
)]
pub trait HookResult: sealed::Sealed {
    #[doc(hidden)]
    fn into_result(self) -> Result<(), BoxError>;
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for () {}
    impl<E> Sealed for Result<(), E> {}
}

#[diagnostic::do_not_recommend]
impl HookResult for () {
    fn into_result(self) -> Result<(), BoxError> {
        Ok(())
    }
}

#[diagnostic::do_not_recommend]
impl<E: Into<BoxError>> HookResult for Result<(), E> {
    fn into_result(self) -> Result<(), BoxError> {
        self.map_err(Into::into)
    }
}

#[derive(Clone, Default)]
pub(crate) struct Behaviour {
    /// Turns the view of a sized type into the value itself as `dyn Any`.
    pub erase: Option<fn(&View) -> Option<View>>,
    pub offers: Vec<Offer>,
    pub post_construct: Vec<Hook>,
    pub pre_destroy: Vec<Hook>,
    pub listeners: Vec<Listener>,
}

impl Behaviour {
    pub fn set_sized<T: Send + Sync + 'static>(&mut self) {
        self.erase = Some(|view| Some(Arc::<T>::clone(typed(view)?)));
    }

    pub fn offer<T: ?Sized + 'static, U: ?Sized + 'static>(
        &mut self,
        cast: impl Fn(Arc<T>) -> View + Send + Sync + 'static,
    ) {
        let type_info = TypeInfo::of::<U>();
        if !type_info.is::<T>() && self.offers.iter().all(|known| known.type_info != type_info) {
            let cast = move |view: &View| Some(cast(Arc::clone(typed(view)?)));
            // Most beans have one, and a `Vec` would make room for four.
            self.offers.reserve_exact(1);
            self.offers.push(Offer { type_info, cast: Some(Arc::new(cast)) });
        }
    }
}

/// A trait that a bean is offered as.
#[derive(Clone)]
pub(crate) struct Offer {
    pub type_info: TypeInfo,
    cast: Option<Arc<Cast>>,
}

impl Offer {
    pub fn promised(type_info: TypeInfo) -> Self {
        Self { type_info, cast: None }
    }

    /// `None` for a promised trait, which the value itself does not implement.
    pub fn cast(&self, own: &View) -> Option<View> {
        self.cast.as_ref()?(own)
    }
}

#[derive(Clone)]
pub(crate) struct Hook {
    pub is_async: bool,
    pub source: Source,
    pub run: Arc<Run>,
}

impl Hook {
    pub fn plain<T: ?Sized + 'static, R: HookResult>(
        source: Source,
        hook: impl Fn(&T) -> R + Send + Sync + 'static,
    ) -> Self {
        let hook = move |bean: Arc<T>| ready(hook(&bean).into_result());
        Self { is_async: false, ..Self::awaiting(source, hook) }
    }

    pub fn awaiting<T: ?Sized + 'static, F: Future<Output: HookResult> + Send + 'static>(
        source: Source,
        hook: impl Fn(Arc<T>) -> F + Send + Sync + 'static,
    ) -> Self {
        let run = move |view: &View| -> Pending<()> {
            let running = typed(view).cloned().map(&hook);
            Box::pin(async { running.ok_or(WRONG_TYPE)?.await.into_result() })
        };
        Self { is_async: true, source, run: Arc::new(run) }
    }
}

#[derive(Clone)]
pub(crate) struct Listener {
    pub event: TypeInfo,
    pub order: Option<i32>,
    pub source: Source,
    pub deliver: Arc<Deliver>,
}

impl Listener {
    pub fn new<T: ?Sized + 'static, E: Any, R: HookResult>(
        source: Source,
        order: Option<i32>,
        listener: impl Fn(&T, &E) -> R + Send + Sync + 'static,
    ) -> Self {
        let deliver = move |view: &View, event: &dyn Any| {
            let (bean, event) = typed::<T>(view).zip(event.downcast_ref()).ok_or(WRONG_TYPE)?;
            listener(bean, event).into_result()
        };
        Self { event: TypeInfo::of::<E>(), order, source, deliver: Arc::new(deliver) }
    }
}

const WRONG_TYPE: &str = "a post-processor replaced the bean with a value of another type";
