//! Keys, sync methods, and what weaving refuses.

use std::hash::{Hash, Hasher};
use std::sync::atomic::{AtomicU32, Ordering::SeqCst};
use std::sync::{Arc, Barrier, OnceLock, Weak};
use std::time::Duration;

use aop_aspects::{CacheAspect, CacheEvict, CachePut, Cacheable, RedisCache};
use aop_core::prelude::*;
use async_trait::async_trait;

use crate::support::*;

/// All of them hash alike.
#[derive(Clone, PartialEq, Eq)]
struct Clashing(u8);

impl Hash for Clashing {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

/// Each call that reaches it returns a new number.
#[derive(Default)]
struct Counter {
    calls: AtomicU32,
    own_proxy: Arc<OnceLock<Weak<dyn Numbers>>>,
}

#[advisable]
trait Numbers: Send + Sync {
    fn next(&self) -> u32;

    #[annotate(Cacheable::new("clashes"))]
    fn clashing(&self, _key: Clashing) -> u32 {
        self.next()
    }

    #[annotate(Cacheable::new("names").key(&["first", "last"]))]
    fn named(&self, first: &str, last: &str, _ignored: f64) -> u32 {
        let _ = (first, last);
        self.next()
    }

    #[annotate(Cacheable::new("names"))]
    fn also_named(&self, _first: &str, _last: &str) -> u32 {
        self.next()
    }

    #[annotate(CacheEvict::new("names").key(&["_first", "_last"]))]
    #[annotate(CacheEvict::new("clashes").all_entries())]
    fn forget(&self, _last: String, _first: String) {}

    #[annotate(CachePut::new("names"))]
    fn rename(&self, _first: &str, _last: &str) -> u32 {
        99
    }

    #[annotate(CacheEvict::new("nmaes"))]
    fn misspelt(&self) {}

    #[annotate(Cacheable::new("slow").key(&[]).max_entries(1).ttl(Duration::from_secs(3600)))]
    fn slow(&self, depth: u8) -> u32;
}

impl Numbers for Counter {
    fn next(&self) -> u32 {
        self.calls.fetch_add(1, SeqCst) + 1
    }

