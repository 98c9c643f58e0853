//! Ends a transaction exactly once, whatever becomes of the call that began it.

use tokio::runtime::Handle;
use tokio::task::JoinHandle;
use tracing::Instrument;

use super::link::Link;
use super::{Driver, Transaction, TransactionError};

/// The duty to end a transaction. Dropping it rolls back.
///
/// Each ending runs in a task of its own, so that no cancellation can stop it halfway or part a
/// commit from the cache changes that follow it.
pub(super) struct Owner<DB: Driver> {
    transaction: Transaction<DB>,
    /// Kept because a future may be dropped outside the runtime.
    runtime: Handle,
    is_ending: bool,
}

impl<DB: Driver> Owner<DB> {
    pub fn new(transaction: Transaction<DB>) -> Self {
        Self { transaction, runtime: Handle::current(), is_ending: false }
    }

    pub fn transaction(&self) -> &Transaction<DB> {
        &self.transaction
    }

    pub async fn commit(mut self) -> Result<(), TransactionError> {
        let ending = self.end(commit(self.transaction.clone()));
        ending.await.map_err(|stopped| TransactionError::Commit(sqlx::Error::Io(stopped.into())))?
    }

    /// Waits for the rollback, so that its locks are free when the caller sees the error.
    pub async fn roll_back(mut self) {
        let ending = self.end(roll_back_when_free(self.transaction.clone()));
        let _ = tokio::time::timeout(self.transaction.terms().patience, ending).await;
    }

    fn end<T: Send + 'static>(
        &mut self,
        ending: impl Future<Output = T> + Send + 'static,
    ) -> JoinHandle<T> {
        self.is_ending = true;
        self.transaction.refuse_further_use();
        self.runtime.spawn(ending.in_current_span())
    }
}

impl<DB: Driver> Drop for Owner<DB> {
    fn drop(&mut self) {
        if !self.is_ending {
            self.end(roll_back_when_free(self.transaction.clone()));
        }
    }
}

async fn commit<DB: Driver>(transaction: Transaction<DB>) -> Result<(), TransactionError> {
    let mut link = match transaction.lock_in_time().await {
        Ok(mut slot) => slot.take().ok_or(TransactionError::Finished)?,
        Err(still_held) => {
            tokio::spawn(roll_back_when_free(transaction));
            return Err(still_held);
        }
    };
    let ready = match transaction.check_not_doomed() {
        Ok(()) => link.check_can_commit().await.map_err(TransactionError::Commit),
        doomed => doomed,
    };
    if ready.is_err() {
        roll_back(&transaction, link).await;
        return ready;
    }
    let unit = transaction.unit();
    match link {
        Link::Root(root) => {
            let committed = root.commit().await;
            match committed {
                Ok(()) => unit.commit().await,
                Err(_) => unit.commit_in_doubt().await,
            }
            committed
        }
        Link::Savepoint(mut savepoint) => {
            let released = savepoint.release().await;
            match released {
                Ok(()) => unit.merge_into_parent(),
                Err(_) => roll_back(&transaction, Link::Savepoint(savepoint)).await,
            }
            released
        }
    }
    .map_err(TransactionError::Commit)
}

async fn roll_back_when_free<DB: Driver>(transaction: Transaction<DB>) {
    let link = transaction.lock().await.take();
    if let Some(link) = link {
        roll_back(&transaction, link).await;
    }
}

async fn roll_back<DB: Driver>(transaction: &Transaction<DB>, link: Link<DB>) {
    match link {
        Link::Root(root) => {
            // Nothing was committed, and the pool closes a connection that it cannot clean.
            if let Err(error) = root.roll_back().await {
                tracing::warn!(%error, "could not roll back a transaction");
            }
        }
        // The savepoint still holds the parent's connection, so the parent cannot commit first.
        Link::Savepoint(mut savepoint) => {
            if let (Err(error), Some(parent)) = (savepoint.roll_back().await, transaction.parent())
            {
                parent.doom(format!("a savepoint could not be rolled back: {error}"));
            }
        }
    }
}
