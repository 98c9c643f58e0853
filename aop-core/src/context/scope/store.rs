//! The instances of one request, session or thread.

use std::cell::RefCell;
use std::fmt;
use std::future::poll_fn;
use std::pin::pin;
use std::sync::{Arc, Mutex, Weak};

use rustc_hash::FxHashMap;

use super::{REQUEST, SESSION, not_open};
use crate::context::runtime::{Container, Instance, Mode, guard, lock, next_number};
use crate::context::{BeanDefinition, BeanError, BeanId, CloseError, Fault};

/// The instances of one request, session or other span of work. Clones share them.
///
/// They are destroyed at [`close`](Self::close), when the last clone is dropped, or when their
/// context closes, whichever comes first.
///
/// ```
/// use aop_core::context::{BeanDefinition, ScopeStore};
/// use aop_core::ApplicationContext;
/// use std::sync::Arc;
///
/// struct Basket;
/// let context = ApplicationContext::builder()
///     .register(BeanDefinition::factory(|| Basket).scope("request"))
///     .refresh()?;
///
/// let (first, second) = (ScopeStore::request(), ScopeStore::request());
/// let basket = first.enter(|| context.get::<Basket>())?;
/// assert!(Arc::ptr_eq(&basket, &first.enter(|| context.get::<Basket>())?));
/// assert!(!Arc::ptr_eq(&basket, &second.enter(|| context.get::<Basket>())?));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct ScopeStore(Arc<Store>);

pub(in crate::context) struct WeakStore(Weak<Store>);

struct Store {
    number: u64,
    scope: &'static str,
    /// By the container's number and the bean. `None` once the store is closed.
    entries: Mutex<Option<FxHashMap<(u64, BeanId), Entry>>>,
}

pub(in crate::context) struct Entry {
    /// Later instances have higher numbers.
    number: u64,
    container: Weak<Container>,
    bean: BeanId,
    instance: Arc<Instance>,
}

thread_local! {
    static ENTERED: RefCell<Vec<ScopeStore>> = const { RefCell::new(Vec::new()) };
}

impl ScopeStore {
    /// An empty store for the scope called `scope`.
    pub fn new(scope: &'static str) -> Self {
        let entries = Mutex::new(Some(FxHashMap::default()));
        Self(Arc::new(Store { number: next_number(), scope, entries }))
    }

    /// An empty store for one request.
    pub fn request() -> Self {
        Self::new(REQUEST)
    }

    /// An empty store for one session. Keep it, and enter it for each of the session's requests.
    pub fn session() -> Self {
        Self::new(SESSION)
    }

    /// The innermost store of this scope that the caller is in. Use it to carry the scope into
    /// a spawned task.
    pub fn current(scope: &str) -> Option<Self> {
        let find =
            |all: &RefCell<Vec<Self>>| all.borrow().iter().rfind(|it| it.0.scope == scope).cloned();
        ENTERED.try_with(find).ok().flatten()
    }

    /// Runs `work` with this store as the current one of its scope.
    pub fn enter<T>(&self, work: impl FnOnce() -> T) -> T {
        struct Leave;
        impl Drop for Leave {
            fn drop(&mut self) {
                drop(ENTERED.try_with(|all| all.borrow_mut().pop()));
            }
        }
        let _leave = ENTERED.try_with(|all| all.borrow_mut().push(self.clone())).map(|()| Leave);
        work()
    }

    /// Enters this store at each poll of `future`, on whichever thread that is.
    pub fn wrap<F: Future>(&self, future: F) -> impl Future<Output = F::Output> + use<F> {
        let store = self.clone();
        async move {
            let mut future = pin!(future);
            poll_fn(|task| store.enter(|| future.as_mut().poll(task))).await
        }
    }

