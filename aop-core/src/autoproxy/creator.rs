//! The post-processor itself.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex, OnceLock};

use super::catalog::{Catalog, is_opaque, lock};
use super::late::Late;
use super::schedule::{AspectBean, Schedule};
use crate::advice::AspectDefinition;
use crate::advice::chain::{Chain, Identity};
use crate::context::{Bean, BeanDefinition, BeanId, BeanPostProcessor, Definitions, Fault};
use crate::meta::TypeInfo;
use crate::proxy::registry::{self, Wrapper};
use crate::proxy::weave::Weave;
use crate::proxy::weaver::{Weaver, WovenBean};

#[derive(Default)]
pub(super) struct AutoProxyCreator {
    pub given: Vec<AspectDefinition>,
    pub allows_unmatched: bool,
    pub catalog: Catalog,
    draft: Mutex<Schedule>,
    schedule: OnceLock<Schedule>,
    // Never held while a user's code runs, since that may build a lazy bean.
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    built: BTreeMap<BeanId, AspectDefinition>,
    /// Of `given` and `built`; made anew when another aspect is built.
    weaver: Option<Arc<Weaver>>,
    /// The beans that were built before the last aspect.
    early: Vec<Early>,
    woven: BTreeMap<BeanId, Arc<WovenBean>>,
}

struct Early {
    id: BeanId,
    instance: Instance,
    late: Vec<Arc<Late>>,
}

/// What only an instance can tell.
struct Instance {
    target_type: TypeInfo,
    /// The advice that it has, if it is a proxy already.
    earlier: Vec<Weave>,
}

impl Instance {
    fn expected(definition: &BeanDefinition) -> Self {
        Self { target_type: definition.type_info(), earlier: Vec::new() }
    }
}

fn outcome(faults: impl IntoIterator<Item = String>) -> Result<(), Vec<Fault>> {
    let faults: Vec<_> = faults.into_iter().map(Fault::new).collect();
    if faults.is_empty() { Ok(()) } else { Err(faults) }
}

impl BeanPostProcessor for AutoProxyCreator {
    // Last, so that advice surrounds whatever other post-processors have made of a bean.
    fn order(&self) -> i32 {
        i32::MAX
    }

    fn define(&self, definitions: &mut Definitions) -> Result<(), Vec<Fault>> {
        let mut schedule = lock(&self.draft);
        let faults = schedule.find_aspects(definitions);
        schedule.promise_introductions(definitions, &self.catalog);
        if faults.is_empty() { Ok(()) } else { Err(faults) }
    }

    fn prepare(&self, definitions: &mut Definitions) -> Result<(), Vec<Fault>> {
        let mut schedule = std::mem::take(&mut *lock(&self.draft));
        schedule.build_aspects_first(definitions, &self.catalog);
        self.schedule.get_or_init(|| schedule);
        Ok(())
    }

    fn validate(&self, definitions: &Definitions) -> Result<(), Vec<Fault>> {
        let weaver = self.weaver();
        let mut faults = weaver.faults.clone();
        let early = std::mem::take(&mut lock(&self.state).early);
        for Early { id, instance, .. } in &early {
            definitions.get(*id).map(|definition| self.weave(&weaver, definition, instance));
        }
        let mut awaits_instances = false;
        for definition in definitions.iter().filter(|it| self.schedule().is_proxied(it)) {
            faults.extend(self.unknown_generics(definition));
            let known = self.woven(definition.id());
            if known.is_none() && is_opaque(definition) && definition.is_eager() {
                awaits_instances = true;
                continue;
            }
            let woven = known.unwrap_or_else(|| {
                self.weave(&weaver, definition, &Instance::expected(definition))
            });
            faults.extend(woven.faults.iter().chain(&woven.unserved).cloned());
        }
        faults.extend(early.iter().flat_map(|early| self.settle(early)));
        faults.extend(self.bypasses(definitions));
        if !awaits_instances {
            faults.extend(self.unmatched());
        }
        outcome(faults)
    }

    fn after_init(&self, bean: &mut Bean<'_>) -> Result<(), Vec<Fault>> {
        let definition = bean.definition();
        if let Some(aspect) = self.schedule().aspects.get(&definition.id()) {
            let defined = aspect.define(bean);
            let mut state = lock(&self.state);
            state.built.extend(defined.map(|aspect| (definition.id(), aspect)));
            state.weaver = None;
        }
        if self.schedule().is_proxied(definition) { self.wrap(bean) } else { Ok(()) }
    }

    fn finish(&self, _: &Definitions) -> Result<(), Vec<Fault>> {
        outcome(self.unmatched())
    }

    fn close(&self) {
        let state = std::mem::take(&mut *lock(&self.state));
        drop(state);
    }
}

impl AutoProxyCreator {
    pub fn schedule(&self) -> &Schedule {
        self.schedule.get_or_init(Schedule::default)
    }

