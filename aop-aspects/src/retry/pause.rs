//! Waits between attempts without ever stalling an async thread.

use std::task::{Context, Poll, Waker};
use std::time::Duration;

use aop_core::meta::MethodSite;
use tokio::runtime::Handle;
use tokio::task::coop;

/// For a sync method the future is ready at its first poll.
pub(super) async fn wait(site: &MethodSite, delay: Duration) {
    if delay.is_zero() {
        return;
    }
    let obstacle = match site.method().is_async() {
        true if Handle::try_current().is_ok() => return tokio::time::sleep(delay).await,
        true => "there is no tokio runtime to time it",
        false if !is_polling_a_task() => return std::thread::sleep(delay),
        false => {
            "sleeping would stall an async thread; make the method async or use spawn_blocking"
        }
    };
    tracing::warn!(method = %site, "retrying without the backoff: {obstacle}");
}

/// A runtime handle is current under `spawn_blocking` too, where sleeping is fine. What sets a
/// polled task apart is that its cooperative budget can run out.
fn is_polling_a_task() -> bool {
    const MORE_THAN_ANY_BUDGET: usize = 256;
    let mut context = Context::from_waker(Waker::noop());
    // Dropping the first unit unspent gives the whole budget back.
    let Poll::Ready(_refund) = coop::poll_proceed(&mut context) else { return true };
    (0..MORE_THAN_ANY_BUDGET)
        .any(|_| coop::poll_proceed(&mut context).map(|unit| unit.made_progress()).is_pending())
}