    /// Runs the pre-destroy hooks of its beans, newest first, and lets go of them.
    ///
    /// # Errors
    ///
    /// Lists the hooks that failed. If a hook is async, this refuses and destroys nothing.
    pub fn close(&self) -> Result<(), CloseError> {
        let beans: Vec<_> = (lock(&self.0.entries).iter().flat_map(FxHashMap::values))
            .map(|entry| (Weak::clone(&entry.container), entry.bean))
            .collect();
        let awaiting = beans.iter().filter_map(|(of, id)| of.upgrade()?.awaits_to_destroy(*id));
        CloseError::unless_empty(awaiting.collect())?;
        CloseError::unless_empty(guard::now(self.0.close(Mode::Sync)))
    }

    /// Like [`close`](Self::close), and runs async hooks too.
    pub async fn close_async(&self) -> Result<(), CloseError> {
        CloseError::unless_empty(self.0.close(Mode::Async).await)
    }

    pub(in crate::context) fn number(&self) -> u64 {
        self.0.number
    }

    pub(super) fn is_open(&self) -> bool {
        lock(&self.0.entries).is_some()
    }

    pub(in crate::context) fn downgrade(&self) -> WeakStore {
        WeakStore(Arc::downgrade(&self.0))
    }

    pub(in crate::context) fn get(&self, container: u64, bean: BeanId) -> Option<Arc<Instance>> {
        Some(Arc::clone(&lock(&self.0.entries).as_ref()?.get(&(container, bean))?.instance))
    }

    pub(in crate::context) fn insert(
        &self,
        container: &Arc<Container>,
        bean: &BeanDefinition,
        instance: &Arc<Instance>,
    ) -> Result<(), BeanError> {
        let entry = Entry {
            number: next_number(),
            container: Arc::downgrade(container),
            bean: bean.id,
            instance: Arc::clone(instance),
        };
        let mut entries = lock(&self.0.entries);
        entries.as_mut().ok_or_else(|| not_open(bean))?.insert((container.id, bean.id), entry);
        Ok(())
    }

    pub(in crate::context) fn beans_of(&self, container: u64) -> Vec<BeanId> {
        let entries = lock(&self.0.entries);
        let keys = entries.iter().flat_map(FxHashMap::keys);
        keys.filter(|(owner, _)| *owner == container).map(|(_, bean)| *bean).collect()
    }

    pub(in crate::context) fn take_of(&self, container: u64) -> Vec<Entry> {
        let mut entries = lock(&self.0.entries);
        let taken = entries.iter_mut().flat_map(|all| all.extract_if(|key, _| key.0 == container));
        taken.map(|(_, entry)| entry).collect()
    }
}

impl WeakStore {
    pub fn upgrade(&self) -> Option<ScopeStore> {
        self.0.upgrade().map(ScopeStore)
    }
}

impl Store {
    async fn close(&self, mode: Mode) -> Vec<Fault> {
        let entries = lock(&self.entries).take();
        let entries: Vec<_> = entries.into_iter().flat_map(FxHashMap::into_values).collect();
        for container in entries.iter().filter_map(|entry| entry.container.upgrade()) {
            container.forget_store(self.number);
        }
        destroy(entries, mode).await
    }
}

/// Destroys and drops scoped instances, newest first.
pub(in crate::context) async fn destroy(mut entries: Vec<Entry>, mode: Mode) -> Vec<Fault> {
    entries.sort_by_key(|entry| entry.number);
    let mut faults = Vec::new();
    while let Some(entry) = entries.pop() {
        if let Some(container) = entry.container.upgrade() {
            faults.extend(container.destroy(entry.bean, &entry.instance.raw, mode).await);
        }
    }
    faults
}

impl Drop for Store {
    fn drop(&mut self) {
        for fault in guard::now(self.close(Mode::Sync)) {
            tracing::warn!(scope = self.scope, "in dropping a scope: {fault}");
        }
    }
}

impl fmt::Debug for ScopeStore {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ScopeStore").field("scope", &self.0.scope).finish_non_exhaustive()
    }
}
