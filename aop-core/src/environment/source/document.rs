//! The shape that TOML and YAML files share, and how it becomes a layer.

use std::collections::HashMap;
use std::rc::Rc;

use crate::environment::error::PropertyError;
use crate::environment::key;
use crate::environment::layer::{self, Entry, Layer, Value};

/// Cheap to clone, as a YAML alias does.
#[derive(Clone)]
pub(super) struct Item {
    pub(super) line: usize,
    pub(super) content: Content,
}

#[derive(Clone)]
pub(super) enum Content {
    Scalar(Value),
    List(Rc<[Item]>),
    Table(Rc<[Member]>),
}

#[derive(Clone)]
pub(super) struct Member {
    /// Several segments for a dotted YAML key.
    pub(super) path: Rc<[String]>,
    pub(super) item: Item,
}

impl Member {
    pub(super) fn canonical_path(&self) -> Vec<String> {
        self.path.iter().map(|segment| key::canonical(segment)).collect()
    }
}

/// Adds a table's members to the layer, below `parent`.
pub(super) fn store(
    members: &[Member],
    parent: &[&str],
    layer: &mut Layer,
) -> Result<(), PropertyError> {
    let mut seen = HashMap::new();
    for member in members {
        let own = member.path.iter().map(String::as_str);
        let path: Vec<_> = parent.iter().copied().chain(own).collect();
        let line = member.item.line;
        if let Some(other) = seen.insert(member.canonical_path(), line) {
            let [first, second] =
                [line.min(other), line.max(other)].map(|n| layer.origin.at_line(n));
            return Err(layer::duplicate(&path, &second, &first));
        }
        store_item(&member.item, &path, layer)?;
    }
    Ok(())
}

fn store_item(item: &Item, path: &[&str], layer: &mut Layer) -> Result<(), PropertyError> {
    let value = match &item.content {
        Content::Scalar(value) => value.clone(),
        Content::List(items) if items.is_empty() => Value::EmptyList,
        Content::Table(members) if members.is_empty() => Value::EmptyGroup,
        Content::Table(members) => return store(members, path, layer),
        Content::List(items) => {
            return items.iter().enumerate().try_for_each(|(index, item)| {
                store_item(item, &[path, &[&index.to_string()]].concat(), layer)
            });
        }
    };
    layer.insert(path, Entry { value, origin: layer.origin.at_line(item.line) })
}
