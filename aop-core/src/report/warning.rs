//! What is allowed but may surprise.

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use super::text;
use crate::advice::chain::Identity;
use crate::advice::ordering;
use crate::meta::Source;
use crate::meta::method::Launch;
use crate::proxy::weaver::{Weaver, WovenBean};

/// What a [`Warning`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum WarningKind {
    /// Two aspects on one method have the same order, so their names decided.
    OrderTie,
    /// A `self.method()` call does not pass the proxy, and the callee is advised.
    SelfCall,
    /// Advice that may match nothing did.
    Unmatched,
    /// An aspect matches a bean that it depends on, and leaves it out.
    OwnDependency,
    /// A bean is offered as a trait that is not `#[advisable]`.
    NotAdvisable,
    /// An async method is called before its advice, which surrounds only its future.
    EagerCall,
    /// A profile, a condition or an override turned a bean off.
    BeanLeftOut,
    /// Another remark of the container's.
    Container,
}

/// One of a [`Report`](super::Report)'s warnings. It prints as a sentence.
#[derive(Clone, Debug, Serialize)]
pub struct Warning {
    kind: WarningKind,
    message: String,
    source: Option<String>,
}

impl Warning {
    pub(crate) fn new(kind: WarningKind, message: String, source: Option<Source>) -> Self {
        Self { kind, message, source: source.map(ToString::to_string) }
    }

    /// What it is about.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// The text, without the source location.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        self.source.iter().try_for_each(|source| write!(f, " ({source})"))
    }
}

pub(super) fn about(weaver: &Weaver, beans: &[&WovenBean]) -> Vec<Warning> {
    let mut warnings = ties(weaver, beans);
    warnings.extend(beans.iter().flat_map(|bean| self_calls(bean)));
    let advice = weaver.aspects.iter().flat_map(|aspect| {
        let is_at_work = aspect.candidates.iter().any(|it| it.has_matched());
        // An aspect need not find each of the annotations that it stands ready for.
        let unmatched = aspect.candidates.iter().filter(move |it| {
            let stands_ready = it.advisor.is_optional && !it.advisor.serves.is_empty();
            !(it.has_matched() || is_at_work && stands_ready)
        });
        unmatched.map(|it| (&it.origin.name, it.origin.source))
    });
    let sites = || beans.iter().flat_map(|bean| &bean.sites).map(|site| &**site);
    let introductions = weaver.introductions().filter(|(it, _)| !it.matches(sites()));
    for (name, source) in advice.chain(introductions.map(|(it, _)| (&it.name, it.source))) {
        warnings.push(Warning::new(
            WarningKind::Unmatched,
            format!("`{name}` matches no method"),
            Some(source),
        ));
    }
    for woven in beans {
        let bean = &woven.bean.name;
        for aspect in &woven.left_out_of {
            let message = format!(
                "`{aspect}` matches `{bean}` but does not advise it, because it depends on it"
            );
            warnings.push(Warning::new(WarningKind::OwnDependency, message, None));
        }
        for offered in woven.bean.target.unadvisable().filter(|_| !weaver.aspects.is_empty()) {
            let message = format!(
                "`{bean}` is offered as `{}`, which is not `#[advisable]`, so no advice runs on \
                 those methods",
                offered.short_name()
            );
            warnings.push(Warning::new(WarningKind::NotAdvisable, message, None));
        }
        for site in woven.chains.iter().map(|chain| &chain.site) {
            if site.method.launch == (Launch::Eager { is_inert: false }) {
                let message = format!(
                    "`{site}` is called before its advice, which surrounds only its future, \
                     because that future cannot hold the receiver and the arguments"
                );
                warnings.push(Warning::new(WarningKind::EagerCall, message, Some(site.source())));
            }
        }
    }
    warnings
}

fn ties(weaver: &Weaver, beans: &[&WovenBean]) -> Vec<Warning> {
    let position = |identity: &Identity| {
        weaver.aspects.iter().position(|it| it.definition.identity == *identity)
    };
    let mut first_sites = BTreeMap::new();
    for chain in beans.iter().flat_map(|bean| &bean.chains) {
        let aspects: Vec<_> =
            chain.layers.iter().filter_map(|layer| position(&layer.identity)).collect();
        for pair in aspects.windows(2) {
            first_sites.entry((pair[0], pair[1])).or_insert(&chain.site);
        }
    }
    let tie = |((outer, inner), site): ((usize, usize), &std::sync::Arc<_>)| {
        let (outer, inner) = (&weaver.aspects[outer].definition, &weaver.aspects[inner].definition);
        (outer.order == inner.order && !ordering::is_settled(outer, inner)).then(|| {
            let message = format!(
                "`{}` and `{}` both have {} and meet on `{site}`; the first runs outside, by its \
                 name",
                outer.name,
                inner.name,
                text::order(outer.order)
            );
            Warning::new(WarningKind::OrderTie, message, None)
        })
    };
    first_sites.into_iter().filter_map(tie).collect()
}

fn self_calls(woven: &WovenBean) -> Vec<Warning> {
    let mut warnings = Vec::new();
    for method in woven.bean.target.impls.iter().flat_map(|info| &info.methods) {
        for call in &method.self_calls {
            let Some(chain) = woven.chains.iter().find(|it| it.site.method_name() == call.callee)
            else {
                continue;
            };
            let advice: Vec<_> = chain.links().map(|link| link.origin.name.as_str()).collect();
            let message = format!(
                "`{}.{}` calls `self.{}()`, which bypasses `{}`; call it through a `This<{}>` \
                 field",
                woven.bean.name,
                method.name,
                call.callee,
                advice.join("`, `"),
                chain.site.trait_type().short_name(),
            );
            warnings.push(Warning::new(WarningKind::SelfCall, message, Some(call.source)));
        }
    }
    warnings
}
