//! The SQL. Each statement runs in its caller's transaction, if there is one.

use std::sync::Arc;

use aop_aspects::transactional::{self, Propagation, TransactionError, Transactional};
use aop_core::prelude::*;
use async_trait::async_trait;

use super::Storage;
use crate::business::{Account, AccountId, BankError, Ledger};

const IN_A_TRANSACTION: Transactional = Transactional::new().propagation(Propagation::Mandatory);

#[repository(name = "ledger")]
struct SqlLedger {
    #[autowired]
    storage: Arc<Storage>,
}

impl SqlLedger {
    async fn fetch(&self, sql: &'static str, id: AccountId) -> Result<Account, BankError> {
        let mut connection = self.storage.database.connection().await?;
        let row = sqlx::query_as(sql).bind(id).fetch_optional(&mut *connection).await?;
        let (owner, balance) = row.ok_or(BankError::UnknownAccount(id))?;
        Ok(Account { id, owner, balance })
    }

    /// Locks the row as `SELECT ... FOR UPDATE` would, which SQLite lacks.
    async fn lock(&self, id: AccountId) -> Result<Account, BankError> {
        self.fetch(
            "UPDATE accounts SET balance = balance WHERE id = $1 RETURNING owner, balance",
            id,
        )
        .await
    }
}

#[component]
#[async_trait]
impl Ledger for SqlLedger {
    #[annotate(IN_A_TRANSACTION)]
    async fn add(&self, owner: &str, balance: i64) -> Result<Account, BankError> {
        let id = sqlx::query_scalar(
            "INSERT INTO accounts (owner, balance) VALUES ($1, $2) RETURNING id",
        )
        .bind(owner)
        .bind(balance)
        .fetch_one(&mut *self.storage.database.connection().await?)
        .await?;
        Ok(Account { id, owner: owner.to_owned(), balance })
    }

    async fn find(&self, id: AccountId) -> Result<Account, BankError> {
        self.fetch("SELECT owner, balance FROM accounts WHERE id = $1", id).await
    }

    /// The lower id goes first, or two opposite transfers would each hold what the other needs.
    #[annotate(IN_A_TRANSACTION)]
    async fn reserve(&self, ids: [AccountId; 2]) -> Result<[Account; 2], BankError> {
        let [one, other] = ids;
        let lower = self.lock(one.min(other)).await?;
        let higher = self.lock(one.max(other)).await?;
        Ok(if one < other { [lower, higher] } else { [higher, lower] })
    }

    #[annotate(IN_A_TRANSACTION)]
    async fn set_balance(&self, id: AccountId, balance: i64) -> Result<(), BankError> {
        sqlx::query("UPDATE accounts SET balance = $1 WHERE id = $2")
            .bind(balance)
            .bind(id)
            .execute(&mut *self.storage.database.connection().await?)
            .await?;
        Ok(())
    }
}

impl From<sqlx::Error> for BankError {
    fn from(error: sqlx::Error) -> Self {
        Self::Ledger(error.into())
    }
}

impl From<TransactionError> for BankError {
    fn from(error: TransactionError) -> Self {
        AdviceError::new(error).into()
    }
}

/// Whether the call lost to another connection, and wrote nothing.
pub fn is_conflict(error: &BankError) -> bool {
    match error {
        BankError::Ledger(error) => error.downcast_ref().is_some_and(transactional::is_conflict),
        BankError::Advice(error) => error.downcast_ref().is_some_and(TransactionError::is_conflict),
        _ => false,
    }
}
