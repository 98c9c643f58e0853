//! Repeats a read until it has learnt what it needs about the type.
//!
//! Serde asks whether a key is there before it says what it wants of it, yet the answer can depend
//! on that: `DB_URL_OLD` makes `db.url` a group, but does not set the string `db.url`. So a read
//! that learns something of this kind notes it as a [`Hint`] and starts again. There are only so
//! many keys, types and fields to learn about, so this ends.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::marker::PhantomData;

use serde::de::DeserializeOwned;

use super::access::Input;
use super::node::NodeReader;
use super::opaque::Style;
use crate::environment::cursor::Cursor;
use crate::environment::error::PropertyError;
use crate::environment::layer::Layer;
use crate::environment::placeholder::Expander;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Hint {
    /// Some struct has a field with this spelling. Sorts first, for `known_fields`.
    Field(&'static str),
    /// This type of map holds single values, so the keys below it are joined: `org.example`.
    SingleValues(&'static str),
    /// This type of map may be a struct that does not list its fields.
    Opaque(&'static str),
    /// This key only happens to have the name of a unit variant.
    NotVariant(String),
    /// Only unrelated variables lie at this key.
    Unset(String),
}

pub(super) struct Attempt<'a> {
    pub(super) expander: Expander<'a>,
    pub(super) secrets_read: Cell<usize>,
    hints: &'a RefCell<BTreeSet<Hint>>,
}

impl Attempt<'_> {
    pub(super) fn knows(&self, hint: &Hint) -> bool {
        self.hints.borrow().contains(hint)
    }

    pub(super) fn learn(&self, hint: Hint) {
        self.hints.borrow_mut().insert(hint);
    }

    pub(super) fn known_fields(&self) -> Vec<&'static str> {
        let field = |hint: &Hint| if let Hint::Field(name) = hint { Some(*name) } else { None };
        self.hints.borrow().iter().map_while(field).collect()
    }

    pub(super) fn finds(&self, cursor: &Cursor<'_>) -> bool {
        !cursor.places.is_empty() && !self.knows(&Hint::Unset(cursor.key.clone()))
    }
}

/// Reads the key at `cursor`, with placeholders filled in from `layers`.
pub(in crate::environment) fn read<T: DeserializeOwned>(
    layers: &[Layer],
    cursor: &Cursor<'_>,
) -> Result<Option<T>, PropertyError> {
    let hints = RefCell::new(BTreeSet::new());
    let run = |probe| {
        let attempt =
            Attempt { expander: Expander::new(layers), secrets_read: Cell::new(0), hints: &hints };
        let reader = NodeReader::new(&attempt, cursor.clone(), probe);
        attempt.finds(cursor).then(|| reader.read(PhantomData::<T>)).transpose()
    };
    loop {
        let known = hints.borrow().len();
        if hints.borrow().iter().any(|hint| matches!(hint, Hint::Opaque(_))) {
            for style in Style::ALL {
                // A probe is run only for the hints that it leaves.
                drop(run(Some(style)));
            }
        }
        let result = run(None);
        if hints.borrow().len() == known {
            return result;
        }
    }
}
