use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use aop_core::prelude::*;
use aop_core::{Aspect, ContextBuilder};

use crate::support::{End, Job, Oops, Trace, Worker, both_ways, five_kinds, without_positions};

five_kinds!(A);

fn trace_of_five_kinds(end: End) -> Vec<String> {
    let trace = Trace::default();
    let job = ProxyFactory::new(Worker(trace.clone())).aspect(A::new(&trace)).build::<dyn Job>();
    both_ways(&*job.unwrap(), &trace, end)
}

#[test]
fn five_kinds_on_a_value() {
    let expected =
        ["A.enter", "A.before", "target", "A.returning 7", "A.after Returned", "A.leave", "ok 7"];
    assert_eq!(trace_of_five_kinds(End::Value), expected);
}

#[test]
fn five_kinds_on_an_error() {
    let expected = [
        "A.enter",
        "A.before",
        "target",
        "A.throwing target",
        "A.after Failed",
        "A.leave target",
        "err target",
    ];
    assert_eq!(trace_of_five_kinds(End::Error), expected);
}

#[test]
fn five_kinds_on_a_panic_which_unwinds_through_the_around() {
    let expected =
        ["A.enter", "A.before", "target", "A.throwing target", "A.after Panicked", "panic target"];
    assert_eq!(trace_of_five_kinds(End::Panic), expected);
}

#[aspect]
struct Several(Trace);

#[aspect]
impl Several {
    #[after("execution(* run(..))")]
    fn z_after(&self) {
        self.0.add("after 1");
    }

    #[around("execution(* run(..))")]
    fn z_around(&self, call: &mut Invocation<'_>) -> Outcome {
        self.0.add("enter 1");
        let outcome = call.proceed();
        self.0.add("leave 1");
        outcome
    }

    #[before("execution(* run(..))")]
    fn z_before(&self) {
        self.0.add("before 1");
    }

    #[after_returning("execution(* run(..))")]
    fn z_returning(&self) {
        self.0.add("returning 1");
    }

    #[after_returning("execution(* run(..))")]
    fn a_returning(&self) {
        self.0.add("returning 2");
    }

    #[before("execution(* run(..))")]
    fn a_before(&self) {
        self.0.add("before 2");
    }

    #[around("execution(* run(..))")]
    fn a_around(&self, call: &mut Invocation<'_>) -> Outcome {
        self.0.add("enter 2");
        let outcome = call.proceed();
        self.0.add("leave 2");
        outcome
    }

    #[after("execution(* run(..))")]
    fn a_after(&self) {
        self.0.add("after 2");
    }
}

#[test]
fn several_of_one_kind_run_in_source_order() {
    let trace = Trace::default();
    let job = ProxyFactory::new(Worker(trace.clone())).aspect(Several(trace.clone()));
    assert_eq!(job.build::<dyn Job>().unwrap().run(End::Value), Ok(7));
    assert_eq!(
        trace.take().join(", "),
        "enter 1, enter 2, before 1, before 2, target, returning 1, returning 2, after 1, after \
         2, leave 2, leave 1"
    );
}

macro_rules! announcing {
    ($($name:ident($($keys:tt)*);)+) => {$(
        #[aspect($($keys)*)]
        struct $name(Trace);

        #[aspect]
        impl $name {
            #[before("execution(* run(..))")]
            fn before(&self) { self.0.add(stringify!($name)); }

            #[after("execution(* run(..))")]
            fn after(&self) { self.0.add(concat!("/", stringify!($name))); }
        }
    )+};
}

announcing! {
    Negative(order = -5);
    TiedB(order = 1);
    TiedA(order = 1);
    Largest(order = i32::MAX);
    NoneB();
    NoneA();
    Wrapper(outside = TiedA);
    Nested(inside = NoneB);
    Left(outside = Right);
    Right(outside = Left);
    Contrary(order = 9, outside = Negative);
}

#[aspect(order = self.1)]
struct Computed(Trace, i32);

#[aspect]
impl Computed {
    #[before("execution(* run(..))")]
    fn before(&self) {
        self.0.add("Computed");
    }
}

