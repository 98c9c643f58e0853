use std::sync::Arc;

use super::records::{self, ImplInfo, ImplMethod};
use super::{Annotations, TraitInfo, TypeInfo};

/// An implementing type and its traits. Beans of one type that are offered alike share one.
pub(crate) struct TargetInfo {
    pub type_info: TypeInfo,
    /// Those on the type, then on its `impl` blocks, then on its traits.
    pub annotations: Annotations,
    /// The advisable traits that it is offered as, and their supertraits, each once.
    pub proxied: Vec<Arc<TraitInfo>>,
    /// Every trait that the type is known to implement, advisable or not. For `Trait+`, `target`.
    pub implements: Vec<TypeInfo>,
    /// Every trait that the bean is offered as, with supertraits and introductions. For `this`.
    pub offered: Vec<TypeInfo>,
    pub impls: Vec<ImplInfo>,
}

impl TargetInfo {
    /// `advisable` and `plain` are the traits that the bean is offered as; `introduced` names
    /// those of them that a delegate implements instead of the type.
    pub fn new(
        type_info: TypeInfo,
        advisable: &[Arc<TraitInfo>],
        plain: &[TypeInfo],
        introduced: &[TypeInfo],
    ) -> Self {
        let impls = records::impls_of(type_info);
        let proxied = with_supertraits(advisable.iter().cloned());
        let offered: Vec<_> =
            proxied.iter().map(|info| info.type_info).chain(plain.iter().copied()).collect();

        let own = advisable.iter().filter(|info| !introduced.contains(&info.type_info)).cloned();
        let recorded = impls.iter().filter_map(|info| info.advisable.clone().map(Arc::new));
        let own = with_supertraits(own.chain(recorded));
        let mut implements: Vec<_> = own.iter().map(|info| info.type_info).collect();
        for other in impls.iter().map(|info| &info.implemented).chain(plain) {
            if !implements.contains(other) && !introduced.contains(other) {
                implements.push(*other);
            }
        }

        let mut annotations = records::annotations_of(type_info).clone();
        for info in &impls {
            annotations.inherit(&info.annotations);
        }
        for info in &own {
            annotations.inherit(&info.annotations.0);
        }
        Self { type_info, annotations, proxied, implements, offered, impls }
    }

    /// The traits that the bean is offered as and that no proxy can be made for.
    pub fn unadvisable(&self) -> impl Iterator<Item = &TypeInfo> {
        self.offered.iter().skip(self.proxied.len())
    }

    /// The recorded `impl` of a trait's method, if the type has one.
    pub fn impl_method(&self, declaring: TypeInfo, name: &str) -> Option<&ImplMethod> {
        let info = self.impls.iter().find(|info| info.implemented == declaring)?;
        info.methods.iter().find(|method| method.name == name)
    }
}

fn with_supertraits(traits: impl Iterator<Item = Arc<TraitInfo>>) -> Vec<Arc<TraitInfo>> {
    let mut pending: Vec<_> = traits.collect();
    pending.reverse();
    let mut all: Vec<Arc<TraitInfo>> = Vec::new();
    while let Some(next) = pending.pop() {
        if all.iter().all(|known| known.type_info != next.type_info) {
            pending.extend(next.supertraits.iter().rev().cloned());
            all.push(next);
        }
    }
    all
}

/// One bean: its names and its type.
pub(crate) struct BeanInfo {
    pub name: String,
    pub aliases: Vec<String>,
    pub target: Arc<TargetInfo>,
}
