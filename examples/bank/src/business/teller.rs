//! What a client can ask of the bank.

use std::sync::Arc;

use aop_aspects::{CacheEvict, Cacheable, Secured, Transactional};
use aop_core::prelude::*;
use async_trait::async_trait;

use super::{Account, AccountId, BankError, Ledger};

#[advisable]
#[async_trait]
pub trait Teller: Send + Sync {
    async fn open(&self, #[sensitive] owner: &str, balance: i64) -> Result<Account, BankError>;

    async fn account(&self, id: AccountId) -> Result<Account, BankError>;

    async fn transfer(&self, from: AccountId, to: AccountId, amount: i64) -> Result<(), BankError>;
}

#[service(name = "teller")]
#[annotate(Secured::role("teller"))]
struct Counter {
    #[autowired]
    ledger: Arc<dyn Ledger>,
}

#[component]
#[async_trait]
impl Teller for Counter {
    #[annotate(Transactional::new())]
    async fn open(&self, owner: &str, balance: i64) -> Result<Account, BankError> {
        require(!owner.trim().is_empty(), "the owner must not be empty")?;
        require(owner.chars().count() <= 200, "the owner must be at most 200 characters long")?;
        require(!owner.contains(char::is_control), "the owner must have no control characters")?;
        require(balance >= 0, "the opening balance must not be negative")?;
        self.ledger.add(owner, balance).await
    }

    #[annotate(Cacheable::new("accounts"))]
    async fn account(&self, id: AccountId) -> Result<Account, BankError> {
        self.ledger.find(id).await
    }

    #[annotate(Transactional::new())]
    #[annotate(CacheEvict::new("accounts").each_key(&["from", "to"]))]
    async fn transfer(&self, from: AccountId, to: AccountId, amount: i64) -> Result<(), BankError> {
        require(amount > 0, "the amount must be greater than zero")?;
        require(from != to, "a transfer needs two different accounts")?;
        let [mut payer, mut payee] = self.ledger.reserve([from, to]).await?;
        payer.withdraw(amount)?;
        payee.deposit(amount)?;
        self.ledger.set_balance(from, payer.balance).await?;
        self.ledger.set_balance(to, payee.balance).await
    }
}

fn require(holds: bool, rule: &'static str) -> Result<(), BankError> {
    if holds { Ok(()) } else { Err(BankError::Invalid(rule)) }
}
