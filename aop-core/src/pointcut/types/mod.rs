//! Type patterns, and the compiler's type names that they are tried on.

mod filter;
mod hierarchy;
mod lower;
mod path;
mod shape;
mod test;

pub(crate) use filter::TypeFilter;
pub(super) use lower::Source;
pub(super) use path::PathTest;
pub(super) use test::{Subject, TypeTest};
