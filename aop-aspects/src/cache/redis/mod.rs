//! Entries in Redis, which processes share. `docs/aspects.md` gives the layout.

mod codec;
mod server;
mod shelf;
mod store;

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use serde::Serialize;
use serde::de::DeserializeOwned;

use self::codec::Codecs;
use self::server::Server;
use self::store::RedisStore;
use super::store::Store;

/// Where and how [`CacheAspect::redis`](crate::CacheAspect::redis) keeps its entries.
///
/// Integers, `bool`, `char` and strings serve as keys and values. Name any other type once.
///
/// ```
/// use aop_aspects::{CacheAspect, RedisCache};
///
/// #[derive(Clone, serde::Serialize, serde::Deserialize)]
/// struct Account {
///     balance: i64,
/// }
///
/// let redis = RedisCache::open("redis://127.0.0.1")?.prefix("bank").value::<Account>();
/// let aspect = CacheAspect::redis(redis);
/// # Ok::<(), aop_aspects::InvalidRedisUrl>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct RedisCache {
    client: redis::Client,
    prefix: String,
    timeout: Duration,
    lease: Duration,
    codecs: Codecs,
}

/// The URL given to [`RedisCache::open`] cannot be used.
#[derive(Debug, thiserror::Error)]
#[error("the Redis URL is not valid: {0}")]
pub struct InvalidRedisUrl(redis::RedisError);

impl RedisCache {
    /// Uses the server at `redis://[[user]:password@]host[:port][/database]`. The first call
    /// connects, so the server need not be up yet.
    ///
    /// # Errors
    ///
    /// If `url` is not such a URL.
    pub fn open(url: &str) -> Result<Self, InvalidRedisUrl> {
        Ok(Self {
            client: redis::Client::open(url).map_err(InvalidRedisUrl)?,
            prefix: "aop".to_owned(),
            timeout: Duration::from_secs(1),
            lease: Duration::from_secs(5),
            codecs: Codecs::built_in(),
        })
    }

    /// Starts every Redis key with `prefix` in place of `aop`, to keep applications apart.
    pub fn prefix(mut self, prefix: impl Into<String>) -> Self {
        self.prefix = prefix.into();
        self
    }

    /// Lets methods cache a `T`, as JSON. It is the whole value or `Ok` type: `Option<Account>`.
    pub fn value<T: Serialize + DeserializeOwned + Clone + Send + Sync + 'static>(
        mut self,
    ) -> Self {
        self.codecs.add_value::<T>();
        self
    }

    /// Lets a `T` or `&T` be part of a key. Values that differ must differ as JSON, and equal
    /// ones must not.
    pub fn key<T: ?Sized + Serialize + 'static>(mut self) -> Self {
        self.codecs.add_key::<T>();
        self
    }

    /// Lets a `#[sensitive]` parameter be part of a key, which then holds the argument's
    /// HMAC-SHA-256 under `secret`. Every process needs the same secret.
    pub fn secret(mut self, secret: impl AsRef<[u8]>) -> Self {
        self.codecs.set_secret(secret.as_ref());
        self
    }

    /// How long to wait for the server, connecting included: a second by default. After a
    /// failure, reads leave the server alone for as long again.
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.timeout = timeout;
        self
    }

    /// How long callers wait for one load before another of them loads too, in case the first
    /// one's process has died: five seconds by default.
    pub fn lease(mut self, lease: Duration) -> Self {
        self.lease = lease;
        self
    }

    pub(super) fn into_stores(self) -> impl Fn(&'static str) -> Arc<dyn Store> + Send + Sync {
        let server = Arc::new(Server::new(self.client.clone(), self.timeout));
        let settings = Arc::new(self);
        move |name| Arc::new(RedisStore::new(name, Arc::clone(&server), Arc::clone(&settings)))
    }
}

// The URL may hold a password, so it stays out.
impl fmt::Debug for RedisCache {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RedisCache")
            .field("prefix", &self.prefix)
            .field("timeout", &self.timeout)
            .field("lease", &self.lease)
            .finish_non_exhaustive()
    }
}
