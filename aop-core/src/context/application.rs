//! A refreshed context.

use std::any::Any;
use std::fmt;
use std::sync::{Arc, Weak};

use super::runtime::{Container, Mode, guard};
use super::{BeanDefinition, BeanError, BeanPostProcessor, CloseError, Definitions};
use crate::environment::Environment;
use crate::meta::TypeInfo;

/// A set of wired beans. Clones are cheap and share it; dropping the last one closes it.
///
/// ```
/// use aop_core::prelude::*;
///
/// trait Greeter: Send + Sync {
///     fn greet(&self) -> String;
/// }
///
/// #[component]
/// struct Doorman {
///     #[value("${guest:stranger}")]
///     guest: String,
/// }
///
/// #[component]
/// impl Greeter for Doorman {
///     fn greet(&self) -> String {
///         format!("Good evening, {}", self.guest)
///     }
/// }
///
/// # fn main() -> Result<(), Box<dyn std::error::Error>> {
/// let context = ApplicationContext::builder().scan(module_path!()).property("guest", "Ada").refresh()?;
/// assert_eq!(context.get::<dyn Greeter>()?.greet(), "Good evening, Ada");
/// context.close()?;
/// # Ok(())
/// # }
/// ```
#[derive(Clone)]
pub struct ApplicationContext(Arc<Owner>);

/// Closes the container while beans' weak handles on it still work.
struct Owner(Arc<Container>);

impl ApplicationContext {
    pub(super) fn new(container: impl FnOnce(WeakContext) -> Container) -> Self {
        Self(Arc::new_cyclic(|owner| Owner(Arc::new(container(WeakContext(Weak::clone(owner)))))))
    }

    pub(super) fn container(&self) -> &Arc<Container> {
        &self.0.0
    }

    /// The one bean offered as `T`, a trait object or a concrete type. Of several, the primary
    /// one, or else the one that is not a fallback.
    ///
    /// For a singleton that is built, this takes no lock and allocates nothing.
    pub fn get<T: ?Sized + 'static>(&self) -> Result<Arc<T>, BeanError> {
        self.view(self.find::<T>(None)?)
    }

    /// The bean with this name or alias, as `T`.
    pub fn get_named<T: ?Sized + 'static>(&self, name: &str) -> Result<Arc<T>, BeanError> {
        self.view(self.find::<T>(Some(name))?)
    }

    /// Every bean offered as `T`, by order.
    pub fn get_all<T: ?Sized + 'static>(&self) -> Result<Vec<Arc<T>>, BeanError> {
        let ids = self.container().find_all(TypeInfo::of::<T>());
        ids.into_iter().map(|id| self.view(self.definitions().at(id))).collect()
    }

    /// Like [`get`](Self::get), but without the bean's proxy: calls on it run no advice.
    pub fn get_raw<T: ?Sized + 'static>(&self) -> Result<Arc<T>, BeanError> {
        self.raw(self.find::<T>(None)?)
    }

    /// Like [`get_named`](Self::get_named), but without the bean's proxy.
    pub fn get_raw_named<T: ?Sized + 'static>(&self, name: &str) -> Result<Arc<T>, BeanError> {
        self.raw(self.find::<T>(Some(name))?)
    }

    /// Like [`get`](Self::get), for a bean not yet built whose factory or hooks are async.
    pub async fn get_async<T: ?Sized + 'static>(&self) -> Result<Arc<T>, BeanError> {
        let bean = self.find::<T>(None)?;
        self.container().fetch(bean.id, Mode::Async).await?.view(bean)
    }

    /// Like [`get_named`](Self::get_named), for a bean whose factory or hooks are async.
    pub async fn get_named_async<T: ?Sized + 'static>(
        &self,
        name: &str,
    ) -> Result<Arc<T>, BeanError> {
        let bean = self.find::<T>(Some(name))?;
        self.container().fetch(bean.id, Mode::Async).await?.view(bean)
    }

    /// Calls each listener for `E`, in order and on this thread, and stops at the first that
    /// fails. An event published during the refresh waits until the eager singletons are built.
    pub fn publish<E: Any + Send>(&self, event: E) -> Result<(), BeanError> {
        self.container().publish(event)
    }

    /// Its properties and profiles.
    pub fn environment(&self) -> &Environment {
        self.definitions().environment()
    }

    /// Its definitions, and the dependencies between them.
    pub fn definitions(&self) -> &Definitions {
        &self.container().definitions
    }

    /// The post-processor of type `P` that was given to the builder.
    pub fn post_processor<P: BeanPostProcessor>(&self) -> Option<&P> {
        self.container().given.iter().find_map(|it| (&**it as &dyn Any).downcast_ref())
    }

    /// A handle that does not keep the context open.
    pub fn downgrade(&self) -> WeakContext {
        self.container().context.clone()
    }

    /// Publishes [`ContextClosed`](super::ContextClosed), then runs every pre-destroy hook,
    /// dependents first. Other clones get no more beans; the last to go drops the singletons.
    ///
    /// # Errors
    ///
    /// Lists the listeners and hooks that failed; the rest have run. If a hook is async, this
    /// refuses, and does no more than dropping this clone would.
    pub fn close(self) -> Result<(), CloseError> {
        CloseError::unless_empty(self.container().awaiting_close())?;
        CloseError::unless_empty(guard::now(self.container().close(Mode::Sync)))
    }

    /// Like [`close`](Self::close), and runs async hooks too.
    pub async fn close_async(self) -> Result<(), CloseError> {
        CloseError::unless_empty(self.container().close(Mode::Async).await)
    }

    fn find<T: ?Sized>(&self, name: Option<&str>) -> Result<&BeanDefinition, BeanError> {
        self.container().find(TypeInfo::of::<T>(), name)
    }

    fn raw<T: ?Sized + 'static>(&self, bean: &BeanDefinition) -> Result<Arc<T>, BeanError> {
        guard::now(self.container().fetch(bean.id, Mode::Sync))?.raw(bean)
    }

    fn view<T: ?Sized + 'static>(&self, bean: &BeanDefinition) -> Result<Arc<T>, BeanError> {
        match self.container().ready(bean.id) {
            Some(instance) => instance.view(bean),
            None => guard::now(self.container().fetch(bean.id, Mode::Sync))?.view(bean),
        }
    }
}

impl Drop for Owner {
    fn drop(&mut self) {
        let mut faults = guard::now(self.0.close(Mode::Sync));
        faults.extend(guard::now(self.0.destroy_all(Mode::Sync)));
        for fault in faults {
            tracing::warn!("in dropping a context: {fault}");
        }
    }
}

impl fmt::Debug for ApplicationContext {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ApplicationContext").field(self.definitions()).finish()
    }
}

/// A handle on a context that does not keep it open. A bean can have one injected.
#[derive(Clone)]
pub struct WeakContext(Weak<Owner>);

impl WeakContext {
    /// The context, unless it is closed. A bean that keeps the result keeps its own context open
    /// for ever.
    pub fn upgrade(&self) -> Option<ApplicationContext> {
        self.0.upgrade().map(ApplicationContext).filter(|it| !it.container().is_closed())
    }
}

impl fmt::Debug for WeakContext {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WeakContext").finish_non_exhaustive()
    }
}
