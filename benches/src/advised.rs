//! This toolkit's cases.

use std::sync::Arc;

use aop_core::prelude::*;

use crate::{Work, Worker, hook};

#[aspect]
struct Before;

#[aspect]
impl Before {
    #[before("execution(* work(..))")]
    fn before(&self) {
        hook(self);
    }
}

#[aspect]
struct Bound;

#[aspect]
impl Bound {
    #[before("execution(* work(..)) && args(id, ..)")]
    fn before(&self, id: &str) {
        hook(id);
    }
}

#[aspect]
struct Around;

#[aspect]
impl Around {
    #[around("execution(* work(..))")]
    fn around(&self, call: &mut Invocation<'_>) -> Outcome {
        hook(self);
        let outcome = call.proceed();
        hook(self);
        outcome
    }
}

#[aspect]
struct FiveKinds;

#[aspect]
impl FiveKinds {
    #[pointcut("execution(* work(..))")]
    fn work() {}

    #[around("work()")]
    fn around(&self, call: &mut Invocation<'_>) -> Outcome {
        hook(self);
        let outcome = call.proceed();
        hook(self);
        outcome
    }

    #[before("work()")]
    #[after_returning("work()")]
    #[after_throwing("work()")]
    #[after("work()")]
    fn plain(&self) {
        hook(self);
    }
}

#[aspect]
struct BeforeLater;

#[aspect]
impl BeforeLater {
    #[before("execution(* work_later(..))")]
    fn before(&self) {
        hook(self);
    }
}

#[aspect]
struct AroundLater;

#[aspect]
impl AroundLater {
    #[around("execution(* work_later(..))")]
    async fn around(&self, call: &mut AsyncInvocation<'_>) -> Outcome {
        hook(self);
        let outcome = call.proceed().await;
        hook(self);
        outcome
    }
}

pub fn named(name: &str) -> Option<Arc<dyn Work>> {
    let factory = ProxyFactory::new(Worker);
    let factory = match (name, name.split_once('*').map(|(kind, n)| (kind, n.parse().unwrap_or(1))))
    {
        ("before", _) => factory.aspect(Before),
        ("bound", _) => factory.aspect(Bound),
        ("around", _) => factory.aspect(Around),
        ("five", _) => factory.aspect(FiveKinds),
        ("unadvised" | "async-before", _) => factory.aspect(BeforeLater),
        ("async-around", _) => factory.aspect(AroundLater),
        (_, Some(("before", n))) => (0..n).fold(factory, |factory, _| factory.aspect(Before)),
        (_, Some(("around", n))) => (0..n).fold(factory, |factory, _| factory.aspect(Around)),
        _ => return None,
    };
    Some(factory.build().expect("the benchmark's aspects fit"))
}
