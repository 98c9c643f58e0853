//! From a URL to a pool whose commits are durable.

use std::fmt;
use std::time::Duration;

use anyhow::{anyhow, bail};
use sqlx::any::{AnyConnectOptions, AnyPoolOptions};
use sqlx::{AnyPool, ConnectOptions, Connection, Executor};

use super::Engine;

pub const CONNECTIONS: u32 = 16;

const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);

/// It prints without the user, the password and the query.
pub struct Location {
    pub(super) engine: Engine,
    options: AnyConnectOptions,
    is_in_memory: bool,
}

impl Location {
    pub fn parse(url: &str) -> anyhow::Result<Self> {
        const FORMS: &str = "`database.url` must be sqlite://FILE or postgres://USER@HOST/NAME";
        let mut options: AnyConnectOptions = url.parse().map_err(|it| anyhow!("{FORMS} ({it})"))?;
        let url = &mut options.database_url;
        let engine = match url.scheme() {
            "sqlite" if url.has_host() || !url.path().is_empty() => Engine::Sqlite,
            "postgres" | "postgresql" => Engine::Postgres,
            _ => bail!(FORMS),
        };
        let mode = url.query_pairs().find(|(key, _)| key == "mode").map(|it| it.1.into_owned());
        if engine == Engine::Sqlite && mode.is_none() {
            url.query_pairs_mut().append_pair("mode", "rwc");
        }
        let is_in_memory = url.path() == ":memory:" || mode.as_deref() == Some("memory");
        Ok(Self { engine, options, is_in_memory })
    }

    pub async fn connect(&self) -> anyhow::Result<AnyPool> {
        sqlx::any::install_default_drivers();
        // A pool would retry a refused connection until its timeout, and then report only that.
        let trial = tokio::time::timeout(CONNECT_TIMEOUT, self.options.connect()).await;
        trial.map_err(|_| anyhow!("no answer in {CONNECT_TIMEOUT:?}"))??.close().await?;

        let setup = match self.engine {
            Engine::Sqlite => "PRAGMA synchronous = FULL; PRAGMA busy_timeout = 5000",
            Engine::Postgres => {
                "SELECT set_config('synchronous_commit', 'on', false)
                 WHERE current_setting('synchronous_commit') = 'off'"
            }
        };
        let mut pool = AnyPoolOptions::new().max_connections(CONNECTIONS).after_connect(
            move |connection, _| Box::pin(async move { connection.execute(setup).await.map(drop) }),
        );
        if self.is_in_memory {
            // Such a database lives and dies with its one connection.
            pool = pool.max_connections(1).idle_timeout(None).max_lifetime(None);
            pool = pool.test_before_acquire(false);
        }
        Ok(pool.connect_with(self.options.clone()).await?)
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut url = self.options.database_url.clone();
        // These fail only on a URL that has no place for them.
        let _ = (url.set_username(""), url.set_password(None));
        url.set_query(None);
        url.fmt(f)
    }
}
