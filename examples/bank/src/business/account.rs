//! An account, and what may happen to its balance.

use serde::{Deserialize, Serialize};

use super::BankError;

pub type AccountId = i64;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Account {
    pub id: AccountId,
    pub owner: String,
    /// In the currency's smallest unit, and never negative.
    pub balance: i64,
}

impl Account {
    pub fn withdraw(&mut self, amount: i64) -> Result<(), BankError> {
        if amount > self.balance {
            return Err(BankError::ShortOfFunds { id: self.id, balance: self.balance, amount });
        }
        self.balance -= amount;
        Ok(())
    }

    pub fn deposit(&mut self, amount: i64) -> Result<(), BankError> {
        self.balance = self.balance.checked_add(amount).ok_or(BankError::Overflow(self.id))?;
        Ok(())
    }
}
