//! Publishing events to the beans that listen for their type.

use std::any::Any;
use std::collections::VecDeque;
use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, Weak};

use rustc_hash::FxHashMap;

use super::{Container, Instance, Mode, guard, lock};
use crate::context::definition::behaviour::Listener;
use crate::context::{BeanError, BeanId, Definitions, Fault};
use crate::meta::TypeInfo;

/// Published once every eager singleton is built.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ContextRefreshed;

/// Published before any bean is destroyed, to the singletons that were built.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ContextClosed;

/// Lets a bean publish events. It does not keep the context alive.
#[derive(Clone)]
pub struct EventPublisher(Weak<Container>);

impl EventPublisher {
    pub(in crate::context) fn new(container: &Arc<Container>) -> Self {
        Self(Arc::downgrade(container))
    }

    /// See [`ApplicationContext::publish`](crate::ApplicationContext::publish).
    pub fn publish<E: Any + Send>(&self, event: E) -> Result<(), BeanError> {
        self.0.upgrade().ok_or_else(BeanError::closed)?.publish(event)
    }
}

impl fmt::Debug for EventPublisher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("EventPublisher").finish_non_exhaustive()
    }
}

type Early = (TypeInfo, Box<dyn Any + Send>);

pub(super) struct Events {
    listeners: FxHashMap<TypeInfo, Vec<(BeanId, Listener)>>,
    /// Events published while beans are still being built, kept until all can hear them.
    early: Mutex<VecDeque<Early>>,
    started: AtomicBool,
}

impl Events {
    pub fn new(definitions: &Definitions) -> Self {
        let mut listeners = FxHashMap::<_, Vec<_>>::default();
        for bean in definitions.iter() {
            for listener in &bean.behaviour.listeners {
                let listener =
                    Listener { order: listener.order.or(bean.order), ..listener.clone() };
                listeners.entry(listener.event).or_default().push((bean.id, listener));
            }
        }
        for of_event in listeners.values_mut() {
            of_event.sort_by_key(|(_, listener)| (listener.order.is_none(), listener.order));
        }
        Self { listeners, early: Mutex::default(), started: AtomicBool::new(false) }
    }

    fn of(&self, event: TypeInfo) -> &[(BeanId, Listener)] {
        self.listeners.get(&event).map_or(&[], Vec::as_slice)
    }
}

impl Container {
    pub(in crate::context) fn publish<E: Any + Send>(
        self: &Arc<Self>,
        event: E,
    ) -> Result<(), BeanError> {
        if self.is_closed() {
            return Err(BeanError::closed());
        }
        if !self.events.started.load(Ordering::Acquire) {
            let mut early = lock(&self.events.early);
            if !self.events.started.load(Ordering::Acquire) {
                early.push_back((TypeInfo::of::<E>(), Box::new(event)));
                return Ok(());
            }
        }
        self.events.of(TypeInfo::of::<E>()).iter().try_for_each(|(id, listener)| {
            let instance = guard::now(self.fetch(*id, Mode::Sync))?;
            self.deliver(*id, listener, &instance, &event).map_err(BeanError::failed)
        })
    }

    /// Delivers the early events, and then [`ContextRefreshed`].
    pub(in crate::context) async fn announce_refresh(
        self: &Arc<Self>,
        mode: Mode,
    ) -> Result<(), BeanError> {
        let mut events = {
            let mut early = lock(&self.events.early);
            self.events.started.store(true, Ordering::Release);
            std::mem::take(&mut *early)
        };
        events.push_back((TypeInfo::of::<ContextRefreshed>(), Box::new(ContextRefreshed)));
        for (event_type, event) in events {
            for (id, listener) in self.events.of(event_type) {
                let instance = self.fetch(*id, mode).await?;
                self.deliver(*id, listener, &instance, &*event).map_err(BeanError::failed)?;
            }
        }
        Ok(())
    }

    pub(super) fn announce_close(&self) -> Vec<Fault> {
        if !self.events.started.load(Ordering::Acquire) {
            return Vec::new();
        }
        let listeners = self.events.of(TypeInfo::of::<ContextClosed>()).iter();
        listeners
            .filter_map(|(id, it)| self.deliver(*id, it, self.ready(*id)?, &ContextClosed).err())
            .collect()
    }

    fn deliver(
        &self,
        id: BeanId,
        listener: &Listener,
        instance: &Instance,
        event: &dyn Any,
    ) -> Result<(), Fault> {
        guard::attempt(|| (listener.deliver)(&instance.raw, event)).map_err(|fault| {
            let (name, event) = (self.definitions.at(id).name(), listener.event.short_name());
            fault.under(format_args!("bean `{name}` failed on event `{event}`")).at(listener.source)
        })
    }
}
