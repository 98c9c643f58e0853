//! Why the bank says no.

use aop_core::AdviceError;

use super::AccountId;

#[derive(Debug, thiserror::Error)]
pub enum BankError {
    #[error("{0}")]
    Invalid(&'static str),
    #[error("there is no account {0}")]
    UnknownAccount(AccountId),
    #[error("insufficient funds: account {id} holds {balance}, which is less than {amount}")]
    ShortOfFunds { id: AccountId, balance: i64, amount: i64 },
    #[error("the balance of account {0} would overflow")]
    Overflow(AccountId),
    #[error(transparent)]
    Ledger(Box<dyn std::error::Error + Send + Sync>),
    /// The way by which the failure of any aspect reaches the caller.
    #[error(transparent)]
    Advice(#[from] AdviceError),
}
