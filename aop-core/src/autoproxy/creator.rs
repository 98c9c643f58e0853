//! The post-processor itself.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::FxHashMap;

use super::catalog::{Catalog, is_opaque, lock};
use super::late::Late;
use super::schedule::{AspectBean, Schedule};
use crate::advice::AspectDefinition;
use crate::advice::chain::Identity;
use crate::context::{Bean, BeanDefinition, BeanId, BeanPostProcessor, Definitions, Fault};
use crate::meta::TypeInfo;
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
    woven: FxHashMap<BeanId, Arc<WovenBean>>,
}

pub(super) struct Early {
    pub id: BeanId,
    pub instance: Instance,
    pub late: Vec<Arc<Late>>,
}

/// What only an instance can tell.
pub(super) struct Instance {
    pub target_type: TypeInfo,
    /// The advice that it has, if it is a proxy already.
    pub earlier: Vec<Weave>,
}

impl Instance {
    pub fn expected(definition: &BeanDefinition) -> Self {
        Self { target_type: definition.type_info(), earlier: Vec::new() }
    }
}

pub(super) fn outcome(faults: impl IntoIterator<Item = String>) -> Result<(), Vec<Fault>> {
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
            if let Some(definition) = definitions.get(*id) {
                self.weave(&weaver, definition, instance);
            }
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
    pub fn aspects(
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
    pub fn weave(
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

    pub fn all_woven(&self) -> Vec<Arc<WovenBean>> {
        let mut all: Vec<_> = lock(&self.state).woven.clone().into_iter().collect();
        all.sort_unstable_by_key(|(id, _)| *id);
        all.into_iter().map(|(_, woven)| woven).collect()
    }

    pub fn remember_early(&self, early: Early) {
        lock(&self.state).early.push(early);
    }
}
