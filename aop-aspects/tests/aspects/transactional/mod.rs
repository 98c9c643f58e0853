//! Transactions on real databases.

/// Makes two tests of each `async fn(Notes)`: one on SQLite, and one that needs PostgreSQL.
macro_rules! on_both_databases {
    ($($scenario:ident),* $(,)?) => {
        mod sqlite {$(
            #[tokio::test]
            async fn $scenario() {
                super::$scenario(super::Notes::sqlite().await).await;
            }
        )*}

        mod postgres {$(
            #[tokio::test]
            #[ignore = "needs AOP_TEST_POSTGRES_URL"]
            async fn $scenario() {
                super::$scenario(super::Notes::postgres().await).await;
            }
        )*}
    };
}

mod caching;
mod endings;
mod locking;
mod notes;
mod propagation;
mod scoping;
mod weaving;
