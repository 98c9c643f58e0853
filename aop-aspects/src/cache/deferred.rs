//! The cache changes of one transaction or savepoint, which wait for the commit.

use std::collections::HashMap;
use std::iter;
use std::sync::{Arc, Mutex};
use std::time::Instant;

use aop_core::meta::OwnedValue;

use super::lock;
use super::store::{Claim, complete};
use super::writing::{Change, Notice, Target};

pub(crate) struct Deferred {
    /// The transaction may see data as old as this.
    pub(super) began: Instant,
    parent: Option<Arc<Deferred>>,
    /// The writing calls that the transaction runs inside of.
    callers: Vec<Arc<Notice>>,
    pending: Mutex<Pending>,
}

#[derive(Default)]
struct Pending {
    /// Only the last change to a key counts, so no passing value is ever seen.
    changes: HashMap<Target, Change>,
    fills: Vec<(Target, Box<dyn Claim>, OwnedValue)>,
}

impl Pending {
    fn changes(&self, target: &Target) -> bool {
        !self.changes.is_empty()
            && (self.changes.contains_key(target)
                || self.changes.contains_key(&target.whole_cache()))
    }
}

impl Deferred {
    pub fn begin() -> Self {
        let callers = Notice::all_current().collect();
        Self { began: Instant::now(), parent: None, callers, pending: Mutex::default() }
    }

    pub fn child(self: &Arc<Self>) -> Self {
        let parent = Some(Arc::clone(self));
        Self { began: self.began, parent, callers: Vec::new(), pending: Mutex::default() }
    }

    pub fn merge_into_parent(&self) {
        if let Some(parent) = &self.parent {
            let Pending { changes, fills } = std::mem::take(&mut *lock(&self.pending));
            let mut pending = lock(&parent.pending);
            pending.changes.extend(changes);
            pending.fills.extend(fills);
        }
    }

    /// Notes that `next` is about to be in scope in place of this. With no transaction, or one
    /// that was there before, writes may commit without this unit's knowledge.
    pub fn give_way_to(&self, next: Option<&Self>) {
        if next.is_none_or(|next| next.began < self.began) {
            Notice::all_current().for_each(|notice| drop(notice.note_commit()));
        }
    }

    /// Starts every change. If the commit is not certain, puts only evict and fills are dropped.
    pub fn commit(&self, is_certain: bool) -> impl Future<Output = ()> + Send + use<> {
        let mut pending = std::mem::take(&mut *lock(&self.pending));
        let mut fills = std::mem::take(&mut pending.fills);
        fills.retain(|(target, ..)| is_certain && !pending.changes(target));

        let mut started: Vec<_> = self.callers.iter().flat_map(|it| it.note_commit()).collect();
        // An emptied cache needs no more, and the order of a put and the emptying is not kept.
        let emptied: Vec<_> = pending.changes.extract_if(|it, _| it.key.is_none()).collect();
        for (target, change) in pending.changes {
            if emptied.iter().all(|(whole, _)| !Arc::ptr_eq(&whole.cache, &target.cache)) {
                let change = if is_certain { change } else { Change::Evict };
                started.push(target.apply(change, self.began));
            }
        }
        started.extend(emptied.iter().map(|(whole, _)| whole.evict()));
        started.extend(fills.into_iter().map(|(_, claim, value)| claim.fill(value)));
        complete(started)
    }

    /// Whether the cache's entry for `target` is out of date for this transaction.
    pub(super) fn changes(&self, target: &Target) -> bool {
        iter::successors(Some(self), |unit| unit.parent.as_deref())
            .any(|unit| lock(&unit.pending).changes(target))
    }

    pub(super) fn change(&self, target: Target, change: Change) {
        lock(&self.pending).changes.insert(target, change);
    }

    pub(super) fn fill(&self, target: Target, claim: Box<dyn Claim>, value: OwnedValue) {
        lock(&self.pending).fills.push((target, claim, value));
    }
}
