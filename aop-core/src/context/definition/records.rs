//! What the macros record about components, collected at link time.
//!
//! The index is a constant of the program: it is built once and holds no state of any context.

use std::any::Any;
use std::marker::PhantomData;
use std::sync::{Arc, LazyLock};

use rustc_hash::FxHashMap;

use super::behaviour::{Behaviour, Hook, Listener};
use super::recipe::Shareable;
use super::{BeanDefinition, HookResult};
use crate::meta::{Source, TypeInfo};

/// A struct marked `#[component]`, `#[configuration]` or the like. Only the macros implement it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a component",
    label = "mark the struct `#[component]`, or `#[configuration]` if it has `#[bean]` functions"
)]
pub trait Component: 'static {
    #[doc(hidden)]
    fn __definition() -> BeanDefinition;
}

/// A struct that a scan can find.
pub struct ComponentRecord {
    /// Its `module_path!()`.
    pub module: &'static str,
    /// The struct's name.
    pub name: &'static str,
    /// Whether the default filter passes it over.
    pub opt_in: bool,
    /// Where it is declared.
    pub source: Source,
    /// Writes a fresh definition.
    pub definition: fn() -> BeanDefinition,
}

/// What one `impl` block adds to every bean of its type.
pub struct BlockRecord {
    /// Where the block is, which orders it among the type's others.
    pub source: Source,
    /// Adds its traits, hooks, listeners and `#[bean]` functions.
    pub add: fn(&mut Facts),
}

inventory::collect!(ComponentRecord);
inventory::collect!(BlockRecord);

#[derive(Default)]
pub struct Facts(FxHashMap<TypeInfo, TypeFacts>);

#[derive(Default)]
pub(crate) struct TypeFacts {
    pub behaviour: Behaviour,
    pub members: Vec<fn() -> BeanDefinition>,
}

impl Facts {
    pub fn of<T: 'static>(&mut self) -> FactsOf<'_, T> {
        FactsOf(self.0.entry(TypeInfo::of::<T>()).or_default(), PhantomData)
    }
}

pub struct FactsOf<'a, T>(&'a mut TypeFacts, PhantomData<T>);

impl<T: 'static> FactsOf<'_, T> {
    pub fn sized(&mut self)
    where
        T: Send + Sync,
    {
        self.0.behaviour.set_sized::<T>();
    }

    pub fn offer<U: ?Sized + Shareable>(&mut self, cast: fn(Arc<T>) -> Arc<U>) {
        self.0.behaviour.offer::<T, U>(move |bean| U::view(cast(bean)));
    }

    pub fn post_construct<R: HookResult + 'static>(&mut self, at: Source, hook: fn(&T) -> R) {
        self.0.behaviour.post_construct.push(Hook::plain(at, hook));
    }

    pub fn pre_destroy<R: HookResult + 'static>(&mut self, at: Source, hook: fn(&T) -> R) {
        self.0.behaviour.pre_destroy.push(Hook::plain(at, hook));
    }

    pub fn post_construct_async<F>(&mut self, at: Source, hook: fn(Arc<T>) -> F)
    where
        F: Future<Output: HookResult> + Send + 'static,
    {
        self.0.behaviour.post_construct.push(Hook::awaiting(at, hook));
    }

    pub fn pre_destroy_async<F>(&mut self, at: Source, hook: fn(Arc<T>) -> F)
    where
        F: Future<Output: HookResult> + Send + 'static,
    {
        self.0.behaviour.pre_destroy.push(Hook::awaiting(at, hook));
    }

    pub fn listen<E: Any, R: HookResult + 'static>(
        &mut self,
        at: Source,
        order: Option<i32>,
        listener: fn(&T, &E) -> R,
    ) {
        self.0.behaviour.listeners.push(Listener::new(at, order, listener));
    }

    pub fn member(&mut self, definition: fn() -> BeanDefinition) {
        self.0.members.push(definition);
    }
}

static FACTS: LazyLock<Facts> = LazyLock::new(|| {
    let mut blocks: Vec<_> = inventory::iter::<BlockRecord>.into_iter().collect();
    blocks.sort_by_key(|block| block.source);
    let mut facts = Facts::default();
    for block in blocks {
        (block.add)(&mut facts);
    }
    for of_type in facts.0.values_mut() {
        of_type.behaviour.offers.sort_by_key(|offer| offer.type_info.name());
    }
    facts
});

static COMPONENTS: LazyLock<Vec<&'static ComponentRecord>> = LazyLock::new(|| {
    let mut components: Vec<_> = inventory::iter::<ComponentRecord>.into_iter().collect();
    components.sort_by_key(|record| (record.module, record.source, record.name));
    components
});

pub(crate) fn facts_of(type_info: TypeInfo) -> Option<&'static TypeFacts> {
    FACTS.0.get(&type_info)
}

/// Every component in the program, by module and then in source order.
pub(crate) fn components() -> &'static [&'static ComponentRecord] {
    &COMPONENTS
}
