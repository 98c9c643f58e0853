//! Cache changes wait for the commit.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::SeqCst};

use aop_aspects::{CacheAspect, CacheEvict, CachePut, Cacheable, Propagation};
use aop_core::prelude::*;

use super::notes::{NESTED, Notes, REQUIRED};

on_both_databases![
    a_put_shows_only_once_its_transaction_commits,
    a_rollback_discards_puts_and_evictions,
    a_savepoint_keeps_or_discards_its_own_cache_changes,
    a_change_made_while_the_transaction_is_suspended_does_not_wait_for_it,
    a_failed_commit_stores_nothing,
];

#[advisable]
trait Prices: Send + Sync {
    #[annotate(Cacheable::new("prices"))]
    fn get(&self, item: &str) -> u32;

    #[annotate(CachePut::new("prices").key(&["item"]))]
    fn put(&self, item: &str, price: u32) -> u32;

    #[annotate(CacheEvict::new("prices"))]
    fn evict(&self, item: &str);
}

/// Each load gives the next number, from 1.
struct Counting(AtomicU32);

impl Prices for Counting {
    fn get(&self, _: &str) -> u32 {
        self.0.fetch_add(1, SeqCst)
    }

    fn put(&self, _: &str, price: u32) -> u32 {
        price
    }

    fn evict(&self, _: &str) {}
}

/// With tea cached as 1 and jam as 2.
fn prices() -> Arc<dyn Prices> {
    let factory = ProxyFactory::new(Counting(1.into())).aspect(CacheAspect::new());
    let prices = factory.build::<dyn Prices>().unwrap();
    assert_eq!([prices.get("tea"), prices.get("jam")], [1, 2]);
    prices
}

async fn a_put_shows_only_once_its_transaction_commits(notes: Notes) {
    let prices = prices();
    let kept = notes.call("lone", REQUIRED, async {
        prices.put("tea", 50);
        let outsider = Arc::clone(&prices);
        assert_eq!(tokio::spawn(async move { outsider.get("tea") }).await?, 1);
        Ok(())
    });
    kept.await.unwrap();
    assert_eq!(prices.get("tea"), 50);
}

async fn a_rollback_discards_puts_and_evictions(notes: Notes) {
    let prices = prices();
    let failed = notes.call("lone", REQUIRED, async {
        prices.put("tea", 50);
        prices.evict("jam");
        Err("no".into())
    });
    failed.await.unwrap_err();
    assert_eq!([prices.get("tea"), prices.get("jam")], [1, 2]);
}

async fn a_savepoint_keeps_or_discards_its_own_cache_changes(notes: Notes) {
    let prices = &prices();
    let kept = notes.call("outer", REQUIRED, async {
        for (item, ending) in [("tea", Ok(())), ("jam", Err("no".into()))] {
            let nested = notes.call("inner", NESTED, async move {
                prices.put(item, 50);
                ending
            });
            assert_eq!(nested.await.is_ok(), item == "tea");
        }
        Ok(())
    });
    kept.await.unwrap();
    assert_eq!([prices.get("tea"), prices.get("jam")], [50, 2]);
}

async fn a_change_made_while_the_transaction_is_suspended_does_not_wait_for_it(notes: Notes) {
    let prices = &prices();
    let failed = notes.call("outer", REQUIRED.read_only(), async {
        for (item, mode) in [("tea", Propagation::RequiresNew), ("jam", Propagation::NotSupported)]
        {
            let inner = notes.call("inner", REQUIRED.propagation(mode), async move {
                prices.put(item, 50);
                Ok(())
            });
            inner.await.unwrap();
        }
        Err("no".into())
    });
    failed.await.unwrap_err();
    assert_eq!([prices.get("tea"), prices.get("jam")], [50, 50]);
}

async fn a_failed_commit_stores_nothing(notes: Notes) {
    let prices = prices();
    let failed = notes.call("lone", REQUIRED, async {
        prices.put("tea", 50);
        notes.execute("INSERT INTO notes VALUES ('reply', 'nothing')").await
    });
    failed.await.unwrap_err();
    assert_eq!(prices.get("tea"), 3);
}
