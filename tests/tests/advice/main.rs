//! Advice end to end: order, failure, async, weaving and what it refuses.

mod allocations;
mod around;
mod asynchronous;
mod auto_proxy;
mod bindings;
mod failing_advice;
mod introductions;
mod model;
mod near_misses;
mod order;
mod refusals;
mod report;
mod support;
