//! Runs a chain around an async method.
//!
//! One future serves a whole segment, so plain advice costs no allocation: it walks in, waits,
//! and walks back out.

use std::future::poll_fn;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::{Pin, pin};
use std::task::Poll;

use super::AdviceKind;
use super::body::AsyncAroundBody;
use super::entry::AsyncEntry;
use super::exit::{Caught, Exit};
use super::frame::{AsyncFrame, Ended};
use super::segment::{After, Around, Hook, Segment};
use super::visit::{Interruption, Visit};

impl Around {
    #[inline]
    fn async_body(&self) -> &dyn AsyncAroundBody {
        self.awaiting.as_deref().expect("weaving keeps plain arounds off async methods")
    }
}

impl Segment {
    /// Runs a chain from its start. An around advice that stands first needs no guard.
    #[inline]
    pub(crate) async fn start(&self, frame: &mut dyn AsyncFrame) -> Ended {
        match self.next.as_deref() {
            Some(at) if self.is_bare => at.async_body().run(AsyncEntry::new(at, frame)).await,
            _ => self.run_async(frame).await,
        }
    }

    pub(super) async fn run_async(&self, frame: &mut dyn AsyncFrame) -> Ended {
        let mut trail = Trail { owed: &[], frame };
        let result = 'inward: {
            for before in &self.befores {
                trail.owed = self.owed(before.owed);
                let (link, frame) = (&before.link, &mut *trail.frame);
                let result = match &before.hook {
                    Hook::Plain(body) => catch_unwind(AssertUnwindSafe(|| body(link, frame, None))),
                    Hook::Async(body) => {
                        caught(body.run(Visit { link, frame, interruption: None })).await
                    }
                };
                if !matches!(result, Ok(true)) {
                    break 'inward result.map(|_| Ended::WithError);
                }
            }
            trail.owed = &self.afters;
            let frame = &mut *trail.frame;
            if let Some(at) = self.next.as_deref() {
                break 'inward caught(at.async_body().run(AsyncEntry::new(at, frame))).await;
            }
            // A hand-written method can panic while it makes its future.
            let running = match catch_unwind(AssertUnwindSafe(move || { frame }.invoke(self.keep)))
            {
                Ok(running) => running,
                Err(payload) => break 'inward Err(payload),
            };
            caught(pin!(running)).await
        };

        let mut exit = Exit::new(result, trail.frame);
        while let Some(after) = trail.owed.split_off_first() {
            if exit.wants(after) {
                let (link, frame, interruption) =
                    (&after.link, &mut *trail.frame, exit.interruption.as_ref());
                let result = match &after.hook {
                    Hook::Plain(body) => {
                        catch_unwind(AssertUnwindSafe(|| body(link, frame, interruption)))
                    }
                    Hook::Async(body) => {
                        caught(body.run(Visit { link, frame, interruption })).await
                    }
                };
                exit.absorb(result, trail.frame);
            }
        }
        exit.finish()
    }
}

fn caught<F: Future + Unpin>(mut future: F) -> impl Future<Output = Caught<F::Output>> {
    poll_fn(move |context| {
        match catch_unwind(AssertUnwindSafe(|| Pin::new(&mut future).poll(context))) {
            Ok(polled) => polled.map(Ok),
            Err(payload) => Poll::Ready(Err(payload)),
        }
    })
}

/// The after advice that a call still owes. Dropping it midway runs the plain `after` advice.
struct Trail<'a> {
    owed: &'a [After],
    frame: &'a mut dyn AsyncFrame,
}

impl Trail<'_> {
    #[cold]
    fn cancel(&mut self) {
        for After { hook, link, .. } in self.owed {
            let (AdviceKind::After, Hook::Plain(body)) = (link.advice.kind, hook) else { continue };
            let run = || body(link, self.frame, Some(&Interruption::Cancellation));
            // There is no caller left to tell, and a panic here could abort the process.
            if !matches!(catch_unwind(AssertUnwindSafe(run)), Ok(true)) {
                let (advice, site) = (&link.origin.name, &link.site);
                tracing::warn!("`{advice}` failed while a call of `{site}` was being cancelled");
            }
        }
    }
}

impl Drop for Trail<'_> {
    #[inline]
    fn drop(&mut self) {
        if !self.owed.is_empty() {
            self.cancel();
        }
    }
}
