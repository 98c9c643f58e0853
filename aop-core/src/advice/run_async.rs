//! Runs a chain around an async method.
//!
//! One flat future serves every step up to the next around advice, so before and after advice
//! cost no allocation: it walks in, waits, and walks back out.

use std::any::Any;
use std::future::poll_fn;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::Pin;
use std::task::Poll;

use super::AdviceKind;
use super::body::Body;
use super::chain::{Action, Chain, Link, Step};
use super::entry::{AsyncEntry, Position};
use super::frame::{AsyncFrame, Ended};
use super::run_sync::Exit;
use super::visit::{Interruption, Visit};

pub(crate) fn run<'a>(
    chain: &'a Chain,
    frame: &'a mut dyn AsyncFrame,
) -> impl Future<Output = Ended> + Send {
    run_steps(chain, &chain.steps, frame)
}

pub(super) async fn run_steps(chain: &Chain, steps: &[Step], frame: &mut dyn AsyncFrame) -> Ended {
    let mut trail = Trail { entered: &[], leaving: &[], frame };
    let mut stopped = None;
    for (at, step) in steps.iter().enumerate() {
        let (link, frame) = (&step.link, &mut *trail.frame);
        let went_on = match &step.action {
            Action::Exit(_) => {
                trail.entered = &steps[..=at];
                continue;
            }
            Action::Before(body) => {
                catch_unwind(AssertUnwindSafe(|| body(Visit { link, frame, interruption: None })))
            }
            Action::AsyncBefore(body) => {
                caught(body.run(Visit { link, frame, interruption: None })).await
            }
            Action::AsyncAround(body) => {
                let position = Position { chain, step, inner: &steps[at + 1..] };
                caught(body.run(AsyncEntry::new(position, frame))).await.map(|()| false)
            }
            Action::Around(_) => unreachable!("weaving keeps plain arounds off async methods"),
        };
        if !matches!(went_on, Ok(true)) {
            stopped = Some(went_on.map(|_| trail.frame.ended()));
            break;
        }
    }
    let result = match stopped {
        Some(result) => result,
        None => {
            let frame = &mut *trail.frame;
            // A hand-written method can panic while it makes its future.
            match catch_unwind(AssertUnwindSafe(move || { frame }.invoke(chain.keep))) {
                Ok(running) => caught(std::pin::pin!(running)).await,
                Err(payload) => Err(payload),
            }
        }
    };

    let mut exit = Exit::new(result, trail.frame);
    while let Some((link, is_first)) = trail.next_out() {
        if is_first {
            exit.reach_aspect();
        }
        if !exit.wants(link) {
            continue;
        }
        let (frame, interruption) = (&mut *trail.frame, exit.interruption.as_ref());
        let result = match &link.advice.body {
            Body::Plain(body) => {
                catch_unwind(AssertUnwindSafe(|| body(Visit { link, frame, interruption })))
            }
            Body::Async(body) => caught(body.run(Visit { link, frame, interruption })).await,
            Body::Around(_) | Body::AsyncAround(_) => unreachable!("an exit holds no around"),
        };
        exit.absorb(result, trail.frame);
    }
    exit.finish()
}

fn caught<F: Future + Unpin>(
    mut future: F,
) -> impl Future<Output = Result<F::Output, Box<dyn Any + Send>>> {
    poll_fn(move |context| {
        match catch_unwind(AssertUnwindSafe(|| Pin::new(&mut future).poll(context))) {
            Ok(polled) => polled.map(Ok),
            Err(payload) => Poll::Ready(Err(payload)),
        }
    })
}

/// The after advice that a call still owes. Dropping it midway pays the plain `after` advice.
struct Trail<'a> {
    entered: &'a [Step],
    leaving: &'a [Link],
    frame: &'a mut dyn AsyncFrame,
}

impl<'a> Trail<'a> {
    /// The next link on the way out, and whether it is the first of its aspect.
    #[inline]
    fn next_out(&mut self) -> Option<(&'a Link, bool)> {
        let is_first = self.leaving.is_empty();
        while self.leaving.is_empty() {
            if let Action::Exit(links) = &self.entered.split_off_last()?.action {
                self.leaving = links;
            }
        }
        Some((self.leaving.split_off_first()?, is_first))
    }

    #[cold]
    fn cancel(&mut self) {
        while let Some((link, _)) = self.next_out() {
            let (AdviceKind::After, Body::Plain(body)) = (link.advice.kind, &link.advice.body)
            else {
                continue;
            };
            let interruption = Some(&Interruption::Cancellation);
            let visit = Visit { link, frame: &mut *self.frame as _, interruption };
            // There is no caller left to tell, and a panic here could abort the process.
            if !matches!(catch_unwind(AssertUnwindSafe(|| body(visit))), Ok(true)) {
                let (advice, site) = (&link.origin.name, &link.site);
                tracing::warn!("`{advice}` failed while a call of `{site}` was being cancelled");
            }
        }
    }
}

impl Drop for Trail<'_> {
    #[inline]
    fn drop(&mut self) {
        if !self.entered.is_empty() || !self.leaving.is_empty() {
            self.cancel();
        }
    }
}
