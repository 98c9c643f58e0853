//! A bean that does what a script says, and a log of the current thread's events.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::fmt::{Debug, Display};
use std::io;
use std::panic::AssertUnwindSafe;
use std::sync::{Arc, Mutex, Once};
use std::time::Duration;

use aop_core::Aspect;
use aop_core::prelude::*;
use async_trait::async_trait;
use futures_util::FutureExt;
use tokio::time::Instant;

pub type Error = Box<dyn std::error::Error + Send + Sync>;

pub const RUN: &str = "execution(* run(..))";
pub const RUN_NOW: &str = "execution(* run_now(..))";
pub const BOTH: &str = "execution(* run*(..))";

#[derive(Clone, Copy)]
pub enum Step {
    Succeed,
    Fail(io::ErrorKind),
    Panic,
    /// Succeeds after this many milliseconds.
    Take(u64),
    Hang,
}

pub const FAIL: Step = Step::Fail(io::ErrorKind::Other);

/// One step for each call. A call's value, or its error's text, is its number.
pub struct Script {
    steps: Mutex<VecDeque<Step>>,
    written: Instant,
    starts: Mutex<Vec<u128>>,
}

impl Script {
    pub fn new(steps: impl IntoIterator<Item = Step>) -> Self {
        let steps = Mutex::new(steps.into_iter().collect());
        Self { steps, written: Instant::now(), starts: Mutex::default() }
    }

    /// When each call began, in milliseconds of tokio's time.
    pub fn starts(&self) -> Vec<u128> {
        self.starts.lock().unwrap().clone()
    }

    async fn play(&self) -> io::Result<usize> {
        self.starts.lock().unwrap().push(self.written.elapsed().as_millis());
        let (number, step) = (self.starts().len(), self.steps.lock().unwrap().pop_front());
        match step.expect("one call too many") {
            Step::Succeed => {}
            Step::Fail(kind) => return Err(io::Error::new(kind, format!("call {number}"))),
            Step::Panic => panic!("as the script says"),
            Step::Take(millis) => tokio::time::sleep(Duration::from_millis(millis)).await,
            Step::Hang => std::future::pending().await,
        }
        Ok(number)
    }
}

#[advisable]
#[async_trait]
pub trait Job: Send + Sync {
    async fn run(&self, script: &Script) -> io::Result<usize> {
        script.play().await
    }

    fn run_now(&self, script: &Script) -> io::Result<usize> {
        script.play().now_or_never().expect("a sync call cannot wait")
    }

    fn title(&self) -> String {
        "job".to_owned()
    }
}

pub struct Worker;

impl Job for Worker {}

pub fn job(aspect: impl Aspect) -> Arc<dyn Job> {
    ProxyFactory::new(Worker).aspect(aspect).build::<dyn Job>().unwrap()
}

pub fn refusal(aspect: impl Aspect) -> String {
    fault(ProxyFactory::new(Worker).aspect(aspect).build::<dyn Job>())
}

pub fn fault<T>(result: Result<T, impl Display>) -> String {
    result.err().expect("it should have been refused").to_string()
}

/// The error of the advice that failed a [`Job`].
pub fn advice_error<E: std::error::Error + 'static>(error: &io::Error) -> &E {
    error.get_ref().unwrap().downcast_ref::<AdviceError>().unwrap().downcast_ref().unwrap()
}

pub async fn assert_panics(future: impl Future<Output: Debug>) {
    AssertUnwindSafe(future).catch_unwind().await.unwrap_err();
}

#[track_caller]
pub fn assert_says(text: &str, wanted: &str) {
    assert!(text.contains(wanted), "no `{wanted}` in:\n{text}");
}

thread_local!(static LINES: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) });

/// This thread's events at `DEBUG` and above. The subscriber is global, because those of single
/// threads race over which callsites are enabled.
pub struct Log;

impl Log {
    pub fn start() -> Self {
        static INSTALLED: Once = Once::new();
        INSTALLED.call_once(|| {
            let format = tracing_subscriber::fmt().without_time().with_target(false);
            format.with_max_level(tracing::Level::DEBUG).with_writer(|| Log).init();
        });
        LINES.take();
        Self
    }

    pub fn text(&self) -> String {
        LINES.with_borrow(|lines| String::from_utf8_lossy(lines).into_owned())
    }
}

impl io::Write for Log {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let _ = LINES.try_with(|lines| lines.borrow_mut().extend(bytes));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
