//! The shape of axum's `ErasedIntoRoute`: two type parameters and `Box<Self>`.

use aop_core::prelude::*;

use crate::support::Calls;

#[advisable]
trait Unrouted<S, E>: Send + Sync {
    fn twin(&self) -> Box<dyn Unrouted<S, E>>;
    fn finish(self: Box<Self>, state: S) -> Result<S, E>;
}

impl<E> Unrouted<u8, E> for u8 {
    fn twin(&self) -> Box<dyn Unrouted<u8, E>> {
        Box::new(*self)
    }
    fn finish(self: Box<Self>, state: u8) -> Result<u8, E> {
        Ok(*self + state)
    }
}

#[test]
fn an_erased_route_is_advised() {
    let calls = Calls::new();
    let route = calls.watch(1_u8).build_box::<dyn Unrouted<u8, ()>>().unwrap();
    assert_eq!(route.twin().finish(1), Ok(2));
    assert_eq!(route.finish(2), Ok(3));
    assert_eq!(calls.names(), ["twin", "finish"]);
}
