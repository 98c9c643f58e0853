//! The timeout and the concurrency limit.

use std::sync::Arc;

use aop_aspects::{ConcurrencyLimit, ConcurrencyLimitAspect, LimitReached};
use aop_aspects::{TimedOut, Timeout, TimeoutAspect};
use aop_core::prelude::*;
use futures_util::FutureExt;
use futures_util::future::join_all;

use crate::support::*;

fn limiting(pointcut: &str, limit: ConcurrencyLimit) -> ConcurrencyLimitAspect {
    ConcurrencyLimitAspect::new().apply(pointcut, limit)
}

#[tokio::test(start_paused = true)]
async fn only_a_call_that_runs_late_times_out() {
    let job = job(TimeoutAspect::new().apply(RUN, Timeout::millis(100)));
    let script = Script::new([Step::Take(99), FAIL, Step::Take(101), Step::Succeed]);
    assert_eq!(job.run(&script).await.unwrap(), 1);
    assert_eq!(job.run(&script).await.unwrap_err().to_string(), "call 2");
    let late = job.run(&script).await.unwrap_err();
    assert_eq!(advice_error::<TimedOut>(&late).to_string(), "`worker.run` timed out after 100ms");
    assert_eq!(job.run(&script).await.unwrap(), 4);
    assert_eq!(script.starts(), [0, 99, 99, 199]);
}

#[tokio::test(start_paused = true)]
async fn calls_past_the_limit_wait_their_turn() {
    let job = job(limiting(RUN, ConcurrencyLimit::permits(2)));
    let script = Script::new([Step::Take(10); 5]);
    join_all((0..5).map(|_| job.run(&script))).await;
    assert_eq!(script.starts(), [0, 0, 10, 10, 20]);
}

#[tokio::test]
async fn a_permit_comes_back_on_an_error_a_panic_and_a_cancellation() {
    for limit in [ConcurrencyLimit::permits(1), ConcurrencyLimit::permits(1).fail_fast()] {
        let job = job(limiting(RUN, limit));
        let script = Script::new([FAIL, Step::Panic, Step::Hang, Step::Succeed]);
        job.run(&script).await.unwrap_err();
        assert_panics(async { job.run(&script).now_or_never() }).await;
        assert!(job.run(&script).now_or_never().is_none());
        assert_eq!(job.run(&script).now_or_never().unwrap().unwrap(), 4);
    }
}

#[tokio::test(start_paused = true)]
async fn a_timeout_covers_the_wait_for_a_permit_and_gives_the_permit_back() {
    let job = ProxyFactory::new(Worker)
        .aspect(limiting(RUN, ConcurrencyLimit::permits(1)))
        .aspect(TimeoutAspect::new().apply(RUN, Timeout::millis(100)));
    let (job, script) = (job.build::<dyn Job>().unwrap(), Script::new([Step::Hang, Step::Succeed]));
    let mut holder = job.run(&script);
    assert!((&mut holder).now_or_never().is_none());
    assert_says(&job.run(&script).await.unwrap_err().to_string(), "timed out");
    assert_says(&holder.await.unwrap_err().to_string(), "timed out");
    assert_eq!(job.run(&script).await.unwrap(), 2);
}

#[tokio::test]
async fn failing_fast_turns_a_call_away_but_not_from_another_method_or_bean() {
    let aspect = Arc::new(limiting(BOTH, ConcurrencyLimit::permits(1).fail_fast()));
    let [job, other] = [(); 2].map(|()| {
        ProxyFactory::new(Worker).shared_aspect(Arc::clone(&aspect)).build::<dyn Job>().unwrap()
    });
    let script = Script::new([Step::Hang, Step::Succeed, Step::Succeed]);
    let mut holder = job.run(&script);
    assert!((&mut holder).now_or_never().is_none());
    assert_eq!(advice_error::<LimitReached>(&job.run(&script).await.unwrap_err()).permits, 1);
    assert_eq!(job.run_now(&script).unwrap(), 2);
    assert_eq!(other.run(&script).await.unwrap(), 3);
}

#[test]
fn limits_that_could_not_work_are_refused() {
    assert_says(&refusal(TimeoutAspect::new().apply(RUN_NOW, Timeout::secs(1))), "it is sync");
    assert_says(&refusal(TimeoutAspect::new().apply(RUN, Timeout::secs(0))), "is zero");
    assert_says(&refusal(limiting(RUN_NOW, ConcurrencyLimit::permits(1))), "it is sync");
    assert_says(&refusal(limiting(RUN, ConcurrencyLimit::permits(0))), "0 permits");
    assert_says(&refusal(limiting(RUN, ConcurrencyLimit::permits(usize::MAX))), "give from 1 to");
}
