//! A repository's way to the current transaction.

use std::fmt;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use sqlx::Pool;
use sqlx::pool::PoolConnection;
use tokio::sync::Mutex;

use super::driver::Dialect;
use super::link::{Lease, Link};
use super::owner::Owner;
use super::scope::Scope;
use super::transaction::{Terms, wait};
use super::{Driver, Transaction, TransactionError, Transactional};
use crate::unit_of_work::UnitOfWork;

/// A pool whose [`connection`](Self::connection) is that of the caller's transaction.
///
/// Give one to the [`TransactionAspect`](super::TransactionAspect) and clones to repositories.
pub struct Database<DB: Driver = sqlx::Sqlite> {
    pool: Pool<DB>,
    dialect: Dialect,
    /// SQLite's writers poll for its lock, so that one can starve. Here they queue in order, and
    /// hold no connection while they do.
    writers: Arc<Mutex<()>>,
}

impl<DB: Driver> Database<DB> {
    /// Wraps a pool. Its `acquire_timeout` also bounds the waits that transactions add.
    pub fn new(pool: Pool<DB>) -> Self {
        Self { dialect: DB::dialect(&pool), pool, writers: Arc::default() }
    }

    /// The connection of the current transaction or, outside any, one from the pool on which each
    /// statement commits by itself.
    ///
    /// A transaction has one connection, so drop it before calling other code that needs it.
    ///
    /// # Errors
    ///
    /// If no connection is free in time, or the database has ended the transaction.
    pub async fn connection(&self) -> Result<Connection<'_, DB>, TransactionError> {
        let scope = Scope::current();
        if let Some(transaction) = scope.transaction(&self.pool) {
            return transaction.lease().await.map(Connection::leased);
        }
        scope.check_can_wait(&self.pool, false)?;
        let pooled = self.pool.acquire().await.map_err(TransactionError::Connect)?;
        Ok(Connection(Source::Pool(pooled), PhantomData))
    }

    /// The caller's transaction on this pool, if it is in one.
    pub fn transaction(&self) -> Option<Transaction<DB>> {
        Scope::current().transaction(&self.pool)
    }

    /// The pool. Statements run on it directly are outside any transaction.
    pub fn pool(&self) -> &Pool<DB> {
        &self.pool
    }

    pub(super) async fn begin(
        &self,
        rule: &Transactional,
        scope: &Scope,
    ) -> Result<Owner<DB>, TransactionError> {
        let terms = Terms {
            isolation: self.dialect.isolation(rule),
            is_writer: self.dialect.takes_writer_lock(rule),
            patience: self.pool.options().get_acquire_timeout(),
        };
        scope.check_can_wait(&self.pool, terms.is_writer)?;
        let turn = if terms.is_writer {
            let turn = Arc::clone(&self.writers).lock_owned();
            Some(wait(terms.patience, "SQLite's writer lock", turn).await?)
        } else {
            None
        };
        let unit = UnitOfWork::new();
        let link = Link::begin(&self.pool, self.dialect, rule, turn).await;
        let owner =
            Owner::new(Transaction::root(link.map_err(TransactionError::Begin)?, unit, terms));
        if rule.is_read_only {
            let mut lease = owner.transaction().lease().await?;
            lease.forbid_writes().await.map_err(TransactionError::Begin)?;
        }
        Ok(owner)
    }
}

impl<DB: Driver> Clone for Database<DB> {
    fn clone(&self) -> Self {
        Self { pool: self.pool.clone(), dialect: self.dialect, writers: Arc::clone(&self.writers) }
    }
}

impl<DB: Driver> fmt::Debug for Database<DB> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Database").field("dialect", &self.dialect).finish_non_exhaustive()
    }
}

/// A connection on loan. It derefs to sqlx's: `query.execute(&mut *connection)`.
pub struct Connection<'a, DB: Driver = sqlx::Sqlite>(Source<DB>, PhantomData<&'a ()>);

enum Source<DB: Driver> {
    Pool(PoolConnection<DB>),
    Transaction(Lease<DB>),
}

impl<DB: Driver> Connection<'_, DB> {
    pub(super) fn leased(lease: Lease<DB>) -> Self {
        Self(Source::Transaction(lease), PhantomData)
    }
}

impl<DB: Driver> Deref for Connection<'_, DB> {
    type Target = DB::Connection;

    fn deref(&self) -> &DB::Connection {
        match &self.0 {
            Source::Pool(pooled) => pooled,
            Source::Transaction(lease) => lease.shared_connection(),
        }
    }
}

impl<DB: Driver> DerefMut for Connection<'_, DB> {
    fn deref_mut(&mut self) -> &mut DB::Connection {
        match &mut self.0 {
            Source::Pool(pooled) => pooled,
            Source::Transaction(lease) => lease.connection(),
        }
    }
}

impl<DB: Driver> fmt::Debug for Connection<'_, DB> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let in_transaction = matches!(self.0, Source::Transaction(_));
        f.debug_struct("Connection").field("in_transaction", &in_transaction).finish()
    }
}
