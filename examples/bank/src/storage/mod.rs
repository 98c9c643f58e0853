//! The ledger in SQLite or PostgreSQL, through sqlx's `Any` driver.

mod ledger;
mod pool;
mod schema;

use std::sync::Arc;
use std::time::Duration;

use aop_aspects::transactional::Database;
use aop_core::prelude::*;

pub use ledger::is_conflict;
pub use pool::CONNECTIONS;

use crate::settings::Settings;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Engine {
    Sqlite,
    Postgres,
}

/// An open database whose schema is up to date.
#[component]
pub struct Storage {
    pub database: Database<sqlx::Any>,
    /// Made with the schema, to tell this bank's cache entries from another's in one Redis.
    pub bank_id: String,
}

#[component]
impl Storage {
    #[autowired]
    async fn open(settings: Arc<Settings>) -> anyhow::Result<Self> {
        let location = pool::Location::parse(&settings.database_url)?;
        let opened = async {
            let pool = location.connect().await?;
            let bank_id = schema::migrate(&pool, location.engine).await?;
            anyhow::Ok(Self { database: Database::new(pool), bank_id })
        };
        opened
            .await
            .map_err(|error| anyhow::anyhow!("cannot open the database {location}: {error}"))
    }

    /// A statement that is stuck on a lock must not keep the process alive.
    #[pre_destroy]
    async fn close(&self) {
        let _ = tokio::time::timeout(Duration::from_secs(2), self.database.pool().close()).await;
    }
}
