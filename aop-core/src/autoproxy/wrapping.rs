//! Puts proxies in the place of one instance's views.

use std::sync::Arc;

use super::catalog::is_opaque;
use super::checks::bypassed;
use super::creator::{AutoProxyCreator, Early, Instance, outcome};
use super::late::Late;
use crate::advice::chain::{Chain, Identity};
use crate::context::{Bean, BeanId, Fault};
use crate::meta::TypeInfo;
use crate::proxy::registry::Wrapper;
use crate::proxy::weave::Weave;
use crate::proxy::weaver::{Weaver, WovenBean};

impl AutoProxyCreator {
    pub fn wrap(&self, bean: &mut Bean<'_>) -> Result<(), Vec<Fault>> {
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
            self.remember_early(Early { id, instance, late });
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
    pub fn settle(&self, early: &Early) -> Vec<String> {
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
}
