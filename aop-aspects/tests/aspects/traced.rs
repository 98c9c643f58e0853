use std::sync::Arc;

use aop_aspects::{Traced, TracingAspect};
use aop_core::prelude::*;
use async_trait::async_trait;
use futures_util::FutureExt;
use tracing::{Level, info};

use crate::support::*;

#[advisable]
#[async_trait]
trait Door: Send + Sync {
    #[annotate(Traced::new())]
    fn unlock(&self, user: String, #[sensitive] pin: &str) -> bool {
        info!("inside");
        user.len() < pin.len()
    }

    #[annotate(Traced::new().level(Level::DEBUG).without_arguments())]
    fn knock(&self, _times: u8) {}

    #[annotate(Traced::new().level(Level::TRACE))]
    fn creak(&self) {}

    #[annotate(Traced::new())]
    async fn hold(&self, guest: u8) {
        tokio::task::yield_now().await;
        info!("resumed for {guest}");
    }
}

struct Oak;

impl Door for Oak {}

fn door() -> Arc<dyn Door> {
    ProxyFactory::new(Oak).aspect(TracingAspect::new()).build::<dyn Door>().unwrap()
}

/// The lines, with each duration checked and replaced by `_`.
fn lines(log: &Log) -> Vec<String> {
    let mask = |line: &str| match line.split_once("duration_ms=") {
        Some((before, rest)) => {
            let (duration, after) = rest.split_once('}').unwrap();
            duration.parse::<f64>().unwrap();
            format!("{before}duration_ms=_}}{after}")
        }
        None => line.to_owned(),
    };
    log.text().lines().map(str::trim).map(mask).collect()
}

#[test]
fn a_span_has_the_arguments_outcome_and_duration_but_nothing_sensitive() {
    let log = Log::start();
    assert!(door().unlock("al".to_owned(), "8642"));
    let span = r#"INFO call{bean="oak" method="unlock" arguments=(user: "al", pin: <sensitive>)"#;
    let finished = format!(r#"{span} outcome="ok" duration_ms=_}}: finished"#);
    assert_eq!(lines(&log), [format!("{span}}}: inside"), finished]);
}

#[test]
fn the_level_and_the_arguments_can_be_chosen() {
    let log = Log::start();
    door().knock(3);
    door().creak();
    let finished = r#"DEBUG call{bean="oak" method="knock" outcome="ok" duration_ms=_}: finished"#;
    assert_eq!(lines(&log), [finished]);
}

#[tokio::test]
async fn a_span_is_entered_only_while_its_own_call_is_polled() {
    let (log, door) = (Log::start(), door());
    tokio::join!(door.hold(1), door.hold(2), async { info!("bystander") });
    let mut events = lines(&log);
    events.retain(|line| !line.ends_with("finished"));
    events.sort();
    let resumed = |n| {
        format!(r#"INFO call{{bean="oak" method="hold" arguments=(guest: {n})}}: resumed for {n}"#)
    };
    assert_eq!(events, ["INFO bystander".to_owned(), resumed(1), resumed(2)]);
}

#[tokio::test]
async fn errors_panics_and_cancellations_are_told_apart() {
    let (log, job) = (Log::start(), job(TracingAspect::new().apply(BOTH, Traced::new())));
    let script = Script::new([FAIL, Step::Panic, Step::Panic, Step::Hang]);
    job.run(&script).await.unwrap_err();
    assert_panics(job.run(&script)).await;
    assert_panics(async { job.run_now(&script) }).await;
    assert!(job.run(&script).now_or_never().is_none());
    let lines = lines(&log);
    assert_eq!(lines.len(), 4);
    for (line, outcome) in lines.iter().zip(["error", "panic", "panic", "cancelled"]) {
        assert_says(line, &format!(r#"outcome="{outcome}""#));
    }
    assert_says(&lines[0], "error=call 1");
}
