//! Declarative transactions on sqlx, with Spring's seven propagation modes.
//!
//! A [`TransactionAspect`] runs each [`Transactional`] method in a transaction. Code below it, at
//! any depth, gets that transaction's connection from its [`Database`]. A transaction belongs to
//! the future that began it, so concurrent calls never share one.
//!
//! ```
//! use aop_aspects::transactional::{Database, TransactionAspect, Transactional};
//! use aop_core::prelude::*;
//! use sqlx::sqlite::SqlitePoolOptions;
//!
//! type Error = Box<dyn std::error::Error + Send + Sync>;
//!
//! #[advisable]
//! #[async_trait::async_trait]
//! trait Guests: Send + Sync {
//!     #[annotate(Transactional::new())]
//!     async fn invite(&self, names: &[&str]) -> Result<(), Error>;
//! }
//!
//! struct GuestTable(Database);
//!
//! #[async_trait::async_trait]
//! impl Guests for GuestTable {
//!     async fn invite(&self, names: &[&str]) -> Result<(), Error> {
//!         for name in names {
//!             let insert = sqlx::query("INSERT INTO guests VALUES ($1)").bind(name);
//!             insert.execute(&mut *self.0.connection().await?).await?;
//!         }
//!         Ok(())
//!     }
//! }
//!
//! # #[tokio::main(flavor = "current_thread")]
//! # async fn main() -> Result<(), Error> {
//! let pool = SqlitePoolOptions::new().max_connections(1).connect("sqlite::memory:").await?;
//! sqlx::query("CREATE TABLE guests (name TEXT UNIQUE)").execute(&pool).await?;
//! let database = Database::new(pool.clone());
//! let guests = ProxyFactory::new(GuestTable(database.clone()))
//!     .aspect(TransactionAspect::new(database))
//!     .build::<dyn Guests>()?;
//!
//! assert!(guests.invite(&["Ada", "Ada"]).await.is_err());
//! assert!(sqlx::query("SELECT * FROM guests").fetch_all(&pool).await?.is_empty());
//! # Ok(())
//! # }
//! ```

mod annotation;
mod aspect;
mod database;
mod driver;
mod error;
mod interceptor;
mod link;
mod owner;
mod scope;
mod transaction;

pub use annotation::{Isolation, Propagation, Transactional};
pub use aspect::TransactionAspect;
pub use database::{Connection, Database};
pub use driver::Driver;
pub use error::{TransactionError, is_conflict};
pub use transaction::Transaction;
