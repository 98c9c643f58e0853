//! Handles that fetch their bean after injection.

use std::fmt;
use std::marker::PhantomData;
use std::sync::{Arc, OnceLock, Weak};

use super::{Access, Handle, Supplier};
use crate::context::runtime::{Container, Mode, Slot, guard};
use crate::context::{BeanError, BeanId};

/// Fetches a bean anew at each [`get`](Self::get): a fresh prototype, or the bean of the
/// current request. This is how a singleton uses a bean that lives less long.
pub struct Provider<T: ?Sized> {
    container: Weak<Container>,
    bean: BeanId,
    /// A singleton's slot, so that it outlives the context as an injected `Arc` would. `None`
    /// where holding it could close a reference cycle.
    slot: Option<Arc<Slot>>,
    wanted: PhantomData<fn() -> Arc<T>>,
}

impl<T: ?Sized + 'static> Provider<T> {
    /// The bean, built now if need be.
    pub fn get(&self) -> Result<Arc<T>, BeanError> {
        self.ready().map_or_else(|| guard::now(self.fetch(Mode::Sync)), Ok)
    }

    /// Like [`get`](Self::get), for a bean whose factory or hooks are async.
    pub async fn get_async(&self) -> Result<Arc<T>, BeanError> {
        if let Some(bean) = self.ready() {
            return Ok(bean);
        }
        self.fetch(Mode::Async).await
    }

    fn ready(&self) -> Option<Arc<T>> {
        self.slot.as_ref()?.get()?.try_view()
    }

    async fn fetch(&self, mode: Mode) -> Result<Arc<T>, BeanError> {
        let container = self.container.upgrade().ok_or_else(BeanError::closed)?;
        container.fetch(self.bean, mode).await?.view(container.definitions.at(self.bean))
    }
}

impl<T: ?Sized + 'static> Handle for Provider<T> {
    type Target = T;
    const ACCESS: Access = Access::Provider;

    fn from_supplier(supplier: &Supplier<'_>) -> Result<Self, BeanError> {
        let Supplier { container, dependency, .. } = *supplier;
        let may_hold = !dependency.circular && supplier.definition().is_singleton();
        Ok(Self {
            container: Arc::downgrade(container),
            bean: dependency.bean,
            slot: may_hold.then(|| Arc::clone(container.slot(dependency.bean))),
            wanted: PhantomData,
        })
    }
}

impl<T: ?Sized> Clone for Provider<T> {
    fn clone(&self) -> Self {
        Self { container: Weak::clone(&self.container), slot: self.slot.clone(), ..*self }
    }
}

impl<T: ?Sized> fmt::Debug for Provider<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Provider<{}>", std::any::type_name::<T>())
    }
}

/// Fetches a bean at the first [`get`](Self::get), and gives the same one from then on.
///
/// It breaks a dependency cycle, and makes no reference cycle: where its bean leads back to its
/// holder, it leaves the keeping to the context, and stops working when that closes.
pub struct Lazy<T: ?Sized> {
    provider: Provider<T>,
    /// `None` where keeping the bean could close a reference cycle.
    kept: Option<OnceLock<Arc<T>>>,
}

impl<T: ?Sized + 'static> Lazy<T> {
    /// The bean, built now if need be.
    pub fn get(&self) -> Result<Arc<T>, BeanError> {
        self.kept().map_or_else(|| Ok(self.keep(self.provider.get()?)), Ok)
    }

    /// Like [`get`](Self::get), for a bean whose factory or hooks are async.
    pub async fn get_async(&self) -> Result<Arc<T>, BeanError> {
        if let Some(bean) = self.kept() {
            return Ok(bean);
        }
        Ok(self.keep(self.provider.get_async().await?))
    }

    fn kept(&self) -> Option<Arc<T>> {
        self.kept.as_ref()?.get().cloned()
    }

    fn keep(&self, bean: Arc<T>) -> Arc<T> {
        match &self.kept {
            Some(kept) => Arc::clone(kept.get_or_init(|| bean)),
            None => bean,
        }
    }
}

impl<T: ?Sized + 'static> Handle for Lazy<T> {
    type Target = T;
    const ACCESS: Access = Access::Lazy;

    fn from_supplier(supplier: &Supplier<'_>) -> Result<Self, BeanError> {
        let kept = (!supplier.dependency.circular).then(OnceLock::new);
        Ok(Self { provider: Provider::from_supplier(supplier)?, kept })
    }
}

/// A handle that holds its bean already, for building a struct in a unit test.
impl<T: ?Sized> From<Arc<T>> for Lazy<T> {
    fn from(bean: Arc<T>) -> Self {
        let provider =
            Provider { container: Weak::new(), bean: BeanId(0), slot: None, wanted: PhantomData };
        Self { provider, kept: Some(bean.into()) }
    }
}

impl<T: ?Sized> fmt::Debug for Lazy<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Lazy<{}>", std::any::type_name::<T>())
    }
}
