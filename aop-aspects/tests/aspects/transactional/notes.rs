//! A table of notes, and a way to run any future as a transactional method.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::{Duration, UNIX_EPOCH};

use aop_aspects::transactional::{
    Database, Propagation, TransactionAspect, TransactionError, Transactional,
};
use aop_core::prelude::*;
use futures_util::future::BoxFuture;
use sqlx::any::AnyPoolOptions;
use sqlx::{Any, AssertSqlSafe, Executor};
use tempfile::TempDir;

pub type Error = Box<dyn std::error::Error + Send + Sync>;
pub type Done = Result<(), Error>;

pub const REQUIRED: Transactional = Transactional::new();
pub const NESTED: Transactional = REQUIRED.propagation(Propagation::Nested);
pub const NONE: [&str; 0] = [];

#[advisable]
#[async_trait::async_trait]
trait Runner: Send + Sync {
    async fn run(&self, body: BoxFuture<'_, Done>) -> Done;
}

struct Direct;

#[async_trait::async_trait]
impl Runner for Direct {
    async fn run(&self, body: BoxFuture<'_, Done>) -> Done {
        body.await
    }
}

#[derive(Clone)]
pub struct Notes {
    pub database: Database<Any>,
    pub url: String,
    folder: Option<Arc<TempDir>>,
}

impl Notes {
    pub async fn sqlite() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let url = format!("sqlite://{}/notes.db?mode=rwc", folder.path().display());
        Self::create(url, Some(Arc::new(folder)), "PRAGMA journal_mode = WAL").await
    }

    /// In a schema of its own.
    pub async fn postgres() -> Self {
        static COUNT: AtomicU32 = AtomicU32::new(0);
        let server = std::env::var("AOP_TEST_POSTGRES_URL").expect("AOP_TEST_POSTGRES_URL");
        let now = UNIX_EPOCH.elapsed().unwrap().as_nanos();
        let schema = format!("notes_{now}_{}", COUNT.fetch_add(1, Ordering::Relaxed));
        let separator = if server.contains('?') { '&' } else { '?' };
        let url = format!("{server}{separator}options[search_path]={schema}");
        Self::create(url, None, &format!("CREATE SCHEMA {schema}")).await
    }

    async fn create(url: String, folder: Option<Arc<TempDir>>, first: &str) -> Self {
        sqlx::any::install_default_drivers();
        let pool = AnyPoolOptions::new().connect(&url).await.unwrap();
        pool.execute(AssertSqlSafe(first)).await.unwrap();
        let table = "CREATE TABLE notes (
            text TEXT PRIMARY KEY,
            reply_to TEXT REFERENCES notes DEFERRABLE INITIALLY DEFERRED)";
        pool.execute(table).await.unwrap();
        Self { database: Database::new(pool), url, folder }
    }

    /// The same table through another pool.
    pub async fn reopen(&self, options: AnyPoolOptions) -> Self {
        let database = Database::new(options.connect(&self.url).await.unwrap());
        Self { database, ..self.clone() }
    }

    /// Another pool, for the tests of a wait that never ends.
    pub async fn impatient(&self) -> Self {
        let patience = Duration::from_secs(2);
        self.reopen(AnyPoolOptions::new().acquire_timeout(patience).min_connections(2)).await
    }

    pub fn is_sqlite(&self) -> bool {
        self.folder.is_some()
    }

    /// Runs `body` as the method `NAME.run`, with these settings.
    pub fn call<'a>(
        &self,
        name: &str,
        settings: Transactional,
        body: impl Future<Output = Done> + Send + 'a,
    ) -> BoxFuture<'a, Done> {
        let aspect =
            TransactionAspect::new(self.database.clone()).apply("execution(* run(..))", settings);
        let runner = ProxyFactory::new(Direct).named(name).aspect(aspect).build::<dyn Runner>();
        let body = Box::pin(body);
        Box::pin(async move { runner?.run(body).await })
    }

    pub async fn execute(&self, sql: &'static str) -> Done {
        self.database.connection().await?.execute(sql).await?;
        Ok(())
    }

    pub async fn write(&self, text: &str) -> Done {
        let insert = sqlx::query("INSERT INTO notes (text) VALUES ($1)").bind(text);
        insert.execute(&mut *self.database.connection().await?).await?;
        Ok(())
    }

    pub async fn write_and_fail(&self, text: &str) -> Done {
        self.write(text).await?;
        Err("out of ink".into())
    }

    /// What the caller's transaction sees.
    pub async fn visible(&self) -> Vec<String> {
        let mut connection = self.database.connection().await.unwrap();
        sqlx::query_scalar(ALL).fetch_all(&mut *connection).await.unwrap()
    }

    pub async fn committed(&self) -> Vec<String> {
        sqlx::query_scalar(ALL).fetch_all(self.database.pool()).await.unwrap()
    }

    pub fn in_transaction(&self) -> bool {
        self.database.transaction().is_some()
    }
}

const ALL: &str = "SELECT text FROM notes ORDER BY text";

#[track_caller]
pub fn transaction_error(result: Done) -> TransactionError {
    let error = match result.unwrap_err().downcast::<AdviceError>() {
        Ok(advice_error) => advice_error.into_inner(),
        Err(other) => other,
    };
    *error.downcast().unwrap()
}

/// Calls a method that writes `text` and never ends, and drops it once it has written.
pub async fn write_and_cancel(notes: &Notes, settings: Transactional, text: &str) {
    let written = tokio::sync::Notify::new();
    let call = notes.call("inner", settings, async {
        notes.write(text).await?;
        written.notify_one();
        std::future::pending().await
    });
    tokio::select! {
        ended = call => panic!("the call ended: {ended:?}"),
        () = written.notified() => {}
    }
}

/// Calls a method that writes `text` and panics.
pub async fn write_and_panic(notes: &Notes, settings: Transactional, text: &str) {
    let call = notes.call("inner", settings, async {
        notes.write(text).await?;
        panic!("the pen broke")
    });
    let caught = futures_util::FutureExt::catch_unwind(std::panic::AssertUnwindSafe(call)).await;
    assert_eq!(caught.unwrap_err().downcast_ref(), Some(&"the pen broke"));
}

/// Drops `future` where it waits for the `waits`th time, or gives its output if it ends sooner.
pub async fn cancel_at_wait<F: Future>(mut waits: usize, future: F) -> Option<F::Output> {
    use std::task::Poll;
    let mut future = std::pin::pin!(future);
    std::future::poll_fn(|task| match future.as_mut().poll(task) {
        Poll::Ready(output) => Poll::Ready(Some(output)),
        Poll::Pending if waits == 0 => Poll::Ready(None),
        Poll::Pending => {
            waits -= 1;
            Poll::Pending
        }
    })
    .await
}
