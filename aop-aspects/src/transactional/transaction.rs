//! One transaction or savepoint, as the calls that take part in it share it.

use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use aop_core::meta::MethodSite;
use tokio::sync::OwnedMutexGuard;

use super::link::{Lease, Link};
use super::{Connection, Driver, Isolation, TransactionError};
use crate::unit_of_work::UnitOfWork;

/// A handle on a transaction, from [`Database::transaction`](super::Database::transaction).
///
/// A spawned task is outside its spawner's transaction unless it is given this. The handle does
/// not keep the transaction open: once its method has ended, every use fails.
pub struct Transaction<DB: Driver = sqlx::Sqlite>(Arc<Shared<DB>>);

struct Shared<DB: Driver> {
    /// `None` once it has ended.
    link: Arc<tokio::sync::Mutex<Option<Link<DB>>>>,
    status: Mutex<Status>,
    /// That of a savepoint.
    parent: Option<Transaction<DB>>,
    unit: UnitOfWork,
    terms: Terms,
}

/// What is settled when a transaction begins.
#[derive(Clone, Copy)]
pub(super) struct Terms {
    pub isolation: Isolation,
    /// Whether it holds SQLite's writer lock.
    pub is_writer: bool,
    pub patience: Duration,
}

#[derive(Default)]
struct Status {
    is_finished: bool,
    /// Why it is rollback-only.
    doom: Option<String>,
    participants: usize,
}

impl<DB: Driver> Transaction<DB> {
    /// Its connection, as soon as no one else has it.
    ///
    /// # Errors
    ///
    /// If the transaction has finished, or the connection is not free in time.
    pub async fn connection(&self) -> Result<Connection<'_, DB>, TransactionError> {
        self.lease().await.map(Connection::leased)
    }

    /// Makes it roll back. If its method returns `Ok`, the caller gets
    /// [`RollbackOnly`](TransactionError::RollbackOnly) with the first cause given.
    ///
    /// # Errors
    ///
    /// If the transaction has finished.
    pub fn set_rollback_only(&self, cause: impl fmt::Display) -> Result<(), TransactionError> {
        let cause = cause.to_string();
        let mut status = self.status();
        if status.is_finished {
            return Err(TransactionError::Finished);
        }
        status.doom.get_or_insert(cause);
        Ok(())
    }

    /// Whether it can no longer commit.
    pub fn is_rollback_only(&self) -> bool {
        self.status().doom.is_some() || self.parent().is_some_and(Self::is_rollback_only)
    }

    pub(super) fn root(link: Link<DB>, unit: UnitOfWork, terms: Terms) -> Self {
        Self::new(link, None, unit, terms)
    }

    pub(super) async fn savepoint(&self) -> Result<Self, TransactionError> {
        let link = Link::savepoint(self.lease().await?).await.map_err(TransactionError::Begin)?;
        Ok(Self::new(link, Some(self.clone()), self.unit().child(), self.terms()))
    }

    fn new(link: Link<DB>, parent: Option<Self>, unit: UnitOfWork, terms: Terms) -> Self {
        let link = Arc::new(Some(link).into());
        Self(Arc::new(Shared { link, status: Mutex::default(), parent, unit, terms }))
    }

    pub(super) fn parent(&self) -> Option<&Self> {
        self.0.parent.as_ref()
    }

    pub(super) fn unit(&self) -> &UnitOfWork {
        &self.0.unit
    }

    pub(super) fn terms(&self) -> Terms {
        self.0.terms
    }

    pub(super) async fn lease(&self) -> Result<Lease<DB>, TransactionError> {
        if self.status().is_finished {
            return Err(TransactionError::Finished);
        }
        let mut lease = OwnedMutexGuard::try_map(self.lock_in_time().await?, Option::as_mut)
            .map_err(|_| TransactionError::Finished)?;
        if lease.was_rolled_back().await {
            let cause = "a failed statement made SQLite roll it back";
            self.doom(cause.to_owned());
            return Err(TransactionError::RollbackOnly { cause: cause.to_owned() });
        }
        Ok(lease)
    }

    pub(super) async fn lock(&self) -> OwnedMutexGuard<Option<Link<DB>>> {
        Arc::clone(&self.0.link).lock_owned().await
    }

    pub(super) async fn lock_in_time(
        &self,
    ) -> Result<OwnedMutexGuard<Option<Link<DB>>>, TransactionError> {
        let waited_for =
            "the transaction's connection; drop each `Connection` before the next call";
        wait(self.terms().patience, waited_for, self.lock()).await
    }

    /// Counts a call as part of this transaction until it says how it ended.
    pub(super) fn join(&self, site: &MethodSite) -> Participant<DB> {
        self.status().participants += 1;
        Participant { transaction: self.clone(), unfinished: Some(site.clone()) }
    }

    pub(super) fn doom(&self, cause: String) {
        self.status().doom.get_or_insert(cause);
    }

    pub(super) fn refuse_further_use(&self) {
        self.status().is_finished = true;
    }

    pub(super) fn check_not_doomed(&self) -> Result<(), TransactionError> {
        let cause = match &*self.status() {
            Status { doom: Some(cause), .. } => cause.clone(),
            Status { participants: 1.., .. } => "a call that joined it had not ended".to_owned(),
            _ => return Ok(()),
        };
        Err(TransactionError::RollbackOnly { cause })
    }

    fn status(&self) -> MutexGuard<'_, Status> {
        self.0.status.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<DB: Driver> Clone for Transaction<DB> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<DB: Driver> fmt::Debug for Transaction<DB> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let status = self.status();
        f.debug_struct("Transaction")
            .field("is_finished", &status.is_finished)
            .field("rollback_cause", &status.doom)
            .finish_non_exhaustive()
    }
}

/// A call inside a transaction that it did not begin. If it is dropped unfinished, part of its
/// work may be missing, so the transaction must not commit.
pub(super) struct Participant<DB: Driver> {
    transaction: Transaction<DB>,
    unfinished: Option<MethodSite>,
}

impl<DB: Driver> Participant<DB> {
    pub fn finish(mut self) {
        self.unfinished = None;
    }
}

impl<DB: Driver> Drop for Participant<DB> {
    fn drop(&mut self) {
        if let Some(site) = &self.unfinished {
            let ending = if std::thread::panicking() { "panicked" } else { "was cancelled" };
            self.transaction.doom(format!("`{site}` {ending}"));
        }
        self.transaction.status().participants -= 1;
    }
}

pub(super) async fn wait<T>(
    patience: Duration,
    waited_for: &'static str,
    future: impl Future<Output = T>,
) -> Result<T, TransactionError> {
    let waited = tokio::time::timeout(patience, future).await;
    waited.map_err(|_| TransactionError::TimedOut { waited_for })
}
