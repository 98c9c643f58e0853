use std::hint::black_box;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::task::{Context, Waker};

use aop_core::prelude::*;
use async_trait::async_trait;

#[derive(Debug, PartialEq)]
struct Refused;

#[advisable]
#[async_trait]
trait Work: Send + Sync {
    fn work(&self, id: &str, n: u64, owned: String) -> Result<u64, Refused>;
    async fn work_later(&self, id: &str, n: u64, owned: String) -> Result<u64, Refused>;
}

#[component]
struct Worker;

#[component]
#[async_trait]
impl Work for Worker {
    fn work(&self, _: &str, n: u64, _: String) -> Result<u64, Refused> {
        n.checked_sub(1).ok_or(Refused)
    }

    async fn work_later(&self, _: &str, n: u64, _: String) -> Result<u64, Refused> {
        Ok(n)
    }
}

#[aspect]
#[derive(Default)]
struct Plain(AtomicU64);

#[aspect]
impl Plain {
    #[before("within(Worker) && args(id, n, owned)")]
    fn before(&self, at: &JoinPoint<'_>, id: &str, n: &u64, owned: &String) -> Result<(), Refused> {
        black_box((at.bean_name(), at.argument(0), id, owned));
        self.0.fetch_add(1, Relaxed);
        if *n > 9 { Err(Refused) } else { Ok(()) }
    }

    #[after_returning("within(Worker)", returning = "n")]
    fn returning(&self, n: &u64) {
        self.0.fetch_add(1, Relaxed);
    }

    #[after_throwing("within(Worker)", throwing = "error")]
    fn throwing(&self, error: &Refused) {
        self.0.fetch_add(1, Relaxed);
    }

    #[after("within(Worker) && args(id, n, _)")]
    fn after(&self, at: &JoinPoint<'_>, id: &str, n: &u64) {
        self.0.fetch_add(1, Relaxed);
    }

    #[around("execution(!async * *(..)) && args(id, n, _)")]
    fn around(&self, call: &mut Invocation<'_>, id: &str, n: &u64) -> Outcome {
        self.0.fetch_add(1, Relaxed);
        call.proceed()
    }
}

#[aspect]
struct Awaiting;

#[aspect]
impl Awaiting {
    #[around("within(Worker) && args(id, ..)")]
    async fn around(&self, call: &mut AsyncInvocation<'_>, id: &str) -> Outcome {
        call.proceed().await
    }

    #[before("execution(async * *(..))")]
    async fn before(&self, at: &JoinPoint<'_>) {}
}

fn count(call: impl FnOnce(String)) -> u64 {
    let owned = String::from("made beforehand");
    allocation_counter::measure(|| call(owned)).count_total
}

fn count_async(work: &dyn Work) -> u64 {
    count(|owned| {
        let polled =
            work.work_later("id", 1, owned).as_mut().poll(&mut Context::from_waker(Waker::noop()));
        assert_eq!(polled, std::task::Poll::Ready(Ok(1)));
    })
}

#[test]
fn a_sync_advised_call_allocates_nothing() {
    let plain = Arc::new(Plain::default());
    let builder = ApplicationContext::builder().scan(module_path!()).shared_aspect(plain.clone());
    let work = builder.refresh().unwrap().get::<dyn Work>().unwrap();
    for (n, expected, advice_run) in [(1, Ok(0), 4), (0, Err(Refused), 4), (10, Err(Refused), 2)] {
        assert_eq!(count(|owned| assert_eq!(work.work("id", n, owned), expected)), 0);
        assert_eq!(plain.0.swap(0, Relaxed), advice_run);
    }
}

#[test]
fn an_async_advised_call_allocates_once_more_and_once_for_each_async_advice() {
    let direct = count_async(&Worker);
    assert_eq!(direct, 1);
    let plain = || ProxyFactory::new(Worker).aspect(Plain::default());
    assert_eq!(count_async(&*plain().build::<dyn Work>().unwrap()), direct + 1);
    assert_eq!(
        count_async(&*plain().aspect(Awaiting).build::<dyn Work>().unwrap()),
        direct + 1 + 2
    );
}
