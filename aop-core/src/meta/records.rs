//! What the macros record about types and `impl` blocks, collected at link time.
//!
//! The index is a constant of the program: it is built once and holds no state of any context.
#![allow(missing_docs, reason = "only generated code names these")]

use std::collections::HashMap;
use std::sync::LazyLock;

use super::{Annotation, Annotations, Source, TraitInfo, TypeInfo};

pub enum TypeKey {
    Exact(TypeInfo),
    /// A generic type has no one identity, so it goes by its name and that of a marker type
    /// declared beside it.
    Generic {
        marker: TypeInfo,
        name: &'static str,
    },
}

/// `#[annotate]` on a struct or enum.
pub struct TypeRecord {
    pub key: fn() -> TypeKey,
    pub annotations: fn() -> Vec<Annotation>,
}

/// `#[component]` or `#[advisable]` on `impl Trait for Type`.
pub struct ImplRecord {
    pub target: fn() -> TypeInfo,
    pub describe: fn() -> ImplInfo,
}

pub struct ImplInfo {
    pub implemented: TypeInfo,
    /// `None` if the trait is not `#[advisable]`.
    pub advisable: Option<TraitInfo>,
    pub annotations: Vec<Annotation>,
    pub methods: Vec<ImplMethod>,
}

pub struct ImplMethod {
    pub name: &'static str,
    pub annotations: Vec<Annotation>,
    pub self_calls: Vec<SelfCall>,
    pub source: Source,
}

/// A `self.callee(..)` in a method's body.
#[derive(Clone, Copy, Debug)]
pub struct SelfCall {
    pub callee: &'static str,
    pub source: Source,
}

inventory::collect!(TypeRecord);
inventory::collect!(ImplRecord);

#[derive(Default)]
struct Index {
    exact: HashMap<TypeInfo, Annotations>,
    generic: HashMap<String, Annotations>,
    impls: HashMap<TypeInfo, Vec<&'static ImplRecord>>,
    none: Annotations,
}

static INDEX: LazyLock<Index> = LazyLock::new(|| {
    let mut index = Index::default();
    for record in inventory::iter::<TypeRecord> {
        let annotations = match (record.key)() {
            TypeKey::Exact(type_info) => index.exact.entry(type_info).or_default(),
            TypeKey::Generic { marker, name } => {
                index.generic.entry(marker.path_beside(name)).or_default()
            }
        };
        annotations.0.extend((record.annotations)());
    }
    for record in inventory::iter::<ImplRecord> {
        index.impls.entry((record.target)()).or_default().push(record);
    }
    index
});

/// The annotations on a struct or enum. A reference to one has them too.
pub(crate) fn annotations_of(type_info: TypeInfo) -> &'static Annotations {
    let generic = || {
        let path = type_info.name().contains('<').then(|| type_info.path())?;
        INDEX.generic.get(path.trim_start_matches("&mut ").trim_start_matches('&'))
    };
    INDEX.exact.get(&type_info).or_else(generic).unwrap_or(&INDEX.none)
}

/// The recorded trait impls of a type, in an order that does not depend on linking.
pub(crate) fn impls_of(type_info: TypeInfo) -> Vec<ImplInfo> {
    let records = INDEX.impls.get(&type_info).into_iter().flatten();
    let mut impls: Vec<_> = records.map(|record| (record.describe)()).collect();
    impls.sort_by_key(|info| info.implemented.name());
    impls
}
