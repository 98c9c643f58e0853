//! One method's entries, and the loads that callers share.

use std::sync::{Arc, MutexGuard, Weak};
use std::time::Instant;

use aop_core::meta::OwnedValue;
use futures_channel::oneshot;
use moka::policy::EvictionPolicy;

use super::{MemoryStore, State};
use crate::cache::key::Key;
use crate::cache::lock;
use crate::cache::store::{Bounds, BoxFuture, Claim, Completion, Lookup, PATIENCE, Reading, Shelf};

pub(super) struct MemoryShelf {
    store: Arc<MemoryStore>,
    pub entries: moka::sync::Cache<Key, OwnedValue>,
}

pub(super) struct Load {
    id: u64,
    shelf: Weak<MemoryShelf>,
    waiters: Vec<oneshot::Sender<OwnedValue>>,
}

impl MemoryShelf {
    pub fn new(store: Arc<MemoryStore>, bounds: Bounds) -> Self {
        let entries = moka::sync::Cache::builder()
            .max_capacity(bounds.max_entries)
            .time_to_live(bounds.ttl)
            // The default policy may turn a new entry away, and a put must be there to read.
            .eviction_policy(EvictionPolicy::lru())
            .build();
        Self { store, entries }
    }

    fn insert(&self, state: MutexGuard<'_, State>, key: &Key, value: OwnedValue) {
        self.entries.insert(key.clone(), value);
        drop(state);
        // Otherwise moka enforces the size bound only now and then.
        self.entries.run_pending_tasks();
    }

    fn miss(self: &Arc<Self>, key: &Key, right: Right) -> Lookup {
        let claim = MemoryClaim { shelf: Arc::clone(self), key: key.clone(), right };
        Lookup::Miss(Some(Box::new(claim)))
    }

    /// An `Err` waits for another caller's load.
    fn lead_or_join(self: &Arc<Self>, key: &Key) -> Result<Lookup, oneshot::Receiver<OwnedValue>> {
        let mut state = lock(&self.store.0);
        if let Some(value) = self.entries.get(key) {
            return Ok(Lookup::Hit(value));
        }
        state.last_load_id += 1;
        let (id, shelf) = (state.last_load_id, Arc::downgrade(self));
        let loads = state.loads.entry(key.clone()).or_default();
        if let Some(load) = loads.iter_mut().find(|load| load.shelf.ptr_eq(&shelf)) {
            let (sender, receiver) = oneshot::channel();
            // Sweeping only before the list grows keeps a stampede linear.
            if load.waiters.len() == load.waiters.capacity() {
                load.waiters.retain(|waiter| !waiter.is_canceled());
            }
            load.waiters.push(sender);
            return Err(receiver);
        }
        loads.push(Load { id, shelf, waiters: Vec::new() });
        Ok(self.miss(key, Right::Leads(id)))
    }
}

impl Shelf for MemoryShelf {
    fn peek(&self, key: &Key) -> Option<OwnedValue> {
        self.entries.get(key)
    }

    fn look_up(self: Arc<Self>, key: Key, reading: Reading) -> BoxFuture<Lookup> {
        Box::pin(async move {
            if let Reading::Alone { since } = reading {
                return self.miss(&key, Right::IfQuietSince(since));
            }
            for _ in 0..PATIENCE {
                match self.lead_or_join(&key) {
                    Ok(lookup) => return lookup,
                    Err(load) => {
                        if let Ok(value) = load.await {
                            return Lookup::Hit(value);
                        }
                    }
                }
            }
            self.miss(&key, Right::IfQuietSince(Instant::now()))
        })
    }

    fn replace(self: Arc<Self>, key: &Key, value: OwnedValue, since: Instant) -> Completion {
        let mut state = lock(&self.store.0);
        let is_latest = state.history.is_quiet_since(key, since);
        state.evict(Some(key));
        if is_latest {
            self.insert(state, key, value);
        }
        None
    }
}

#[derive(Clone, Copy)]
enum Right {
    /// It holds while the load with this id is listed, which an eviction ends.
    Leads(u64),
    IfQuietSince(Instant),
}

struct MemoryClaim {
    shelf: Arc<MemoryShelf>,
    key: Key,
    right: Right,
}

impl State {
    fn end_load(&mut self, key: &Key, id: u64) -> Option<Load> {
        let loads = self.loads.get_mut(key)?;
        let load = loads.swap_remove(loads.iter().position(|load| load.id == id)?);
        if loads.is_empty() {
            self.loads.remove(key);
        }
        Some(load)
    }
}

impl Claim for MemoryClaim {
    fn fill(self: Box<Self>, value: OwnedValue) -> Completion {
        let mut state = lock(&self.shelf.store.0);
        let waiters = match self.right {
            Right::Leads(id) => state.end_load(&self.key, id)?.waiters,
            Right::IfQuietSince(at) => {
                state.history.is_quiet_since(&self.key, at).then(Vec::new)?
            }
        };
        self.shelf.insert(state, &self.key, value.clone());
        for waiter in waiters {
            let _ = waiter.send(value.clone());
        }
        None
    }
}

impl Drop for MemoryClaim {
    fn drop(&mut self) {
        if let Right::Leads(id) = self.right {
            lock(&self.shelf.store.0).end_load(&self.key, id);
        }
    }
}
