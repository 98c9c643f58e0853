//! The container, as its user sees it.

mod advised;
mod asynchronous;
mod concurrency;
mod conditions;
mod configuration;
mod errors;
mod events;
mod handles;
mod hygiene;
mod lifecycle;
mod post_processors;
mod scale;
mod scanning;
mod scopes;
mod support;
mod values;
mod wiring;
