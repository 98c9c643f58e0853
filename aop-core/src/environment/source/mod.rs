//! Turns code, arguments, variables and files into layers.

#[cfg(any(feature = "toml", feature = "yaml"))]
mod document;
mod encoding;
mod file;
mod process;
mod properties;
#[cfg(feature = "toml")]
mod toml;
#[cfg(feature = "yaml")]
mod yaml;

pub(super) use file::{Directory, file};
pub(super) use process::{arguments, pairs, variables};
