use aop_aspects::{Metered, MetricsAspect};
use futures_util::FutureExt;
use metrics_util::debugging::{DebugValue, DebuggingRecorder};

use crate::support::*;

/// Each series as `name labels: count`.
fn series(recorder: &DebuggingRecorder) -> Vec<String> {
    let all = recorder.snapshotter().snapshot().into_vec().into_iter().map(|(key, _, _, value)| {
        let labels = key.key().labels().map(|label| format!("{}={}", label.key(), label.value()));
        let count = match value {
            DebugValue::Counter(count) => count.to_string(),
            DebugValue::Histogram(samples) => format!("{} samples", samples.len()),
            other => panic!("{other:?}"),
        };
        format!("{} {}: {count}", key.key().name(), labels.collect::<Vec<_>>().join(","))
    });
    let mut all: Vec<_> = all.collect();
    all.sort();
    all
}

#[tokio::test]
async fn calls_errors_and_latency_are_recorded_for_each_bean_and_method() {
    let aspect = MetricsAspect::new().apply(RUN, Metered::new());
    let job = job(aspect.apply(RUN_NOW, Metered::new().prefix("sync")));
    let recorder = DebuggingRecorder::new();
    let _installed_after_weaving = metrics::set_default_local_recorder(&recorder);

    let script = Script::new([Step::Succeed, FAIL, FAIL, Step::Panic, Step::Hang, Step::Succeed]);
    for _ in 0..3 {
        let _ = job.run(&script).await;
    }
    assert_panics(job.run(&script)).await;
    assert!(job.run(&script).now_or_never().is_none());
    job.run_now(&script).unwrap();

    let expected = [
        "aop_call_duration_seconds bean=worker,method=run: 5 samples",
        "aop_calls_total bean=worker,method=run: 5",
        "aop_errors_total bean=worker,method=run,outcome=cancelled: 1",
        "aop_errors_total bean=worker,method=run,outcome=error: 2",
        "aop_errors_total bean=worker,method=run,outcome=panic: 1",
        "sync_call_duration_seconds bean=worker,method=run_now: 1 samples",
        "sync_calls_total bean=worker,method=run_now: 1",
    ];
    assert_eq!(series(&recorder), expected);
}

#[tokio::test]
async fn latency_covers_the_awaits_and_is_in_seconds() {
    let job = job(MetricsAspect::new().apply(RUN, Metered::new()));
    let recorder = DebuggingRecorder::new();
    let _installed = metrics::set_default_local_recorder(&recorder);
    let started = std::time::Instant::now();
    job.run(&Script::new([Step::Take(2)])).await.unwrap();
    let possible = 0.002..=started.elapsed().as_secs_f64();
    let mut values = recorder.snapshotter().snapshot().into_vec().into_iter().map(|it| it.3);
    assert!(
        values.any(|it| matches!(it, DebugValue::Histogram(it) if possible.contains(&it[0].0)))
    );
}
