use std::time::Duration;

use aop_core::meta::NeedsAspect;

/// Parameter names, or `None` for all of a method's parameters.
pub(super) type KeyNames = Option<&'static [&'static str]>;

/// Answers a call from the cache where it can, and otherwise stores what the method returns.
///
/// An `Err` is never stored. Callers that miss one key together share one load.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Cacheable {
    pub(super) cache: &'static str,
    pub(super) key: KeyNames,
    pub(super) ttl: Option<Duration>,
    pub(super) max_entries: Option<u64>,
}

impl Cacheable {
    /// Keeps the method's values in the cache called `cache`, by all its arguments.
    pub const fn new(cache: &'static str) -> Self {
        Self { cache, key: None, ttl: None, max_entries: None }
    }

    /// Makes the key of these parameters alone, in this order.
    pub const fn key(mut self, parameters: &'static [&'static str]) -> Self {
        self.key = Some(parameters);
        self
    }

    /// How long an entry lasts, in place of the aspect's default.
    pub const fn ttl(mut self, ttl: Duration) -> Self {
        self.ttl = Some(ttl);
        self
    }

    /// How many entries the method keeps, in place of the aspect's default.
    pub const fn max_entries(mut self, entries: u64) -> Self {
        self.max_entries = Some(entries);
        self
    }
}

/// Always runs the method, then evicts the key and stores the returned value under it.
///
/// The value goes to the cache's one [`Cacheable`] method that returns the same type, on the same
/// bean if there are several. If no one method fits, or if another write to the key overlapped
/// the call, the key is only evicted.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct CachePut {
    pub(super) cache: &'static str,
    pub(super) key: KeyNames,
}

impl CachePut {
    /// Writes to the cache called `cache`, by all the method's arguments.
    pub const fn new(cache: &'static str) -> Self {
        Self { cache, key: None }
    }

    /// Makes the key of these parameters alone, in this order.
    pub const fn key(mut self, parameters: &'static [&'static str]) -> Self {
        self.key = Some(parameters);
        self
    }
}

/// Removes a key from a cache when the method succeeds, panics or is cancelled.
///
/// A method may carry several.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct CacheEvict {
    pub(super) cache: &'static str,
    pub(super) victims: Victims,
    pub(super) even_on_error: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Victims {
    Key(KeyNames),
    EachKey(&'static [&'static str]),
    All,
}

impl CacheEvict {
    /// Evicts from the cache called `cache`, by all the method's arguments.
    pub const fn new(cache: &'static str) -> Self {
        Self { cache, victims: Victims::Key(None), even_on_error: false }
    }

    /// Evicts the one key that these parameters make, in this order.
    pub const fn key(mut self, parameters: &'static [&'static str]) -> Self {
        self.victims = Victims::Key(Some(parameters));
        self
    }

    /// Evicts several keys, one for each of these parameters: `each_key(&["from", "to"])`.
    pub const fn each_key(mut self, parameters: &'static [&'static str]) -> Self {
        self.victims = Victims::EachKey(parameters);
        self
    }

    /// Empties the cache.
    pub const fn all_entries(mut self) -> Self {
        self.victims = Victims::All;
        self
    }

    /// Evicts after an `Err` too, for a method that can fail with its work half done.
    pub const fn even_on_error(mut self) -> Self {
        self.even_on_error = true;
        self
    }
}

const ADD_THE_ASPECT: &str = "add `.aspect(CacheAspect::new())` to the builder or factory";

impl NeedsAspect for Cacheable {
    const ADVICE: &'static str = ADD_THE_ASPECT;
}

impl NeedsAspect for CachePut {
    const ADVICE: &'static str = ADD_THE_ASPECT;
}

impl NeedsAspect for CacheEvict {
    const ADVICE: &'static str = ADD_THE_ASPECT;
}
