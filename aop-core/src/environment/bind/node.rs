//! Reads a key, which may be a single value, a list or a group of keys.

use serde::de::{DeserializeSeed, Deserializer, Visitor};

use super::access::{Input, Members, Variant, visit_list};
use super::attempt::{Attempt, Hint};
use super::fault::{Fault, one_of};
use super::forward::forward_newtypes_and_tuples;
use super::members::{self, Named};
use super::opaque::Style;
use super::scalar::{ScalarReader, is_duration};
use crate::environment::cursor::Cursor;
use crate::environment::error::PropertyError;
use crate::environment::key;
use crate::environment::layer::Value;
use crate::environment::text::{Text, shorten, type_name};

pub(super) struct NodeReader<'r, 'a> {
    attempt: &'r Attempt<'a>,
    cursor: Cursor<'a>,
    /// The type of the map that this is a value of.
    map: Option<&'static str>,
    probe: Option<Style>,
}

impl<'r, 'a> NodeReader<'r, 'a> {
    pub(super) fn new(attempt: &'r Attempt<'a>, cursor: Cursor<'a>, probe: Option<Style>) -> Self {
        Self { attempt, cursor, map: None, probe }
    }

    fn child(&self, cursor: Cursor<'a>) -> Self {
        Self::new(self.attempt, cursor, self.probe)
    }

    /// Runs `read`, and blames this key for a fault that no key below it was blamed for.
    pub(super) fn locate<T>(
        &self,
        read: impl FnOnce(&Self) -> Result<T, Fault>,
    ) -> Result<T, PropertyError> {
        let secrets_before = self.attempt.secrets_read.get();
        let result = read(self).inspect_err(|fault| {
            fault.fields().iter().for_each(|name| self.attempt.learn(Hint::Field(name)));
        });
        let fault = match result {
            Ok(value) => return Ok(value),
            Err(Fault::Located(error)) => return Err(error),
            Err(Fault::MissingField(field)) => {
                return Err(PropertyError::missing(&key::join(&self.cursor.key, field)));
            }
            Err(fault) => fault,
        };
        let has_secret = self.attempt.secrets_read.get() > secrets_before;
        if let Some(mut text) = self.text()? {
            text.is_secret |= has_secret;
            return Err(ScalarReader::new(text).blame::<T>(fault));
        }
        let reason = match fault {
            Fault::Custom(_) if has_secret => {
                "the reason is hidden, as it may quote a secret".into()
            }
            Fault::Custom(complaint) => shorten(&complaint),
            Fault::UnknownField { name, known } => {
                format!("`{name}` is not a known key; expected {}", one_of(known))
            }
            fault => fault.to_string(),
        };
        let winner = self.cursor.strongest();
        let cursor = winner.as_ref().unwrap_or(&self.cursor);
        Err(cursor.error(format!("cannot be read as `{}`: {reason}", type_name::<T>())))
    }

    /// Blames the last segment of the key itself, which was to be a `K`.
    pub(super) fn bad_name<K>(&self, fault: Fault) -> PropertyError {
        self.cursor.error(match fault {
            Fault::UnknownField { .. } => fault.to_string(),
            _ => format!("has a name that cannot be read as `{}`: {fault}", type_name::<K>()),
        })
    }

    pub(super) fn note_may_be_field(&self) {
        if let Some(map) = self.map {
            self.attempt.learn(Hint::Opaque(map));
        }
    }

    fn text(&self) -> Result<Option<Text>, PropertyError> {
        let text = self.attempt.expander.property(&self.cursor)?;
        if text.as_ref().is_some_and(|text| text.is_secret) {
            self.attempt.secrets_read.update(|count| count + 1);
        }
        Ok(text)
    }

    fn scalar(&self) -> Result<ScalarReader, Fault> {
        if let Some(map) = self.map.filter(|_| self.has_members()) {
            self.attempt.learn(Hint::SingleValues(map));
        }
        match self.text()? {
            Some(text) => Ok(ScalarReader::new(text)),
            None if self.cursor.is_declared() => {
                Err(Fault::expected("a single value, not a list or a group of keys"))
            }
            None => Err(self.unset()),
        }
    }

    pub(super) fn not_a_variant(&self) -> Fault {
        self.attempt.learn(Hint::NotVariant(self.cursor.key.clone()));
        Fault::expected("the name of a variant as the value")
    }

    /// Abandons the attempt: what made the key seem set is not meant for it.
    fn unset(&self) -> Fault {
        self.attempt.learn(Hint::Unset(self.cursor.key.clone()));
        PropertyError::missing(&self.cursor.key).into()
    }

    fn has_members(&self) -> bool {
        self.cursor.places.iter().any(|place| !place.node.children.is_empty())
    }

    fn is_list(&self) -> bool {
        self.cursor.strongest().is_some_and(|winner| {
            winner.places.iter().any(|place| {
                let node = place.node;
                node.entries.iter().any(|entry| entry.value == Value::EmptyList)
                    || node.children.contains_key("0")
                        && node.children.keys().all(|name| key::index(name).is_some())
            })
        })
    }