    fn slow(&self, depth: u8) -> u32 {
        if depth > 0 {
            return self.own_proxy.get().unwrap().upgrade().unwrap().slow(depth - 1);
        }
        std::thread::sleep(Duration::from_millis(5));
        self.next()
    }
}

fn numbers_under(aspect: Arc<CacheAspect>) -> Arc<dyn Numbers> {
    let counter = Counter::default();
    let own_proxy = Arc::clone(&counter.own_proxy);
    let numbers = ProxyFactory::new(counter).shared_aspect(aspect).build::<dyn Numbers>().unwrap();
    own_proxy.get_or_init(|| Arc::downgrade(&numbers));
    numbers
}

fn numbers() -> Arc<dyn Numbers> {
    numbers_under(Arc::default())
}

#[test]
fn keys_with_one_hash_are_still_told_apart() {
    let numbers = numbers();
    assert_eq!([1, 2, 1, 2].map(|key| numbers.clashing(Clashing(key))), [1, 2, 1, 2]);
}

#[test]
fn a_key_is_its_chosen_arguments_each_in_full() {
    let numbers = numbers();
    assert_eq!([numbers.named("ab", "c", 0.1), numbers.named("a", "bc", 0.1)], [1, 2]);
    assert_eq!(numbers.named("ab", "c", 0.2), 1);
}

#[test]
fn two_methods_or_two_proxies_with_one_cache_key_and_type_do_not_collide() {
    let aspect = Arc::new(CacheAspect::new());
    let [one, other] = [(); 2].map(|()| numbers_under(Arc::clone(&aspect)));
    assert_eq!([one.named("a", "b", 0.0), one.also_named("a", "b")], [1, 2]);
    assert_eq!(other.also_named("a", "b"), 1);
}

#[test]
fn one_method_evicts_from_two_caches_by_owned_arguments_in_another_order() {
    let numbers = numbers();
    let read = || [numbers.named("a", "b", 0.0), numbers.clashing(Clashing(0))];
    assert_eq!([read(), read()], [[1, 2], [1, 2]]);
    numbers.forget("b".to_owned(), "a".to_owned());
    assert_eq!(read(), [3, 4]);
}

#[test]
fn a_put_that_fits_two_methods_only_evicts_and_warns_once() {
    let (log, numbers) = (Log::start(), numbers());
    numbers.also_named("a", "b");
    assert_eq!([numbers.rename("a", "b"), numbers.rename("a", "b")], [99, 99]);
    assert_eq!([numbers.named("a", "b", 0.0), numbers.also_named("a", "b")], [2, 3]);
    assert_eq!(log.text().matches("the put only evicts").count(), 1);
}

#[test]
fn an_eviction_from_a_cache_that_nothing_reads_warns() {
    let log = Log::start();
    numbers().misspelt();
    assert_says(&log.text(), r#"uses this cache method=counter.misspelt cache="nmaes""#);
}

#[test]
fn threads_share_one_load_of_a_sync_method() {
    let (numbers, start) = (numbers(), Barrier::new(8));
    std::thread::scope(|threads| {
        for _ in 0..8 {
            threads.spawn(|| {
                start.wait();
                assert_eq!(numbers.slow(0), 1);
            });
        }
    });
}

#[test]
fn a_load_that_calls_itself_with_its_own_key_does_not_wait_for_itself() {
    assert_eq!(numbers().slow(2), 1);
}

#[test]
fn a_methods_own_bounds_beat_the_aspects() {
    let numbers = numbers_under(Arc::new(CacheAspect::new().ttl(Duration::from_millis(1))));
    assert_eq!(numbers.slow(0), 1);
    std::thread::sleep(Duration::from_millis(2));
    assert_eq!(numbers.slow(0), 1);
}

struct Unique;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Custom;

#[advisable]
#[async_trait]
trait Odd: Send + Sync {
    fn by_float(&self, _price: f64) {}
    fn by_small(&self, _id: u32) {}
    fn by_large(&self, _id: u64) {}
    fn unique(&self) -> Unique {
        Unique
    }
    fn borrowed(&self) -> &str {
        ""
    }
    async fn custom_value(&self) -> Custom {
        Custom
    }
    async fn custom_key(&self, _key: Custom) {}
    async fn by_pin(&self, #[sensitive] _pin: u32) {}
    async fn by_plain_pin(&self, _pin: u32) {}
}

impl Odd for Worker {}

fn named(method: &str) -> Pointcut {
    Pointcut::method_names([method])
}

fn refused(aspect: CacheAspect) -> String {
    fault(ProxyFactory::new(Worker).aspect(aspect).build::<dyn Odd>())
}

const CACHEABLE: Cacheable = Cacheable::new("odd");
const EVICT: CacheEvict = CacheEvict::new("odd");

#[test]
fn what_could_not_be_cached_is_refused() {
    for (method, cacheable, reason) in [
        ("by_float", CACHEABLE, "`_price: f64` cannot be part of a key"),
        ("by_small", CACHEABLE.key(&["id"]), "`id`, which is not a parameter"),
        ("unique", CACHEABLE, "it returns `Unique`"),
        ("borrowed", CACHEABLE, "it returns `&str`"),
        ("by_small", CACHEABLE.ttl(Duration::ZERO), "its TTL is 0ns"),
        ("by_small", CACHEABLE.ttl(Duration::MAX), "to 100 years"),
        ("by_small", CACHEABLE.max_entries(0), "0 entries"),
    ] {
        assert_says(&refused(CacheAspect::new().apply(named(method), cacheable)), reason);
    }
}

#[test]
fn a_write_that_could_not_reach_the_entry_is_refused() {
    let reading = || CacheAspect::new().apply(named("by_small"), CACHEABLE);
    let other_type = refused(reading().apply(named("by_large"), EVICT));
    assert_says(
        &other_type,
        "its key is (u64), and `worker.by_small` uses the cache `odd` with (u32)",
    );
    assert_says(&refused(reading().apply(named("by_large"), EVICT.each_key(&[]))), "no parameter");
    assert_says(&refused(reading().apply(named("unique"), CachePut::new("odd"))), "`Unique`");
}

/// Weaving makes no connection, so this needs no server.
fn unconnected() -> RedisCache {
    RedisCache::open("redis://:hunter2@127.0.0.1").unwrap()
}

#[test]
fn what_redis_could_not_hold_is_refused() {
    for (redis, method, reason) in [
        (unconnected(), "custom_value", "add `.value::<Custom>()`"),
        (unconnected(), "custom_key", "add `.key::<Custom>()`"),
        (unconnected(), "by_small", "it is sync"),
        (unconnected(), "by_pin", "`.secret(..)`"),
        (unconnected().secret(""), "by_pin", "`.secret(..)`"),
        (unconnected().timeout(Duration::ZERO), "by_plain_pin", "below a millisecond"),
    ] {
        assert_says(&refused(CacheAspect::redis(redis).apply(named(method), CACHEABLE)), reason);
    }
    let reading = CacheAspect::redis(unconnected().secret("s")).apply(named("by_pin"), CACHEABLE);
    assert_says(&refused(reading.apply(named("by_plain_pin"), EVICT)), "(#[sensitive] u32)");
}

#[test]
fn two_proxies_that_redis_could_not_tell_apart_are_refused() {
    let aspect =
        Arc::new(CacheAspect::redis(unconnected()).apply(named("by_plain_pin"), CACHEABLE));
    let build = || ProxyFactory::new(Worker).shared_aspect(Arc::clone(&aspect)).build::<dyn Odd>();
    let first = build().unwrap();
    assert_says(&fault(build()), "could not tell their entries apart");
    drop(first);
    build().unwrap();
}

#[test]
fn a_redis_password_shows_in_neither_debug_nor_errors() {
    let invalid = fault(RedisCache::open("redis://:hunter2@127.0.0.1:port"));
    assert_says(&invalid, "the Redis URL is not valid");
    assert!(!format!("{invalid} {:?}", unconnected()).contains("hunter2"));
}
