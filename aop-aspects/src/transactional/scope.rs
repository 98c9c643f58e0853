//! Which transactions the running task is in.

use std::any::Any;
use std::sync::Arc;

use sqlx::Pool;

use super::{Driver, Transaction, TransactionError};
use crate::task_scope::task_scope;
use crate::unit_of_work::UnitOfWork;

task_scope!(static CURRENT: Scope);

/// Tells pools apart. Clones of a pool share their options, and so that address; a transaction
/// keeps its pool alive, so no other can take the address meanwhile.
#[derive(Clone, Copy, PartialEq, Eq)]
struct PoolId(usize);

impl PoolId {
    fn of<DB: Driver>(pool: &Pool<DB>) -> Self {
        Self(std::ptr::from_ref(pool.options()).addr())
    }
}

#[derive(Clone)]
struct Entry {
    pool: PoolId,
    /// A `Transaction` of the pool's driver.
    transaction: Arc<dyn Any + Send + Sync>,
    unit: UnitOfWork,
    is_writer: bool,
    is_suspended: bool,
}

/// The open transactions of the calls under way, on every pool, innermost last. Of one pool's,
/// all but the last are suspended.
#[derive(Clone, Default)]
pub(super) struct Scope(Arc<Vec<Entry>>);

impl Scope {
    pub fn current() -> Self {
        CURRENT.current().unwrap_or_default()
    }

    pub fn transaction<DB: Driver>(&self, pool: &Pool<DB>) -> Option<Transaction<DB>> {
        self.on(pool).find(|entry| !entry.is_suspended)?.transaction.downcast_ref().cloned()
    }

    pub fn suspending<DB: Driver>(mut self, pool: &Pool<DB>) -> Self {
        for entry in Arc::make_mut(&mut self.0) {
            entry.is_suspended |= entry.pool == PoolId::of(pool);
        }
        self
    }

    /// With `transaction` innermost, in place of the pool's current one.
    pub fn with<DB: Driver>(mut self, pool: &Pool<DB>, transaction: &Transaction<DB>) -> Self {
        let pool = PoolId::of(pool);
        let entries = Arc::make_mut(&mut self.0);
        entries.retain(|entry| entry.is_suspended || entry.pool != pool);
        entries.push(Entry {
            pool,
            transaction: Arc::new(transaction.clone()),
            unit: transaction.unit().clone(),
            is_writer: transaction.terms().is_writer,
            is_suspended: false,
        });
        self
    }

    /// Runs `future` in these transactions, with cache changes waiting for the innermost.
    pub async fn run<F: Future>(self, future: F) -> F::Output {
        let unit = self.0.iter().rfind(|entry| !entry.is_suspended).map(|it| it.unit.clone());
        CURRENT.scope(Some(self), UnitOfWork::scope(unit, future)).await
    }

    /// Fails if a further connection, or the writer lock, could only come from this task.
    pub fn check_can_wait<DB: Driver>(
        &self,
        pool: &Pool<DB>,
        wants_writer_lock: bool,
    ) -> Result<(), TransactionError> {
        let holds = if wants_writer_lock && self.on(pool).any(|entry| entry.is_writer) {
            "SQLite's writer lock"
        } else if self.on(pool).count() >= pool.options().get_max_connections() as usize {
            "every connection of the pool"
        } else {
            return Ok(());
        };
        Err(TransactionError::WouldDeadlock { holds })
    }

    fn on<DB: Driver>(&self, pool: &Pool<DB>) -> impl Iterator<Item = &Entry> {
        self.0.iter().filter(move |entry| entry.pool == PoolId::of(pool))
    }
}
