//! One named cache in Redis, and its evictions, of which none may be lost.

use std::sync::atomic::{AtomicU64, Ordering::SeqCst};
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use aop_core::meta::MethodSite;

use super::RedisCache;
use super::server::{Request, SCRIPT, Server, detach, new_token};
use super::shelf::RedisShelf;
use crate::cache::key::{Key, KeyPart};
use crate::cache::store::{Bounds, Completion, Shelf, Store};

const PAUSE_BETWEEN_REPAIRS: Duration = Duration::from_millis(100);

pub(super) struct RedisStore {
    /// The Redis key of the cache's own record, which starts all its other keys.
    pub root: String,
    pub server: Arc<Server>,
    pub settings: Arc<RedisCache>,
    /// How many evictions have failed, and how many of those an emptying has made good.
    lost: AtomicU64,
    repaired: AtomicU64,
    repairing: Arc<tokio::sync::Mutex<()>>,
}

/// The state of a key, as one request found it.
pub(super) struct Stamp {
    /// Changes with every eviction. A value is stored only if it is still the same.
    pub version: String,
    /// How long before the answer came the key was last evicted, at least.
    quiet_for: Duration,
    received: Instant,
}

impl Stamp {
    pub fn new(version: String, quiet_micros: u64) -> Self {
        Self { version, quiet_for: Duration::from_micros(quiet_micros), received: Instant::now() }
    }

    /// Compares two spans of time, so the clocks of the server and this process need not agree.
    pub fn is_quiet_since(&self, moment: Instant) -> bool {
        self.received.duration_since(moment) < self.quiet_for
    }
}

/// An eviction that is under way. Dropping it unconfirmed counts it as lost.
pub(super) struct Eviction {
    store: Arc<RedisStore>,
    request: Request,
    is_confirmed: bool,
}

impl Eviction {
    /// The key's new version, and how long it had been quiet before.
    pub async fn send(mut self) -> Option<Stamp> {
        let consequence = "an eviction waits, and the cache is emptied once Redis is back";
        let (version, quiet) = self.store.server.send(&self.request, consequence).await?;
        self.is_confirmed = true;
        Some(Stamp::new(version, quiet))
    }
}

impl Drop for Eviction {
    fn drop(&mut self) {
        if !self.is_confirmed {
            self.store.lost.fetch_add(1, SeqCst);
            detach(keep_repairing(Arc::downgrade(&self.store)));
        }
    }
}

impl RedisStore {
    pub fn new(name: &str, server: Arc<Server>, settings: Arc<RedisCache>) -> Self {
        Self {
            root: format!("{}:{}", settings.prefix, serde_json::Value::from(name)),
            server,
            settings,
            lost: AtomicU64::new(0),
            repaired: AtomicU64::new(0),
            repairing: Arc::default(),
        }
    }

    /// The Redis key that holds the entries of all shelves for `key`.
    pub fn address(&self, key: &Key) -> Option<String> {
        let encoded = self.settings.codecs.encode_key(key);
        if encoded.is_none() {
            tracing::warn!(cache = self.root, "a key cannot be written as JSON");
        }
        Some(format!("{}:{}", self.root, encoded?))
    }

    /// See `cache.lua` for what each operation takes after these.
    pub fn request(&self, operation: &str, address: Option<&str>, token: &str) -> Request {
        let mut request = SCRIPT.key(&self.root);
        request.key(address).arg(operation).arg(token);
        request
    }

    /// Of one key, or with `None` of all.
    pub fn eviction(self: Arc<Self>, address: Option<&str>) -> Eviction {
        let operation = if address.is_some() { "evict" } else { "clear" };
        let request = self.request(operation, address, &new_token());
        Eviction { store: self, request, is_confirmed: false }
    }

    /// Makes good any lost evictions by emptying the cache, which needs no list of them.
    /// Returns whether its entries can be trusted.
    pub async fn repair(&self) -> bool {
        let lost = self.lost.load(SeqCst);
        if self.repaired.load(SeqCst) >= lost {
            return true;
        }
        let clear = self.request("clear", None, &new_token());
        let is_emptied = !self.server.is_resting()
            && self.server.send::<()>(&clear, "the cache stays out of use").await.is_some();
        if is_emptied {
            self.repaired.fetch_max(lost, SeqCst);
        }
        is_emptied
    }

    fn needs_repair(&self) -> bool {
        self.repaired.load(SeqCst) < self.lost.load(SeqCst)
    }
}

/// Other processes read the cache too, so the repair cannot wait for a call in this one.
async fn keep_repairing(store: Weak<RedisStore>) {
    while let Some(store) = store.upgrade().filter(|store| store.needs_repair()) {
        // Whoever has the turn looks again after giving it up.
        let Ok(_turn) = Arc::clone(&store.repairing).try_lock_owned() else { return };
        if !store.repair().await {
            tokio::time::sleep(PAUSE_BETWEEN_REPAIRS).await;
        }
    }
}

impl Store for RedisStore {
    fn is_shared(&self) -> bool {
        true
    }

    fn admit(&self, site: &MethodSite, key: &[KeyPart]) -> Result<(), String> {
        if !site.method().is_async() {
            return Err("it is sync, and talking to Redis would block its thread\n\
                        help: make it async, or cache in memory"
                .to_owned());
        }
        if self.settings.timeout.min(self.settings.lease) < Duration::from_millis(1) {
            return Err("the `RedisCache` has a timeout or lease below a millisecond\n\
                        help: give it more time"
                .to_owned());
        }
        self.settings.codecs.check_key(key)
    }

    fn shelf(self: Arc<Self>, site: &MethodSite, bounds: Bounds) -> Result<Arc<dyn Shelf>, String> {
        Ok(Arc::new(RedisShelf::new(self, site, bounds)?))
    }

    fn evict(self: Arc<Self>, key: Option<&Key>) -> Completion {
        // A key that cannot be written has never been stored.
        let address = match key {
            Some(key) => Some(self.address(key)?),
            None => None,
        };
        let eviction = self.eviction(address.as_deref());
        detach(async move { drop(eviction.send().await) })
    }
}
