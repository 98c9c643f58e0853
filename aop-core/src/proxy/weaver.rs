//! Matches a set of aspects against beans.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::refusals;
use super::registry::View;
use super::shortlist::{Listed, Shortlists};
use super::weave::Weave;
use crate::advice::advisor::AdviceSource;
use crate::advice::aspect::{Introduction, MakeDelegate};
use crate::advice::body::Catches;
use crate::advice::chain::{Chain, Layer, Link, Origin};
use crate::advice::{Advice, Advisor, AspectDefinition, ordering};
use crate::meta::{BeanInfo, MethodInfo, MethodSite, TypeInfo};
use crate::pointcut::{Bound, Pointcut};

/// One advisor whose pointcut compiled.
pub(crate) struct Candidate {
    pub advisor: Advisor,
    pub pointcut: Pointcut,
    pub origin: Arc<Origin>,
    has_matched: AtomicBool,
}

pub(crate) struct OrderedAspect {
    pub definition: AspectDefinition,
    pub candidates: Vec<Candidate>,
}

pub(crate) struct Weaver {
    /// Outermost first.
    pub aspects: Vec<OrderedAspect>,
    /// What is wrong with the aspects themselves.
    pub faults: Vec<String>,
    shortlists: Shortlists,
}

/// One bean's methods and their advice.
pub(crate) struct WovenBean {
    pub bean: Arc<BeanInfo>,
    pub sites: Vec<Arc<MethodSite>>,
    /// In the order of `sites`, for those that have advice.
    pub chains: Vec<Arc<Chain>>,
    pub faults: Vec<String>,
    /// The faults that a further aspect could mend.
    pub unserved: Vec<String>,
    /// The aspects that match the bean but were told to leave it out.
    pub left_out_of: Vec<String>,
}

impl WovenBean {
    pub fn chain_at(&self, site: &MethodSite) -> Option<&Arc<Chain>> {
        let key = |site: &MethodSite| (site.trait_type(), site.method.slot);
        self.chains.iter().find(|chain| key(&chain.site) == key(site))
    }
}

impl Weaver {
    pub fn new(aspects: Vec<AspectDefinition>) -> Self {
        let mut faults = Vec::new();
        let sorted = ordering::sort(aspects, &mut faults);
        let aspects = sorted.into_iter().map(|it| OrderedAspect::new(it, &mut faults)).collect();
        Self { aspects, faults, shortlists: Shortlists::default() }
    }

    /// `earlier` finds the advice that a method has from another weaving, which it keeps.
    pub fn weave(
        &self,
        bean: &Arc<BeanInfo>,
        leaves_out: impl Fn(&AspectDefinition) -> bool,
        earlier: &[Weave],
    ) -> WovenBean {
        let mut woven = WovenBean {
            bean: Arc::clone(bean),
            sites: MethodSite::all_of(bean).into_iter().map(Arc::new).collect(),
            chains: Vec::with_capacity(1),
            faults: Vec::new(),
            unserved: refusals::out_of_reach(bean),
            left_out_of: Vec::new(),
        };
        let shortlists = self.shortlists.of(&bean.target, &woven.sites, &self.aspects);
        for (site, shortlist) in woven.sites.iter().zip(&*shortlists) {
            let admitted: Vec<_> =
                shortlist.iter().filter(|it| it.screen.admits(&bean.name, &bean.aliases)).collect();
            let mut layers = Vec::with_capacity(admitted.len());
            for listed in admitted.chunk_by(|one, other| one.aspect == other.aspect) {
                let (aspect, mut faults) = (&self.aspects[listed[0].aspect], Vec::new());
                let links = aspect.links_at(site, listed, &mut faults);
                if links.is_empty() && faults.is_empty() {
                    continue;
                }
                if !leaves_out(&aspect.definition) {
                    faults.extend(links.iter().flat_map(refusals::of_link));
                    woven.faults.append(&mut faults);
                    layers.push(Layer { identity: aspect.definition.identity.clone(), links });
                } else if !woven.left_out_of.contains(&aspect.definition.name) {
                    woven.left_out_of.push(aspect.definition.name.clone());
                }
            }
            let was_refused = layers.iter().any(|layer| layer.links.is_empty());
            layers.retain(|layer| !layer.links.is_empty());
            if let Some(chain) = earlier.iter().find_map(|weave| weave.chain_at(site)) {
                merge(&mut layers, &chain.layers);
            }
            if !was_refused {
                let links = layers.iter().flat_map(|layer| &layer.links);
                woven.unserved.extend(refusals::unserved(site, links));
            }
            if !layers.is_empty() {
                woven.chains.push(Arc::new(Chain::new(Arc::clone(site), layers)));
            }
        }
        woven
    }

    pub fn introductions(&self) -> impl Iterator<Item = &(Introduction, MakeDelegate)> {
        self.aspects.iter().flat_map(|aspect| &aspect.definition.introductions)
    }

    /// A new delegate for `woven`, from the outermost aspect that introduces `offered` for it.
    pub fn delegate(&self, woven: &WovenBean, offered: TypeInfo) -> Option<Box<View>> {
        let sites = || woven.sites.iter().map(|site| &**site);
        let mut introductions = self.introductions();
        let (_, make) =
            introductions.find(|(it, _)| it.offered == offered && it.matches(sites()))?;
        Some(make(&woven.bean.name))
    }

