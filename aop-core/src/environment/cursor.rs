//! One key, seen through all the layers at once.

use std::collections::BTreeMap;
use std::fmt::Display;

use super::error::{Origin, PropertyError};
use super::key;
use super::layer::{Entry, Layer, Node, Value};

/// A key's node in one layer.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    rank: usize,
    pub(super) is_variable: bool,
    pub(super) node: &'a Node,
}

#[derive(Clone)]
pub(super) struct Cursor<'a> {
    pub(super) key: String,
    /// Strongest first.
    pub(super) places: Vec<Place<'a>>,
}

impl<'a> Cursor<'a> {
    pub(super) fn at(layers: &'a [Layer], key: &str) -> Self {
        let roots = layers.iter().enumerate().map(|(rank, layer)| Place {
            rank,
            is_variable: layer.holds_variables(),
            node: &layer.root,
        });
        let mut places: Vec<_> = roots.collect();
        for segment in key::segments(key) {
            places = descend(&places, segment);
        }
        Self { key: key.trim().to_owned(), places }
    }

    pub(super) fn child(&self, name: &str) -> Self {
        Self { key: key::join(&self.key, name), places: descend(&self.places, name) }
    }

    /// Whether anything but a variable mentions the key. Variables are shared with other programs,
    /// so `JAVA_HOME` is no proof that there is a key `java`.
    pub(super) fn is_declared(&self) -> bool {
        self.places.iter().any(|place| !place.is_variable)
    }

    pub(super) fn is_set(&self) -> bool {
        self.is_declared() || self.strongest().is_some()
    }

    pub(super) fn origin(&self) -> Option<&'a Origin> {
        let declared = self.places.iter().filter(|place| !place.is_variable);
        declared.chain(&self.places).find_map(|place| place.node.origin())
    }

    pub(super) fn error(&self, problem: impl Display) -> PropertyError {
        match self.origin() {
            Some(origin) => PropertyError::in_property(&self.key, origin, problem),
            None => PropertyError::missing(&self.key),
        }
    }

    /// The key in the strongest layer that gives it a value or list items, and in no other.
    pub(super) fn strongest(&self) -> Option<Self> {
        self.strongest_with(|place| match place.is_variable {
            // Not any number: container platforms define names like `DB_PORT_5432_TCP`.
            true => place.node.children.contains_key("0"),
            false => place.node.has_items(),
        })
    }

    /// As [`strongest`](Self::strongest), for a key that is known to be a list.
    pub(super) fn strongest_list(&self) -> Option<Self> {
        self.strongest_with(|place| place.node.has_items())
    }

    fn strongest_with(&self, has_items: impl Fn(&Place<'a>) -> bool) -> Option<Self> {
        let first =
            self.places.iter().find(|place| !place.node.entries.is_empty() || has_items(place))?;
        let places = self.places.iter().filter(|place| place.rank == first.rank).copied();
        Some(Self { key: self.key.clone(), places: places.collect() })
    }

    /// The winning value. `None` if there is none, or if list items win.
    pub(super) fn entry(&self) -> Result<Option<&'a Entry>, PropertyError> {
        let Some(strongest) = self.strongest() else { return Ok(None) };
        let mut entries = strongest.places.iter().flat_map(|place| &place.node.entries);
        let Some(entry) = entries.next() else { return Ok(None) };
        let fail = |problem: &str| PropertyError::in_property(&self.key, &entry.origin, problem);
        if let Some(rival) = entries.find(|other| other.value != entry.value) {
            return Err(fail(&format!("has another value in {}; unset one of them", rival.origin)));
        }
        match entry.value {
            Value::Unusable(problem) => Err(fail(problem)),
            _ => Ok(Some(entry)),
        }
    }

    /// The names of the keys right below this one, each in its strongest spelling.
    pub(super) fn names(&self, of_variables: bool) -> Vec<&'a str> {
        let mut names = BTreeMap::new();
        for place in self.places.iter().filter(|place| place.is_variable == of_variables) {
            for (canonical, child) in &place.node.children {
                names.entry(canonical).or_insert(child.name.as_str());
            }
        }
        names.into_values().collect()
    }
}

fn descend<'a>(places: &[Place<'a>], segment: &str) -> Vec<Place<'a>> {
    let mut found = Vec::new();
    let canonical = key::canonical(segment);
    for place in places {
        let mut push = |node| found.push(Place { node, ..*place });
        if place.is_variable {
            follow_words(place.node, &canonical.replace('.', ""), &mut push);
        } else if let Some(node) = place.node.children.get(&canonical) {
            push(node);
        }
    }
    found
}

/// Finds each run of words that spells `letters`: both `MAX_REDIRECTS` and `MAXREDIRECTS`.
fn follow_words<'a>(node: &'a Node, letters: &str, found: &mut impl FnMut(&'a Node)) {
    for (at, letter) in letters.char_indices() {
        let (word, rest) = letters.split_at(at + letter.len_utf8());
        match node.children.get(word) {
            Some(child) if rest.is_empty() => found(child),
            Some(child) => follow_words(child, rest, found),
            None => {}
        }
    }
}
