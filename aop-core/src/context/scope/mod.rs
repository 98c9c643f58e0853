//! Scopes: lifetimes for beans other than "the context's" and "one injection's".

mod store;

use std::collections::BTreeMap;

pub use store::ScopeStore;
pub(super) use store::{WeakStore, destroy};

use super::definition::{PROTOTYPE, SINGLETON};
use super::{BeanDefinition, BeanError, BeanErrorKind, Fault};

const THREAD: &str = "thread";
const REQUEST: &str = "request";
const SESSION: &str = "session";

/// Says which instances of its beans are current. Add one with
/// [`ContextBuilder::scope`](super::ContextBuilder::scope).
///
/// ```
/// use aop_core::context::{Scope, ScopeStore};
///
/// /// Beans that last for one job, entered with `ScopeStore::new("job").enter(..)`.
/// struct JobScope;
///
/// impl Scope for JobScope {
///     fn current(&self) -> Option<ScopeStore> {
///         ScopeStore::current("job")
///     }
/// }
/// ```
pub trait Scope: Send + Sync + 'static {
    /// The store for the caller, or `None` if the scope is not open here.
    fn current(&self) -> Option<ScopeStore>;

    /// Whether this scope always ends before the scope called `other`, so that its beans may
    /// hold that one's directly. Every scope's beans may hold singletons and prototypes.
    fn is_within(&self, other: &str) -> bool {
        let _ = other;
        false
    }
}

struct ThreadScope;

impl Scope for ThreadScope {
    fn current(&self) -> Option<ScopeStore> {
        thread_local!(static STORE: ScopeStore = ScopeStore::new(THREAD));
        STORE.try_with(ScopeStore::clone).ok()
    }
}

/// A scope that is open while a store of its name is entered.
struct EnteredScope {
    name: &'static str,
    within: Option<&'static str>,
}

impl Scope for EnteredScope {
    fn current(&self) -> Option<ScopeStore> {
        ScopeStore::current(self.name)
    }

    fn is_within(&self, other: &str) -> bool {
        self.within == Some(other)
    }
}

/// The scopes of one context, by name.
pub(super) struct Scopes(BTreeMap<String, Box<dyn Scope>>);

impl Scopes {
    pub fn built_in() -> Self {
        let scopes: [(&str, Box<dyn Scope>); 3] = [
            (THREAD, Box::new(ThreadScope)),
            (REQUEST, Box::new(EnteredScope { name: REQUEST, within: Some(SESSION) })),
            (SESSION, Box::new(EnteredScope { name: SESSION, within: None })),
        ];
        Self(scopes.into_iter().map(|(name, scope)| (name.to_owned(), scope)).collect())
    }

    pub fn insert(&mut self, name: String, scope: Box<dyn Scope>) -> Result<(), Fault> {
        if name == SINGLETON || name == PROTOTYPE {
            return Err(Fault::new(format!("the scope `{name}` cannot be replaced")));
        }
        self.0.insert(name, scope);
        Ok(())
    }

    pub fn get(&self, name: &str) -> Option<&dyn Scope> {
        self.0.get(name).map(|scope| &**scope)
    }

    pub fn names(&self) -> String {
        let names = [SINGLETON, PROTOTYPE].into_iter().chain(self.0.keys().map(String::as_str));
        names.collect::<Vec<_>>().join(", ")
    }

    pub fn may_hold(&self, holder: &str, held: &str) -> bool {
        holder == held || self.get(holder).is_some_and(|scope| scope.is_within(held))
    }

    /// `None` for a singleton or a prototype.
    pub fn store_for(&self, bean: &BeanDefinition) -> Result<Option<ScopeStore>, BeanError> {
        if bean.is_singleton() || bean.is_prototype() {
            return Ok(None);
        }
        let store = self.get(bean.scope()).and_then(Scope::current).filter(ScopeStore::is_open);
        store.map(Some).ok_or_else(|| not_open(bean))
    }
}

fn not_open(bean: &BeanDefinition) -> BeanError {
    let BeanDefinition { name, scope, .. } = bean;
    let mut fault =
        Fault::new(format!("bean `{name}` has scope `{scope}`, which is not open here"));
    if scope == REQUEST || scope == SESSION {
        fault = fault.help(format_args!(
            "run this code in `ScopeStore::{scope}().enter(..)`, or its future in `.wrap(..)`; a \
             spawned task or thread does not inherit the scope"
        ));
    }
    BeanError::new(BeanErrorKind::OutOfScope, fault)
}