fn run_with(aspects: &[Arc<dyn Aspect>], trace: &Trace) -> Result<String, aop_core::WeaveError> {
    let factory = aspects
        .iter()
        .cloned()
        .fold(ProxyFactory::new(Worker(trace.clone())), ProxyFactory::shared_aspect);
    factory.build::<dyn Job>()?.run(End::Value).unwrap();
    Ok(trace.take().join(" "))
}

#[test]
fn order_and_type_path_decide_whatever_the_registration_order() {
    const EXPECTED: &str = "Negative TiedA TiedB code Largest NoneA NoneB target /NoneB /NoneA /Largest /TiedB /TiedA /Negative";
    let trace = Trace::default();
    let mut random = fastrand::Rng::with_seed(2);
    let t = || trace.clone();
    let in_code = {
        let trace = t();
        Advisor::new("execution(* run(..))", Advice::before(move |_| trace.add("code"))).order(2)
    };
    for _ in 0..25 {
        let mut additions: Vec<Box<dyn FnOnce(ContextBuilder) -> ContextBuilder>> = vec![
            Box::new(|it| it.aspect(Negative(t()))),
            Box::new(|it| it.aspect(TiedA(t()))),
            Box::new(|it| it.aspect(TiedB(t()))),
            Box::new(|it| it.aspect(Largest(t()))),
            Box::new(|it| it.aspect(NoneA(t()))),
            Box::new(|it| it.aspect(NoneB(t()))),
            Box::new(|it| it.advisor(in_code.clone())),
            Box::new(|it| {
                it.register(BeanDefinition::instance(Worker(t())).offer::<dyn Job>(|it| it))
            }),
        ];
        random.shuffle(&mut additions);
        let builder =
            additions.into_iter().fold(ApplicationContext::builder(), |builder, add| add(builder));
        builder.refresh().unwrap().get::<dyn Job>().unwrap().run(End::Value).unwrap();
        assert_eq!(trace.take().join(" "), EXPECTED);

        let mut aspects: [Arc<dyn Aspect>; 4] = [
            Arc::new(NoneA(t())),
            Arc::new(TiedB(t())),
            Arc::new(TiedA(t())),
            Arc::new(Negative(t())),
        ];
        random.shuffle(&mut aspects);
        assert_eq!(
            run_with(&aspects, &trace).unwrap(),
            "Negative TiedA TiedB NoneA target /NoneA /TiedB /TiedA /Negative"
        );
    }
}

#[test]
fn the_order_may_be_computed_at_run_time() {
    let trace = Trace::default();
    let with = |rank| {
        run_with(&[Arc::new(TiedA(trace.clone())), Arc::new(Computed(trace.clone(), rank))], &trace)
    };
    assert_eq!(with(0).unwrap(), "Computed TiedA target /TiedA");
    assert_eq!(with(2).unwrap(), "TiedA Computed target /TiedA");
}

#[test]
fn claims_move_an_aspect_outside_or_inside_another() {
    let trace = Trace::default();
    let t = || trace.clone();
    let aspects: [Arc<dyn Aspect>; 5] = [
        Arc::new(Nested(t())),
        Arc::new(NoneB(t())),
        Arc::new(TiedA(t())),
        Arc::new(Wrapper(t())),
        Arc::new(Negative(t())),
    ];
    assert!(
        run_with(&aspects, &trace)
            .unwrap()
            .starts_with("Negative Wrapper TiedA NoneB Nested target")
    );
}

#[test]
fn claims_that_cannot_hold_are_refused() {
    let trace = Trace::default();
    let t = || trace.clone();
    let aspects: [Arc<dyn Aspect>; 4] = [
        Arc::new(Left(t())),
        Arc::new(Right(t())),
        Arc::new(Contrary(t())),
        Arc::new(Negative(t())),
    ];
    insta::assert_snapshot!(without_positions(run_with(&aspects, &trace).unwrap_err()));
}

#[test]
fn an_aspect_or_advisor_given_twice_runs_once() {
    let trace = Trace::default();
    let aspect: Arc<dyn Aspect> = Arc::new(NoneA(trace.clone()));
    assert_eq!(run_with(&[aspect.clone(), aspect], &trace).unwrap(), "NoneA target /NoneA");

    let seen = trace.clone();
    let advisor = Advisor::new("execution(* run(..))", Advice::before(move |_| seen.add("code")));
    let factory =
        ProxyFactory::new(Worker(trace.clone())).advisor(advisor.clone()).advisor(advisor);
    factory.build::<dyn Job>().unwrap().run(End::Value).unwrap();
    assert_eq!(trace.take(), ["code", "target"]);
}

