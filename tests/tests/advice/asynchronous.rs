use std::rc::Rc;
use std::sync::Arc;
use std::task::{Context, Waker};
use std::time::Duration;

use aop_core::prelude::*;
use async_trait::async_trait;

use crate::support::{End, Job, Oops, Trace, Worker, YieldOnce, ending, five_kinds};

five_kinds!(Out, order = 1);
five_kinds!(In, order = 3);

/// Every kind as an `async fn` that really waits.
#[aspect(order = 2)]
struct Waiting(Trace);

#[aspect]
impl Waiting {
    async fn add(&self, line: String) {
        YieldOnce(false).await;
        self.0.add(line);
    }

    #[pointcut("execution(async * *(..))")]
    fn later() {}

    #[around("later() && args(end)")]
    async fn around(&self, call: &mut AsyncInvocation<'_>, end: &End) -> Outcome {
        self.add(format!("enter {end:?}")).await;
        let outcome = call.proceed().await;
        self.add("leave".into()).await;
        outcome
    }

    #[before("later() && args(end)")]
    async fn before(&self, at: &JoinPoint<'_>, end: &End) {
        YieldOnce(false).await;
        self.add(format!("before {at} {end:?}")).await;
    }

    #[after_returning("later()", returning = "value")]
    async fn returning(&self, value: &u32) {
        self.add(format!("returning {value}")).await;
    }

    #[after_throwing("later()", throwing = "failure")]
    async fn throwing(&self, failure: Failure<'_>) {
        YieldOnce(false).await;
        self.add(format!("throwing {failure}")).await;
    }

    #[after("later()")]
    async fn after(&self, ending: Ending) {
        self.add(format!("after {ending:?}")).await;
    }
}

fn waiting() -> (Arc<dyn Job>, Trace) {
    let trace = Trace::default();
    (
        ProxyFactory::new(Worker(trace.clone())).aspect(Waiting(trace.clone())).build().unwrap(),
        trace,
    )
}

#[test]
fn async_advice_of_every_kind_runs_in_order_on_a_minimal_executor() {
    let (job, trace) = waiting();
    for (end, rest) in [
        (End::Value, "returning 7, after Returned, leave, ok 7"),
        (End::Error, "throwing target, after Failed, leave, err target"),
        (End::Panic, "throwing target, after Panicked, panic target"),
    ] {
        trace.add(ending(|| pollster::block_on(job.run_later(end))));
        let start = format!("enter {end:?}, before worker.run_later(end: {end:?}) {end:?}, target");
        assert_eq!(trace.take().join(", "), format!("{start}, {rest}"));
    }
}

#[tokio::test(flavor = "multi_thread", worker_threads = 4)]
async fn futures_are_send_and_keep_their_calls_apart_on_tokio() {
    let (job, trace) = waiting();
    let ends = (0..200).map(|n| if n % 2 == 0 { End::Value } else { End::Error });
    let spawn = |end| {
        let job = Arc::clone(&job);
        (end, tokio::spawn(async move { job.run_later(end).await }))
    };
    for (end, task) in ends.map(spawn).collect::<Vec<_>>() {
        assert_eq!(task.await.unwrap(), end.act("target").map(|()| 7));
    }
    let lines = trace.take();
    let count = |line: &str| lines.iter().filter(|it| *it == line).count();
    assert_eq!((count("after Returned"), count("after Failed"), count("leave")), (100, 100, 200));
}

/// The trace of a call that is dropped after `polls` polls, or `None` if it finished.
fn dropped_after(polls: usize, job: &dyn Job, trace: &Trace) -> Option<Vec<String>> {
    let mut call = job.run_later(End::Value);
    let context = &mut Context::from_waker(Waker::noop());
    let is_pending = (0..polls).all(|_| call.as_mut().poll(context).is_pending());
    drop(call);
    Some(trace.take()).filter(|_| is_pending)
}

#[test]
fn nothing_runs_before_the_first_poll_and_a_drop_runs_after_innermost_first() {
    let trace = Trace::default();
    let job =
        ProxyFactory::new(Worker(trace.clone())).aspect(Out::new(&trace)).aspect(In::new(&trace));
    let job = job.build::<dyn Job>().unwrap();
    assert_eq!(dropped_after(0, &*job, &trace).unwrap(), [""; 0]);
    assert_eq!(
        dropped_after(1, &*job, &trace).unwrap(),
        [
            "Out.enter",
            "Out.before",
            "In.enter",
            "In.before",
            "In.after Cancelled",
            "Out.after Cancelled"
        ]
    );
}

