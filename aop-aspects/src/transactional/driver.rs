//! What differs between SQLite and PostgreSQL.

use std::pin::Pin;

use sqlx::{AssertSqlSafe, Executor, Pool};

use super::{Isolation, Transactional};

/// A sqlx driver that transactions work on: `Sqlite`, `Postgres` with the feature
/// `transactional-postgres`, or `Any` over one of the two.
pub trait Driver: sqlx::Database + Sealed {}

type Running<'a, DB> =
    Pin<Box<dyn Future<Output = sqlx::Result<<DB as sqlx::Database>::QueryResult>> + Send + 'a>>;

pub trait Sealed: sqlx::Database {
    fn dialect(pool: &Pool<Self>) -> Dialect;

    /// Spares generic code the higher-ranked `Executor` bound. The future is boxed because the
    /// compiler cannot prove an opaque one `Send` in a caller's `async` block.
    fn run<'a>(connection: &'a mut Self::Connection, sql: &str) -> Running<'a, Self>;
}

macro_rules! driver {
    ($driver:ty, |$pool:pat_param| $dialect:expr) => {
        impl Driver for $driver {}

        impl Sealed for $driver {
            fn dialect($pool: &Pool<Self>) -> Dialect {
                $dialect
            }

            fn run<'a>(connection: &'a mut Self::Connection, sql: &str) -> Running<'a, Self> {
                connection.execute(AssertSqlSafe(sql.to_owned()))
            }
        }
    };
}

driver!(sqlx::Sqlite, |_| Dialect::Sqlite);
#[cfg(feature = "transactional-postgres")]
driver!(sqlx::Postgres, |_| Dialect::Postgres);
driver!(sqlx::Any, |pool| match pool.connect_options().database_url.scheme() {
    "sqlite" => Dialect::Sqlite,
    _ => Dialect::Postgres,
});

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Sqlite,
    Postgres,
}

impl Dialect {
    pub(super) fn begin(self, rule: &Transactional) -> String {
        match self {
            Self::Sqlite if rule.is_read_only => "BEGIN".to_owned(),
            // A deferred transaction that turns writer later fails at once, without waiting.
            Self::Sqlite => "BEGIN IMMEDIATE".to_owned(),
            Self::Postgres => {
                let isolation = match rule.isolation {
                    None => "",
                    Some(Isolation::ReadCommitted) => " ISOLATION LEVEL READ COMMITTED",
                    Some(Isolation::RepeatableRead) => " ISOLATION LEVEL REPEATABLE READ",
                    Some(Isolation::Serializable) => " ISOLATION LEVEL SERIALIZABLE",
                };
                format!("BEGIN{isolation}{}", if rule.is_read_only { " READ ONLY" } else { "" })
            }
        }
    }

    /// The least isolation that a transaction begun by `rule` is sure to have.
    pub(super) fn isolation(self, rule: &Transactional) -> Isolation {
        match self {
            Self::Sqlite => Isolation::Serializable,
            Self::Postgres => rule.isolation.unwrap_or(Isolation::ReadCommitted),
        }
    }

    pub(super) fn takes_writer_lock(self, rule: &Transactional) -> bool {
        self == Self::Sqlite && !rule.is_read_only
    }
}
