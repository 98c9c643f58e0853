//! The rows of a report. Their field names are its JSON keys, so they stay.

use std::sync::Arc;

use serde::Serialize;

use super::BeanEntry;
use crate::advice::AspectDefinition;
use crate::advice::chain::{Chain, Link};
use crate::meta::MethodSite;
use crate::proxy::weaver::{Weaver, WovenBean};

#[derive(Clone, Serialize)]
pub(super) struct AspectRow {
    pub name: String,
    #[serde(skip)]
    pub short_name: String,
    pub order: Option<i32>,
    /// The bean that it is; none for an advisor that was given to a builder.
    pub bean: Option<String>,
    pub source: String,
}

#[derive(Clone, Serialize)]
pub(super) struct BeanRow {
    pub name: String,
    #[serde(rename = "type")]
    pub type_name: &'static str,
    #[serde(skip)]
    pub short_type: String,
    pub dependencies: Vec<String>,
    pub methods: Vec<MethodRow>,
    /// Positions among the report's aspects.
    #[serde(skip)]
    pub advised_by: Vec<usize>,
    #[serde(skip)]
    pub woven: Option<Arc<WovenBean>>,
}

#[derive(Clone, Serialize)]
pub(super) struct MethodRow {
    pub name: &'static str,
    #[serde(rename = "trait")]
    pub trait_name: &'static str,
    pub signature: String,
    pub advice: Vec<AdviceRow>,
}

#[derive(Clone, Serialize)]
pub(super) struct AdviceRow {
    pub kind: String,
    pub name: String,
    pub aspect: String,
    pub order: Option<i32>,
    pub pointcut: String,
    pub source: String,
    #[serde(skip)]
    pub is_after_target: bool,
}

impl AspectRow {
    pub fn new(definition: &AspectDefinition, entries: &[BeanEntry]) -> Self {
        let bean = entries.iter().find(|entry| entry.aspect.as_ref() == Some(&definition.identity));
        Self {
            name: definition.name.clone(),
            short_name: definition.short_name(),
            order: definition.order,
            bean: bean.map(|entry| entry.name.clone()),
            source: definition.source.to_string(),
        }
    }
}

impl BeanRow {
    pub fn new(entry: BeanEntry, weaver: &Weaver) -> Self {
        let woven = entry.woven.as_deref();
        let type_info = woven.map_or(entry.type_info, |woven| woven.bean.target.type_info);
        let methods = woven.iter().flat_map(|woven| {
            woven
                .sites
                .iter()
                .map(|site| MethodRow::new(site, woven.chain_at(site).map(|it| &**it)))
        });
        let layers = || woven.iter().flat_map(|it| &it.chains).flat_map(|chain| &chain.layers);
        let advises =
            |&at: &usize| layers().any(|it| it.identity == weaver.aspects[at].definition.identity);
        Self {
            type_name: type_info.name(),
            short_type: type_info.short_name(),
            methods: methods.collect(),
            advised_by: (0..weaver.aspects.len()).filter(advises).collect(),
            name: entry.name,
            dependencies: entry.dependencies,
            woven: entry.woven,
        }
    }
}

impl MethodRow {
    fn new(site: &MethodSite, chain: Option<&Chain>) -> Self {
        let layers = chain.map_or(&[][..], |chain| &chain.layers);
        let inward =
            layers.iter().flat_map(|layer| &layer.links).filter(|it| !it.runs_after_target());
        let outward =
            layers.iter().rev().flat_map(|layer| &layer.links).filter(|it| it.runs_after_target());
        Self {
            name: site.method_name(),
            trait_name: site.trait_type().name().trim_start_matches("dyn "),
            signature: site.method().to_string(),
            advice: inward.chain(outward).map(AdviceRow::new).collect(),
        }
    }
}

impl AdviceRow {
    fn new(link: &Link) -> Self {
        let origin = &link.origin;
        Self {
            kind: link.advice.kind.to_string(),
            name: origin.name.clone(),
            aspect: origin.aspect.clone(),
            order: origin.order,
            pointcut: origin.pointcut.clone(),
            source: origin.source.to_string(),
            is_after_target: link.runs_after_target(),
        }
    }
}
