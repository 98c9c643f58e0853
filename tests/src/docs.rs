//! Runs every Rust block of the README and the manual as a doctest.

#[doc = include_str!("../../docs/configuration.md")]
mod configuration {}

#[doc = include_str!("../../docs/pointcuts.md")]
mod pointcuts {}

#[doc = include_str!("../../docs/container.md")]
mod container {}

#[doc = include_str!("../../docs/advice.md")]
mod advice {}

#[doc = include_str!("../../docs/async.md")]
mod asynchronous {}

#[doc = include_str!("../../docs/without-a-container.md")]
mod without_a_container {}

#[doc = include_str!("../../docs/aspects.md")]
mod aspects {}

#[doc = include_str!("../../docs/explain.md")]
mod explain {}

#[doc = include_str!("../../docs/testing.md")]
mod testing {}

#[doc = include_str!("../../README.md")]
mod readme {}
#[doc = include_str!("../../docs/traits.md")]
mod traits {}

#[doc = include_str!("../../docs/transactions.md")]
mod transactions {}

#[doc = include_str!("../../docs/axum.md")]
mod axum {}
