//! The operators of a compiled pointcut.

use std::ops::Range;
use std::sync::Arc;

use super::designator::{Bound, Designator};
use super::mismatch::one_line;
use super::{Mismatch, distance};
use crate::meta::{MethodSite, TypeInfo};

pub(super) struct Node {
    pub kind: Kind,
    /// The node's own text is `range` of `source`, which all nodes from one text share.
    pub source: Arc<str>,
    pub range: Range<usize>,
}

pub(super) enum Kind {
    Or(Vec<Arc<Node>>),
    And(Vec<Arc<Node>>),
    Not(Arc<Node>),
    /// A reference, with the named pointcut that it stands for.
    Named(Arc<Node>),
    /// Boxed to keep the frames of recursive functions small.
    Designator(Box<Designator>),
}

impl Node {
    pub fn text(&self) -> &str {
        &self.source[self.range.clone()]
    }

    pub fn matches(&self, site: &MethodSite) -> bool {
        match &self.kind {
            Kind::Or(all) => all.iter().any(|one| one.matches(site)),
            Kind::And(all) => all.iter().all(|one| one.matches(site)),
            Kind::Not(operand) => !operand.matches(site),
            Kind::Named(body) => body.matches(site),
            Kind::Designator(designator) => designator.matches(site),
        }
    }

    /// For a site that matches. Nothing under `!` or `||` binds.
    pub fn bind(&self, site: &MethodSite, bound: &mut [Option<Bound>]) {
        match &self.kind {
            Kind::And(all) => all.iter().for_each(|one| one.bind(site, bound)),
            Kind::Named(body) => body.bind(site, bound),
            Kind::Designator(designator) => designator.bind(site, bound),
            Kind::Or(_) | Kind::Not(_) => {}
        }
    }

    pub fn names_annotation(&self, annotation: TypeInfo) -> bool {
        match &self.kind {
            Kind::Or(all) | Kind::And(all) => {
                all.iter().any(|one| one.names_annotation(annotation))
            }
            Kind::Named(body) => body.names_annotation(annotation),
            Kind::Designator(designator) => designator.names_annotation(annotation),
            Kind::Not(_) => false,
        }
    }

    /// Zero for a site that matches, and more the more would have to change.
    pub fn distance(&self, site: &MethodSite) -> f32 {
        match &self.kind {
            Kind::Or(all) => distance::least(all.iter().map(|one| one.distance(site))),
            Kind::And(all) => all.iter().map(|one| one.distance(site)).sum(),
            Kind::Named(body) => body.distance(site),
            _ if self.matches(site) => 0.0,
            Kind::Not(_) => distance::PLAIN,
            Kind::Designator(designator) => designator.distance(site),
        }
    }

    pub fn why_not(&self, site: &MethodSite) -> Option<Mismatch> {
        match &self.kind {
            Kind::And(all) => all.iter().find_map(|one| one.why_not(site)),
            Kind::Named(body) => Some(body.why_not(site)?.through(self.text())),
            _ if self.matches(site) => None,
            Kind::Or(all) => {
                let ranked = all.iter().map(|one| (one.distance(site), one));
                let (_, nearest) = ranked.min_by(|a, b| a.0.total_cmp(&b.0))?;
                nearest.why_not(site).map(Mismatch::among_alternatives)
            }
            Kind::Not(operand) => {
                let reason = format!("`{}` matches", one_line(operand.decisive(site).text()));
                Some(Mismatch::new(self.text(), reason))
            }
            Kind::Designator(designator) => {
                Some(Mismatch::new(self.text(), designator.describe(site)))
            }
        }
    }

    /// The smallest part that is enough to make this node match.
    fn decisive(&self, site: &MethodSite) -> &Self {
        match &self.kind {
            Kind::Or(all) => {
                all.iter().find(|one| one.matches(site)).map_or(self, |one| one.decisive(site))
            }
            _ => self,
        }
    }
}
