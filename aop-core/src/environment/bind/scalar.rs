//! Reads one text as whatever type is asked for.

use std::cell::Cell;

use serde::de::value::{SeqDeserializer, StrDeserializer};
use serde::de::{DeserializeSeed, Deserializer, Visitor};

use super::access::{Input, visit_list};
use super::fault::Fault;
use super::forward::forward_newtypes_and_tuples;
use crate::environment::error::PropertyError;
use crate::environment::key;
use crate::environment::text::{Text, type_name};

pub(super) struct ScalarReader {
    text: Text,
    /// An item of a comma list is not a list again.
    is_item: bool,
    may_be_field: Cell<bool>,
}

impl ScalarReader {
    pub(super) fn new(text: Text) -> Self {
        Self { text, is_item: false, may_be_field: Cell::new(false) }
    }

    /// Reads the name of a member of a group.
    pub(super) fn name(name: String) -> Self {
        Self::new(Text { value: name, is_quoted: true, ..Text::default() })
    }

    /// Whether it was read as serde reads the name of a field.
    pub(super) fn may_be_field(&self) -> bool {
        self.may_be_field.get()
    }

    pub(super) fn blame<T>(&self, fault: Fault) -> PropertyError {
        match fault {
            Fault::Located(error) => error,
            Fault::Custom(complaint) => self.text.refused(&type_name::<T>(), complaint),
            fault => self.text.mismatch(&type_name::<T>(), Some(&fault.to_string())),
        }
    }

    fn trimmed(&self) -> &str {
        self.text.value.trim()
    }

    fn digits_and_radix(&self) -> (&str, u32) {
        let text = self.trimmed();
        let prefixed = |(prefix, radix)| Some((text.strip_prefix(prefix)?, radix));
        [("0x", 16), ("0o", 8)].into_iter().find_map(prefixed).unwrap_or((text, 10))
    }
}

impl Input for ScalarReader {
    fn read<'de, S: DeserializeSeed<'de>>(&self, seed: S) -> Result<S::Value, PropertyError> {
        seed.deserialize(self).map_err(|fault| self.blame::<S::Value>(fault))
    }
}

/// Whether serde is asking for `std::time::Duration`.
pub(super) fn is_duration(name: &str, fields: &[&str]) -> bool {
    name == "Duration" && fields == ["secs", "nanos"]
}

macro_rules! integers {
    ($($method:ident $visit:ident $type:ty),*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
            let (digits, radix) = self.digits_and_radix();
            visitor.$visit(<$type>::from_str_radix(digits, radix).map_err(|_| {
                Fault::Expected(format!("a whole number from {} to {}", <$type>::MIN, <$type>::MAX))
            })?)
        }
    )*};
}

macro_rules! floats {
    ($($method:ident $visit:ident $type:ty),*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
            // YAML writes `.inf` and `.nan`. Digits that overflow are not a way to write infinity.
            let text = self.trimmed().to_lowercase().replace(".inf", "inf").replace(".nan", "nan");
            match text.parse::<$type>() {
                Ok(n) if !n.is_infinite() || text.contains("inf") => visitor.$visit(n),
                Ok(_) => Err(Fault::expected("a smaller number")),
                Err(_) => Err(Fault::expected("a number such as 1.5")),
            }
        }
    )*};
}

macro_rules! strings {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
            visitor.visit_str(&self.text.value)
        }
    )*};
}

impl<'de> Deserializer<'de> for &ScalarReader {
    type Error = Fault;

    integers! {
        deserialize_i8 visit_i8 i8, deserialize_i16 visit_i16 i16, deserialize_i32 visit_i32 i32,
        deserialize_i64 visit_i64 i64, deserialize_i128 visit_i128 i128,
        deserialize_u8 visit_u8 u8, deserialize_u16 visit_u16 u16, deserialize_u32 visit_u32 u32,
        deserialize_u64 visit_u64 u64, deserialize_u128 visit_u128 u128
    }

    floats! { deserialize_f32 visit_f32 f32, deserialize_f64 visit_f64 f64 }

    strings! {
        deserialize_char deserialize_str deserialize_string deserialize_bytes deserialize_byte_buf
        deserialize_map
    }

    serde::forward_to_deserialize_any! { unit unit_struct ignored_any }

    /// With no type to go by, a text is a number or a flag only if it is plainly written as one.
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        fn exactly<T: std::str::FromStr + ToString>(text: &str) -> Option<T> {
            text.parse().ok().filter(|value: &T| value.to_string() == text)
        }
        self.may_be_field.set(true);
        let text = self.text.value.as_str();
        if self.text.is_quoted {
            visitor.visit_str(text)
        } else if let Some(flag) = exactly(text) {
            visitor.visit_bool(flag)
        } else if let Some(number) = exactly(text) {
            visitor.visit_u64(number)
        } else if let Some(number) = exactly(text) {
            visitor.visit_i64(number)
        } else if let Some(number) = text.parse().ok().filter(|_| text.contains('.')) {
            visitor.visit_f64(number)
        } else {
            visitor.visit_str(text)
        }
    }

    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.may_be_field.set(true);
        self.deserialize_str(visitor)
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match self.trimmed().to_ascii_lowercase().as_str() {
            "true" | "yes" | "on" | "1" => visitor.visit_bool(true),
            "false" | "no" | "off" | "0" => visitor.visit_bool(false),
            _ => Err(Fault::expected("true or false (or yes/no, on/off, 1/0)")),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        if self.text.value.is_empty() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    forward_newtypes_and_tuples!();

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        if self.is_item {
            return Err(Fault::expected("a list, which an item of a comma list cannot be"));
        }
        let items = self.trimmed().split_terminator(',').map(|item| ScalarReader {
            is_item: true,
            ..ScalarReader::new(self.text.part(item.trim()))
        });
        visit_list(items, visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        if !is_duration(name, fields) {
            return Err(Fault::expected("a group of keys, not a single value"));
        }
        let duration = humantime::parse_duration(self.trimmed()).map_err(|_| {
            Fault::expected("a duration with its unit, such as 500ms, 30s or 1h 30m")
        })?;
        let parts = [duration.as_secs(), duration.subsec_nanos().into()];
        visitor.visit_seq(SeqDeserializer::new(parts.into_iter()))
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        let text = self.trimmed();
        let canonical = key::canonical(text);
        let variant = match variants.contains(&text) {
            true => None,
            false => variants.iter().find(|variant| key::canonical(variant) == canonical),
        };
        visitor.visit_enum(StrDeserializer::new(variant.copied().unwrap_or(text)))
    }
}
