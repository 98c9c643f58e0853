//! An `unsafe trait` and an `unsafe fn`, which the workspace's own crates may not write.
#![deny(warnings, unsafe_op_in_unsafe_fn)]

#[path = "unsafe_shapes/automaton.rs"]
mod automaton;
#[path = "unsafe_shapes/subscriber.rs"]
mod subscriber;
#[allow(dead_code)]
#[path = "../../../../tests/signatures/support.rs"]
mod support;

fn main() {
    automaton::an_automaton_is_advised();
    subscriber::a_subscriber_is_advised();
}
