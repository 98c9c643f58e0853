//! Destroys instances, dependents first.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::construct::run_hook;
use super::{Container, Mode, guard, lock};
use crate::context::definition::behaviour::View;
use crate::context::scope::{self, WeakStore};
use crate::context::wiring::graph::Graph;
use crate::context::wiring::report;
use crate::context::{BeanId, Fault, ScopeStore};

impl Container {
    /// A fault for each live bean that only an async close can destroy.
    pub(in crate::context) fn awaiting_close(&self) -> Vec<Fault> {
        let mut live = lock(&self.live).singletons.clone();
        live.extend(self.stores().iter().flat_map(|store| store.beans_of(self.id)));
        live.sort_unstable();
        live.dedup();
        live.into_iter().filter_map(|id| self.awaits_to_destroy(id)).collect()
    }

    pub(in crate::context) fn awaits_to_destroy(&self, id: BeanId) -> Option<Fault> {
        let bean = self.definitions.at(id);
        bean.awaits_to_destroy().then(|| report::needs_async(bean, "close_async()"))
    }

    /// Closes the context, unless another caller has begun to.
    pub(in crate::context) async fn close(self: &Arc<Self>, mode: Mode) -> Vec<Fault> {
        if std::mem::replace(&mut lock(&self.live).closing, true) {
            return Vec::new();
        }
        let mut faults = self.announce_close();
        faults.extend(self.destroy_all(mode).await);
        faults
    }

    /// Takes up where a cancelled close left off, and does nothing after a finished one.
    pub(in crate::context) async fn destroy_all(&self, mode: Mode) -> Vec<Fault> {
        self.seal();
        let scoped = self.stores().iter().flat_map(|store| store.take_of(self.id)).collect();
        let mut faults = scope::destroy(scoped, mode).await;
        let next = || lock(&self.live).singletons.pop();
        while let Some(id) = next() {
            if let Some(instance) = self.slot(id).get() {
                faults.extend(self.destroy(id, &instance.raw, mode).await);
            }
        }
        if !self.closed.swap(true, Ordering::AcqRel) {
            for processor in self.processors().iter().rev() {
                let closed = guard::catch(|| processor.close());
                faults.extend(closed.err().map(|panic| panic.under("a post-processor failed")));
            }
        }
        faults
    }

    /// Runs each pre-destroy hook of one instance, going on past failures.
    pub(in crate::context) async fn destroy(
        &self,
        id: BeanId,
        raw: &View,
        mode: Mode,
    ) -> Vec<Fault> {
        let bean = self.definitions.at(id);
        let mut faults = Vec::new();
        for hook in &bean.behaviour.pre_destroy {
            if hook.is_async && mode == Mode::Sync {
                faults.extend(self.awaits_to_destroy(id));
            } else {
                faults.extend(run_hook("pre-destroy", hook, bean, raw).await.err());
            }
        }
        faults
    }

    pub(in crate::context) fn forget_store(&self, number: u64) {
        lock(&self.live).stores.remove(&number);
    }

    fn stores(&self) -> Vec<ScopeStore> {
        lock(&self.live).stores.values().filter_map(WeakStore::upgrade).collect()
    }

    /// Stops keeping new instances, and sorts the singletons so that each comes after all that
    /// it uses. That is the order they were built in, except where a `Lazy` was filled later.
    fn seal(&self) {
        let mut live = lock(&self.live);
        if live.sealed.is_some() {
            return;
        }
        let graph = Graph::new(self.definitions.id_count(), |id| {
            let links = self.definitions.links(id);
            let used = links.dependencies.iter().filter(|it| !it.circular).map(|it| it.bean);
            // A broken bean may be on a cycle, and was never built.
            links.after.iter().copied().chain(used).filter(|_| !links.broken)
        });
        let mut order = graph.post_order(live.singletons.iter().copied());
        order.retain(|id| self.slot(*id).get().is_some());
        live.singletons.clone_from(&order);
        live.sealed = Some(order);
    }
}

impl Drop for Container {
    /// Lets go of dependents first, so that no drop sets off a chain of others.
    fn drop(&mut self) {
        self.given.clear();
        self.processors.take();
        let order = lock(&self.live).sealed.take().unwrap_or_default();
        let mut slots: Vec<_> = self.slots.drain(..).map(Some).collect();
        order.into_iter().rev().for_each(|id| slots[id.0] = None);
    }
}
