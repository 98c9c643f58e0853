//! A proxy's table of chains.

use std::any::TypeId;
use std::sync::Arc;

use crate::advice::chain::Chain;
use crate::meta::{MethodSite, TypeInfo};

/// One trait's chains, by the position of the method in the trait.
#[derive(Clone)]
struct TraitChains {
    key: TypeId,
    chains: Arc<[Option<Arc<Chain>>]>,
}

#[derive(Clone)]
pub struct Weave {
    /// The trait that the proxy was made as. A call of its own methods needs no search.
    own: TraitChains,
    others: Arc<[TraitChains]>,
}

impl Weave {
    pub(crate) fn new(own: TypeInfo, chains: &[Arc<Chain>]) -> Self {
        let of_trait = |key: TypeInfo| {
            let mut table = Vec::new();
            for chain in chains.iter().filter(|chain| chain.site.trait_type() == key) {
                let slot = chain.site.method.slot;
                table.resize(table.len().max(slot + 1), None);
                table[slot] = Some(Arc::clone(chain));
            }
            TraitChains { key: key.id(), chains: table.into() }
        };
        let mut others: Vec<_> = chains.iter().map(|chain| chain.site.trait_type()).collect();
        others.retain(|key| *key != own);
        others.dedup();
        Self { own: of_trait(own), others: others.into_iter().map(of_trait).collect() }
    }

    #[inline]
    pub(crate) fn chain(&self, key: TypeId, slot: usize) -> Option<&Arc<Chain>> {
        if self.own.key == key {
            return self.own.chains.get(slot)?.as_ref();
        }
        self.others.iter().find(|table| table.key == key)?.chains.get(slot)?.as_ref()
    }

    pub(crate) fn chain_at(&self, site: &MethodSite) -> Option<&Arc<Chain>> {
        self.chain(site.trait_type().id(), site.method.slot)
    }
}
