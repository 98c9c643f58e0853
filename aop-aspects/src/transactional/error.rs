//! What a transaction can fail with.

use super::Isolation;

/// Why a transaction could not begin, go on or commit.
///
/// It reaches the caller of a transactional method inside an
/// [`AdviceError`](aop_core::AdviceError), whose `downcast_ref` gives it back.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum TransactionError {
    /// The pool had no connection to give.
    #[error("could not get a database connection: {0}")]
    Connect(#[source] sqlx::Error),

    /// The transaction or savepoint did not begin, so the method did not run.
    #[error("could not begin a transaction: {0}")]
    Begin(#[source] sqlx::Error),

    /// The method succeeded and its commit failed. If the database refused it, nothing was
    /// written; if the connection broke, it may have been.
    #[error("could not commit the transaction: {0}")]
    Commit(#[source] sqlx::Error),

    /// The method succeeded, but something in its transaction had failed, so nothing was written.
    #[error("the transaction was marked rollback-only, because {cause}")]
    #[non_exhaustive]
    RollbackOnly {
        /// The first failure: the call and its error.
        cause: String,
    },

    /// A [`Mandatory`](super::Propagation::Mandatory) method was called with no transaction.
    #[error("`{method}` must be called in a transaction, and there is none")]
    #[non_exhaustive]
    Missing {
        /// The method, as `bean.method`.
        method: String,
    },

    /// A [`Never`](super::Propagation::Never) method was called in a transaction.
    #[error("`{method}` must not be called in a transaction")]
    #[non_exhaustive]
    Forbidden {
        /// The method, as `bean.method`.
        method: String,
    },

    /// A method asked for stricter isolation than that of the transaction that it would join.
    #[error("`{method}` needs {wanted:?} isolation, which the transaction that it joins lacks")]
    #[non_exhaustive]
    WeakIsolation {
        /// The method, as `bean.method`.
        method: String,
        /// What it asked for.
        wanted: Isolation,
    },

    /// The caller would have waited for something that its own suspended transaction holds.
    #[error("a suspended transaction of this task holds {holds}, so waiting would never end")]
    #[non_exhaustive]
    WouldDeadlock {
        /// SQLite's writer lock, or every connection of the pool.
        holds: &'static str,
    },

    /// The pool's `acquire_timeout` passed.
    #[error("timed out waiting for {waited_for}")]
    #[non_exhaustive]
    TimedOut {
        /// SQLite's writer lock, or the transaction's connection.
        waited_for: &'static str,
    },

    /// A [`Transaction`](super::Transaction) handle was used after its method had ended.
    #[error("the transaction has already finished")]
    Finished,
}

impl TransactionError {
    /// Whether another connection got in the way and nothing was written, so that a new
    /// transaction may succeed. It suits the error filter of a retry.
    pub fn is_conflict(&self) -> bool {
        match self {
            Self::Begin(error) | Self::Commit(error) => is_conflict(error),
            _ => false,
        }
    }
}

/// Whether a statement lost to another connection, so that a new transaction may succeed: SQLite
/// was busy or locked, or PostgreSQL found a deadlock or a serialization failure.
pub fn is_conflict(error: &sqlx::Error) -> bool {
    const SQLITE_BUSY: i32 = 5;
    const SQLITE_LOCKED: i32 = 6;
    let Some(error) = error.as_database_error() else { return false };
    let Some(code) = error.code() else { return false };
    if error.try_downcast_ref::<sqlx::sqlite::SqliteError>().is_some() {
        // The low byte of an extended result code is its primary code.
        code.parse().is_ok_and(|code: i32| matches!(code & 0xff, SQLITE_BUSY | SQLITE_LOCKED))
    } else {
        matches!(&*code, "40001" | "40P01")
    }
}
