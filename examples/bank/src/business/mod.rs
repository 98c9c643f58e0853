//! The rules of the bank, with no logging, retrying, caching, transaction or role logic.

mod account;
mod error;
mod ledger;
mod teller;

pub use account::{Account, AccountId};
pub use error::BankError;
pub use ledger::Ledger;
pub use teller::Teller;
