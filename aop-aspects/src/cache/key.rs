//! Keys: which arguments make one, and their copies.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use aop_core::JoinPoint;
use aop_core::meta::{MethodSite, ParameterInfo, TypeInfo, ValueKey};

use super::annotations::KeyNames;

/// Copies of some arguments, compared in full.
#[derive(Clone)]
pub(super) struct Key {
    pub values: Arc<[ValueKey]>,
    #[cfg(feature = "cache-redis")]
    pub parts: Arc<[KeyPart]>,
}

impl PartialEq for Key {
    fn eq(&self, other: &Self) -> bool {
        self.values == other.values
    }
}

impl Eq for Key {}

impl Hash for Key {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.values.hash(state);
    }
}

/// What methods must agree on for their keys to meet.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct KeyPart {
    /// As a [`ValueKey`] holds it: `u32` for a `&u32`, `str` for a `String`.
    pub held_as: TypeInfo,
    pub is_sensitive: bool,
}

/// How one method's arguments make a key.
pub(super) struct KeyRecipe {
    positions: Vec<usize>,
    pub parts: Arc<[KeyPart]>,
}

impl KeyRecipe {
    pub fn new(site: &MethodSite, names: KeyNames) -> Result<Self, String> {
        let parameters = site.method().parameters();
        let positions: Vec<_> = match names {
            Some(names) => {
                names.iter().map(|name| position(parameters, name)).collect::<Result<_, _>>()?
            }
            None => (0..parameters.len()).collect(),
        };
        let parts = positions.iter().map(|&at| part(&parameters[at])).collect::<Result<_, _>>()?;
        Ok(Self { positions, parts })
    }

    /// `None` if the target has taken an argument already.
    pub fn key(&self, at: &JoinPoint<'_>) -> Option<Key> {
        let values = self.positions.iter().map(|&position| at.argument(position)?.to_key());
        Some(Key {
            values: values.collect::<Option<_>>()?,
            #[cfg(feature = "cache-redis")]
            parts: Arc::clone(&self.parts),
        })
    }
}

fn position(parameters: &[ParameterInfo], name: &str) -> Result<usize, String> {
    parameters.iter().position(|parameter| parameter.name() == name).ok_or_else(|| {
        let known: Vec<_> = parameters.iter().map(ParameterInfo::name).collect();
        format!(
            "its key names `{name}`, which is not a parameter\nhelp: use the names in the trait: \
             ({})",
            known.join(", ")
        )
    })
}

fn part(parameter: &ParameterInfo) -> Result<KeyPart, String> {
    let value = parameter.value();
    let Some(seen_as) = value.seen_as().filter(|_| value.is_key()) else {
        return Err(format!(
            "`{}: {}` cannot be part of a key, which takes `Hash + Eq + Clone + Send + Sync` and \
             no inner lifetime\nhelp: derive those, or choose other parameters with `.key(&[..])`",
            parameter.name(),
            value.type_info().short_name()
        ));
    };
    let held_as = if seen_as.is::<String>() { TypeInfo::of::<str>() } else { seen_as };
    Ok(KeyPart { held_as, is_sensitive: parameter.is_sensitive() })
}
