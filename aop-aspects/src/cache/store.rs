//! What the cache needs of the place that keeps its entries.

use std::pin::Pin;
use std::sync::Arc;
use std::time::{Duration, Instant};

use aop_core::meta::{MethodSite, OwnedValue};

use super::key::{Key, KeyPart};

pub(super) type BoxFuture<T> = Pin<Box<dyn Future<Output = T> + Send>>;

/// Waits for a change that is under way already, and that dropping this does not stop. `None` if
/// it is done.
pub(super) type Completion = Option<BoxFuture<()>>;

pub(super) async fn complete(started: Vec<Completion>) {
    for completion in started.into_iter().flatten() {
        completion.await;
    }
}

/// How many loads by others a caller sits through before it loads for itself. Without a bound,
/// the callers of a failing method would run one at a time.
pub(super) const PATIENCE: usize = 3;

#[derive(Clone, Copy, Debug)]
pub(super) struct Bounds {
    pub ttl: Duration,
    pub max_entries: u64,
}

/// The entries of one named cache.
pub(super) trait Store: Send + Sync {
    /// Whether other processes use it too.
    fn is_shared(&self) -> bool;

    /// Refuses a method, with its key if it has one, that the store cannot serve.
    fn admit(&self, site: &MethodSite, key: &[KeyPart]) -> Result<(), String>;

    fn shelf(self: Arc<Self>, site: &MethodSite, bounds: Bounds) -> Result<Arc<dyn Shelf>, String>;

    /// Removes a key, or with `None` every key, from all shelves. Loads that are under way for
    /// it will store nothing, and no new caller joins them.
    fn evict(self: Arc<Self>, key: Option<&Key>) -> Completion;
}

/// The entries of one cacheable method.
pub(super) trait Shelf: Send + Sync {
    /// The value, if it is at hand with no waiting.
    fn peek(&self, key: &Key) -> Option<OwnedValue>;

    fn look_up(self: Arc<Self>, key: Key, reading: Reading) -> BoxFuture<Lookup>;

    /// Evicts `key` from all shelves, then stores `value` on this one, unless the key has been
    /// evicted `since` the value was made.
    fn replace(self: Arc<Self>, key: &Key, value: OwnedValue, since: Instant) -> Completion;
}

#[derive(Clone, Copy)]
pub(super) enum Reading {
    /// Waits for a load that is under way, or else leads one.
    Shared,
    /// Neither joins nor leads a load. It may see data as old as `since`, as a transaction does.
    Alone { since: Instant },
}

pub(super) enum Lookup {
    Hit(OwnedValue),
    /// With no claim, the value is not to be stored.
    Miss(Option<Box<dyn Claim>>),
}

/// The right to store a loaded value. Dropping it lets a waiting caller load instead.
pub(super) trait Claim: Send {
    /// Stores `value`, unless the key has been evicted meanwhile.
    fn fill(self: Box<Self>, value: OwnedValue) -> Completion;
}
