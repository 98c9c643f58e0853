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
            let its = || chains.iter().filter(|chain| chain.site.trait_type() == key);
            let slots = its().map(|chain| chain.site.method.slot + 1).max().unwrap_or(0);
            let at = |slot| its().find(|chain| chain.site.method.slot == slot).cloned();
            TraitChains { key: key.id(), chains: (0..slots).map(at).collect() }
        };
        let traits = chains.iter().map(|chain| chain.site.trait_type());
        let mut others: Vec<_> = traits.filter(|key| *key != own).collect();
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
