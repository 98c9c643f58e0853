use aop_core::prelude::*;
use std::sync::Arc;

trait Disc: Send + Sync {}
struct Plain;

#[component]
struct Marks {
    #[autowired(required = false)]
    unknown_key: Arc<dyn Disc>,
    #[autowired("live")]
    bare_qualifier: Arc<dyn Disc>,
    #[value]
    no_template: u8,
    #[value(8)]
    not_text: u8,
    #[autowired]
    #[value("${both}")]
    both: u8,
}

#[component]
struct NotShared {
    #[autowired]
    disc: Box<dyn Disc>,
}

#[component]
struct Forgotten {
    disc: Arc<dyn Disc>,
}

#[component]
struct NotAValue {
    #[value("${plain}")]
    plain: Plain,
}

#[component(prefix = "server")]
struct NotDeserialize {
    port: u16,
}

#[component]
struct NotSync {
    count: std::cell::Cell<u8>,
}

fn main() {}
