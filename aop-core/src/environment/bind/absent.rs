//! Reads a key that is not set.

use serde::de::value::MapDeserializer;
use serde::de::{DeserializeOwned, Deserializer, Visitor};

use super::fault::Fault;
use super::forward::forward_newtypes_and_tuples;
use super::scalar::is_duration;
use crate::environment::error::PropertyError;
use crate::environment::key;

#[derive(Clone, Copy)]
pub(super) enum Absent {
    /// Will do only for an `Option`.
    Value,
    /// Will also do for a map, or for a struct whose fields all have defaults.
    Group,
}

impl Absent {
    pub(super) fn read<T: DeserializeOwned>(self, name: &str) -> Result<T, PropertyError> {
        T::deserialize(self).map_err(|fault| match fault {
            Fault::MissingField(field) => PropertyError::missing(&key::join(name, field)),
            _ => PropertyError::missing(name),
        })
    }
}

impl<'de> Deserializer<'de> for Absent {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match self {
            Self::Value => Err(Fault::expected("a value")),
            Self::Group => visitor.visit_map(MapDeserializer::new(std::iter::empty::<((), ())>())),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_none()
    }

    forward_newtypes_and_tuples!();

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        if is_duration(name, fields) { Self::Value } else { self }.deserialize_any(visitor)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit
        unit_struct seq map enum identifier ignored_any
    }
}