    pub fn candidates(&self) -> impl Iterator<Item = &Candidate> {
        self.aspects.iter().flat_map(|aspect| &aspect.candidates)
    }
}

/// Adds the `earlier` layers that are not there yet, each inside those of its order or lower.
fn merge(layers: &mut Vec<Layer>, earlier: &[Layer]) {
    let rank = |layer: &Layer| layer.links[0].origin.order.map_or(i64::MAX, i64::from);
    for layer in earlier {
        if layers.iter().all(|known| known.identity != layer.identity) {
            let at = layers.iter().position(|known| rank(known) > rank(layer));
            layers.insert(at.unwrap_or(layers.len()), layer.clone());
        }
    }
}

impl OrderedAspect {
    fn new(definition: AspectDefinition, faults: &mut Vec<String>) -> Self {
        let mut candidates = Vec::new();
        for advisor in &definition.advisors {
            let name = advisor.name.clone().unwrap_or_else(|| definition.short_name());
            match &advisor.pointcut {
                Err(error) => faults.push(bad_pointcut(&name, advisor.source, error)),
                Ok(pointcut) => candidates.push(Candidate {
                    advisor: advisor.clone(),
                    pointcut: pointcut.clone(),
                    origin: Arc::new(Origin {
                        label: format!("`{name}` ({})", advisor.source),
                        aspect: definition.name.clone(),
                        name,
                        order: definition.order,
                        pointcut: pointcut.to_string(),
                        source: advisor.source,
                    }),
                    has_matched: AtomicBool::new(false),
                }),
            }
        }
        for (introduction, _) in &definition.introductions {
            if let Err(error) = &introduction.pointcut {
                faults.push(bad_pointcut(&introduction.name, introduction.source, error));
            }
        }
        Self { definition, candidates }
    }

    fn links_at(
        &self,
        site: &Arc<MethodSite>,
        listed: &[&Listed],
        faults: &mut Vec<String>,
    ) -> Vec<Link> {
        let mut links = Vec::with_capacity(listed.len());
        for candidate in listed.iter().map(|it| &self.candidates[it.candidate]) {
            if let Some(bound) = candidate.pointcut.bind(site) {
                links.extend(candidate.link(site, bound, faults));
            }
        }
        links.sort_by_key(|link| link.advice.kind);
        links
    }
}

fn bad_pointcut(name: &str, source: crate::meta::Source, error: &dyn std::error::Error) -> String {
    format!("the pointcut of `{name}` ({source}) is not valid:\n{error}")
}

impl Candidate {
    pub fn has_matched(&self) -> bool {
        self.has_matched.load(Ordering::Relaxed)
    }

    pub fn advice_at(&self, site: &MethodSite) -> Result<Arc<Advice>, String> {
        match &self.advisor.advice {
            AdviceSource::Fixed(advice) => Ok(Arc::clone(advice)),
            AdviceSource::PerMethod(make) => {
                make(site).map(Arc::new).map_err(|error| error.to_string())
            }
        }
    }

    fn link(
        &self,
        site: &Arc<MethodSite>,
        bound: Vec<Bound>,
        faults: &mut Vec<String>,
    ) -> Option<Link> {
        let advice = self.advice_at(site);
        if advice.as_ref().is_ok_and(|advice| wrong_result(advice, &site.method).is_some()) {
            return None;
        }
        self.has_matched.store(true, Ordering::Relaxed);
        let refuse =
            |problem: String| faults.push(refusals::describe(&self.origin, site, &problem));
        let advice = advice.map_err(refuse).ok()?;

        let annotations = site.annotations().iter().chain(site.type_annotations().iter());
        let needing = annotations.filter(|it| it.needs().is_some()).map(|it| it.type_info());
        let serves = needing
            .filter(|it| self.advisor.serves.contains(it) || self.pointcut.names_annotation(*it))
            .collect();
        let (site, origin) = (Arc::clone(site), Arc::clone(&self.origin));
        Some(Link { advice, bound: bound.into(), site, origin, serves })
    }
}

/// Why the method's result is not of the type that the advice is for, if it is not.
pub(crate) fn wrong_result(advice: &Advice, method: &MethodInfo) -> Option<String> {
    if let Some(wanted) = advice.returning.filter(|&wanted| method.value.seen_as != Some(wanted)) {
        let (wanted, found) = (wanted.short_name(), method.value.declared.short_name());
        return Some(format!(
            "the advice is for values of `{wanted}`, and the method returns `{found}`"
        ));
    }
    let error = method.error.as_ref();
    let (fits, wanted) = match advice.catches {
        Catches::Anything | Catches::Panics => return None,
        Catches::Errors => (error.is_some(), "an `Err`".to_owned()),
        Catches::ErrorsOf(wanted) => (
            error.is_some_and(|error| error.seen_as == Some(wanted)),
            format!("errors of `{}`", wanted.short_name()),
        ),
        Catches::DynErrors { shared } => (
            error.is_some_and(|it| {
                if shared { it.can.as_shared_error.is_some() } else { it.can.as_error.is_some() }
            }),
            format!("errors that are `Error{}`", if shared { " + Send + Sync" } else { "" }),
        ),
    };
    let found = error.map_or_else(
        || "returns no `Result`".to_owned(),
        |error| format!("fails with `{}`", error.declared.short_name()),
    );
    (!fits).then(|| format!("the advice is for {wanted}, and the method {found}"))
}