    pub fn weaver(&self) -> Arc<Weaver> {
        let state = &mut *lock(&self.state);
        let aspects = || self.given.iter().chain(state.built.values()).cloned().collect();
        Arc::clone(state.weaver.get_or_insert_with(|| Arc::new(Weaver::new(aspects()))))
    }

    pub fn woven(&self, id: BeanId) -> Option<Arc<WovenBean>> {
        lock(&self.state).woven.get(&id).cloned()
    }

    pub fn built_aspect(&self, id: BeanId) -> Option<AspectDefinition> {
        lock(&self.state).built.get(&id).cloned()
    }

    /// The aspect beans, built or not as `is_built` says, for which `keep` holds.
    fn aspects(
        &self,
        is_built: bool,
        keep: impl Fn(&AspectBean) -> bool,
    ) -> Vec<(Option<Identity>, &AspectBean)> {
        let state = lock(&self.state);
        if !is_built && state.built.len() == self.schedule().aspects.len() {
            return Vec::new();
        }
        let kept = self.schedule().aspects.iter().filter(|(_, aspect)| keep(aspect));
        let kept =
            kept.map(|(id, aspect)| (state.built.get(id).map(|it| it.identity.clone()), aspect));
        kept.filter(|(identity, _)| identity.is_some() == is_built).collect()
    }

    /// Weaves, and remembers the result for the report and for further instances.
    fn weave(
        &self,
        weaver: &Weaver,
        definition: &BeanDefinition,
        instance: &Instance,
    ) -> Arc<WovenBean> {
        let id = definition.id();
        let bean = self.catalog.describe(
            definition,
            instance.target_type,
            &self.schedule().introduced_for(id),
        );
        let dependents = self.aspects(true, |aspect| aspect.needs.contains(&id));
        let leaves_out = |aspect: &AspectDefinition| {
            dependents.iter().any(|(it, _)| it.as_ref() == Some(&aspect.identity))
        };
        let woven = Arc::new(weaver.weave(&bean, leaves_out, &instance.earlier));
        let replaced = lock(&self.state).woven.insert(id, Arc::clone(&woven));
        drop(replaced);
        woven
    }

    fn wrap(&self, bean: &mut Bean<'_>) -> Result<(), Vec<Fault>> {
        let (definition, id) = (bean.definition(), bean.definition().id());
        let views = definition.offered().filter_map(|it| Some((it, self.catalog.wrapper(it)?)));
        let views: Vec<(TypeInfo, Wrapper)> = views.collect();
        let mut instance = Instance::expected(definition);
        for found in views.iter().filter_map(|(it, wrapper)| (wrapper.inspect)(bean.view(*it)?)) {
            if is_opaque(definition) {
                instance.target_type = found.target_type;
            }
            instance.earlier.extend(found.advice);
        }

        let (weaver, is_early) = (self.weaver(), !self.aspects(false, |_| true).is_empty());
        let is_current = |woven: &Arc<WovenBean>| {
            !is_early
                && instance.earlier.is_empty()
                && woven.bean.target.type_info == instance.target_type
        };
        let woven = self
            .woven(id)
            .filter(is_current)
            .unwrap_or_else(|| self.weave(&weaver, definition, &instance));
        outcome(woven.faults.iter().chain(woven.unserved.iter().filter(|_| !is_early)).cloned())?;
        self.introduce(bean, &weaver, &woven)?;

        let mut chains = woven.chains.clone();
        if is_early {
            let late = self.defer(id, &woven, &mut chains);
            lock(&self.state).early.push(Early { id, instance, late });
        }
        for (object, wrapper) in &views {
            if chains.iter().any(|chain| wrapper.info.extends(chain.site.trait_type())) {
                let weave = Weave::new(wrapper.info.type_info, &chains);
                let proxy = bean.view(*object).and_then(|view| (wrapper.wrap)(view, weave));
                proxy.into_iter().for_each(|proxy| bean.set_view(*object, proxy));
            }
        }
        if let Some(reason) = bypassed(&woven) {
            bean.withhold_concrete(reason);
        }
        Ok(())
    }

    fn introduce(
        &self,
        bean: &mut Bean<'_>,
        weaver: &Weaver,
        woven: &WovenBean,
    ) -> Result<(), Vec<Fault>> {
        let (name, promised) =
            (bean.name(), self.schedule().introduced_for(bean.definition().id()));
        let mut faults = Vec::new();
        for &offered in &promised {
            match weaver.delegate(woven, offered) {
                Some(delegate) => bean.set_view(offered, delegate),
                None => faults.push(format!(
                    "`{offered}` cannot be introduced for `{name}`, which the introducing aspect \
                     needs before it can be built\n  help: add `&& !bean({name})` to the \
                     introduction, or inject the bean as `Lazy`"
                )),
            }
        }
        for (introduction, _) in weaver.introductions() {
            let is_offered = bean.definition().offered().any(|it| it == introduction.offered);
            if !is_offered && introduction.matches(woven.sites.iter().map(|site| &**site)) {
                faults.push(format!(
                    "`{}` ({}) matches `{name}`, but that was not known until the bean was built, \
                     too late to inject it as `{}`\n  help: let the bean's factory return the \
                     concrete type",
                    introduction.name, introduction.source, introduction.offered
                ));
            }
        }
        outcome(faults)
    }

