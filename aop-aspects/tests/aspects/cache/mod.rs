//! The cache. What holds in memory and on Redis alike is tested on both.

/// Runs each `async fn(Backend)` as two tests.
macro_rules! on_both_backends {
    ($($test:ident),* $(,)?) => {
        mod in_memory {$(
            #[tokio::test]
            async fn $test() {
                super::$test(super::Backend::Memory).await;
            }
        )*}

        mod on_redis {$(
            #[tokio::test]
            #[ignore = "needs AOP_TEST_REDIS_URL"]
            async fn $test() {
                super::$test(super::Backend::redis()).await;
            }
        )*}
    };
}

mod entries;
mod keys;
mod ledger;
mod outages;
mod races;
mod redis_layout;
mod transactions;
