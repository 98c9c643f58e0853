//! Keys and values as Redis holds them.

use std::collections::HashMap;

use aop_core::meta::{OwnedValue, TypeInfo, ValueKey};
use hmac::{Hmac, KeyInit, Mac};
use serde::Serialize;
use serde::de::DeserializeOwned;
use sha2::Sha256;

use crate::cache::key::{Key, KeyPart};

/// The first byte of an entry. What follows it in version 1 is the value as JSON.
const FORMAT_VERSION: u8 = 1;

/// Serde's errors can quote the data, which may be sensitive, so a failure is only a `None`.
#[derive(Clone, Copy)]
pub(super) struct ValueCodec {
    pub encode: fn(&OwnedValue) -> Option<Vec<u8>>,
    pub decode: fn(&[u8]) -> Option<OwnedValue>,
}

#[derive(Clone, Default)]
pub(super) struct Codecs {
    values: HashMap<TypeInfo, ValueCodec>,
    keys: HashMap<TypeInfo, fn(&ValueKey) -> Option<String>>,
    secret: Option<Hmac<Sha256>>,
}

impl Codecs {
    pub fn built_in() -> Self {
        let mut codecs = Self::default();
        macro_rules! add {
            ($($plain:ty)*) => {$(
                codecs.add_key::<$plain>();
                codecs.add_value::<$plain>();
            )*};
        }
        add!(() bool char u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
        codecs.add_key::<str>();
        codecs.add_value::<String>();
        codecs
    }

    pub fn add_value<T: Serialize + DeserializeOwned + Clone + Send + Sync + 'static>(&mut self) {
        let codec = ValueCodec {
            encode: |value| {
                let mut entry = vec![FORMAT_VERSION];
                serde_json::to_writer(&mut entry, value.get::<T>()?).ok()?;
                Some(entry)
            },
            decode: |entry| {
                let json = entry.strip_prefix(&[FORMAT_VERSION])?;
                serde_json::from_slice::<T>(json).ok().map(OwnedValue::new)
            },
        };
        self.values.insert(TypeInfo::of::<T>(), codec);
    }

    pub fn add_key<T: ?Sized + Serialize + 'static>(&mut self) {
        self.keys.insert(TypeInfo::of::<T>(), |key| serde_json::to_string(key.get::<T>()?).ok());
    }

    /// An empty secret would hide nothing, so it counts as none.
    pub fn set_secret(&mut self, secret: &[u8]) {
        self.secret = Hmac::new_from_slice(secret).ok().filter(|_| !secret.is_empty());
    }

    pub fn for_value(&self, value: TypeInfo) -> Result<ValueCodec, String> {
        self.values.get(&value).copied().ok_or_else(|| unknown(value, "value"))
    }

    pub fn check_key(&self, parts: &[KeyPart]) -> Result<(), String> {
        if let Some(part) = parts.iter().find(|part| !self.keys.contains_key(&part.held_as)) {
            return Err(unknown(part.held_as, "key"));
        }
        if self.secret.is_none() && parts.iter().any(|part| part.is_sensitive) {
            return Err("its key has a sensitive parameter, which Redis must not hold in the \
                        clear\nhelp: give the `RedisCache` a `.secret(..)` that is not empty"
                .to_owned());
        }
        Ok(())
    }

    /// A JSON array of the key's parts. A sensitive part is `#` and its HMAC in hex.
    pub fn encode_key(&self, key: &Key) -> Option<String> {
        let encode = |(value, part): (&ValueKey, &KeyPart)| {
            let json = self.keys.get(&part.held_as)?(value)?;
            if !part.is_sensitive {
                return Some(json);
            }
            let digest = self.secret.clone()?.chain_update(json).finalize().into_bytes();
            Some(digest.iter().fold("#".to_owned(), |hex, byte| hex + &format!("{byte:02x}")))
        };
        let parts = key.values.iter().zip(key.parts.iter()).map(encode);
        Some(format!("[{}]", parts.collect::<Option<Vec<_>>>()?.join(",")))
    }
}

fn unknown(missing: TypeInfo, role: &str) -> String {
    let name = missing.short_name();
    format!(
        "Redis has no codec for the {role} type `{name}`\n\
         help: add `.{role}::<{name}>()` to the `RedisCache`"
    )
}
