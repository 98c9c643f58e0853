//! What a type implements, for `Trait+` on a type that is known only by name, such as the
//! `Card` in a parameter `Vec<Card>`.

use std::collections::HashMap;
use std::sync::LazyLock;

use crate::meta::records::ImplRecord;
use crate::meta::{TraitInfo, TypeInfo};

type Hierarchy = HashMap<&'static str, Vec<TypeInfo>>;

static HIERARCHY: LazyLock<Hierarchy> = LazyLock::new(|| {
    let mut hierarchy = Hierarchy::new();
    for record in inventory::iter::<ImplRecord> {
        let info = (record.describe)();
        let mut traits = vec![info.implemented];
        if let Some(advisable) = &info.advisable {
            traits.extend(record_supertraits(advisable, &mut hierarchy));
        }
        hierarchy.entry((record.target)().name()).or_default().extend(traits);
    }
    hierarchy
});

fn record_supertraits(info: &TraitInfo, hierarchy: &mut Hierarchy) -> Vec<TypeInfo> {
    let mut all = Vec::new();
    for parent in &info.supertraits {
        all.push(parent.type_info);
        all.extend(record_supertraits(parent, hierarchy));
    }
    hierarchy.entry(info.type_info.name()).or_default().extend(&all);
    all
}

/// The traits in the recorded `impl` blocks of a type, or the supertraits of a `dyn Trait`.
pub(super) fn supertypes_of(name: &str) -> &'static [TypeInfo] {
    HIERARCHY.get(name).map_or(&[], Vec::as_slice)
}
