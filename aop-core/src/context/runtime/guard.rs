//! Running user code, which may panic, and async code, from a caller that cannot await.

use std::future::poll_fn;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::pin;
use std::task::{Context, Poll, Waker};

use crate::context::Fault;
use crate::context::definition::behaviour::Pending;
use crate::context::error::BoxError;

pub(in crate::context) fn catch<T>(run: impl FnOnce() -> T) -> Result<T, Fault> {
    catch_unwind(AssertUnwindSafe(run)).map_err(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        match text.or_else(|| payload.downcast_ref::<&str>().copied()) {
            Some(text) => Fault::new(format!("it panicked: {text}")),
            None => Fault::new("it panicked"),
        }
    })
}

pub(super) fn attempt<T>(run: impl FnOnce() -> Result<T, BoxError>) -> Result<T, Fault> {
    catch(run)?.map_err(Fault::caused_by)
}

pub(super) async fn finish<T>(mut pending: Pending<T>) -> Result<T, Fault> {
    poll_fn(|waker| match catch(|| pending.as_mut().poll(waker)) {
        Ok(poll) => poll.map_err(Fault::caused_by),
        Err(panic) => Poll::Ready(Err(panic)),
    })
    .await
}

/// Calls one method of a post-processor. An `Err` always holds a fault.
pub(in crate::context) fn process(run: impl FnOnce() -> Result<(), Vec<Fault>>) -> Vec<Fault> {
    match catch(run) {
        Ok(Ok(())) => Vec::new(),
        Ok(Err(faults)) if !faults.is_empty() => faults,
        Ok(Err(_)) => vec![Fault::new("a post-processor failed, and gave no reason")],
        Err(panic) => vec![panic.under("a post-processor failed")],
    }
}

/// The result of a future that was made in `Mode::Sync`.
pub(in crate::context) fn now<T>(future: impl Future<Output = T>) -> T {
    match pin!(future).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(value) => value,
        Poll::Pending => unreachable!("sync mode refuses whatever would suspend"),
    }
}
