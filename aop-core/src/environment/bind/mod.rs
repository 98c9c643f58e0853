//! Reads properties into Rust types, through serde.
//!
//! Serde asks whether a key is there before it says what it wants of it, yet the answer can depend
//! on that: `DB_URL_OLD` makes `db.url` a group, but does not set the string `db.url`. So a read
//! that learns something of this kind notes it as a [`Hint`] and starts again.

mod absent;
mod access;
mod fault;
mod members;
mod node;
mod scalar;

use std::cell::{Cell, RefCell};
use std::collections::HashSet;
use std::marker::PhantomData;

use serde::de::DeserializeOwned;

use self::absent::Absent;
use self::access::Input;
use self::node::NodeReader;
use self::scalar::ScalarReader;
use super::cursor::Cursor;
use super::error::{Origin, PropertyError};
use super::layer::Layer;
use super::placeholder::{Expander, Placeholder};
use super::{limits, secret};

#[derive(PartialEq, Eq, Hash)]
enum Hint {
    /// Only unrelated variables lie at this key.
    Unset(String),
    /// This type of map holds single values, so the keys below it are joined: `org.example`.
    SingleValues(&'static str),
    /// This type of map is a struct with a flattened field.
    Fields(&'static str),
}

/// One attempt at a read.
struct Attempt<'a> {
    expander: Expander<'a>,
    hints: RefCell<HashSet<Hint>>,
    secrets_read: Cell<usize>,
}

impl Attempt<'_> {
    fn knows(&self, hint: &Hint) -> bool {
        self.hints.borrow().contains(hint)
    }

    fn learn(&self, hint: Hint) {
        self.hints.borrow_mut().insert(hint);
    }

    fn finds(&self, cursor: &Cursor<'_>) -> bool {
        !cursor.places.is_empty() && !self.knows(&Hint::Unset(cursor.key.clone()))
    }
}

/// Reads the key at `cursor`, with placeholders filled in from `layers`.
pub(super) fn cursor<'a, T: DeserializeOwned>(
    layers: &'a [Layer],
    cursor: &Cursor<'a>,
) -> Result<Option<T>, PropertyError> {
    let mut hints = HashSet::new();
    loop {
        let known = hints.len();
        let attempt = Attempt {
            expander: Expander::new(layers),
            hints: RefCell::new(hints),
            secrets_read: Cell::new(0),
        };
        if !attempt.finds(cursor) {
            return Ok(None);
        }
        let result = NodeReader::new(&attempt, cursor.clone()).read(PhantomData);
        hints = attempt.hints.into_inner();
        if hints.len() == known {
            return result.map(Some);
        }
    }
}

pub(super) fn key<T: DeserializeOwned>(
    layers: &[Layer],
    key: &str,
) -> Result<Option<T>, PropertyError> {
    cursor(layers, &Cursor::at(layers, key))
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
        let name = expander.key(lone.key)?;
        if let Some(value) = key(layers, &name)? {
            return Ok(value);
        }
        let Some(default) = lone.default else { return Absent::Value.read(&name) };
        template = default;
        unset_keys.push(name);
    }
    let mut text = expander.template(template)?;
    if let Some(name) = unset_keys.first() {
        text.sources.insert(0, (name.clone(), Origin::PlaceholderDefault));
        text.is_property = true;
        text.is_secret |= unset_keys.iter().any(|name| secret::is_secret_key(name));
    }
    ScalarReader::new(text).read(PhantomData)
}
