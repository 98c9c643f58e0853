//! What a transaction and the cache share: the cache changes that wait for a commit.
//!
//! A transaction makes a [`UnitOfWork`], puts it in scope around its method and calls
//! [`commit`](UnitOfWork::commit) once the database has committed. Dropping it discards the
//! changes. The database's commit and that call must not be parted by a cancellation, so they
//! belong together in a task of their own.

#![cfg_attr(not(feature = "transactional"), allow(dead_code, reason = "transactions drive it"))]

use std::sync::Arc;

#[cfg(feature = "cache")]
use crate::cache::Deferred;
use crate::task_scope::{Scoped, task_scope};

task_scope!(static CURRENT: UnitOfWork);

#[derive(Clone)]
pub(crate) struct UnitOfWork(Arc<Deferred>);

impl UnitOfWork {
    /// Call it in the caller's task, before the transaction reads anything.
    pub fn new() -> Self {
        Self(Arc::new(Deferred::begin()))
    }

    /// Runs `future` in `unit`, or with `None` outside any.
    pub fn scope<F: Future>(unit: Option<Self>, future: F) -> Scoped<Self, F> {
        if let Some(current) = CURRENT.current() {
            current.0.give_way_to(unit.as_ref().map(|unit| &*unit.0));
        }
        CURRENT.scope(unit, future)
    }

    /// The changes of the unit in scope.
    #[cfg(feature = "cache")]
    pub fn current() -> Option<Arc<Deferred>> {
        CURRENT.current().map(|unit| unit.0)
    }

    /// Starts every change at once, so dropping the future loses none of them.
    pub fn commit(&self) -> impl Future<Output = ()> + Send + use<> {
        self.0.commit(true)
    }

    /// For a commit that reported a failure and may yet have happened: evicts, and stores nothing.
    pub fn commit_in_doubt(&self) -> impl Future<Output = ()> + Send + use<> {
        self.0.commit(false)
    }

    /// A unit for a savepoint. Its changes count only once it is merged.
    pub fn child(&self) -> Self {
        Self(Arc::new(self.0.child()))
    }

    /// Hands the changes of a released savepoint to the unit around it.
    pub fn merge_into_parent(&self) {
        self.0.merge_into_parent();
    }
}

/// Without the cache, nothing waits for a commit.
#[cfg(not(feature = "cache"))]
struct Deferred;

#[cfg(not(feature = "cache"))]
impl Deferred {
    fn begin() -> Self {
        Self
    }

    fn give_way_to(&self, _: Option<&Self>) {}

    fn commit(&self, _is_certain: bool) -> std::future::Ready<()> {
        std::future::ready(())
    }

    fn child(&self) -> Self {
        Self
    }

    fn merge_into_parent(&self) {}
}
