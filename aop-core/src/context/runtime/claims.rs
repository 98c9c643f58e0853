//! Lets one caller at a time build a shared bean, and the others wait, with no deadlock.
//!
//! Claims are taken along the dependency graph, which has no cycle. A constructor that fetches
//! a bean itself can still close one, so each claim records who waits for it, and a wait that
//! could never end is refused.

use std::future::poll_fn;
use std::sync::{Condvar, Mutex, PoisonError};
use std::task::{Poll, Waker};

use rustc_hash::FxHashMap;

use super::{Mode, lock};
use crate::context::BeanId;

/// A bean, and the number of its scope's store: 0 for a singleton.
pub(super) type Key = (BeanId, u64);

#[derive(Default)]
pub(super) struct Claims {
    held: Mutex<FxHashMap<Key, Held>>,
    released: Condvar,
}

struct Held {
    /// The claims that cannot end before this one.
    blocks: Vec<Key>,
    /// `Async` if the holder may be suspended, and so may need the waiter's thread to go on.
    mode: Mode,
    wakers: Vec<Waker>,
    has_sleepers: bool,
}

pub(super) enum Refusal {
    /// The beans that wait for each other, starting with the one asked for.
    Cycle(Vec<BeanId>),
    HeldByTask,
}

pub(super) struct Claim<'a> {
    claims: &'a Claims,
    pub key: Key,
}

impl Claims {
    /// Waits for the claim on `key`, on behalf of the claim `behind`.
    pub async fn acquire(
        &self,
        key: Key,
        behind: Option<Key>,
        mode: Mode,
    ) -> Result<Claim<'_>, Refusal> {
        poll_fn(|task| {
            let mut all = lock(&self.held);
            loop {
                let cycle = behind.filter(|_| all.contains_key(&key));
                if let Some(path) = cycle.and_then(|behind| path_between(&all, key, behind)) {
                    return Poll::Ready(Err(Refusal::Cycle(path)));
                }
                let Some(held) = all.get_mut(&key) else {
                    let blocks = behind.into_iter().collect();
                    all.insert(key, Held { blocks, mode, wakers: Vec::new(), has_sleepers: false });
                    return Poll::Ready(Ok(Claim { claims: self, key }));
                };
                if (mode, held.mode) == (Mode::Sync, Mode::Async) {
                    return Poll::Ready(Err(Refusal::HeldByTask));
                }
                held.blocks.extend(behind.filter(|behind| !held.blocks.contains(behind)));
                if mode == Mode::Async {
                    if !held.wakers.iter().any(|waker| waker.will_wake(task.waker())) {
                        held.wakers.push(task.waker().clone());
                    }
                    return Poll::Pending;
                }
                held.has_sleepers = true;
                all = self.released.wait(all).unwrap_or_else(PoisonError::into_inner);
            }
        })
        .await
    }
}

/// The claims by which `first` waits for `last`, both included.
fn path_between(all: &FxHashMap<Key, Held>, first: Key, last: Key) -> Option<Vec<BeanId>> {
    let mut waits_for = FxHashMap::from_iter([(last, None)]);
    let mut pending = vec![last];
    while !waits_for.contains_key(&first) {
        let current = pending.pop()?;
        for &blocked in all.get(&current).into_iter().flat_map(|held| &held.blocks) {
            waits_for.entry(blocked).or_insert_with(|| {
                pending.push(blocked);
                Some(current)
            });
        }
    }
    Some(std::iter::successors(Some(first), |key| waits_for[key]).map(|key| key.0).collect())
}

impl Drop for Claim<'_> {
    fn drop(&mut self) {
        let Some(held) = lock(&self.claims.held).remove(&self.key) else { return };
        if held.has_sleepers {
            self.claims.released.notify_all();
        }
        held.wakers.into_iter().for_each(Waker::wake);
    }
}
