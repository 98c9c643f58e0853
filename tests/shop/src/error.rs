//! What the shop's methods can fail with.

#[derive(Debug, thiserror::Error)]
#[error("the payment failed")]
pub struct PaymentError;

#[derive(Debug, thiserror::Error)]
#[error("the store failed")]
pub struct StorageError;