#[test]
fn a_drop_at_any_point_runs_the_after_of_each_entered_aspect_once() {
    let trace = Trace::default();
    let job =
        ProxyFactory::new(Worker(trace.clone())).aspect(Out::new(&trace)).aspect(In::new(&trace));
    let job = job.aspect(Waiting(trace.clone())).build::<dyn Job>().unwrap();
    let traces: Vec<_> = (1..).map_while(|polls| dropped_after(polls, &*job, &trace)).collect();
    assert_eq!(traces.len(), 7);
    for lines in traces {
        let count = |start: &str| lines.iter().filter(|line| line.starts_with(start)).count();
        assert_eq!((count("Out.after"), count("In.after")), (1, count("In.before")), "{lines:?}");
    }
}

#[test]
fn an_after_that_fails_during_a_drop_neither_escapes_nor_stops_the_others() {
    for end in [End::Error, End::Panic] {
        let trace = Trace::default();
        let inner = In { trace: trace.clone(), ends: vec![("after", end)] };
        let job = ProxyFactory::new(Worker(trace.clone())).aspect(Out::new(&trace)).aspect(inner);
        let lines = dropped_after(1, &*job.build::<dyn Job>().unwrap(), &trace).unwrap();
        assert_eq!(lines[4..], ["In.after Cancelled", "Out.after Cancelled"]);
    }
}

#[advisable]
#[async_trait]
trait Slow: Send + Sync {
    async fn wait(&self, log: &mut Vec<u32>, label: String) -> Result<String, Oops>;
}

#[async_trait]
impl Slow for () {
    async fn wait(&self, log: &mut Vec<u32>, label: String) -> Result<String, Oops> {
        log.push(1);
        if log.len() == 1 {
            std::future::pending::<()>().await;
        }
        Ok(label)
    }
}

#[aspect]
struct Impatient;

#[aspect]
impl Impatient {
    #[around("execution(* wait(..))")]
    async fn try_again(&self, call: &mut AsyncInvocation<'_>) -> Outcome {
        match tokio::time::timeout(Duration::from_millis(1), call.proceed()).await {
            Ok(outcome) => outcome,
            Err(_) => call.proceed().await,
        }
    }
}

#[tokio::test]
async fn an_around_can_cancel_an_attempt_and_proceed_again() {
    let slow = ProxyFactory::new(()).aspect(Impatient).build::<dyn Slow>().unwrap();
    let mut log = Vec::new();
    assert_eq!(slow.wait(&mut log, "second".into()).await.unwrap(), "second");
    assert_eq!(log, [1, 1]);
}

#[advisable]
#[async_trait(?Send)]
trait Local {
    fn now(&self, n: Rc<u32>) -> Rc<u32>;
    async fn later(&self, n: Rc<u32>) -> Rc<u32>;
}

#[async_trait(?Send)]
impl Local for Rc<()> {
    fn now(&self, n: Rc<u32>) -> Rc<u32> {
        n
    }

    async fn later(&self, n: Rc<u32>) -> Rc<u32> {
        YieldOnce(false).await;
        n
    }
}

#[aspect]
struct Both(Trace);

#[aspect]
impl Both {
    #[around("execution(* Local::*(..))")]
    async fn log(&self, call: &mut AsyncInvocation<'_>) -> Outcome {
        self.0.add(call.join_point().to_string());
        let outcome = call.proceed().await;
        self.0.add(call.value::<Rc<u32>>().unwrap().to_string());
        outcome
    }
}

#[test]
fn one_async_around_serves_sync_and_async_methods_whose_values_are_not_send() {
    let trace = Trace::default();
    let local = ProxyFactory::new(Rc::new(()))
        .named("local")
        .aspect(Both(trace.clone()))
        .build_box::<dyn Local>()
        .unwrap();
    assert_eq!(*local.now(Rc::new(1)), 1);
    assert_eq!(*pollster::block_on(local.later(Rc::new(2))), 2);
    assert_eq!(trace.take(), ["local.now(n: 1)", "1", "local.later(n: 2)", "2"]);
}
