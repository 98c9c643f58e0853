//! The shape of tokio's `AsyncBufRead`: pinned receivers, one of which lends its result.

use std::io;
use std::pin::Pin;
use std::task::{Context, Poll, Waker};

use aop_core::prelude::*;

use crate::support::Calls;

struct Space<'a>(&'a mut u8);

#[advisable]
trait Tap {
    fn poll_pour(self: Pin<&mut Self>, cx: &mut Context<'_>, into: &mut Space<'_>) -> Poll<()>;
}

#[advisable]
trait Tank: Tap {
    fn poll_level(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<&[u8]>>;
    fn skip(self: Pin<&mut Self>, count: usize);
}

impl Tap for Vec<u8> {
    fn poll_pour(mut self: Pin<&mut Self>, _: &mut Context<'_>, into: &mut Space<'_>) -> Poll<()> {
        *into.0 = self.remove(0);
        Poll::Ready(())
    }
}

impl Tank for Vec<u8> {
    fn poll_level(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<&[u8]>> {
        Poll::Ready(Ok(self.get_mut()))
    }
    fn skip(mut self: Pin<&mut Self>, count: usize) {
        self.drain(..count);
    }
}

#[test]
fn a_buffered_reader_is_advised() {
    let (calls, cx, mut byte) = (Calls::new(), &mut Context::from_waker(Waker::noop()), 0);
    let mut tank = Box::into_pin(calls.watch(vec![1, 2, 3]).build_box::<dyn Tank>().unwrap());
    tank.as_mut().skip(1);
    assert!(tank.as_mut().poll_pour(cx, &mut Space(&mut byte)).is_ready());
    assert_eq!(byte, 2);
    assert!(matches!(tank.as_mut().poll_level(cx), Poll::Ready(Ok([3]))));
    assert_eq!(calls.names(), ["skip", "poll_pour", "poll_level"]);
}
