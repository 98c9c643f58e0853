//! The advice of a `Cacheable` method.

use std::convert::Infallible;
use std::iter;
use std::sync::Arc;

use aop_core::advice::AsyncInterceptor;
use aop_core::meta::MethodSite;
use aop_core::{Advice, AsyncInvocation, Outcome};

use super::key::{Key, KeyRecipe};
use super::named::{self, Cache, Role, Weaving};
use super::store::{Lookup, Reading, Shelf, complete};
use super::writing::{Target, Writing};
use super::{CacheAspect, Cacheable};
use crate::rules::BoxError;
use crate::task_scope::task_scope;
use crate::unit_of_work::UnitOfWork;

task_scope!(static LOADING: Arc<Load>);

/// A load that the current task is inside of.
struct Load {
    shelf: Arc<dyn Shelf>,
    key: Key,
    outer: Option<Arc<Load>>,
}

pub(super) fn advise(
    aspect: &CacheAspect,
    weaving: Weaving,
    site: &MethodSite,
    cacheable: &Cacheable,
) -> Result<Advice, BoxError> {
    let recipe = KeyRecipe::new(site, cacheable.key)?;
    named::check_value(site)?;
    let cache = aspect.cache(cacheable.cache);
    cache.admit(site, Role::Reader, &recipe)?;
    let shelf = cache.shelf(weaving, site, aspect.bounds_for(cacheable))?;
    Ok(Advice::intercept_async(Read { cache, shelf, recipe }).awaits_only_proceed())
}

struct Read {
    cache: Arc<Cache>,
    shelf: Arc<dyn Shelf>,
    recipe: KeyRecipe,
}

impl Read {
    /// Whether waiting for the key's load would mean waiting for this very task.
    fn is_loading(&self, key: &Key) -> bool {
        iter::successors(LOADING.current(), |load| load.outer.clone())
            .any(|load| Arc::ptr_eq(&load.shelf, &self.shelf) && load.key == *key)
    }
}

impl AsyncInterceptor for Read {
    type Error = Infallible;

    async fn invoke(&self, call: &mut AsyncInvocation<'_>) -> Result<Outcome, Infallible> {
        let Some(key) = self.recipe.key(&call.join_point()) else {
            return Ok(call.proceed().await);
        };
        let target = Target { cache: Arc::clone(&self.cache), key: Some(key.clone()) };
        let unit = UnitOfWork::current();
        if Writing::is_changing(&target) || unit.as_ref().is_some_and(|it| it.changes(&target)) {
            return Ok(call.proceed().await);
        }
        if let Some(value) = self.shelf.peek(&key) {
            return Ok(call.succeed_with(&value));
        }
        if self.is_loading(&key) {
            return Ok(call.proceed().await);
        }

        let reading =
            unit.as_ref().map_or(Reading::Shared, |it| Reading::Alone { since: it.began });
        let lookup = Arc::clone(&self.shelf).look_up(key.clone(), reading);
        let lookup =
            if call.method().is_async() { lookup.await } else { pollster::block_on(lookup) };
        let claim = match lookup {
            Lookup::Hit(value) => return Ok(call.succeed_with(&value)),
            Lookup::Miss(claim) => claim,
        };

        let load = Load { shelf: Arc::clone(&self.shelf), key, outer: LOADING.current() };
        let outcome = LOADING.scope(Some(Arc::new(load)), call.proceed()).await;
        let Some(claim) = claim else { return Ok(outcome) };
        let value = call.join_point().value().and_then(|value| value.to_owned_value());
        match (value, unit) {
            (Some(value), Some(unit)) => unit.fill(target, claim, value),
            (Some(value), None) => complete(vec![claim.fill(value)]).await,
            (None, _) => {}
        }
        Ok(outcome)
    }
}
