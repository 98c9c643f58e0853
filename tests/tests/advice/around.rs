use std::convert::Infallible;
use std::sync::Arc;

use aop_core::advice::Interceptor;
use aop_core::prelude::*;

use crate::support::{End, Job, Oops, Trace, Worker, both_ways, five_kinds, without_positions};

#[advisable]
trait Text: Send + Sync {
    fn join(&self, owned: String, borrowed: &str, n: u32) -> Result<String, Oops>;
    fn length(&self, text: String) -> usize;
}

struct Joiner(Trace);

impl Text for Joiner {
    fn join(&self, owned: String, borrowed: &str, n: u32) -> Result<String, Oops> {
        let joined = format!("{owned} {borrowed} {n}");
        self.0.add(&joined);
        if n == 0 { Err(Oops("zero".into())) } else { Ok(joined) }
    }

    fn length(&self, text: String) -> usize {
        text.len()
    }
}

/// A proxy with `advice` on every method, outermost first.
fn proxy(advice: impl IntoIterator<Item = Advice>) -> (Arc<dyn Text>, Trace) {
    let trace = Trace::default();
    let advisors = advice
        .into_iter()
        .zip(0..)
        .map(|(it, order)| Advisor::new("execution(* *(..))", it).named("it").order(order));
    (
        advisors
            .fold(ProxyFactory::new(Joiner(trace.clone())), ProxyFactory::advisor)
            .build::<dyn Text>()
            .unwrap(),
        trace,
    )
}

fn join(text: &dyn Text, n: u32) -> Result<String, Oops> {
    text.join("a".into(), "b", n)
}

#[test]
fn it_can_skip_the_call() {
    let (text, trace) = proxy([Advice::around(|call| call.succeed(String::from("stored")))]);
    assert_eq!(join(&*text, 1).unwrap(), "stored");
    assert!(trace.take().is_empty());
}

#[test]
fn it_can_replace_owned_and_borrowed_arguments() {
    let (text, _) = proxy([Advice::around(|call| {
        call.argument_mut::<String>(0).unwrap().push('!');
        call.set_argument(1, call.argument::<str>(1).unwrap().to_uppercase());
        call.set_argument(2, 5_u32);
        call.proceed()
    })]);
    assert_eq!(join(&*text, 1).unwrap(), "a! B 5");
}

#[test]
fn it_can_change_or_replace_the_value() {
    let (text, _) = proxy([
        Advice::around(|call| {
            let _ = call.proceed();
            let value = call.take_value::<String>().unwrap();
            call.succeed(format!("[{value}]"))
        }),
        Advice::around(|call| {
            let outcome = call.proceed();
            call.value_mut::<String>().unwrap().push('.');
            outcome
        }),
    ]);
    assert_eq!(join(&*text, 1).unwrap(), "[a b 1.]");
}

#[aspect]
struct Translator;

#[aspect]
impl Translator {
    #[around("execution(* join(..)) && args(_, fallback, ..)", returns = String)]
    fn translate(&self, call: &mut Invocation<'_>, fallback: &str) -> Result<Outcome, Oops> {
        let outcome = call.proceed();
        match call.error::<Oops>() {
            Some(error) if fallback.is_empty() => Err(Oops(format!("translated {error}"))),
            Some(_) => Ok(call.succeed(fallback.to_owned())),
            None => Ok(outcome),
        }
    }
}

#[test]
fn it_can_replace_the_error_with_another_or_with_a_value() {
    let text =
        ProxyFactory::new(Joiner(Trace::default())).aspect(Translator).build::<dyn Text>().unwrap();
    assert_eq!(text.join("a".into(), "", 0), Err(Oops("translated zero".into())));
    assert_eq!(text.join("a".into(), "spare", 0).unwrap(), "spare");
    assert_eq!(text.join("a".into(), "spare", 1).unwrap(), "a spare 1");
}

#[aspect(order = 0)]
struct Twice;

