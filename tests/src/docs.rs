//! Runs every Rust block of the README and the manual as a doctest.

#[doc = include_str!("../../docs/configuration.md")]
mod configuration {}

#[doc = include_str!("../../docs/pointcuts.md")]
mod pointcuts {}

#[doc = include_str!("../../docs/container.md")]
mod container {}
