//! A small target, and a trace that it and its advice write to.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex};

use aop_core::prelude::*;
use async_trait::async_trait;

#[derive(Clone, Default)]
pub struct Trace(Arc<Mutex<Vec<String>>>);

impl Trace {
    pub fn add(&self, line: impl Into<String>) {
        self.0.lock().unwrap().push(line.into());
    }

    pub fn take(&self) -> Vec<String> {
        std::mem::take(&mut self.0.lock().unwrap())
    }
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct Oops(pub String);

impl From<AdviceError> for Oops {
    fn from(error: AdviceError) -> Self {
        Self(format!("advice: {error}"))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum End {
    Value,
    Error,
    Panic,
}

impl End {
    /// Ends so, with `who` as the error or the panic's payload.
    pub fn act(self, who: &str) -> Result<(), Oops> {
        match self {
            Self::Value => Ok(()),
            Self::Error => Err(Oops(who.to_owned())),
            // Unlike `panic!`, this prints nothing.
            Self::Panic => std::panic::resume_unwind(Box::new(who.to_owned())),
        }
    }
}

#[advisable]
#[async_trait]
pub trait Job: Send + Sync {
    fn run(&self, end: End) -> Result<u32, Oops>;
    async fn run_later(&self, end: End) -> Result<u32, Oops>;
}

pub struct Worker(pub Trace);

#[advisable]
#[async_trait]
impl Job for Worker {
    fn run(&self, end: End) -> Result<u32, Oops> {
        self.0.add("target");
        end.act("target").map(|()| 7)
    }

    async fn run_later(&self, end: End) -> Result<u32, Oops> {
        YieldOnce(false).await;
        Self::run(self, end)
    }
}

pub struct YieldOnce(pub bool);

impl Future for YieldOnce {
    type Output = ();

    fn poll(
        mut self: std::pin::Pin<&mut Self>,
        context: &mut std::task::Context<'_>,
    ) -> std::task::Poll<()> {
        context.waker().wake_by_ref();
        if std::mem::replace(&mut self.0, true) {
            std::task::Poll::Ready(())
        } else {
            std::task::Poll::Pending
        }
    }
}

pub fn message(payload: &(dyn Any + Send)) -> &str {
    payload.downcast_ref::<String>().expect("a text payload")
}

/// How a call ended: `ok 7`, `err target` or `panic target`.
pub fn ending(call: impl FnOnce() -> Result<u32, Oops>) -> String {
    match catch_unwind(AssertUnwindSafe(call)) {
        Ok(Ok(value)) => format!("ok {value}"),
        Ok(Err(error)) => format!("err {error}"),
        Err(payload) => format!("panic {}", message(&*payload)),
    }
}

/// Calls the sync and the async method, checks that they agree, and returns the trace, with the
/// ending as its last line.
pub fn both_ways(job: &dyn Job, trace: &Trace, end: End) -> Vec<String> {
    trace.add(ending(|| job.run(end)));
    let sync = trace.take();
    trace.add(ending(|| pollster::block_on(job.run_later(end))));
    assert_eq!(trace.take(), sync, "the async method differs from the sync one");
    sync
}

/// Takes the line and column out of source locations, so that snapshots survive edits.
pub fn without_positions(text: impl ToString) -> String {
    let text = text.to_string();
    let mut pieces = text.split(".rs:");
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |text, piece| {
        text + ".rs" + piece.trim_start_matches(|c: char| c.is_ascii_digit() || c == ':')
    })
}

/// Declares an aspect with all five kinds, in an order that is not their run order. Each writes
/// `NAME.kind` to the trace, and then ends as `ends` says for its kind.
macro_rules! five_kinds {
    ($name:ident $(, $($keys:tt)*)?) => {
        #[aspect($($($keys)*)?)]
        #[derive(Default)]
        pub struct $name {
            pub trace: $crate::support::Trace,
            pub ends: Vec<(&'static str, $crate::support::End)>,
        }

        #[aspect]
        impl $name {
            #[allow(dead_code)]
            pub fn new(trace: &$crate::support::Trace) -> Self {
                Self { trace: trace.clone(), ends: Vec::new() }
            }

            fn step(&self, kind: &str, detail: &str) -> Result<(), $crate::support::Oops> {
                let who = format!("{}.{kind}", stringify!($name));
                self.trace.add(format!("{who}{detail}"));
                self.ends.iter().filter(|(it, _)| *it == kind).try_for_each(|(_, end)| end.act(&who))
            }

            #[pointcut("execution(* Job::*(..))")]
            fn jobs() {}

            #[after("jobs()")]
            fn after(&self, ending: Ending) -> Result<(), $crate::support::Oops> {
                self.step("after", &format!(" {ending:?}"))
            }

            #[after_throwing("jobs()", throwing = "failure")]
            fn throwing(&self, failure: Failure<'_>) -> Result<(), $crate::support::Oops> {
                self.step("throwing", &format!(" {failure}"))
            }

            #[before("jobs()")]
            fn before(&self) -> Result<(), $crate::support::Oops> {
                self.step("before", "")
            }

            #[after_returning("jobs()", returning = "value")]
            fn returning(&self, value: &u32) -> Result<(), $crate::support::Oops> {
                self.step("returning", &format!(" {value}"))
            }

            #[around("jobs()")]
            async fn around(&self, call: &mut AsyncInvocation<'_>) -> Result<Outcome, $crate::support::Oops> {
                self.step("enter", "")?;
                let outcome = call.proceed().await;
                let error = call.error::<$crate::support::Oops>();
                self.step("leave", &error.map(|error| format!(" {error}")).unwrap_or_default())?;
                Ok(outcome)
            }
        }
    };
}
pub(crate) use five_kinds;
