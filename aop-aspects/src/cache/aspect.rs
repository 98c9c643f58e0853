use std::collections::HashMap;
use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use aop_core::advice::{AspectDefinition, IntoPointcut};
use aop_core::{Aspect, component};

use super::memory::MemoryStore;
use super::named::{Cache, Weaving};
use super::store::{Bounds, Store};
use super::{CacheEvict, CachePut, Cacheable, lock, read, write};
use crate::order;
use crate::rules::Rules;

/// Serves [`Cacheable`], [`CachePut`] and [`CacheEvict`] methods, and owns their caches.
///
/// ```
/// use aop_aspects::{CacheAspect, CacheEvict, Cacheable};
/// use aop_core::prelude::*;
/// use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
///
/// #[advisable]
/// trait Prices: Send + Sync {
///     #[annotate(Cacheable::new("prices"))]
///     fn quote(&self, item: &str) -> u32;
///
///     #[annotate(CacheEvict::new("prices"))]
///     fn forget(&self, item: &str) {}
/// }
///
/// struct Rising(AtomicU32);
///
/// impl Prices for Rising {
///     fn quote(&self, _: &str) -> u32 {
///         self.0.fetch_add(1, Relaxed)
///     }
/// }
///
/// let prices = ProxyFactory::new(Rising(5.into())).aspect(CacheAspect::new());
/// let prices = prices.build::<dyn Prices>()?;
/// assert_eq!([prices.quote("tea"), prices.quote("tea")], [5, 5]);
/// prices.forget("tea");
/// assert_eq!(prices.quote("tea"), 6);
/// # Ok::<(), aop_core::WeaveError>(())
/// ```
#[must_use]
pub struct CacheAspect {
    reads: Rules<Cacheable>,
    puts: Rules<CachePut>,
    evictions: Rules<CacheEvict>,
    order: i32,
    defaults: Bounds,
    open_store: Box<OpenStore>,
    caches: Mutex<HashMap<&'static str, Arc<Cache>>>,
    weavings: AtomicU64,
}

type OpenStore = dyn Fn(&'static str) -> Arc<dyn Store> + Send + Sync;

impl CacheAspect {
    /// Caches in this process's memory, for sync and async methods.
    pub fn new() -> Self {
        Self::with_stores(|_| Arc::new(MemoryStore::default()))
    }

    /// Caches in Redis, for async methods on tokio.
    #[cfg(feature = "cache-redis")]
    pub fn redis(redis: super::RedisCache) -> Self {
        Self::with_stores(redis.into_stores())
    }

    fn with_stores(open: impl Fn(&'static str) -> Arc<dyn Store> + Send + Sync + 'static) -> Self {
        Self {
            reads: Rules::default(),
            puts: Rules::default(),
            evictions: Rules::default(),
            order: order::CACHE,
            defaults: Bounds { ttl: Duration::from_secs(600), max_entries: 10_000 },
            open_store: Box::new(open),
            caches: Mutex::default(),
            weavings: AtomicU64::new(0),
        }
    }

    /// Serves the methods that `pointcut` chooses as if they carried `settings`: a [`Cacheable`],
    /// a [`CachePut`] or a [`CacheEvict`].
    ///
    /// A method's own annotation of that type wins, and then the earliest `apply`. Weaving fails
    /// if that leaves the pointcut no method.
    #[track_caller]
    pub fn apply(mut self, pointcut: impl IntoPointcut, settings: impl CacheAnnotation) -> Self {
        settings.add_to(&mut self, pointcut);
        self
    }

    /// Sets its order in place of [`order::CACHE`].
    pub fn order(mut self, order: i32) -> Self {
        self.order = order;
        self
    }

    /// How long an entry lasts unless its [`Cacheable`] says otherwise: ten minutes by default.
    pub fn ttl(mut self, ttl: Duration) -> Self {
        self.defaults.ttl = ttl;
        self
    }

    /// How many entries each method keeps unless its [`Cacheable`] says otherwise: 10,000 by
    /// default.
    pub fn max_entries(mut self, entries: u64) -> Self {
        self.defaults.max_entries = entries;
        self
    }

    pub(super) fn cache(&self, name: &'static str) -> Arc<Cache> {
        let open = || Arc::new(Cache::new(name, (self.open_store)(name)));
        Arc::clone(lock(&self.caches).entry(name).or_insert_with(open))
    }

    pub(super) fn bounds_for(&self, cacheable: &Cacheable) -> Bounds {
        Bounds {
            ttl: cacheable.ttl.unwrap_or(self.defaults.ttl),
            max_entries: cacheable.max_entries.unwrap_or(self.defaults.max_entries),
        }
    }
}

#[component]
impl Aspect for CacheAspect {
    fn define(self: Arc<Self>) -> AspectDefinition {
        let weaving = Weaving(self.weavings.fetch_add(1, Ordering::Relaxed));
        let [evicting, putting, reading] = [(); 3].map(|()| Arc::clone(&self));
        let aspect = AspectDefinition::new(&self).order(self.order);
        // The read is innermost, so that a hit cannot skip a write on the same method.
        let aspect = self.evictions.weave_repeatable(aspect, move |site, evictions| {
            write::advise_evictions(&evicting, site, evictions)
        });
        let aspect = self.puts.weave_repeatable(aspect, move |site, puts| {
            write::advise_puts(&putting, weaving, site, puts)
        });
        self.reads.weave(aspect, move |site, it| read::advise(&reading, weaving, site, it))
    }
}

impl Default for CacheAspect {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for CacheAspect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CacheAspect")
            .field("order", &self.order)
            .field("defaults", &self.defaults)
            .finish_non_exhaustive()
    }
}

/// One of the three annotations. No other crate can name this trait, or implement it.
#[diagnostic::on_unimplemented(message = "give a `Cacheable`, a `CachePut` or a `CacheEvict`")]
pub trait CacheAnnotation {
    #[track_caller]
    fn add_to(self, aspect: &mut CacheAspect, pointcut: impl IntoPointcut);
}

macro_rules! cache_annotations {
    ($($annotation:ident in $rules:ident),*) => {$(
        impl CacheAnnotation for $annotation {
            fn add_to(self, aspect: &mut CacheAspect, pointcut: impl IntoPointcut) {
                aspect.$rules.add(pointcut, self);
            }
        }
    )*};
}

cache_annotations!(Cacheable in reads, CachePut in puts, CacheEvict in evictions);
