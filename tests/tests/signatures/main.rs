//! The shapes of trait that a proxy takes. The lints show that generated code sets off none.
#![deny(warnings, clippy::pedantic)]

mod async_trait_methods;
mod attributes;
mod borrowed_arguments;
mod boxed_futures;
mod generics;
mod hidden_lifetimes;
mod in_a_context;
mod methods;
mod names;
mod owned_arguments;
mod receivers;
mod results;
mod returns;
mod supertraits;
mod support;
mod well_known;
