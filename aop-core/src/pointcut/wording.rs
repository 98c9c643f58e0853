//! Phrases for what a method has, shared by the reasons of a mismatch.

use std::fmt::Display;

use super::designator::annotation_types;
use crate::meta::{Annotations, MethodSite, TypeInfo};

/// "`a`, `b` and `c`"
pub(super) fn quoted(items: impl Iterator<Item = impl Display>) -> String {
    let mut items: Vec<_> = items.map(|item| format!("`{item}`")).collect();
    match items.pop() {
        Some(last) if items.is_empty() => last,
        Some(last) => format!("{} and {last}", items.join(", ")),
        None => "nothing".to_owned(),
    }
}

pub(super) fn listed(types: impl Iterator<Item = TypeInfo>) -> String {
    quoted(types.map(|type_info| type_info.name().trim_start_matches("dyn ")))
}

pub(super) fn describe_annotations(carrier: &str, annotations: &Annotations) -> String {
    match annotations.iter().next() {
        Some(_) => format!("{carrier} carries {}", listed(annotation_types(annotations))),
        None => format!("{carrier} carries no annotation"),
    }
}

pub(super) fn describe_parameters(site: &MethodSite) -> String {
    let parameters = site.method().parameters();
    if parameters.is_empty() {
        return "the method has no parameters".to_owned();
    }
    let types: Vec<_> = parameters.iter().map(|one| one.value().type_info().name()).collect();
    format!("the method takes `({})`", types.join(", "))
}
