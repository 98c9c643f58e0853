//! The statements that open and end a transaction or a savepoint.

use sqlx::{AssertSqlSafe, Connection, Pool};
use tokio::sync::{OwnedMappedMutexGuard, OwnedMutexGuard};

use super::Transactional;
use super::driver::{Dialect, Driver};

/// The sole use of a transaction's connection, for a while.
pub(super) type Lease<DB> = OwnedMappedMutexGuard<Option<Link<DB>>, Link<DB>>;

/// An open transaction or savepoint, and the way to its connection.
pub(super) enum Link<DB: Driver> {
    Root(Root<DB>),
    Savepoint(Savepoint<DB>),
}

pub(super) struct Savepoint<DB: Driver> {
    /// Kept throughout, so that no statement from outside can fall inside the savepoint.
    parent: Lease<DB>,
    depth: usize,
}

pub(super) struct Root<DB: Driver> {
    transaction: sqlx::Transaction<'static, DB>,
    dialect: Dialect,
    /// SQLite has no read-only transactions, only a switch on the connection.
    is_query_only: bool,
    _writer_turn: Option<OwnedMutexGuard<()>>,
}

impl<DB: Driver> Link<DB> {
    /// If this future is dropped, sqlx rolls back before the connection is used again.
    pub async fn begin(
        pool: &Pool<DB>,
        dialect: Dialect,
        rule: &Transactional,
        writer_turn: Option<OwnedMutexGuard<()>>,
    ) -> sqlx::Result<Self> {
        let transaction = pool.begin_with(AssertSqlSafe(dialect.begin(rule))).await?;
        Ok(Self::Root(Root {
            transaction,
            dialect,
            is_query_only: false,
            _writer_turn: writer_turn,
        }))
    }

    /// If this future is dropped, an empty savepoint may be left, which ends with its parent.
    pub async fn savepoint(parent: Lease<DB>) -> sqlx::Result<Self> {
        let depth = match &*parent {
            Self::Root(_) => 1,
            Self::Savepoint(outer) => outer.depth + 1,
        };
        let mut savepoint = Savepoint { parent, depth };
        savepoint.run("SAVEPOINT").await?;
        Ok(Self::Savepoint(savepoint))
    }

    fn root(&mut self) -> &mut Root<DB> {
        match self {
            Self::Root(root) => root,
            Self::Savepoint(savepoint) => savepoint.parent.root(),
        }
    }

    pub fn connection(&mut self) -> &mut DB::Connection {
        &mut self.root().transaction
    }

    pub fn shared_connection(&self) -> &DB::Connection {
        match self {
            Self::Root(root) => &root.transaction,
            Self::Savepoint(savepoint) => savepoint.parent.shared_connection(),
        }
    }

    pub async fn forbid_writes(&mut self) -> sqlx::Result<()> {
        let root = self.root();
        if root.dialect == Dialect::Sqlite {
            root.is_query_only = true;
            DB::run(&mut root.transaction, "PRAGMA query_only = ON").await?;
        }
        Ok(())
    }

    /// Some errors, such as a full disk, make SQLite roll back by itself, after which it would
    /// commit each statement alone. `BEGIN` succeeds only then, and shuts that door too.
    pub async fn was_rolled_back(&mut self) -> bool {
        self.root().dialect == Dialect::Sqlite && DB::run(self.connection(), "BEGIN").await.is_ok()
    }

    /// Fails if `COMMIT` would only seem to work: once a statement has failed, PostgreSQL answers
    /// it by rolling back, with no error.
    pub async fn check_can_commit(&mut self) -> sqlx::Result<()> {
        match self.root().dialect {
            Dialect::Sqlite => Ok(()),
            Dialect::Postgres => DB::run(self.connection(), "SELECT").await.map(drop),
        }
    }
}

impl<DB: Driver> Root<DB> {
    /// If it fails, sqlx rolls back before the connection is used again.
    pub async fn commit(mut self) -> sqlx::Result<()> {
        self.allow_writes().await?;
        self.transaction.commit().await
    }

    pub async fn roll_back(mut self) -> sqlx::Result<()> {
        self.allow_writes().await?;
        self.transaction.rollback().await
    }

    async fn allow_writes(&mut self) -> sqlx::Result<()> {
        if self.is_query_only {
            DB::run(&mut self.transaction, "PRAGMA query_only = OFF").await?;
        }
        Ok(())
    }
}

impl<DB: Driver> Savepoint<DB> {
    pub async fn release(&mut self) -> sqlx::Result<()> {
        self.run("RELEASE SAVEPOINT").await
    }

    pub async fn roll_back(&mut self) -> sqlx::Result<()> {
        // A cancelled statement may have left its error unread, which is not this one's.
        let _ = self.parent.connection().ping().await;
        self.run("ROLLBACK TO SAVEPOINT").await?;
        self.release().await
    }

    async fn run(&mut self, verb: &str) -> sqlx::Result<()> {
        DB::run(self.parent.connection(), &format!("{verb} aop_{}", self.depth)).await.map(drop)
    }
}
