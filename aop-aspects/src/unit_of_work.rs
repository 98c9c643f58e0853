//! What a transaction and the cache share: actions that wait for a commit.
//!
//! A transaction makes a [`UnitOfWork`], puts it in scope around its method and calls
//! [`commit`](UnitOfWork::commit) once the database has committed. Dropping it discards the
//! actions. The database's commit and that call must not be parted by a cancellation, so they
//! belong together in a task of their own.

use std::pin::Pin;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::task_scope::{Scoped, task_scope};

task_scope!(static CURRENT: UnitOfWork);

/// What is known of a commit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Commit {
    Certain,
    /// It was sent and reported a failure, so it may have happened or not.
    InDoubt,
}

type Completion = Pin<Box<dyn Future<Output = ()> + Send>>;
type Action = Box<dyn FnOnce(Commit) -> Completion + Send>;

#[derive(Clone)]
pub(crate) struct UnitOfWork(Arc<Inner>);

struct Inner {
    parent: Option<UnitOfWork>,
    actions: Mutex<Vec<Action>>,
}

impl UnitOfWork {
    /// Call it in the caller's task, before the transaction begins.
    pub fn new() -> Self {
        Self(Arc::new(Inner { parent: None, actions: Mutex::default() }))
    }

    /// Runs `future` in `unit`, or with `None` outside any.
    pub fn scope<F: Future>(unit: Option<Self>, future: F) -> Scoped<Self, F> {
        CURRENT.scope(unit, future)
    }

    pub fn current() -> Option<Self> {
        CURRENT.current()
    }

    /// Adds an action. It does whatever must not be lost when it is called, and returns a future
    /// that only waits for the effect; a sync action returns a ready one.
    pub fn on_commit<F>(&self, action: impl FnOnce(Commit) -> F + Send + 'static)
    where
        F: Future<Output = ()> + Send + 'static,
    {
        self.actions().push(Box::new(|commit| Box::pin(action(commit))));
    }

    /// Starts every action at once, in order, so dropping the future loses none of them.
    pub fn commit(&self) -> impl Future<Output = ()> + Send + use<> {
        self.start_actions(Commit::Certain)
    }

    /// [`commit`](Self::commit) after a failed commit: the cache then evicts and stores nothing.
    pub fn commit_in_doubt(&self) -> impl Future<Output = ()> + Send + use<> {
        self.start_actions(Commit::InDoubt)
    }

    /// A unit for a savepoint. Its actions count only once it is merged.
    pub fn child(&self) -> Self {
        Self(Arc::new(Inner { parent: Some(self.clone()), actions: Mutex::default() }))
    }

    /// Hands the actions of a released savepoint to the unit around it.
    pub fn merge_into_parent(&self) {
        if let Some(parent) = &self.0.parent {
            let mut actions = std::mem::take(&mut *self.actions());
            parent.actions().append(&mut actions);
        }
    }

    fn start_actions(&self, commit: Commit) -> impl Future<Output = ()> + Send + use<> {
        let actions = std::mem::take(&mut *self.actions());
        let started: Vec<_> = actions.into_iter().map(|action| action(commit)).collect();
        async move {
            for completion in started {
                completion.await;
            }
        }
    }

    fn actions(&self) -> MutexGuard<'_, Vec<Action>> {
        self.0.actions.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
