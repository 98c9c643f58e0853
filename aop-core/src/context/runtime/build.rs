//! Builds a bean after all that it needs, on a stack of its own, so depth is no limit.

use std::cell::Cell;
use std::future::poll_fn;
use std::pin::pin;
use std::sync::Arc;

use super::claims::{Claim, Key, Refusal};
use super::{Container, Instance, Mode, guard, lock};
use crate::context::wiring::report;
use crate::context::{BeanDefinition, BeanError, BeanErrorKind, BeanId, Fault, ScopeStore};

/// How deep constructors may fetch beans whose constructors fetch beans. Those calls, unlike
/// injection, are on the thread's stack.
const MAX_NESTING: usize = 32;

/// The construction whose code is running on this thread.
#[derive(Clone, Copy, Default)]
struct Running {
    container: u64,
    claim: Option<Key>,
    nesting: usize,
}

thread_local! {
    static RUNNING: Cell<Running> = const { Cell::new(Running { container: 0, claim: None, nesting: 0 }) };
}

/// A bean whose prerequisites are being gathered.
struct Frame<'a> {
    bean: &'a BeanDefinition,
    /// Released when the frame ends, however it ends.
    _claim: Option<Claim<'a>>,
    /// Its own claim or, for a prototype, the nearest that waits for it.
    behind: Option<Key>,
    store: Option<ScopeStore>,
    /// How many of the beans that only come first are built.
    ordered: usize,
    built: Vec<Option<Arc<Instance>>>,
}

enum Start<'a> {
    Exists(Arc<Instance>),
    Build(Frame<'a>),
}

impl Container {
    /// A singleton that is built already. This takes no lock and allocates nothing.
    pub(in crate::context) fn ready(&self, id: BeanId) -> Option<&Arc<Instance>> {
        self.slot(id).get().filter(|_| !self.is_closed())
    }

    pub(in crate::context) async fn fetch(
        self: &Arc<Self>,
        id: BeanId,
        mode: Mode,
    ) -> Result<Arc<Instance>, BeanError> {
        let (mut stack, mut current) = (Vec::new(), id);
        self.build(&mut stack, &mut current, mode).await.map_err(|error| {
            let chain = || std::iter::once(current).chain(stack.iter().rev().map(|it| it.bean.id));
            error.map(|fault| report::needed_by(fault, chain(), &self.definitions))
        })
    }

