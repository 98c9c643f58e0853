//! Reads properties into Rust types, through serde.

mod absent;
mod access;
mod attempt;
mod fault;
mod forward;
mod members;
mod node;
mod opaque;
mod scalar;

use std::marker::PhantomData;

use serde::de::DeserializeOwned;

use self::absent::Absent;
use self::access::Input;
pub(super) use self::attempt::read;
use self::scalar::ScalarReader;
use super::cursor::Cursor;
use super::error::{Origin, PropertyError};
use super::layer::Layer;
use super::placeholder::{Expander, Placeholder};
use super::{limits, secret};

pub(super) fn key<T: DeserializeOwned>(
    layers: &[Layer],
    key: &str,
) -> Result<Option<T>, PropertyError> {
    read(layers, &Cursor::at(layers, key))
}

pub(super) fn prefix<T: DeserializeOwned>(
    layers: &[Layer],
    prefix: &str,
) -> Result<T, PropertyError> {
    key(layers, prefix)?.map_or_else(|| Absent::Group.read(prefix), Ok)
}

pub(super) fn template<T: DeserializeOwned>(
    layers: &[Layer],
    mut template: &str,
) -> Result<T, PropertyError> {
    let expander = Expander::new(layers);
    let mut unset_keys = Vec::new();
    while let Some(lone) = Placeholder::lone(template).filter(|_| unset_keys.len() < limits::DEPTH)
    {
        let cursor = expander.key(lone.key)?;
        if let Some(value) = read(layers, &cursor)? {
            return Ok(value);
        }
        let Some(default) = lone.default else { return Absent::Value.read(&cursor.key) };
        template = default;
        unset_keys.push(cursor.key);
    }
    let mut text = expander.template(template)?;
    if let Some(name) = unset_keys.first() {
        text.sources.insert(0, (name.clone(), Origin::PlaceholderDefault));
        text.is_property = true;
        text.is_secret |= unset_keys.iter().any(|name| secret::is_secret_key(name));
    }
    ScalarReader::new(text).read(PhantomData)
}
