//! Caches what methods return, in memory or in Redis.
//!
//! A *cache* is a name that methods share. Each cacheable method keeps its entries on a *shelf*
//! of its own in that cache, and an eviction removes a key from every shelf.

mod annotations;
mod aspect;
mod deferred;
mod key;
mod memory;
mod named;
mod read;
#[cfg(feature = "cache-redis")]
mod redis;
mod store;
mod write;
mod writing;

use std::sync::{Mutex, MutexGuard, PoisonError};

#[cfg(feature = "cache-redis")]
pub use self::redis::{InvalidRedisUrl, RedisCache};
pub use annotations::{CacheEvict, CachePut, Cacheable};
pub use aspect::CacheAspect;
pub(crate) use deferred::Deferred;

/// A user's `Hash`, `Eq` or `Drop` may panic under a lock, which must not end all caching.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