    /// On failure, `current` is the bean that failed and `stack` holds those that needed it.
    async fn build<'a>(
        self: &'a Arc<Self>,
        stack: &mut Vec<Frame<'a>>,
        current: &mut BeanId,
        mode: Mode,
    ) -> Result<Arc<Instance>, BeanError> {
        let outer = RUNNING.get();
        let outer_claim = outer.claim.filter(|_| outer.container == self.id);
        loop {
            let behind = stack.last().map_or(outer_claim, |frame| frame.behind);
            let mut finished = match self.start(*current, behind, mode).await? {
                Start::Exists(instance) => Some(instance),
                Start::Build(frame) => {
                    stack.push(frame);
                    None
                }
            };
            loop {
                let Some(mut frame) = stack.pop() else {
                    return finished.ok_or_else(BeanError::closed);
                };
                if let Some(next) = self.advance(&mut frame, finished.take()) {
                    *current = next;
                    stack.push(frame);
                    break;
                }
                *current = frame.bean.id;
                finished = Some(self.complete(frame, outer.nesting + 1, mode).await?);
            }
        }
    }

    async fn start(
        &self,
        id: BeanId,
        behind: Option<Key>,
        mode: Mode,
    ) -> Result<Start<'_>, BeanError> {
        let bean = self.definitions.at(id);
        if self.is_closed() {
            return Err(BeanError::closed());
        }
        let store = self.scopes.store_for(bean)?;
        let existing = || match &store {
            Some(store) => store.get(self.id, id),
            None => self.slot(id).get().cloned(),
        };
        if let Some(instance) = existing() {
            return Ok(Start::Exists(instance));
        }
        self.check_buildable(bean, mode)?;
        let mut claim = None;
        if !bean.is_prototype() {
            let key = (id, store.as_ref().map_or(0, ScopeStore::number));
            // A build that cannot await is waited for by blocking, so that its own claims are
            // never held by a suspended task.
            let mode = if self.may_await[id.0] { mode } else { Mode::Sync };
            let acquired = self.claims.acquire(key, behind, mode).await;
            claim = Some(acquired.map_err(|refusal| self.refused(bean, refusal))?);
            if let Some(instance) = existing() {
                return Ok(Start::Exists(instance));
            }
        }
        let behind = claim.as_ref().map(|claim| claim.key).or(behind);
        Ok(Start::Build(Frame {
            bean,
            _claim: claim,
            behind,
            store,
            ordered: 0,
            built: Vec::new(),
        }))
    }

    fn check_buildable(&self, bean: &BeanDefinition, mode: Mode) -> Result<(), BeanError> {
        if self.definitions.links(bean.id).broken {
            let fault = Fault::new(format!("bean `{}` has a wiring fault", bean.name));
            return Err(BeanError::failed(fault));
        }
        if mode == Mode::Sync && bean.awaits_to_build() {
            let fault = report::needs_async(bean, "get_async()");
            return Err(BeanError::new(BeanErrorKind::NeedsAsync, fault));
        }
        if !bean.is_prototype() && lock(&self.live).sealed.is_some() {
            return Err(BeanError::closed());
        }
        Ok(())
    }

    /// Records the prerequisite that was just `finished`, and names the next one to build.
    fn advance(&self, frame: &mut Frame<'_>, finished: Option<Arc<Instance>>) -> Option<BeanId> {
        let links = self.definitions.links(frame.bean.id);
        match finished {
            Some(_) if frame.ordered < links.after.len() => frame.ordered += 1,
            Some(instance) => frame.built.push(Some(instance)),
            None => {}
        }
        while let Some(&first) = links.after.get(frame.ordered) {
            if self.slot(first).get().is_none() && self.definitions.at(first).is_singleton() {
                return Some(first);
            }
            frame.ordered += 1;
        }
        while let Some(dependency) = links.dependencies.get(frame.built.len()) {
            if !dependency.is_deferred() {
                return Some(dependency.bean);
            }
            frame.built.push(None);
        }
        None
    }

    async fn complete(
        self: &Arc<Self>,
        frame: Frame<'_>,
        nesting: usize,
        mode: Mode,
    ) -> Result<Arc<Instance>, BeanError> {
        let bean = frame.bean;
        if nesting > MAX_NESTING {
            return Err(too_deep(bean));
        }
        let running = Running { container: self.id, claim: frame.behind, nesting };
        let mut constructing = pin!(self.construct(bean, &frame.built, mode));
        let instance = poll_fn(|task| {
            let outer = RUNNING.replace(running);
            let poll = guard::catch(|| constructing.as_mut().poll(task));
            RUNNING.set(outer);
            poll.unwrap_or_else(|panic| Err(BeanError::failed(panic)).into())
        });
        let instance = Arc::new(instance.await?);
        if !bean.is_prototype()
            && let Err(mut error) = self.keep(bean, &instance, frame.store.as_ref())
        {
            error.faults.extend(self.destroy(bean.id, &instance.raw, mode).await);
            return Err(error);
        }
        Ok(instance)
    }

    /// Fails if the context or the scope was closed while the bean was being built.
    fn keep(
        self: &Arc<Self>,
        bean: &BeanDefinition,
        instance: &Arc<Instance>,
        store: Option<&ScopeStore>,
    ) -> Result<(), BeanError> {
        let mut live = lock(&self.live);
        if live.sealed.is_some() {
            return Err(BeanError::closed());
        }
        if let Some(store) = store {
            store.insert(self, bean, instance)?;
            live.stores.entry(store.number()).or_insert_with(|| store.downgrade());
        } else {
            self.slot(bean.id).get_or_init(|| Arc::clone(instance));
            live.singletons.push(bean.id);
        }
        Ok(())
    }

    fn refused(&self, bean: &BeanDefinition, refusal: Refusal) -> BeanError {
        let name = &bean.name;
        match refusal {
            Refusal::HeldByTask => {
                let fault = Fault::new(format!("an async task is still building bean `{name}`"));
                BeanError::new(BeanErrorKind::NeedsAsync, fault.help("use `get_async().await`"))
            }
            Refusal::Cycle(path) => {
                let names: Vec<_> = path.iter().map(|id| self.definitions.at(*id).name()).collect();
                let fault = Fault::new(format!(
                    "bean `{name}` is needed in order to build itself: {} -> {name}",
                    names.join(" -> ")
                ))
                .help("use the `Lazy` or `Provider` later, not in a constructor or post-construct hook");
                BeanError::new(BeanErrorKind::Cycle, fault)
            }
        }
    }
}

fn too_deep(bean: &BeanDefinition) -> BeanError {
    let fault = Fault::new(format!(
        "bean `{}` is fetched from within {MAX_NESTING} nested constructors, which is the limit",
        bean.name
    ));
    BeanError::failed(fault.at(bean.source).help("inject it as an `Arc`, which has no such limit"))
}
