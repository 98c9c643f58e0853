//! A call that is about to change the cache, and the changes that it makes however it ends.
//!
//! A transaction inside the call commits in a task of its own, which can outlive the call. So
//! each side leaves a mark for the other, and whichever comes second evicts.

use std::hash::{Hash, Hasher};
use std::iter;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::Instant;

use aop_core::meta::OwnedValue;

use super::Deferred;
use super::key::Key;
use super::named::Cache;
use super::store::{Completion, Shelf};
use crate::task_scope::task_scope;
use crate::unit_of_work::UnitOfWork;

task_scope!(static CURRENT: Arc<Notice>);

/// One key of a cache or, with `None`, all of them.
#[derive(Clone)]
pub(super) struct Target {
    pub cache: Arc<Cache>,
    pub key: Option<Key>,
}

impl Target {
    pub fn whole_cache(&self) -> Self {
        Self { cache: Arc::clone(&self.cache), key: None }
    }

    fn covers(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.cache, &other.cache) && (self.key.is_none() || self.key == other.key)
    }

    pub fn evict(&self) -> Completion {
        Arc::clone(&self.cache.store).evict(self.key.as_ref())
    }

    /// `since` is when the data behind a put's value may have been read.
    pub fn apply(&self, change: Change, since: Instant) -> Completion {
        match (change, &self.key) {
            (Change::Put(shelf, value), Some(key)) => shelf.replace(key, value, since),
            _ => self.evict(),
        }
    }
}

impl PartialEq for Target {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.cache, &other.cache) && self.key == other.key
    }
}

impl Eq for Target {}

impl Hash for Target {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.cache.name, &self.key).hash(state);
    }
}

pub(super) enum Change {
    Evict,
    Put(Arc<dyn Shelf>, OwnedValue),
}

/// What the code inside a writing call knows of it.
pub(super) struct Notice {
    targets: Vec<Target>,
    /// Something inside has written to the database for good.
    has_committed: AtomicBool,
    has_ended: AtomicBool,
    outer: Option<Arc<Notice>>,
}

impl Notice {
    /// Those of the writing calls that the current task is inside of.
    pub fn all_current() -> impl Iterator<Item = Arc<Self>> {
        iter::successors(CURRENT.current(), |notice| notice.outer.clone())
    }

    pub fn note_commit(&self) -> Vec<Completion> {
        self.has_committed.store(true, SeqCst);
        if self.has_ended.load(SeqCst) {
            self.targets.iter().map(Target::evict).collect()
        } else {
            Vec::new()
        }
    }
}

/// Dropping it unfinished evicts its targets, since the call may have done its work.
pub(super) struct Writing {
    notice: Arc<Notice>,
    unit: Option<Arc<Deferred>>,
    began: Instant,
}

impl Writing {
    pub fn begin(targets: Vec<Target>) -> Self {
        let notice = Arc::new(Notice {
            targets,
            has_committed: AtomicBool::new(false),
            has_ended: AtomicBool::new(false),
            outer: CURRENT.current(),
        });
        Self { notice, unit: UnitOfWork::current(), began: Instant::now() }
    }

    /// Whether the current task is inside a call that will change `target`.
    pub fn is_changing(target: &Target) -> bool {
        Notice::all_current().any(|notice| notice.targets.iter().any(|it| it.covers(target)))
    }

    pub fn around<F: Future>(&self, call: F) -> impl Future<Output = F::Output> + use<F> {
        CURRENT.scope(Some(Arc::clone(&self.notice)), call)
    }

    /// Makes one change, or none, for each target.
    pub fn finish(&self, changes: Vec<Option<Change>>) -> Vec<Completion> {
        if self.notice.has_ended.swap(true, SeqCst) {
            return Vec::new();
        }
        let has_committed = self.notice.has_committed.load(SeqCst);
        let settle = |(target, change): (&Target, Option<Change>)| {
            match (change, &self.unit) {
                (Some(change), None) => return target.apply(change, self.began),
                (Some(change), Some(unit)) => unit.change(target.clone(), change),
                (None, _) => {}
            }
            // What has committed stays so, though this call fails or its caller rolls back.
            has_committed.then(|| target.evict()).flatten()
        };
        self.notice.targets.iter().zip(changes).map(settle).collect()
    }
}

impl Drop for Writing {
    fn drop(&mut self) {
        if !self.notice.has_ended.load(SeqCst) {
            self.finish(self.notice.targets.iter().map(|_| Some(Change::Evict)).collect());
        }
    }
}
