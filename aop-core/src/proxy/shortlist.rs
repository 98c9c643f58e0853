//! Which advice can apply to a method at all, worked out once for all the beans of a type.

use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::weaver::OrderedAspect;
use crate::meta::{MethodSite, TargetInfo};
use crate::pointcut::Screen;

/// One advisor, by its position among the aspects and within its aspect.
pub(super) struct Listed {
    pub aspect: usize,
    pub candidate: usize,
    pub screen: Screen,
}

/// For each of a type's methods, outermost aspect first.
type Lists = Arc<[Vec<Listed>]>;

/// By the address of the description, which the entry keeps alive.
#[derive(Default)]
pub(super) struct Shortlists(Mutex<FxHashMap<usize, (Arc<TargetInfo>, Lists)>>);

impl Shortlists {
    pub fn of(
        &self,
        target: &Arc<TargetInfo>,
        sites: &[Arc<MethodSite>],
        aspects: &[OrderedAspect],
    ) -> Lists {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let lists = || sites.iter().map(|site| list(site, aspects)).collect();
        let entry = known.entry(Arc::as_ptr(target).addr());
        Arc::clone(&entry.or_insert_with(|| (Arc::clone(target), lists())).1)
    }
}

fn list(site: &MethodSite, aspects: &[OrderedAspect]) -> Vec<Listed> {
    let mut listed = Vec::new();
    for (aspect, ordered) in aspects.iter().enumerate() {
        for (candidate, it) in ordered.candidates.iter().enumerate() {
            listed.extend(it.pointcut.screen(site).map(|screen| Listed {
                aspect,
                candidate,
                screen,
            }));
        }
    }
    listed
}
