//! What an advice's own `Err` or panic does, within its aspect and to the one outside it.

use aop_core::prelude::*;

use crate::support::{End, Job, Oops, Trace, Worker, both_ways, five_kinds};

five_kinds!(Out, order = 1);
five_kinds!(In, order = 2);

/// The trace from the inner aspect's `before` on.
fn trace(failing: &'static str, how: End, target: End) -> String {
    let trace = Trace::default();
    let inner = In { trace: trace.clone(), ends: vec![(failing, how)] };
    let job = ProxyFactory::new(Worker(trace.clone())).aspect(inner).aspect(Out::new(&trace));
    let lines = both_ways(&*job.build::<dyn Job>().unwrap(), &trace, target);
    assert_eq!(lines[..3], ["Out.enter", "Out.before", "In.enter"]);
    lines[3..].join(", ")
}

fn seen_as_error(who: &str) -> String {
    format!("In.leave {who}, Out.throwing {who}, Out.after Failed, Out.leave {who}, err {who}")
}

fn seen_as_panic(who: &str) -> String {
    format!("Out.throwing {who}, Out.after Panicked, panic {who}")
}

#[test]
fn a_failing_before_skips_the_target_and_its_own_after_advice() {
    assert_eq!(
        trace("before", End::Error, End::Value),
        format!("In.before, {}", seen_as_error("In.before"))
    );
    assert_eq!(
        trace("before", End::Panic, End::Value),
        format!("In.before, {}", seen_as_panic("In.before"))
    );
}

#[test]
fn a_failing_after_returning_reaches_after_but_not_after_throwing() {
    let start = "In.before, target, In.returning 7";
    assert_eq!(
        trace("returning", End::Error, End::Value),
        format!("{start}, In.after Failed, {}", seen_as_error("In.returning"))
    );
    assert_eq!(
        trace("returning", End::Panic, End::Value),
        format!("{start}, In.after Panicked, {}", seen_as_panic("In.returning"))
    );
}

#[test]
fn a_failing_after_throwing_replaces_the_error_or_panic() {
    let start = "In.before, target, In.throwing target";
    for target in [End::Error, End::Panic] {
        assert_eq!(
            trace("throwing", End::Error, target),
            format!("{start}, In.after Failed, {}", seen_as_error("In.throwing"))
        );
        assert_eq!(
            trace("throwing", End::Panic, target),
            format!("{start}, In.after Panicked, {}", seen_as_panic("In.throwing"))
        );
    }
}

#[test]
fn a_failing_after_replaces_the_value_error_or_panic() {
    for (target, start) in [
        (End::Value, "In.before, target, In.returning 7, In.after Returned"),
        (End::Error, "In.before, target, In.throwing target, In.after Failed"),
        (End::Panic, "In.before, target, In.throwing target, In.after Panicked"),
    ] {
        assert_eq!(
            trace("after", End::Error, target),
            format!("{start}, {}", seen_as_error("In.after"))
        );
        assert_eq!(
            trace("after", End::Panic, target),
            format!("{start}, {}", seen_as_panic("In.after"))
        );
    }
}

#[derive(Debug, PartialEq)]
struct NotAnError;

#[advisable]
trait Errors: Send + Sync {
    fn boxed(&self) -> Result<(), Box<dyn std::error::Error>> {
        Ok(())
    }
    fn anyhow(&self) -> anyhow::Result<()> {
        Ok(())
    }
    fn io(&self) -> std::io::Result<()> {
        Ok(())
    }
    fn converted(&self) -> Result<(), Oops> {
        Ok(())
    }
    fn own(&self) -> Result<(), NotAnError> {
        Ok(())
    }
    fn text(&self) -> Result<(), &'static str> {
        Ok(())
    }
}

impl Errors for () {}

#[aspect]
struct Refuser;

#[aspect]
impl Refuser {
    #[before("execution(* Errors::*()) && !execution(* own()) && !execution(* text())")]
    fn foreign(&self) -> Result<(), std::fmt::Error> {
        Err(std::fmt::Error)
    }

    #[before("execution(* own())")]
    fn own(&self) -> Result<(), NotAnError> {
        Err(NotAnError)
    }

    #[before("execution(* text())")]
    fn text(&self) -> Result<(), &'static str> {
        Err("no")
    }
}

#[test]
fn an_error_reaches_the_caller_as_its_own_type_or_through_advice_error() {
    let proxy = ProxyFactory::new(()).aspect(Refuser).build::<dyn Errors>().unwrap();
    let message = std::fmt::Error.to_string();
    assert_eq!(proxy.boxed().unwrap_err().to_string(), message);
    assert_eq!(proxy.io().unwrap_err().to_string(), message);
    assert_eq!(proxy.converted(), Err(Oops(format!("advice: {message}"))));
    assert_eq!(proxy.own(), Err(NotAnError));
    assert_eq!(proxy.text(), Err("no"));
    let error = proxy.anyhow().unwrap_err();
    assert_eq!(error.downcast_ref::<AdviceError>().unwrap().downcast_ref(), Some(&std::fmt::Error));
}

#[test]
fn no_failure_leaks_an_argument_or_a_value() {
    use std::sync::Arc;

    #[advisable]
    trait Relay: Send + Sync {
        fn relay(&self, token: Arc<()>) -> Result<Arc<()>, Oops> {
            Ok(token)
        }
    }
    impl Relay for () {}

    for end in [End::Error, End::Panic] {
        for advice in [
            Advice::before(move |_| end.act("advice")),
            Advice::after_returning(move |_, _| end.act("advice")).keep_args(),
            Advice::after(move |_, _| end.act("advice")),
            Advice::around(move |call| {
                let outcome = call.proceed();
                end.act("advice").map(|()| outcome)
            })
            .repeats(),
        ] {
            let proxy = ProxyFactory::new(()).advisor(Advisor::new("execution(* *(..))", advice));
            let (proxy, token) = (proxy.build::<dyn Relay>().unwrap(), Arc::new(()));
            assert!(
                crate::support::ending(|| proxy.relay(token.clone()).map(|_| 0))
                    .ends_with(" advice")
            );
            assert_eq!(Arc::strong_count(&token), 1);
        }
    }
}
