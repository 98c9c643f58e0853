//! Decides which keys make up a struct, a map or a list.

use std::collections::HashSet;
use std::ptr;

use crate::environment::cursor::Cursor;
use crate::environment::error::PropertyError;
use crate::environment::key;
use crate::environment::layer::Node;

pub(super) type Named<'a> = Vec<(String, Cursor<'a>)>;

/// Each field under its own name, then the declared keys that are no field, for serde to ignore or
/// deny.
pub(super) fn of_struct<'a>(group: &Cursor<'a>, fields: &[&'a str]) -> Named<'a> {
    let mut seen = HashSet::new();
    let names = fields.iter().copied().chain(group.names(false));
    named(group, names.filter(|name| seen.insert(key::canonical(name))))
}

/// The keys right below the group. A variable that overrides none of them adds its next word.
pub(super) fn of_map<'a>(group: &Cursor<'a>) -> Named<'a> {
    let mut members = named(group, group.names(false));
    let claimed = nodes(&members);
    let added = named(group, group.names(true)).into_iter().filter(|(_, member)| {
        member.places.iter().any(|place| has_unclaimed_value(place.node, &claimed))
    });
    members.extend(added);
    members
}

/// Every value below the group, however deep, named by its segments joined with dots.
pub(super) fn of_flat_map<'a>(group: &Cursor<'a>) -> Named<'a> {
    let mut members = Vec::new();
    collect_values(group, "", false, &mut members);
    let claimed = nodes(&members);
    let mut added = Vec::new();
    collect_values(group, "", true, &mut added);
    members.extend(added.into_iter().filter(|(_, member)| {
        member.places.iter().all(|place| !claimed.contains(&ptr::from_ref(place.node)))
    }));
    members
}

/// For a struct of which only some `fields` are known: a variable that overrides no other member
/// adds one, named by all its remaining words.
pub(super) fn of_opaque<'a>(group: &Cursor<'a>, fields: &[&'a str]) -> Named<'a> {
    let mut members = of_struct(group, fields);
    let claimed = nodes(&members);
    let mut rest = group.clone();
    rest.places.retain(|place| place.is_variable);
    collect_unclaimed(&rest, "", &claimed, &mut members);
    members
}

fn collect_unclaimed<'a>(
    group: &Cursor<'a>,
    prefix: &str,
    claimed: &HashSet<*const Node>,
    found: &mut Named<'a>,
) {
    for (name, mut member) in named(group, group.names(true)) {
        member.places.retain(|place| !claimed.contains(&ptr::from_ref(place.node)));
        if member.is_set() {
            found.push((format!("{prefix}{name}"), member.clone()));
        }
        if member.places.iter().all(|place| !place.node.children.contains_key("0")) {
            collect_unclaimed(&member, &format!("{prefix}{name}_"), claimed, found);
        }
    }
}

/// The numbered keys below the list, which must count up from 0.
pub(super) fn of_list<'a>(list: &Cursor<'a>) -> Result<Vec<Cursor<'a>>, PropertyError> {
    let names = list.names(!list.is_declared());
    let mut items: Vec<_> =
        names.into_iter().filter_map(|name| Some((key::index(name)?, list.child(name)))).collect();
    items.sort_by_key(|(index, _)| *index);
    let checked = items.into_iter().enumerate().map(|(position, (index, item))| {
        if index == position {
            return Ok(item);
        }
        Err(item.error(format!(
            "needs `{}[{position}]` before it in the same source; a list counts up from 0 and \
             comes whole from one source",
            list.key
        )))
    });
    checked.collect()
}

fn named<'a, 'n>(group: &Cursor<'a>, names: impl IntoIterator<Item = &'n str>) -> Named<'a> {
    names.into_iter().map(|name| (name.to_owned(), group.child(name))).collect()
}

fn nodes(members: &Named<'_>) -> HashSet<*const Node> {
    let places = members.iter().flat_map(|(_, member)| &member.places);
    places.map(|place| ptr::from_ref(place.node)).collect()
}

fn has_unclaimed_value(node: &Node, claimed: &HashSet<*const Node>) -> bool {
    !claimed.contains(&ptr::from_ref(node))
        && (!node.entries.is_empty()
            || node.children.values().any(|child| has_unclaimed_value(child, claimed)))
}

fn collect_values<'a>(group: &Cursor<'a>, prefix: &str, of_variables: bool, found: &mut Named<'a>) {
    for name in group.names(of_variables) {
        let member = group.child(name);
        let name = format!("{prefix}{name}");
        let mut places = member.places.iter().filter(|place| place.is_variable == of_variables);
        if places.any(|place| !place.node.entries.is_empty()) {
            found.push((name.clone(), member.clone()));
        }
        collect_values(&member, &format!("{name}."), of_variables, found);
    }
}
