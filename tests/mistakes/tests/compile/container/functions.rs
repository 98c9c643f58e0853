use aop_core::prelude::*;
use std::sync::Arc;

#[component]
struct Hooks;

#[component]
impl Hooks {
    #[post_construct]
    fn mutating(&mut self) {}

    #[pre_destroy]
    fn returning(&self) -> u8 {
        0
    }

    #[event_listener]
    fn by_value(&self, _event: u8) {}

    #[event_listener]
    async fn awaiting(&self, _event: &u8) {}

    #[autowired]
    fn setter(&self, _number: Arc<u8>) {}
}

#[component]
struct BothWays {
    #[autowired]
    number: Arc<u8>,
}

#[component]
impl BothWays {
    #[autowired]
    fn new(number: Arc<u8>) -> Self {
        Self { number }
    }
}

#[component]
struct WrongResult;

#[component]
impl WrongResult {
    #[autowired]
    fn new() -> Option<Self> {
        None
    }
}

#[configuration]
struct Beans;

#[configuration]
impl Beans {
    #[bean]
    fn nothing() {}

    #[bean]
    fn opaque() -> impl Send {}

    #[bean]
    fn consuming(self) -> u8 {
        0
    }

    #[bean]
    fn borrowing(text: &str) -> usize {
        text.len()
    }

    #[bean]
    fn unmarked_value(port: u16) -> u16 {
        port
    }
}

fn main() {}
