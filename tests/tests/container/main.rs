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

#[test]
fn a_mistake_in_a_macro_gives_one_error_with_the_cure() {
    trybuild::TestCases::new().compile_fail("tests/container/mistakes/*.rs");
}