    fn readers(&self, members: Named<'a>, map: Option<&'static str>) -> Vec<(String, Self)> {
        let found = members.into_iter().filter(|(_, cursor)| self.attempt.finds(cursor));
        found.map(|(name, cursor)| (name, Self { map, ..self.child(cursor) })).collect()
    }

    fn opaque_readers(&self) -> Vec<(String, Self)> {
        let fields = self.attempt.known_fields();
        let mut members = members::of_opaque(&self.cursor, &fields);
        let copies = self.probe.map(|style| style.probe(&mut members, &fields));
        let mut readers = self.readers(members, None);
        // The copies do not probe in turn, which would double the work at every level.
        let plain = Self::new(self.attempt, self.cursor.clone(), None);
        readers.extend(plain.readers(copies.unwrap_or_default(), None));
        readers
    }

    fn visit_group<'de, V: Visitor<'de>>(
        &self,
        members: Vec<(String, Self)>,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        if members.is_empty() {
            if !self.cursor.is_declared() {
                return Err(self.unset());
            }
            let declared = self.cursor.places.iter().filter(|place| !place.is_variable);
            if declared.flat_map(|place| &place.node.entries).any(|entry| entry.value.has_text()) {
                return Err(Fault::expected("a group of keys, not a single value"));
            }
        }
        visitor.visit_map(Members::new(members))
    }
}

impl Input for NodeReader<'_, '_> {
    fn read<'de, S: DeserializeSeed<'de>>(&self, seed: S) -> Result<S::Value, PropertyError> {
        self.locate(|reader| seed.deserialize(reader))
    }
}

macro_rules! forward_to_scalar {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
            self.scalar()?.$method(visitor)
        }
    )*};
}

impl<'de> Deserializer<'de> for &NodeReader<'_, '_> {
    type Error = Fault;

    forward_to_scalar! {
        deserialize_bool deserialize_char deserialize_f32 deserialize_f64
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128
        deserialize_str deserialize_string deserialize_identifier
        deserialize_bytes deserialize_byte_buf
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        if self.is_list() {
            return self.deserialize_seq(visitor);
        }
        let mut places = self.cursor.places.iter();
        let strongest = places.clone().find(|place| !place.is_variable);
        let is_group = strongest.is_some_and(|place| !place.node.children.is_empty())
            && places.all(|place| !place.is_variable || place.node.entries.is_empty());
        match self.text()? {
            Some(text) if !is_group => ScalarReader::new(text).deserialize_any(visitor),
            _ => self.deserialize_map(visitor),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        let is_group = self.cursor.places.first().is_some_and(|place| {
            place.node.entries.is_empty() && !place.is_variable || !place.node.children.is_empty()
        });
        let text = if is_group { None } else { self.text()? };
        match text {
            Some(text) if text.value.is_empty() => visitor.visit_none(),
            _ => visitor.visit_some(self),
        }
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_unit()
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_unit()
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        visitor.visit_unit()
    }

    forward_newtypes_and_tuples!();

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        let Some(list) = self.cursor.strongest_list() else {
            return Err(match self.cursor.is_declared() {
                true => Fault::expected("a list, not a group of keys"),
                false => self.unset(),
            });
        };
        let items = members::of_list(&list)?;
        match self.text()? {
            Some(text) if items.is_empty() => ScalarReader::new(text).deserialize_seq(visitor),
            Some(_) => Err(Fault::expected("a comma list or numbered items, not both")),
            None => visit_list(items.into_iter().map(|item| self.child(item)), visitor),
        }
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        let map = std::any::type_name::<V::Value>();
        let members = if self.attempt.knows(&Hint::Opaque(map)) {
            self.opaque_readers()
        } else if self.attempt.knows(&Hint::SingleValues(map)) {
            self.readers(members::of_flat_map(&self.cursor), Some(map))
        } else {
            self.readers(members::of_map(&self.cursor), Some(map))
        };
        self.visit_group(members, visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        if is_duration(name, fields) {
            return self.scalar()?.deserialize_struct(name, fields, visitor);
        }
        if self.is_list() && self.cursor.is_declared() {
            return Err(Fault::expected("a group of keys, not a list"));
        }
        self.visit_group(self.readers(members::of_struct(&self.cursor, fields), None), visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        // The strongest source that names a variant decides which it is.
        for &place in &self.cursor.places {
            let here = Cursor { key: self.cursor.key.clone(), places: vec![place] };
            if !place.node.entries.is_empty() {
                break;
            }
            let mut named = variants.iter().filter(|name| {
                let content = here.child(name);
                !content.places.is_empty() && !self.attempt.knows(&Hint::NotVariant(content.key))
            });
            let Some(&name) = named.next() else { continue };
            if named.any(|other| key::canonical(other) != key::canonical(name)) {
                return Err(Fault::Expected(format!("only {}", one_of(variants))));
            }
            let content = self.child(self.cursor.child(name));
            return visitor.visit_enum(Variant { name, content });
        }
        match self.scalar() {
            Err(Fault::Expected(_)) => Err(Fault::Expected(one_of(variants))),
            scalar => scalar?.deserialize_enum(name, variants, visitor),
        }
    }
}
