//! Describes beans for matching, once for each type.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use crate::context::BeanDefinition;
use crate::meta::{BeanInfo, TargetInfo, TypeInfo};
use crate::proxy::registry::{self, Wrapper};

/// A type, the traits it is offered as, and how many of them are introduced.
type TargetKey = (TypeInfo, Vec<TypeInfo>, usize);

#[derive(Default)]
pub(super) struct Catalog {
    wrappers: Mutex<FxHashMap<TypeInfo, Option<Wrapper>>>,
    targets: Mutex<FxHashMap<TargetKey, Arc<TargetInfo>>>,
}

/// The tables only ever gain whole entries, so a panic cannot leave one half-made.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Whether the bean is made as a trait object, so that only an instance can tell its type.
pub(super) fn is_opaque(definition: &BeanDefinition) -> bool {
    definition.type_info().name().starts_with("dyn ")
}

impl Catalog {
    pub fn learn(&self, object: TypeInfo, wrapper: Wrapper) {
        lock(&self.wrappers).insert(object, Some(wrapper));
    }

    pub fn wrapper(&self, object: TypeInfo) -> Option<Wrapper> {
        lock(&self.wrappers).entry(object).or_insert_with(|| registry::wrapper_of(object)).clone()
    }

    pub fn describe(
        &self,
        definition: &BeanDefinition,
        target_type: TypeInfo,
        introduced: &[TypeInfo],
    ) -> Arc<BeanInfo> {
        let key = (target_type, definition.offered().collect(), introduced.len());
        let target =
            Arc::clone(lock(&self.targets).entry(key).or_insert_with_key(|(_, offered, _)| {
                let (mut advisable, mut plain) = (Vec::new(), Vec::new());
                for &object in offered {
                    match self.wrapper(object) {
                        Some(wrapper) => advisable.push(wrapper.info),
                        None => plain.push(object),
                    }
                }
                Arc::new(TargetInfo::new(target_type, &advisable, &plain, introduced))
            }));
        let (name, aliases) = (definition.name().to_owned(), definition.aliases().to_vec());
        Arc::new(BeanInfo { name, aliases, target })
    }
}