    /// Puts a stand-in in `chains` for each method that an aspect yet to be built may advise.
    fn defer(&self, id: BeanId, woven: &WovenBean, chains: &mut Vec<Arc<Chain>>) -> Vec<Arc<Late>> {
        let awaited = self.aspects(false, |aspect| !aspect.needs.contains(&id));
        let mut late = Vec::new();
        chains.clear();
        for site in &woven.sites {
            let interim = woven.chain_at(site).cloned();
            if awaited.iter().any(|(_, aspect)| aspect.may_advise(site)) {
                let empty = || Arc::new(Chain::new(Arc::clone(site), Vec::new()));
                late.push(Late::new(interim.unwrap_or_else(empty)));
                chains.extend(late.last().map(Late::stand_in));
            } else {
                chains.extend(interim);
            }
        }
        late
    }

    /// Gives an early bean's methods their whole chains.
    fn settle(&self, early: &Early) -> Vec<String> {
        let Some(woven) = self.woven(early.id) else { return Vec::new() };
        let is_advised = |id: &BeanId| self.woven(*id).is_some_and(|it| !it.chains.is_empty());
        let built = self.aspects(true, |_| true);
        let mut faults = Vec::new();
        for late in &early.late {
            let chain = woven.chain_at(&late.interim.site).unwrap_or(&late.interim);
            let is_new =
                |identity: &Identity| late.interim.layers.iter().all(|it| it.identity != *identity);
            let added: Vec<_> =
                chain.layers.iter().filter(|layer| is_new(&layer.identity)).collect();
            let may_lead_back = built.iter().any(|(identity, aspect)| {
                added.iter().any(|layer| identity.as_ref() == Some(&layer.identity))
                    && aspect.needs.iter().any(is_advised)
            });
            if let (true, Some(missed)) = (late.settle(chain, may_lead_back), added.first()) {
                let origin = &missed.links[0].origin;
                faults.push(format!(
                    "`{}` was called during refresh before its advice `{}` ({}) could be built, so \
                     the call missed it\n  help: make the call from a `ContextRefreshed` listener, \
                     or leave the bean out of that pointcut",
                    chain.site, origin.name, origin.source
                ));
            }
        }
        faults
    }

    fn unknown_generics(&self, definition: &BeanDefinition) -> Vec<String> {
        let unknown = definition
            .offered()
            .filter(|&it| it.name().contains('<') && self.catalog.wrapper(it).is_none());
        let describe = |object: TypeInfo| {
            format!(
                "`{}` ({}) is offered as `{object}`, an advisable trait whose proxy has not been \
                 made for those arguments\n  help: put `#[advisable]` on its impl, or call \
                 `.advisable::<{}>()` on the builder",
                definition.name(),
                definition.source(),
                object.short_name()
            )
        };
        unknown.filter(|&it| registry::is_generic_advisable(it)).map(describe).collect()
    }

    /// Injections of an advised bean as its concrete type.
    fn bypasses(&self, definitions: &Definitions) -> BTreeSet<String> {
        let all = definitions
            .iter()
            .flat_map(|user| definitions.dependencies(user.id()).map(move |it| (user, it)));
        let bypass = |(user, dependency): (&BeanDefinition, &crate::context::Dependency)| {
            let target = definitions.get(dependency.bean()).filter(|it| !is_opaque(it))?;
            if dependency.is_raw() || dependency.wanted() != target.type_info() {
                return None;
            }
            let woven = self.woven(target.id())?;
            let (reason, concrete) = (bypassed(&woven)?, target.type_info().short_name());
            Some(format!(
                "`{}` asks for `{}` as its concrete type, in `{}` ({}), but {reason}\n  help: ask for \
                 `Arc<{}>`; or for `Raw<{concrete}>` to go without advice on purpose",
                user.name(),
                target.name(),
                dependency.label(),
                dependency.source(),
                woven.chains.first()?.site.trait_type().short_name(),
            ))
        };
        all.filter_map(bypass).collect()
    }

    fn unmatched(&self) -> Vec<String> {
        let woven: Vec<_> = lock(&self.state).woven.values().cloned().collect();
        let unmatched = self.weaver().unmatched(&woven.iter().map(|it| &**it).collect::<Vec<_>>());
        if self.allows_unmatched { Vec::new() } else { unmatched }
    }
}

/// What a call on the concrete value would miss.
fn bypassed(woven: &WovenBean) -> Option<String> {
    let link = woven.chains.first()?.links().next()?;
    Some(format!(
        "that would bypass its advice, such as `{}` ({}) on `{}`",
        link.origin.name, link.origin.source, link.site
    ))
}
