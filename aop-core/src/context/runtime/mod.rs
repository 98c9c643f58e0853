//! The live side of a context: building, keeping and destroying instances.

mod build;
mod claims;
mod close;
mod construct;
pub(super) mod events;
pub(super) mod guard;
mod instance;
mod lookup;

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

pub(super) use instance::Instance;

use self::claims::Claims;
use self::events::Events;
use super::scope::{Scopes, WeakStore};
use super::wiring::candidates::Pool;
use super::wiring::graph::Graph;
use super::{BeanId, BeanPostProcessor, Definitions, WeakContext};
use crate::meta::TypeInfo;

/// Where a singleton is kept. Reading it takes no lock.
pub(super) type Slot = OnceLock<Arc<Instance>>;
pub(super) type Processors = Vec<Arc<dyn BeanPostProcessor>>;

/// Whether the caller can await. One async code path serves both: in `Sync` mode it refuses
/// whatever would suspend, so a single poll finishes it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Sync,
    Async,
}

pub(crate) struct Container {
    pub(super) id: u64,
    pub(super) definitions: Definitions,
    pub(super) context: WeakContext,
    /// The post-processors given to the builder.
    pub(super) given: Processors,
    /// Those, and the post-processors that are beans, once they are built.
    pub(super) processors: OnceLock<Processors>,
    scopes: Scopes,
    pools: FxHashMap<TypeInfo, Pool>,
    slots: Vec<Arc<Slot>>,
    /// For each bean, whether building it or a prerequisite has to await.
    may_await: Vec<bool>,
    claims: Claims,
    events: Events,
    live: Mutex<Live>,
    closed: AtomicBool,
}

/// What closing has to destroy.
#[derive(Default)]
struct Live {
    /// The singletons that are built and not yet destroyed.
    singletons: Vec<BeanId>,
    stores: FxHashMap<u64, WeakStore>,
    closing: bool,
    /// Set when destruction begins, after which no instance is kept: the order to drop them in.
    sealed: Option<Vec<BeanId>>,
}

impl Container {
    pub(super) fn new(
        definitions: Definitions,
        graph: &Graph,
        scopes: Scopes,
        given: Processors,
        context: WeakContext,
    ) -> Self {
        let mut pools = FxHashMap::<_, Pool>::default();
        for bean in definitions.iter() {
            bean.types().for_each(|offered| pools.entry(offered).or_default().add(bean));
        }
        let awaiting = definitions.iter().filter(|bean| bean.awaits_to_build());
        Self {
            id: next_number(),
            context,
            given,
            processors: OnceLock::new(),
            scopes,
            pools,
            slots: (0..definitions.id_count()).map(|_| Arc::default()).collect(),
            may_await: graph.reversed().reach(awaiting.map(|bean| bean.id)),
            claims: Claims::default(),
            events: Events::new(&definitions),
            live: Mutex::default(),
            closed: AtomicBool::new(false),
            definitions,
        }
    }

    pub(super) fn slot(&self, id: BeanId) -> &Arc<Slot> {
        &self.slots[id.0]
    }

    pub(super) fn processors(&self) -> &Processors {
        self.processors.get().unwrap_or(&self.given)
    }

    pub(super) fn is_closed(&self) -> bool {
        self.closed.load(Ordering::Acquire)
    }
}

/// A number above zero, and above all given before.
pub(super) fn next_number() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

/// No user code runs under the container's locks, so poison means nothing.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
