use std::io::{self, ErrorKind};
use std::sync::Arc;
use std::time::Duration;

use aop_aspects::{Retry, RetryAspect, TimedOut, Timeout, TimeoutAspect};
use aop_core::prelude::*;

use crate::support::*;

const HOUR: Duration = Duration::from_secs(3600);
const BACKING_OFF: Retry = Retry::attempts(5).backoff(Duration::from_millis(100));

fn retrying(retry: Retry) -> Arc<dyn Job> {
    job(RetryAspect::new().apply(BOTH, retry))
}

async fn starts_under(retry: Retry) -> Vec<u128> {
    let script = Script::new([FAIL; 5]);
    retrying(retry).run(&script).await.unwrap_err();
    script.starts()
}

#[tokio::test]
async fn it_stops_at_the_first_success() {
    let (job, steps) = (retrying(Retry::attempts(5)), [FAIL, FAIL, Step::Succeed]);
    assert_eq!(job.run(&Script::new(steps)).await.unwrap(), 3);
    assert_eq!(job.run_now(&Script::new(steps)).unwrap(), 3);
}

#[test]
fn the_caller_gets_the_last_real_error() {
    let script = Script::new([FAIL, FAIL, Step::Fail(ErrorKind::BrokenPipe)]);
    let error = retrying(Retry::attempts(3)).run_now(&script).unwrap_err();
    assert_eq!((error.kind(), &*error.to_string()), (ErrorKind::BrokenPipe, "call 3"));
}

#[tokio::test]
async fn a_panic_is_not_retried() {
    let script = Script::new([Step::Panic, Step::Succeed]);
    assert_panics(retrying(Retry::attempts(3)).run(&script)).await;
    assert_eq!(script.starts().len(), 1);
}

#[tokio::test(start_paused = true)]
async fn delays_grow_by_the_factor_up_to_the_limit() {
    assert_eq!(starts_under(BACKING_OFF).await, [0, 100, 300, 700, 1500]);
    assert_eq!(starts_under(BACKING_OFF.factor(1.0)).await, [0, 100, 200, 300, 400]);
    let limited = BACKING_OFF.factor(3.0).max_delay(Duration::from_millis(500));
    assert_eq!(starts_under(limited).await, [0, 100, 400, 900, 1400]);
}

#[tokio::test(start_paused = true)]
async fn jitter_lengthens_each_delay_by_up_to_itself() {
    let starts = starts_under(BACKING_OFF.backoff(HOUR).factor(1.0).jitter()).await;
    let delays: Vec<_> = starts.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let allowed = HOUR.as_millis()..=2 * HOUR.as_millis();
    assert!(delays.iter().all(|delay| allowed.contains(delay)), "{delays:?}");
    assert!(delays.iter().any(|delay| *delay != delays[0]), "{delays:?}");
}

#[test]
fn an_error_that_no_filter_accepts_ends_the_call() {
    let only = |kind| move |error: &io::Error| error.kind() == kind;
    let retry = Retry::attempts(9).when(only(ErrorKind::TimedOut)).when(only(ErrorKind::Other));
    let steps = [Step::Fail(ErrorKind::TimedOut), FAIL, Step::Fail(ErrorKind::NotFound)];
    assert_eq!(retrying(retry).run_now(&Script::new(steps)).unwrap_err().to_string(), "call 3");
}

#[tokio::test(start_paused = true)]
async fn a_filter_on_a_cause_finds_an_inner_advices_error() {
    let job = ProxyFactory::new(Worker)
        .aspect(
            RetryAspect::new().apply(RUN, Retry::attempts(9).when_caused_by(|_: &TimedOut| true)),
        )
        .aspect(TimeoutAspect::new().apply(RUN, Timeout::secs(1)));
    let (job, script) = (job.build::<dyn Job>().unwrap(), Script::new([Step::Hang, FAIL]));
    assert_eq!(job.run(&script).await.unwrap_err().to_string(), "call 2");
}

#[tokio::test]
async fn a_sync_method_on_an_async_thread_never_sleeps() {
    let (log, script) = (Log::start(), Script::new([FAIL, Step::Succeed]));
    assert_eq!(retrying(BACKING_OFF.backoff(HOUR)).run_now(&script).unwrap(), 2);
    assert_says(&log.text(), "sleeping would stall an async thread");
}

#[tokio::test]
async fn a_sync_method_on_a_blocking_thread_keeps_its_backoff() {
    let blocking = tokio::task::spawn_blocking(|| {
        let script = Script::new([FAIL, Step::Succeed]);
        retrying(BACKING_OFF.backoff(Duration::from_millis(5))).run_now(&script).unwrap();
        script.starts()
    });
    assert!(blocking.await.unwrap()[1] >= 5);
}

#[test]
fn an_async_method_outside_tokio_is_retried_with_a_warning() {
    let (log, script) = (Log::start(), Script::new([FAIL, Step::Succeed]));
    assert_eq!(pollster::block_on(retrying(BACKING_OFF).run(&script)).unwrap(), 2);
    assert_says(&log.text(), "no tokio runtime");
}

#[test]
fn settings_that_could_not_work_are_refused() {
    let refused = |pointcut, retry| refusal(RetryAspect::new().apply(pointcut, retry));
    assert_says(&refused("execution(* title())", Retry::attempts(2)), "nothing to retry");
    assert_says(&refused(RUN, Retry::attempts(0)), "0 attempts");
    assert_says(&refused(RUN, BACKING_OFF.factor(f32::NAN)), "its factor is NaN");
    assert_says(&refused(RUN_NOW, BACKING_OFF.when(|_: &String| true)), "takes a `String`");
}

#[test]
fn a_method_that_cannot_be_repeated_or_filtered_is_refused() {
    struct Ticket;

    #[advisable]
    trait Gate: Send + Sync {
        #[annotate(Retry::attempts(2))]
        fn enter(&self, _ticket: Ticket) -> Result<(), String> {
            Ok(())
        }

        #[annotate(Retry::attempts(2).when_caused_by(|_: &io::Error| true))]
        fn leave(&self) -> Result<(), String> {
            Ok(())
        }
    }
    impl Gate for Worker {}
    let fault = fault(ProxyFactory::new(Worker).aspect(RetryAspect::new()).build::<dyn Gate>());
    assert_says(&fault, "neither cloned nor reborrowed");
    assert_says(&fault, "`String`, which is not an `Error`");
}
