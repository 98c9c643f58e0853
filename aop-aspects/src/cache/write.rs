//! The advice of `CacheEvict` and `CachePut` methods.

use std::convert::Infallible;
use std::sync::{Arc, Once};

use aop_core::advice::AsyncInterceptor;
use aop_core::meta::MethodSite;
use aop_core::{Advice, AsyncInvocation, JoinPoint, Outcome};

use super::annotations::{KeyNames, Victims};
use super::key::KeyRecipe;
use super::named::{self, Cache, Role, Weaving};
use super::store::complete;
use super::writing::{Change, Target, Writing};
use super::{CacheAspect, CacheEvict, CachePut};
use crate::rules::BoxError;

pub(super) fn advise_evictions(
    aspect: &CacheAspect,
    site: &MethodSite,
    evictions: &[&CacheEvict],
) -> Result<Advice, BoxError> {
    let mut writes = Vec::new();
    for &&CacheEvict { cache, victims, even_on_error } in evictions {
        let (cache, kind) = (aspect.cache(cache), Kind::Evict { even_on_error });
        match victims {
            Victims::Key(names) => writes.push(Write::keyed(&cache, site, names, kind)?),
            Victims::EachKey([]) => {
                return Err("`each_key` names no parameter\nhelp: name one or more".into());
            }
            Victims::EachKey(names) => {
                for name in names.chunks(1) {
                    writes.push(Write::keyed(&cache, site, Some(name), kind)?);
                }
            }
            Victims::All => {
                cache.store.admit(site, &[])?;
                writes.push(Write { cache, recipe: None, kind, warning: Once::new() });
            }
        }
    }
    Ok(Advice::intercept_async(Writes(writes)).awaits_only_proceed())
}

pub(super) fn advise_puts(
    aspect: &CacheAspect,
    weaving: Weaving,
    site: &MethodSite,
    puts: &[&CachePut],
) -> Result<Advice, BoxError> {
    named::check_value(site)?;
    let write =
        |put: &&CachePut| Write::keyed(&aspect.cache(put.cache), site, put.key, Kind::Put(weaving));
    let writes = puts.iter().map(write).collect::<Result<_, _>>()?;
    Ok(Advice::intercept_async(Writes(writes)).awaits_only_proceed())
}

#[derive(Clone, Copy)]
enum Kind {
    Evict { even_on_error: bool },
    Put(Weaving),
}

struct Write {
    cache: Arc<Cache>,
    /// `None` for every entry.
    recipe: Option<KeyRecipe>,
    kind: Kind,
    warning: Once,
}

impl Write {
    fn keyed(
        cache: &Arc<Cache>,
        site: &MethodSite,
        names: KeyNames,
        kind: Kind,
    ) -> Result<Self, String> {
        let recipe = KeyRecipe::new(site, names)?;
        cache.admit(site, Role::Writer, &recipe)?;
        Ok(Self { cache: Arc::clone(cache), recipe: Some(recipe), kind, warning: Once::new() })
    }

    /// A key that cannot be read widens to the whole cache, which is never stale.
    fn target(&self, at: &JoinPoint<'_>) -> Target {
        let key = self.recipe.as_ref().and_then(|recipe| recipe.key(at));
        Target { cache: Arc::clone(&self.cache), key }
    }

    /// What to do now that the call has returned.
    fn change(&self, at: &JoinPoint<'_>) -> Option<Change> {
        match (self.kind, at.value()) {
            (Kind::Evict { even_on_error: false } | Kind::Put(_), None) => None,
            (Kind::Evict { .. }, _) => {
                if self.cache.is_unread() {
                    self.warn(at, "nothing to evict: no `Cacheable` method uses this cache");
                }
                Some(Change::Evict)
            }
            (Kind::Put(weaving), Some(value)) => {
                let put = self.cache.shelf_for_put(weaving, at).zip(value.to_owned_value());
                if put.is_none() {
                    self.warn(at, "the put only evicts: no one `Cacheable` method has its type");
                }
                Some(put.map_or(Change::Evict, |(shelf, value)| Change::Put(shelf, value)))
            }
        }
    }

    /// Weaving cannot tell, since the readers may be woven later, by another factory.
    fn warn(&self, site: &MethodSite, problem: &str) {
        let cache = self.cache.name;
        self.warning.call_once(|| tracing::warn!(method = %site, cache, "{problem}"));
    }
}

struct Writes(Vec<Write>);

impl AsyncInterceptor for Writes {
    type Error = Infallible;

    async fn invoke(&self, call: &mut AsyncInvocation<'_>) -> Result<Outcome, Infallible> {
        let targets = self.0.iter().map(|write| write.target(&call.join_point())).collect();
        let writing = Writing::begin(targets);
        let outcome = writing.around(call.proceed()).await;
        let changes = self.0.iter().map(|write| write.change(&call.join_point())).collect();
        complete(writing.finish(changes)).await;
        Ok(outcome)
    }
}
