//! What Redis holds, which other versions of a program must be able to read.

use std::collections::BTreeSet;
use std::sync::Arc;

use aop_aspects::{CacheAspect, Cacheable};
use aop_core::prelude::*;
use async_trait::async_trait;
use redis::Commands;
use serde::{Deserialize, Serialize};

use super::ledger::{open_redis, redis_url, unique_prefix};
use crate::support::*;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Card {
    holder: String,
    limit: u32,
}

#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
struct Branch(u8);

#[advisable]
#[async_trait]
trait Cards: Send + Sync {
    #[annotate(Cacheable::new("cards"))]
    async fn find(&self, _branch: &Branch, holder: &str) -> Option<Card> {
        Some(Card { holder: holder.to_owned(), limit: 100 })
    }

    #[annotate(Cacheable::new("pins"))]
    async fn check(&self, #[sensitive] pin: &str) -> bool {
        pin == "8642"
    }
}

impl Cards for Worker {}

const SHELF: &str = r#"["worker","aspects::support::Worker","dyn aspects::cache::redis_layout::Cards","find","core::option::Option<aspects::cache::redis_layout::Card>"]"#;

struct Fixture {
    cards: Arc<dyn Cards>,
    prefix: String,
    server: redis::Connection,
}

impl Fixture {
    fn new() -> Self {
        let prefix = unique_prefix();
        let redis = open_redis(&redis_url(), &prefix).value::<Option<Card>>().key::<Branch>();
        let aspect = CacheAspect::redis(redis.secret("pepper"));
        let cards = ProxyFactory::new(Worker).aspect(aspect).build::<dyn Cards>().unwrap();
        let server = redis::Client::open(redis_url()).unwrap().get_connection().unwrap();
        Self { cards, prefix, server }
    }

    /// Without the prefix and the indexes.
    fn keys(&mut self) -> BTreeSet<String> {
        let keys: Vec<String> = self.server.keys(format!("{}:*", self.prefix)).unwrap();
        let keys = keys.iter().filter(|key| !key.contains(":index:"));
        keys.map(|key| key[self.prefix.len()..].to_owned()).collect()
    }

    async fn limit(&self) -> u32 {
        self.cards.find(&Branch(1), "a").await.unwrap().limit
    }

    /// Returns the bytes that were there.
    fn swap_entry(&mut self, bytes: &[u8]) -> Vec<u8> {
        let (key, field) =
            (format!(r#"{}:"cards":[1,"a"]"#, self.prefix), format!("entry:{SHELF}"));
        let old = self.server.hget(&key, &field).unwrap();
        self.server.hset::<_, _, _, ()>(&key, &field, bytes).unwrap();
        old
    }
}

const WRITTEN: &[u8] = b"\x01{\"holder\":\"a\",\"limit\":100}";

#[tokio::test]
#[ignore = "needs AOP_TEST_REDIS_URL"]
async fn version_1_is_written_and_read_as_these_bytes() {
    let mut fixture = Fixture::new();
    fixture.limit().await;
    assert_eq!(fixture.swap_entry(b"\x01{\"holder\":\"a\",\"limit\":7}"), WRITTEN);
    assert_eq!(fixture.limit().await, 7);
}

#[tokio::test]
#[ignore = "needs AOP_TEST_REDIS_URL"]
async fn an_unknown_version_or_a_broken_entry_is_a_miss_and_is_replaced() {
    let (log, mut fixture) = (Log::start(), Fixture::new());
    fixture.limit().await;
    for bytes in [&b"\x02{\"holder\":\"a\",\"limit\":7}"[..], b"\x01{\"limit\":\"\xff", b""] {
        assert_eq!(fixture.swap_entry(bytes), WRITTEN);
        assert_eq!(fixture.limit().await, 100);
    }
    assert_eq!(log.text().matches("so it is a miss").count(), 3);
}

#[tokio::test]
#[ignore = "needs AOP_TEST_REDIS_URL"]
async fn keys_are_whole_and_unambiguous_and_hide_sensitive_arguments() {
    let mut fixture = Fixture::new();
    fixture.cards.find(&Branch(1), r#"a","b:"#).await;
    assert!(fixture.cards.check("8642").await && fixture.cards.check("8642").await);
    let expected = [
        r#":"cards""#,
        r#":"cards":[1,"a\",\"b:"]"#,
        r#":"pins""#,
        r#":"pins":[#79e936884df4cacad089802413e183bceb3748adfd96c9fd43a1f6e79f1dcd9f]"#,
    ];
    assert_eq!(Vec::from_iter(fixture.keys()), expected);
    assert!(!fixture.cards.check("8643").await);
}

#[tokio::test]
#[ignore = "needs AOP_TEST_REDIS_URL"]
async fn every_key_but_the_caches_own_record_expires() {
    let mut fixture = Fixture::new();
    fixture.limit().await;
    let keys: Vec<String> = fixture.server.keys(format!("{}:\"cards\":*", fixture.prefix)).unwrap();
    assert_eq!(keys.len(), 2);
    for key in keys {
        assert!(fixture.server.ttl::<_, i64>(&key).unwrap() > 0, "{key}");
    }
}
