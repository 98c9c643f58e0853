//! A folder and a database for one test.

use std::process::{Command, Stdio};

use sqlx::{AnyConnection, AssertSqlSafe, Connection, Executor};
use tempfile::TempDir;

pub struct Site {
    pub folder: TempDir,
    flags: Vec<String>,
    database_url: String,
    /// The server's URL and the database to drop there.
    made: Option<(String, String)>,
}

impl Site {
    /// With the bank's default database.
    pub fn sqlite() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let database_url = format!("sqlite://{}/bank.db", folder.path().display());
        Self { folder, flags: Vec::new(), database_url, made: None }
    }

    pub fn postgres() -> Self {
        let (server, name) = (server("POSTGRES"), format!("bank_{:x}", fastrand::u64(..)));
        execute(&server, &format!("CREATE DATABASE {name}"));
        let separator = if server.contains('?') { '&' } else { '?' };
        let mut site = Self::sqlite();
        site.database_url = format!("{server}{separator}dbname={name}");
        site.flags.push(format!("--database.url={}", site.database_url));
        site.made = Some((server, name));
        site
    }

    /// Each bank's keys have a prefix of their own.
    pub fn with_redis(mut self) -> Self {
        self.flags.push(format!("--redis.url={}", server("REDIS")));
        self
    }

    /// Runs SQL behind the bank's back.
    pub fn execute(&self, sql: &str) {
        execute(&self.database_url, sql);
    }

    /// The bank on any free port, unless `flags` say otherwise.
    pub fn command(&self, flags: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_bank"));
        command.current_dir(&self.folder).env_clear().stdin(Stdio::null());
        command.arg("--server.port=0").args(&self.flags).args(flags);
        command
    }
}

impl Drop for Site {
    fn drop(&mut self) {
        if let (Some((server, name)), false) = (&self.made, std::thread::panicking()) {
            execute(server, &format!("DROP DATABASE {name} WITH (FORCE)"));
        }
    }
}

fn server(kind: &str) -> String {
    let variable = format!("AOP_TEST_{kind}_URL");
    std::env::var(&variable).unwrap_or_else(|_| panic!("set {variable}, or run under .ci/servers"))
}

#[tokio::main(flavor = "current_thread")]
async fn execute(url: &str, sql: &str) {
    sqlx::any::install_default_drivers();
    let mut connection = AnyConnection::connect(url).await.unwrap();
    connection.execute(AssertSqlSafe(sql)).await.unwrap();
    connection.close().await.unwrap();
}
