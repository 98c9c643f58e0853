//! The annotation and its settings.

use aop_core::meta::NeedsAspect;

/// Runs an async method in a transaction, which commits on `Ok` and rolls back on `Err`, a panic
/// or cancellation: `#[annotate(Transactional::new())]`.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Transactional {
    pub(super) propagation: Propagation,
    pub(super) isolation: Option<Isolation>,
    pub(super) is_read_only: bool,
    pub(super) database: Option<&'static str>,
}

impl Transactional {
    /// Joins the current transaction, or begins one that may write.
    pub const fn new() -> Self {
        Self {
            propagation: Propagation::Required,
            isolation: None,
            is_read_only: false,
            database: None,
        }
    }

    /// Says what to do with, and without, a current transaction.
    pub const fn propagation(mut self, propagation: Propagation) -> Self {
        self.propagation = propagation;
        self
    }

    /// Begins with this isolation, and refuses to join a transaction that has less. SQLite's
    /// transactions are always serializable.
    pub const fn isolation(mut self, isolation: Isolation) -> Self {
        self.isolation = Some(isolation);
        self
    }

    /// Makes writes fail in a transaction that this method begins. On SQLite it then runs beside
    /// the writer instead of waiting for it. A transaction that it joins stays as it is.
    pub const fn read_only(mut self) -> Self {
        self.is_read_only = true;
        self
    }

    /// Chooses the aspect [`named`](super::TransactionAspect::named) so, of several.
    pub const fn database(mut self, name: &'static str) -> Self {
        self.database = Some(name);
        self
    }
}

impl NeedsAspect for Transactional {
    const ADVICE: &'static str =
        "register a `TransactionAspect`, `named` as the annotation's `database` if it has one";
}

/// How a method's transaction relates to its caller's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Propagation {
    /// Joins the current transaction, or begins one.
    #[default]
    Required,
    /// Suspends the current transaction, if any, and begins one on another connection.
    RequiresNew,
    /// Sets a savepoint in the current transaction, so that a failure undoes this method's work
    /// alone; or begins a transaction.
    Nested,
    /// Joins the current transaction, or runs without one.
    Supports,
    /// Suspends the current transaction, if any, and runs without one.
    NotSupported,
    /// Joins the current transaction, or fails.
    Mandatory,
    /// Runs without a transaction, and fails if there is one.
    Never,
}

/// What a transaction sees of others, from weakest to strictest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Isolation {
    /// Each statement sees what was committed before it.
    ReadCommitted,
    /// Every statement sees what was committed before the first.
    RepeatableRead,
    /// As if transactions ran one at a time.
    Serializable,
}
