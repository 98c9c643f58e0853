//! One method's entries in Redis, and the leases by which processes share a load.

use std::sync::Arc;
use std::time::{Duration, Instant};

use aop_core::meta::{MethodSite, OwnedValue};

use super::codec::ValueCodec;
use super::server::{Request, detach, new_token};
use super::store::{RedisStore, Stamp};
use crate::cache::key::Key;
use crate::cache::named;
use crate::cache::store::{Bounds, BoxFuture, Claim, Completion, Lookup, PATIENCE, Reading, Shelf};

const FIRST_POLL: Duration = Duration::from_millis(2);
const SLOWEST_POLL: Duration = Duration::from_millis(100);
const LONGEST_LEASE: Duration = Duration::from_secs(24 * 60 * 60);

pub(super) struct RedisShelf {
    store: Arc<RedisStore>,
    /// The same in every process that has this method.
    name: String,
    codec: ValueCodec,
    bounds: Bounds,
}

impl RedisShelf {
    pub fn new(store: Arc<RedisStore>, site: &MethodSite, bounds: Bounds) -> Result<Self, String> {
        let value = site.method().value().type_info();
        let codec = store.settings.codecs.for_value(value)?;
        let (bean, target, declaring, method) = named::identity(site);
        let name = serde_json::json!([bean, target.name(), declaring.name(), method, value.name()]);
        Ok(Self { store, name: name.to_string(), codec, bounds })
    }

    fn claim(self: &Arc<Self>, address: String) -> RedisClaim {
        let (shelf, token) = (Arc::clone(self), new_token());
        RedisClaim { shelf, address, token, version: String::new(), may_hold_lease: false }
    }

    /// `None` is a miss whose value is not to be stored.
    async fn find(self: Arc<Self>, key: Key, reading: Reading) -> Option<Lookup> {
        let store = &self.store;
        if store.server.is_resting() || !store.repair().await {
            return None;
        }
        let mut claim = self.claim(store.address(&key)?);
        let mut lease = match reading {
            Reading::Shared => store.settings.lease.min(LONGEST_LEASE),
            Reading::Alone { .. } => Duration::ZERO,
        };
        let (mut loaders, mut pause) = (Vec::new(), FIRST_POLL);
        loop {
            let mut request = claim.request("look");
            request.arg(lease.as_millis());
            // If this future is dropped, the server may still grant the lease.
            claim.may_hold_lease = !lease.is_zero();
            let answer = store.server.send(&request, "a read is a miss").await;
            claim.may_hold_lease = false;
            let (found, detail, version, quiet): (String, Vec<u8>, _, _) = answer?;
            match found.as_str() {
                "hit" => match (self.codec.decode)(&detail) {
                    Some(value) => return Some(Lookup::Hit(value)),
                    None => tracing::warn!(
                        cache = store.root,
                        "an entry has an unknown version or does not decode, so it is a miss"
                    ),
                },
                "busy" => {
                    if !loaders.contains(&detail) {
                        loaders.push(detail);
                    }
                    if loaders.len() > PATIENCE {
                        lease = Duration::ZERO;
                    }
                    tokio::time::sleep(pause).await;
                    pause = SLOWEST_POLL.min(pause * 2);
                    continue;
                }
                _ => claim.may_hold_lease = !lease.is_zero(),
            }
            let stamp = Stamp::new(version, quiet);
            if matches!(reading, Reading::Alone { since } if !stamp.is_quiet_since(since)) {
                return None;
            }
            claim.version = stamp.version;
            return Some(Lookup::Miss(Some(Box::new(claim))));
        }
    }
}

impl Shelf for RedisShelf {
    fn peek(&self, _: &Key) -> Option<OwnedValue> {
        None
    }

    fn look_up(self: Arc<Self>, key: Key, reading: Reading) -> BoxFuture<Lookup> {
        Box::pin(async move { self.find(key, reading).await.unwrap_or(Lookup::Miss(None)) })
    }

    fn replace(self: Arc<Self>, key: &Key, value: OwnedValue, since: Instant) -> Completion {
        let mut claim = self.claim(self.store.address(key)?);
        let eviction = Arc::clone(&self.store).eviction(Some(&claim.address));
        detach(async move {
            if let Some(stamp) = eviction.send().await.filter(|it| it.is_quiet_since(since)) {
                claim.version = stamp.version;
                claim.store(value).await;
            }
        })
    }
}

struct RedisClaim {
    shelf: Arc<RedisShelf>,
    address: String,
    token: String,
    version: String,
    may_hold_lease: bool,
}

impl RedisClaim {
    fn request(&self, operation: &str) -> Request {
        let mut request = self.shelf.store.request(operation, Some(&self.address), &self.token);
        request.arg(&self.shelf.name);
        request
    }

    async fn store(mut self, value: OwnedValue) {
        let RedisShelf { store, name, codec, bounds } = &*self.shelf;
        let Some(entry) = (codec.encode)(&value) else {
            return tracing::warn!(cache = store.root, "a value cannot be written as JSON");
        };
        let mut request = self.request("fill");
        request.key(format!("{}:index:{name}", store.root));
        request.arg(&self.version).arg(entry).arg(bounds.ttl.as_millis()).arg(bounds.max_entries);
        self.may_hold_lease = false;
        store.server.send::<()>(&request, "a value is not stored").await;
    }
}

impl Claim for RedisClaim {
    fn fill(self: Box<Self>, value: OwnedValue) -> Completion {
        detach(self.store(value))
    }
}

impl Drop for RedisClaim {
    fn drop(&mut self) {
        if self.may_hold_lease {
            let (server, release) = (Arc::clone(&self.shelf.store.server), self.request("release"));
            detach(async move {
                server.send::<()>(&release, "a lease is left to expire").await;
            });
        }
    }
}
