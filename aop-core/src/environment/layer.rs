//! The keys of one source, as a tree.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::error::{Origin, PropertyError};
use super::{key, limits};

/// What a source gives for a key.
#[derive(Clone, PartialEq)]
#[cfg_attr(not(any(feature = "toml", feature = "yaml")), allow(dead_code))]
pub(super) enum Value {
    /// Text that may stand for any type.
    Plain(Arc<str>),
    /// Text that its file marks as a string.
    Quoted(Arc<str>),
    EmptyList,
    EmptyGroup,
    /// Something that is a mistake only if it is meant for this program, so it fails when read.
    Unusable(&'static str),
}

impl Value {
    pub(super) fn text(&self) -> Option<&str> {
        match self {
            Self::Plain(text) | Self::Quoted(text) => Some(text),
            _ => None,
        }
    }

    pub(super) fn has_text(&self) -> bool {
        self.text().is_some_and(|text| !text.is_empty())
    }
}

pub(super) struct Entry {
    pub(super) value: Value,
    pub(super) origin: Origin,
}

/// A key. It may have both a value and keys below it, as `log=on` beside `log.level=info`.
#[derive(Default)]
pub(super) struct Node {
    /// The last segment, as it was first spelled.
    pub(super) name: String,
    /// More than one only for variables such as `http_proxy` and `HTTP_PROXY`.
    pub(super) entries: Vec<Entry>,
    /// By canonical name.
    pub(super) children: BTreeMap<String, Node>,
}

impl Node {
    /// Where this key, or else the first key below it, was set.
    pub(super) fn origin(&self) -> Option<&Origin> {
        let own = self.entries.first().map(|entry| &entry.origin);
        own.or_else(|| self.children.values().find_map(Node::origin))
    }

    pub(super) fn has_items(&self) -> bool {
        self.children.keys().any(|name| key::index(name).is_some())
    }
}

pub(super) struct Layer {
    pub(super) origin: Origin,
    pub(super) root: Node,
    keys: usize,
}

impl Layer {
    pub(super) fn new(origin: Origin) -> Self {
        Self { origin, root: Node::default(), keys: 0 }
    }

    /// Variables have a node per word, as their names do not tell `a.b-c` from `a.b.c`.
    pub(super) fn holds_variables(&self) -> bool {
        matches!(self.origin, Origin::Variable(_))
    }

    /// Adds an entry. A key set twice is an error in a file; in code and arguments the last wins.
    pub(super) fn insert(&mut self, path: &[&str], entry: Entry) -> Result<(), PropertyError> {
        if path.is_empty() {
            return Err(entry.origin.error("a value has no key"));
        }
        if path.len() > limits::DEPTH {
            return Err(too_deep(&entry.origin));
        }
        let mut node = &mut self.root;
        for &segment in path {
            node = node.children.entry(key::canonical(segment)).or_insert_with(|| {
                self.keys += 1;
                Node { name: segment.to_owned(), ..Node::default() }
            });
        }
        if self.keys > limits::KEYS {
            return Err(entry
                .origin
                .error(format!("more than the limit of {} keys", limits::KEYS)));
        }
        match (&self.origin, node.entries.first()) {
            (Origin::File { .. }, Some(first)) => {
                return Err(duplicate(path, &entry.origin, &first.origin));
            }
            (Origin::Variable(_), _) => node.entries.push(entry),
            _ => node.entries = vec![entry],
        }
        Ok(())
    }
}

pub(super) fn too_deep(origin: &Origin) -> PropertyError {
    origin.error(format!("keys are nested deeper than the limit of {} levels", limits::DEPTH))
}

pub(super) fn duplicate(path: &[&str], second: &Origin, first: &Origin) -> PropertyError {
    let key = path.iter().fold(String::new(), |parent, segment| key::join(&parent, segment));
    second
        .error(format!(
            "duplicate key `{key}`, first set at {first} (case, `-` and `_` do not tell keys apart)"
        ))
        .with_key(&key)
}