#[test]
fn a_proxy_of_a_proxy_becomes_one_ordered_chain() {
    let trace = Trace::default();
    let shared = Arc::new(TiedA(trace.clone()));
    let first = ProxyFactory::new(Worker(trace.clone()))
        .aspect(Negative(trace.clone()))
        .shared_aspect(shared.clone());
    let second = ProxyFactory::from_arc(first.build::<dyn Job>().unwrap())
        .shared_aspect(shared)
        .aspect(NoneA(trace.clone()));
    second.build::<dyn Job>().unwrap().run(End::Value).unwrap();
    assert_eq!(trace.take().join(" "), "Negative TiedA NoneA target /NoneA /TiedA /Negative");

    let boxed = ProxyFactory::new(Worker(trace.clone()))
        .aspect(NoneA(trace.clone()))
        .build_box::<dyn Job>();
    let again = ProxyFactory::from_box(boxed.unwrap()).aspect(NoneB(trace)).build_box::<dyn Job>();
    assert!(again.err().unwrap().to_string().contains("give all the aspects to one factory"));
}

#[test]
fn the_caller_gets_the_very_panic_payload_and_the_proxy_still_works() {
    #[advisable]
    trait Thrower {
        fn throw(&self, payload: Option<Box<u64>>) -> u8;
    }
    impl Thrower for () {
        fn throw(&self, payload: Option<Box<u64>>) -> u8 {
            payload.map_or(1, |payload| std::panic::resume_unwind(payload))
        }
    }
    let watch = Advice::after_throwing(|_, failure| {
        assert!(matches!(failure, Failure::Panic(it) if it.is::<u64>()))
    });
    let proxy = ProxyFactory::new(())
        .advisor(Advisor::new("execution(* *(..))", watch))
        .build_box::<dyn Thrower>()
        .unwrap();
    let payload = Box::new(5_u64);
    let address = &raw const *payload;
    let caught =
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| proxy.throw(Some(payload))));
    assert!(std::ptr::eq(caught.unwrap_err().downcast_ref::<u64>().unwrap(), address));
    assert_eq!(proxy.throw(None), 1);
}

#[test]
fn eight_threads_on_one_proxy_each_see_their_own_call() {
    thread_local!(static STEPS: Trace = Trace::default());
    let step = |line: String| STEPS.with(|steps| steps.add(line));

    #[advisable]
    trait Echo: Send + Sync {
        fn echo(&self, n: u32) -> Result<u32, Oops>;
    }
    impl Echo for AtomicU32 {
        fn echo(&self, n: u32) -> Result<u32, Oops> {
            self.fetch_add(1, Ordering::Relaxed);
            Ok(n)
        }
    }
    let all = |advice, order| Advisor::new("execution(* echo(..))", advice).order(order);
    let calls = Arc::new(AtomicU32::new(0));
    let proxy = ProxyFactory::from_arc(calls.clone())
        .advisor(all(
            Advice::after_returning(move |_, value| step(format!("returned {value:?}"))),
            1,
        ))
        .advisor(all(
            Advice::around(|call| {
                call.set_argument(0, call.argument::<u32>(0).unwrap() + 1);
                call.proceed()
            }),
            2,
        ))
        .advisor(all(
            Advice::before(move |at| step(format!("got {:?}", at.argument(0).unwrap()))),
            3,
        ))
        .build::<dyn Echo>()
        .unwrap();
    std::thread::scope(|scope| {
        for thread in 0..8 {
            let proxy = &proxy;
            scope.spawn(move || {
                for n in (0..500).map(|n| thread * 1000 + n) {
                    assert_eq!(proxy.echo(n), Ok(n + 1));
                    assert_eq!(
                        STEPS.with(Trace::take),
                        [format!("got {}", n + 1), format!("returned {}", n + 1)]
                    );
                }
            });
        }
    });
    assert_eq!(calls.load(Ordering::Relaxed), 4000);
}
