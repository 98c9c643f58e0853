//! The shape of `tower::Service`: associated types that are bounded by one another.

use std::future::{Ready, ready};
use std::task::{Context, Poll, Waker};

use aop_core::prelude::*;

use crate::support::Calls;

#[advisable]
trait Endpoint<Question> {
    type Answer;
    type Fault;
    type Pending: Future<Output = Result<Self::Answer, Self::Fault>>;

    fn poll_open(&mut self, cx: &mut Context<'_>) -> Poll<Result<(), Self::Fault>>;

    #[must_use = "it does nothing until polled"]
    fn ask(&mut self, question: Question) -> Self::Pending;
}

struct Doubler;

impl Endpoint<u8> for Doubler {
    type Answer = u8;
    type Fault = ();
    type Pending = Ready<Result<u8, ()>>;

    fn poll_open(&mut self, _: &mut Context<'_>) -> Poll<Result<(), ()>> {
        Poll::Ready(Ok(()))
    }
    fn ask(&mut self, question: u8) -> Self::Pending {
        ready(Ok(question * 2))
    }
}

#[tokio::test]
async fn a_service_is_advised() {
    type Object = dyn Endpoint<u8, Answer = u8, Fault = (), Pending = Ready<Result<u8, ()>>>;
    let calls = Calls::new();
    let mut endpoint = calls.watch(Doubler).build_box::<Object>().unwrap();
    assert!(endpoint.poll_open(&mut Context::from_waker(Waker::noop())).is_ready());
    assert_eq!(endpoint.ask(4).await, Ok(8));
    assert_eq!(calls.names(), ["poll_open", "ask"]);
}
