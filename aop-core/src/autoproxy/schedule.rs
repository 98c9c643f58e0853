//! What is decided before any bean is built: which beans are aspects, what they introduce, and
//! which must be built first.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::catalog::Catalog;
use crate::advice::aspect::AspectRecord;
use crate::advice::{Advisor, Aspect, AspectDefinition};
use crate::context::{Bean, BeanDefinition, BeanId, BeanPostProcessor, Definitions, Fault};
use crate::meta::{MethodSite, TypeInfo};
use crate::pointcut::Pointcut;

/// A bean that is an aspect or an advisor.
pub(super) struct AspectBean {
    record: Option<&'static AspectRecord>,
    /// `None` where only an instance can tell.
    pointcuts: Option<Vec<Pointcut>>,
    /// All that it depends on, at any depth. It advises none of them, since its advice would
    /// call itself.
    pub needs: BTreeSet<BeanId>,
}

#[derive(Default)]
pub(super) struct Schedule {
    pub aspects: BTreeMap<BeanId, AspectBean>,
    /// For each bean, the traits introduced for it and the aspects that introduce them.
    introduced: HashMap<BeanId, Vec<(TypeInfo, BeanId)>>,
}

impl AspectBean {
    pub fn may_advise(&self, site: &MethodSite) -> bool {
        self.pointcuts.as_ref().is_none_or(|all| all.iter().any(|pointcut| pointcut.matches(site)))
    }

    pub fn define(&self, bean: &Bean<'_>) -> Option<AspectDefinition> {
        if let Some(record) = self.record {
            return (record.define)(bean.view((record.type_info)())?);
        }
        let Some(advisor) = bean.get::<Advisor>() else {
            return Some(bean.get::<dyn Aspect>()?.define());
        };
        let mut advisor = Advisor::clone(&advisor);
        advisor.name.get_or_insert_with(|| bean.name().to_owned());
        Some(AspectDefinition::lone(advisor))
    }
}

fn is_post_processor(definition: &BeanDefinition) -> bool {
    definition.is_offered_as::<dyn BeanPostProcessor>()
}

impl Schedule {
    pub fn is_proxied(&self, definition: &BeanDefinition) -> bool {
        !self.aspects.contains_key(&definition.id()) && !is_post_processor(definition)
    }

    pub fn introduced_for(&self, bean: BeanId) -> Vec<TypeInfo> {
        self.introduced.get(&bean).into_iter().flatten().map(|(offered, _)| *offered).collect()
    }

    pub fn find_aspects(&mut self, definitions: &mut Definitions) -> Vec<Fault> {
        let records = inventory::iter::<AspectRecord>.into_iter();
        let records: HashMap<_, _> = records.map(|it| ((it.type_info)(), it)).collect();
        let mut faults = Vec::new();
        for definition in definitions.iter() {
            let (name, source) = (definition.name(), definition.source());
            let record = records.get(&definition.type_info()).copied();
            let is_in_code =
                definition.type_info().is::<Advisor>() || definition.is_offered_as::<dyn Aspect>();
            if record.is_none() && !is_in_code {
                if definition.stereotype() == Some("aspect") {
                    faults.push(Fault::new(format!(
                        "aspect `{name}` ({source}) has no advice\n  help: put `#[aspect]` on its \
                         `impl` block too"
                    )));
                }
                continue;
            }
            if !definition.is_singleton() {
                faults.push(Fault::new(format!(
                    "aspect `{name}` ({source}) has the scope `{}`, but chains are fixed at \
                     refresh\n  \
                     help: make it a singleton, and reach shorter-lived state through a `Provider`",
                    definition.scope()
                )));
                continue;
            }
            let pointcuts = record.map(|record| (record.pointcuts)());
            self.aspects
                .insert(definition.id(), AspectBean { record, pointcuts, needs: BTreeSet::new() });
        }
        for &id in self.aspects.keys() {
            definitions.get_mut(id).into_iter().for_each(BeanDefinition::set_infrastructure);
        }
        faults
    }

    fn sites(&self, catalog: &Catalog, definition: &BeanDefinition) -> Vec<MethodSite> {
        let introduced = self.introduced_for(definition.id());
        MethodSite::all_of(&catalog.describe(definition, definition.type_info(), &introduced))
    }

    /// Makes introduced traits injectable like any other.
    pub fn promise_introductions(&mut self, definitions: &mut Definitions, catalog: &Catalog) {
        let mut introductions = Vec::new();
        for (&id, aspect) in &self.aspects {
            let own = aspect.record.into_iter().flat_map(|record| (record.introductions)());
            introductions.extend(own.map(|introduction| (introduction, id)));
        }
        if introductions.is_empty() {
            return;
        }
        let mut promises = Vec::new();
        for definition in definitions.iter().filter(|it| self.is_proxied(it)) {
            let sites = self.sites(catalog, definition);
            let matching = introductions.iter().filter(|(it, _)| it.matches(sites.iter()));
            promises.extend(matching.map(|(it, aspect)| (definition.id(), it.offered, *aspect)));
        }
        for (bean, offered, aspect) in promises {
            // A bean's own impl of the trait stands.
            let Some(definition) = definitions.get_mut(bean) else { continue };
            if definition.offered().all(|own| own != offered) {
                definition.promise(offered);
                self.introduced.entry(bean).or_default().push((offered, aspect));
            }
        }
    }

    /// Aspects are built before ordinary beans anyway. The beans that they and post-processors
    /// need come earlier still, so each of those waits for the aspects that may advise it.
    pub fn build_aspects_first(&mut self, definitions: &mut Definitions, catalog: &Catalog) {
        let mut early = BTreeSet::new();
        for (&id, aspect) in &mut self.aspects {
            aspect.needs = needs_of(definitions, id);
            early.extend(&aspect.needs);
        }
        for processor in definitions.iter().filter(|it| is_post_processor(it)) {
            early.extend(needs_of(definitions, processor.id()));
        }
        let mut edges = Vec::new();
        for definition in
            early.iter().filter_map(|&id| definitions.get(id)).filter(|it| self.is_proxied(it))
        {
            let (bean, sites) = (definition.id(), self.sites(catalog, definition));
            let introducers = self.introduced.get(&bean).into_iter().flatten();
            edges.extend(introducers.map(|&(_, aspect)| (0, aspect, bean)));
            for (&id, aspect) in self.aspects.iter().filter(|(_, it)| !it.needs.contains(&bean)) {
                if sites.iter().any(|site| aspect.may_advise(site)) {
                    edges.push((if aspect.pointcuts.is_some() { 1 } else { 2 }, id, bean));
                }
            }
        }
        // Where not all can hold, the surer needs win, and the rest are woven late.
        edges.sort();
        for (_, aspect, bean) in edges {
            definitions.build_before(aspect, bean);
        }
    }
}

fn needs_of(definitions: &Definitions, start: BeanId) -> BTreeSet<BeanId> {
    let (mut found, mut pending) = (BTreeSet::new(), vec![start]);
    while let Some(next) = pending.pop() {
        let direct = definitions.dependencies(next).map(|dependency| dependency.bean());
        pending.extend(direct.filter(|&bean| found.insert(bean)));
    }
    found
}
