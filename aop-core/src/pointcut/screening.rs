//! The part of matching that is the same for every bean of a type, so that it is done once.

use pointcut_grammar::NamePattern;

use super::designator::Designator;
use super::node::{Kind, Node};
use crate::meta::MethodSite;

/// A quick test that a bean must pass before its method is worth matching in full.
pub(crate) struct Screen(Option<NamePattern>);

impl Screen {
    /// `None` if the method at `site` matches for no bean of that type, whatever its name.
    pub(super) fn of(root: &Node, site: &MethodSite) -> Option<Self> {
        (root.for_any_name(site) != Some(false)).then(|| Self(root.required_name().cloned()))
    }

    #[inline]
    pub(crate) fn admits(&self, name: &str, aliases: &[String]) -> bool {
        self.0.as_ref().is_none_or(|pattern| {
            pattern.matches(name) || aliases.iter().any(|alias| pattern.matches(alias))
        })
    }
}

impl Node {
    /// Whether it matches, or `None` if that may depend on the bean's name.
    fn for_any_name(&self, site: &MethodSite) -> Option<bool> {
        let decided_by = |decisive: bool, all: &[std::sync::Arc<Self>]| {
            let mut verdict = Some(!decisive);
            for one in all {
                match one.for_any_name(site) {
                    Some(holds) if holds == decisive => return Some(decisive),
                    Some(_) => {}
                    None => verdict = None,
                }
            }
            verdict
        };
        match &self.kind {
            Kind::Or(all) => decided_by(true, all),
            Kind::And(all) => decided_by(false, all),
            Kind::Not(operand) => operand.for_any_name(site).map(|holds| !holds),
            Kind::Named(body) => body.for_any_name(site),
            Kind::Designator(designator) => match **designator {
                Designator::Bean(_) | Designator::Custom(_) => None,
                _ => Some(designator.matches(site)),
            },
        }
    }

    fn required_name(&self) -> Option<&NamePattern> {
        match &self.kind {
            Kind::And(all) => all.iter().find_map(|one| one.required_name()),
            Kind::Named(body) => body.required_name(),
            Kind::Designator(designator) => match &**designator {
                Designator::Bean(pattern) => Some(pattern),
                _ => None,
            },
            Kind::Or(_) | Kind::Not(_) => None,
        }
    }
}
