//! The advice of one method of one bean.

use std::sync::Arc;

use super::body::{Advice, Catches, Proceeds};
use super::frame::Keep;
use super::segment::Segment;
use super::{AdviceKind, Ending};
use crate::meta::method::{Launch, Reuse};
use crate::meta::{MethodSite, Source, TypeInfo};
use crate::pointcut::Bound;

/// Where an advice came from, for errors and the report.
#[derive(Debug)]
pub(crate) struct Origin {
    /// The aspect's full type path, or a lone advisor's name.
    pub aspect: String,
    /// `Aspect::method`, or the advisor's name.
    pub name: String,
    /// The name and the source, for a message.
    pub label: String,
    pub order: Option<i32>,
    pub pointcut: String,
    pub source: Source,
}

/// One advice at one site.
#[derive(Clone)]
pub struct Link {
    pub(crate) advice: Arc<Advice>,
    pub(crate) bound: Box<[Bound]>,
    pub(crate) site: Arc<MethodSite>,
    pub(crate) origin: Arc<Origin>,
    /// The annotations that it serves here.
    pub(crate) serves: Vec<TypeInfo>,
}

impl Link {
    pub(crate) fn argument_at(&self, position: usize) -> Option<usize> {
        match self.bound[position] {
            Bound::Argument(index) => Some(index),
            Bound::Annotation(_) => None,
        }
    }

    pub(crate) fn bound_arguments(&self) -> impl Iterator<Item = usize> {
        (0..self.bound.len()).filter_map(|position| self.argument_at(position))
    }

    pub(crate) fn runs_after_target(&self) -> bool {
        self.advice.kind > AdviceKind::Before
    }

    /// Whether this after advice of any kind is for a call that ended so.
    #[inline]
    pub(super) fn answers(&self, ending: Ending) -> bool {
        match (self.advice.kind, ending) {
            (AdviceKind::AfterReturning, ending) => ending == Ending::Returned,
            (AdviceKind::AfterThrowing, Ending::Failed) => self.advice.catches != Catches::Panics,
            (AdviceKind::AfterThrowing, Ending::Panicked) => {
                matches!(self.advice.catches, Catches::Anything | Catches::Panics)
            }
            (kind, _) => kind == AdviceKind::After,
        }
    }
}

/// The links of one aspect or lone advisor at one site, by kind and then in source order.
#[derive(Clone)]
pub(crate) struct Layer {
    /// Tells one aspect or advisor from another, so that none is woven twice.
    pub identity: Identity,
    pub links: Vec<Link>,
}

/// Holds what it points to, so that the address is not used again.
#[derive(Clone)]
pub(crate) struct Identity(pub Arc<dyn Send + Sync>);

impl PartialEq for Identity {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::addr_eq(Arc::as_ptr(&self.0), Arc::as_ptr(&other.0))
    }
}

pub struct Chain {
    pub(crate) first: Segment,
    pub(crate) keep: Keep,
    pub(crate) site: Arc<MethodSite>,
    pub(crate) layers: Vec<Layer>,
}

impl Chain {
    /// `layers` come outermost first.
    pub(crate) fn new(site: Arc<MethodSite>, layers: Vec<Layer>) -> Self {
        let keep = arguments_to_keep(&site, &layers);
        let method = &site.method;
        let survives = |(index, parameter): (usize, &crate::meta::ParameterInfo)| {
            parameter.reuse == Reuse::Free || (parameter.reuse == Reuse::Clone && keep.has(index))
        };
        let can_replay = method.launch == Launch::Lazy
            && method.keeps_receiver
            && method.parameters.iter().enumerate().all(survives);
        Self { first: Segment::lay_out(&layers, keep, can_replay), keep, site, layers }
    }

    pub(crate) fn links(&self) -> impl Iterator<Item = &Link> {
        self.layers.iter().flat_map(|layer| &layer.links)
    }
}

fn arguments_to_keep(site: &MethodSite, layers: &[Layer]) -> Keep {
    // An eager target takes its arguments before even the first advice runs.
    let is_eager = site.method.launch != Launch::Lazy;
    let mut keep = Keep::default();
    for link in layers.iter().flat_map(|layer| &layer.links) {
        let advice = &link.advice;
        if advice.proceeds != Proceeds::AtMostOnce
            || advice.keeps_arguments
            || (is_eager && advice.reads_arguments)
        {
            return Keep::ALL;
        }
        if is_eager || link.runs_after_target() {
            link.bound_arguments().for_each(|index| keep.add(index));
        }
    }
    keep
}
