//! What the teller needs of storage.

use aop_core::prelude::*;
use async_trait::async_trait;

use super::{Account, AccountId, BankError};

#[advisable]
#[async_trait]
pub trait Ledger: Send + Sync {
    async fn add(&self, #[sensitive] owner: &str, balance: i64) -> Result<Account, BankError>;

    async fn find(&self, id: AccountId) -> Result<Account, BankError>;

    /// Reads two accounts that are about to change. No one else can change them meanwhile.
    async fn reserve(&self, ids: [AccountId; 2]) -> Result<[Account; 2], BankError>;

    async fn set_balance(&self, id: AccountId, balance: i64) -> Result<(), BankError>;
}
