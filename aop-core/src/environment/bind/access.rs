//! Hands the items of a list, the members of a group and the content of a variant to serde.

use std::vec;

use serde::de::value::StrDeserializer;
use serde::de::{self, DeserializeSeed, Deserializer, Visitor};

use super::fault::Fault;
use super::node::NodeReader;
use super::scalar::ScalarReader;
use crate::environment::error::PropertyError;

/// A deserializer that knows where its input is from.
pub(super) trait Input {
    /// Reads a value, and gives any fault its key, its source and the type that was wanted.
    fn read<'de, S: DeserializeSeed<'de>>(&self, seed: S) -> Result<S::Value, PropertyError>;
}

pub(super) fn visit_list<'de, V: Visitor<'de>>(
    items: impl IntoIterator<Item = impl Input>,
    visitor: V,
) -> Result<V::Value, Fault> {
    let mut items = Items { rest: items.into_iter(), taken: 0 };
    let list = visitor.visit_seq(&mut items)?;
    match items.rest.count() {
        0 => Ok(list),
        extra => {
            Err(Fault::Expected(format!("{} items, not {}", items.taken, items.taken + extra)))
        }
    }
}

struct Items<I> {
    rest: I,
    taken: usize,
}

impl<'de, I: Iterator<Item: Input>> de::SeqAccess<'de> for Items<I> {
    type Error = Fault;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Fault> {
        let Some(item) = self.rest.next() else { return Ok(None) };
        self.taken += 1;
        Ok(Some(item.read(seed)?))
    }
}

pub(super) struct Members<'r, 'a> {
    rest: vec::IntoIter<(String, NodeReader<'r, 'a>)>,
    current: Option<NodeReader<'r, 'a>>,
}

impl<'r, 'a> Members<'r, 'a> {
    pub(super) fn new(members: Vec<(String, NodeReader<'r, 'a>)>) -> Self {
        Self { rest: members.into_iter(), current: None }
    }
}

impl<'de> de::MapAccess<'de> for Members<'_, '_> {
    type Error = Fault;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Fault> {
        let Some((name, value)) = self.rest.next() else { return Ok(None) };
        let name = ScalarReader::name(name);
        let key = seed.deserialize(&name).map_err(|fault| value.bad_name::<S::Value>(fault))?;
        if name.may_be_field() {
            value.note_may_be_field();
        }
        self.current = Some(value);
        Ok(Some(key))
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Fault> {
        let value = self.current.take().ok_or_else(|| Fault::expected("a key before its value"))?;
        Ok(value.read(seed)?)
    }
}

/// A variant with content, written as a group of one key: `store.disk.path=/var/data`.
pub(super) struct Variant<'r, 'a> {
    pub(super) name: &'static str,
    pub(super) content: NodeReader<'r, 'a>,
}

impl<'de> de::EnumAccess<'de> for Variant<'_, '_> {
    type Error = Fault;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self), Fault> {
        Ok((seed.deserialize(StrDeserializer::<Fault>::new(self.name))?, self))
    }
}

impl<'de> de::VariantAccess<'de> for Variant<'_, '_> {
    type Error = Fault;

    fn unit_variant(self) -> Result<(), Fault> {
        // A unit variant is written as a value, not as a key.
        Err(self.content.not_a_variant())
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Fault> {
        Ok(self.content.read(seed)?)
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value, Fault> {
        Ok(self.content.locate(|content| content.deserialize_seq(visitor))?)
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        Ok(self.content.locate(|content| content.deserialize_struct("", fields, visitor))?)
    }
}
