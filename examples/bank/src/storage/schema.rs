//! Creates the schema, or brings it up to this release's version.

use std::time::Duration;

use anyhow::bail;
use aop_aspects::transactional::is_conflict;
use sqlx::{Any, AnyPool, Executor, Transaction};

use super::Engine;

struct Migration {
    sqlite: &'static str,
    postgres: &'static str,
}

/// A schema's version is the number of these that it has had. Add to the end, and change none.
const MIGRATIONS: &[Migration] = &[Migration {
    sqlite: "CREATE TABLE accounts (
        id INTEGER PRIMARY KEY,
        owner TEXT NOT NULL,
        balance INTEGER NOT NULL CHECK (balance >= 0)) STRICT",
    postgres: "CREATE TABLE accounts (
        id BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
        owner TEXT NOT NULL,
        balance BIGINT NOT NULL CHECK (balance >= 0))",
}];

/// Returns the bank's id.
pub async fn migrate(pool: &AnyPool, engine: Engine) -> anyhow::Result<String> {
    let mut transaction = begin_alone(pool, engine).await?;
    let table =
        "CREATE TABLE IF NOT EXISTS bank (id TEXT NOT NULL, schema_version BIGINT NOT NULL)";
    transaction.execute(table).await?;
    sqlx::query("INSERT INTO bank SELECT $1, 0 WHERE NOT EXISTS (SELECT 1 FROM bank)")
        .bind(crate::random_hex()?)
        .execute(&mut *transaction)
        .await?;
    let (id, version): (String, i64) =
        sqlx::query_as("SELECT id, schema_version FROM bank").fetch_one(&mut *transaction).await?;

    let latest = MIGRATIONS.len();
    let Some(pending) = usize::try_from(version).ok().and_then(|done| MIGRATIONS.get(done..))
    else {
        bail!("its schema has version {version}, and this release knows none after {latest}");
    };
    for Migration { sqlite, postgres } in pending {
        transaction.execute(if engine == Engine::Sqlite { *sqlite } else { *postgres }).await?;
        transaction.execute("UPDATE bank SET schema_version = schema_version + 1").await?;
    }
    transaction.commit().await?;
    Ok(id)
}

/// Begins a transaction that other starting processes wait for.
async fn begin_alone(pool: &AnyPool, engine: Engine) -> sqlx::Result<Transaction<'static, Any>> {
    match engine {
        Engine::Sqlite => {
            use_write_ahead_log(pool).await?;
            pool.begin_with("BEGIN IMMEDIATE").await
        }
        Engine::Postgres => {
            let mut transaction = pool.begin_with("BEGIN ISOLATION LEVEL READ COMMITTED").await?;
            transaction.execute("SET LOCAL client_min_messages = warning").await?;
            // The key is "bank" in ASCII.
            transaction.execute("SELECT 1 FROM pg_advisory_xact_lock(1650552427)").await?;
            Ok(transaction)
        }
    }
}

/// Lets readers run beside the writer. SQLite's busy timeout does not cover this switch.
async fn use_write_ahead_log(pool: &AnyPool) -> sqlx::Result<()> {
    let mut attempts = 1..10;
    loop {
        match pool.execute("PRAGMA journal_mode = WAL").await {
            Err(error) if is_conflict(&error) && attempts.next().is_some() => {
                tokio::time::sleep(Duration::from_millis(100)).await;
            }
            switched => return switched.map(drop),
        }
    }
}
