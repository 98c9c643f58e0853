//! The shape of futures' `FusedFuture`: `Future` as a supertrait, its output left open.

use std::future::{Ready, ready};

use aop_core::prelude::*;

use crate::support::Calls;

#[advisable]
trait Finite: Future {
    fn is_over(&self) -> bool;
}

impl Finite for Ready<u8> {
    fn is_over(&self) -> bool {
        false
    }
}

#[tokio::test]
async fn a_fused_future_is_advised() {
    let calls = Calls::new();
    let future = calls.watch(ready(7)).build_box::<dyn Finite<Output = u8>>().unwrap();
    assert!(!future.is_over());
    assert_eq!(Box::into_pin(future).await, 7);
    assert_eq!(calls.names(), ["is_over"]);
}
