//! A library that ships components, and a default that an application can replace.

use std::sync::Arc;

use aop::prelude::*;

/// Says hello.
pub trait Greeter: Send + Sync {
    /// The words.
    fn greet(&self) -> String;
}

/// Greets with whichever [`Greeter`] the context has.
#[service]
pub struct Reception {
    #[autowired]
    greeter: Arc<dyn Greeter>,
}

impl Reception {
    /// What a visitor hears.
    pub fn welcome(&self) -> String {
        self.greeter.greet()
    }
}

/// No code names anything in here, so only its link-time records keep it in the program.
mod defaults {
    use super::Greeter;
    use aop::prelude::*;

    #[component(on_missing_bean = dyn Greeter)]
    struct PlainGreeter;

    #[component]
    impl Greeter for PlainGreeter {
        fn greet(&self) -> String {
            "hello".into()
        }
    }
}
