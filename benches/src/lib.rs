//! The cases of the side-by-side benchmark. `benches/run` runs them all.

mod advised;
mod peers;
pub mod refresh;

use std::hint::black_box;
use std::sync::Arc;
use std::task::{Context, Poll, Waker};

use aop_core::prelude::*;
use async_trait::async_trait;

/// What every case calls.
#[advisable]
#[async_trait]
pub trait Work: Send + Sync {
    /// The measured method.
    fn work(&self, id: &str, n: u64) -> u64;

    /// Its async twin.
    async fn work_later(&self, id: &str, n: u64) -> u64;
}

struct Worker;

#[async_trait]
impl Work for Worker {
    fn work(&self, id: &str, n: u64) -> u64 {
        n + id.len() as u64
    }

    async fn work_later(&self, id: &str, n: u64) -> u64 {
        n + id.len() as u64
    }
}

/// An advice body that does nothing, and that the optimiser cannot remove.
#[inline(always)]
fn hook<T: ?Sized>(seen: &T) {
    black_box(seen);
}

/// One thing to call over and over.
pub struct Case {
    work: Arc<dyn Work>,
    is_async: bool,
}

impl Case {
    /// The case called `name`; an `async-` in front measures the async method.
    ///
    /// # Panics
    ///
    /// If there is no such case.
    pub fn named(name: &str) -> Self {
        let work = advised::named(name).or_else(|| peers::named(name.trim_start_matches("async-")));
        Self { work: work.expect("a known case"), is_async: name.starts_with("async-") }
    }

    /// Makes `calls` calls, and checks their results.
    #[inline(never)]
    pub fn run(&self, calls: u64) {
        let (work, id) = black_box((&*self.work, "order"));
        let context = &mut Context::from_waker(Waker::noop());
        let sum: u64 = if self.is_async {
            let mut call = |n| match work.work_later(id, n).as_mut().poll(context) {
                Poll::Ready(value) => value,
                Poll::Pending => unreachable!("nothing here waits"),
            };
            (0..calls).map(&mut call).sum()
        } else {
            (0..calls).map(|n| work.work(id, n)).sum()
        };
        assert_eq!(sum, calls * (calls - 1) / 2 + calls * 5);
    }
}
