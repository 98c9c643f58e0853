//! Advice that records the calls it sees.

use std::sync::{Arc, Mutex};

use aop_core::prelude::*;

pub const EVERY_METHOD: &str = "execution(* *(..))";

#[derive(Clone, Default)]
pub struct Calls(Arc<Mutex<Vec<String>>>);

impl Calls {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn push(&self, call: String) {
        self.0.lock().unwrap().push(call);
    }

    /// Records each call as `method(name: value, ..)`.
    pub fn advisor(&self) -> Advisor {
        let calls = self.clone();
        let record = move |at: &JoinPoint<'_>| {
            let arguments = at.arguments().map(|(name, value)| format!("{name}: {value:?}"));
            let arguments = arguments.collect::<Vec<_>>().join(", ");
            calls.push(format!("{}({arguments})", at.method_name()));
        };
        Advisor::new(EVERY_METHOD, Advice::before(record))
    }

    pub fn watch<T>(&self, target: T) -> ProxyFactory<Box<T>> {
        ProxyFactory::new(target).advisor(self.advisor())
    }

    pub fn printed(&self) -> Vec<String> {
        self.0.lock().unwrap().clone()
    }

    pub fn names(&self) -> Vec<String> {
        self.printed().iter().map(|call| call.split('(').next().unwrap().to_owned()).collect()
    }
}

/// Proceeds twice, and gives the second result.
#[aspect(order = 0)]
pub struct Twice;

#[aspect]
impl Twice {
    #[around("execution(* *(..))")]
    async fn repeat(&self, call: &mut AsyncInvocation<'_>) -> Outcome {
        let _first = call.proceed().await;
        call.proceed().await
    }
}

/// Records the value or the failure that each call ends with.
#[aspect]
pub struct Endings(pub Calls);

#[aspect]
impl Endings {
    #[after_returning("execution(* *(..))", returning = "value")]
    fn returned(&self, value: Value<'_>) {
        self.0.push(format!("value {value:?}"));
    }

    #[after_throwing("execution(* *(..))", throwing = "failure", optional)]
    fn failed(&self, failure: Failure<'_>) {
        self.0.push(format!("failure {failure}"));
    }
}