#[aspect]
impl Twice {
    #[around("execution(* *(..))")]
    async fn twice(&self, call: &mut AsyncInvocation<'_>) -> Outcome {
        let _ = call.proceed().await;
        call.proceed().await
    }
}

five_kinds!(In, order = 1);

#[test]
fn a_second_proceed_replays_the_whole_inner_chain() {
    let trace = Trace::default();
    let job = ProxyFactory::new(Worker(trace.clone())).aspect(In::new(&trace)).aspect(Twice);
    let once =
        ["In.enter", "In.before", "target", "In.returning 7", "In.after Returned", "In.leave"];
    assert_eq!(
        both_ways(&*job.build::<dyn Job>().unwrap(), &trace, End::Value),
        [&once[..], &once, &["ok 7"]].concat()
    );
}

#[test]
fn each_attempt_starts_from_the_arguments_that_the_outer_advice_had() {
    let trace = Trace::default();
    let doubling = Advice::around(|call| {
        call.set_argument(0, call.argument::<String>(0).unwrap().repeat(2));
        call.set_argument(1, call.argument::<str>(1).unwrap().repeat(2));
        call.set_argument(2, call.argument::<u32>(2).unwrap() * 2);
        call.proceed()
    });
    let text = ProxyFactory::new(Joiner(trace.clone()))
        .aspect(Twice)
        .advisor(Advisor::new("execution(* join(..))", doubling));
    join(&*text.build::<dyn Text>().unwrap(), 1).unwrap();
    assert_eq!(trace.take(), ["aa bb 2", "aa bb 2"]);
}

#[test]
fn a_bound_parameter_shows_what_an_outer_advice_put_there() {
    let swap = Advice::around(|call| {
        call.set_argument(1, "swapped");
        call.proceed()
    });
    let text = ProxyFactory::new(Joiner(Trace::default()))
        .aspect(Translator)
        .advisor(Advisor::new("execution(* join(..))", swap).order(0));
    assert_eq!(join(&*text.build::<dyn Text>().unwrap(), 0).unwrap(), "swapped");
}

#[test]
fn a_trait_impl_is_advice_too() {
    struct PlusOne;

    impl Interceptor for PlusOne {
        type Error = Infallible;

        fn invoke(&self, call: &mut Invocation<'_>) -> Result<Outcome, Infallible> {
            let outcome = call.proceed();
            *call.value_mut::<usize>().unwrap() += 1;
            Ok(outcome)
        }
    }
    let (text, _) = proxy([Advice::intercept(PlusOne).returns::<usize>()]);
    assert_eq!(text.length("abc".into()), 4);
    assert_eq!(join(&*text, 1).unwrap(), "a b 1");
}

#[test]
fn mistakes_that_no_type_shows_fail_the_call_and_name_the_advice() {
    let mistakes = [
        Advice::around(|call| call.succeed(1_u8)),
        Advice::around(|call| {
            call.set_argument(2, "text");
            call.proceed()
        }),
        Advice::around(|call| {
            call.set_argument(9, 1_u32);
            call.proceed()
        }),
        Advice::around(|call| {
            let _ = call.proceed();
            call.proceed()
        }),
        Advice::around(|call| {
            let first = call.proceed();
            let _ = call.proceed();
            first
        })
        .repeats(),
        Advice::around_async(|call| {
            Box::pin(async move {
                crate::support::YieldOnce(false).await;
                call.proceed().await
            })
        })
        .awaits_only_proceed(),
    ];
    let messages = mistakes.map(|advice| {
        let (text, trace) = proxy([advice]);
        let error = join(&*text, 1).unwrap_err();
        format!("{} calls; {}", trace.take().len(), without_positions(error))
    });
    insta::assert_snapshot!(messages.join("\n"));
}

#[test]
#[should_panic(expected = "gave a value of type `u8`, but the method returns `usize`")]
fn such_a_mistake_panics_where_the_method_has_no_error() {
    proxy([Advice::around(|call| call.succeed(1_u8))]).0.length(String::new());
}
