//! Every way to take `self`.

use std::marker::PhantomPinned;
use std::pin::Pin;
use std::sync::Arc;

use aop_core::prelude::*;

use crate::support::{Calls, Twice};

#[advisable]
#[allow(clippy::needless_arbitrary_self_type, clippy::needless_lifetimes)]
trait Shared: Send + Sync {
    fn plain(&self) -> u8;
    fn typed(self: &Self) -> u8;
    fn named<'a>(&'a self) -> &'a u8;
    fn counted(self: Arc<Self>) -> Arc<u8>;
}

impl Shared for u8 {
    fn plain(&self) -> u8 {
        *self
    }
    fn typed(&self) -> u8 {
        self + 1
    }
    fn named(&self) -> &u8 {
        self
    }
    fn counted(self: Arc<Self>) -> Arc<u8> {
        self
    }
}

#[test]
fn shared_references_are_advised_however_they_are_written() {
    let calls = Calls::new();
    let proxy = calls.watch(1_u8).build::<dyn Shared>().unwrap();
    assert_eq!((proxy.plain(), proxy.typed(), proxy.named()), (1, 2, &1));
    assert_eq!(calls.names(), ["plain", "typed", "named"]);
}

#[test]
fn an_arc_receiver_is_the_targets_own_arc() {
    let (calls, target) = (Calls::new(), Arc::new(1_u8));
    let factory = ProxyFactory::from_arc(Arc::clone(&target)).advisor(calls.advisor());
    let proxy = factory.aspect(Twice).build::<dyn Shared>();
    assert!(Arc::ptr_eq(&Arc::clone(&proxy.unwrap()).counted(), &target));
    assert_eq!(calls.names(), ["counted", "counted"]);
}

#[advisable]
trait Counter {
    fn bump(&mut self, by: u8) -> u8;
}

#[advisable]
trait Spent: Counter {
    fn finish(self: Box<Self>) -> u8;
}

impl Counter for u8 {
    fn bump(&mut self, by: u8) -> u8 {
        *self += by;
        *self
    }
}

impl Spent for u8 {
    fn finish(self: Box<Self>) -> u8 {
        *self
    }
}

#[test]
fn a_boxed_proxy_lends_and_then_gives_up_its_target() {
    let calls = Calls::new();
    let mut proxy = calls.watch(1_u8).build_box::<dyn Spent>().unwrap();
    assert_eq!(proxy.bump(2), 3);
    assert_eq!(proxy.finish(), 3);
    assert_eq!(calls.printed(), ["bump(by: 2)", "finish()"]);
}

#[test]
fn an_exclusive_receiver_is_lent_again_for_a_second_proceed() {
    let mut proxy = ProxyFactory::new(0_u8).aspect(Twice).build_box::<dyn Counter>().unwrap();
    assert_eq!(proxy.bump(2), 4);
}

#[test]
fn a_boxed_receiver_refuses_a_second_proceed() {
    let refusal = ProxyFactory::new(0_u8).aspect(Twice).build_box::<dyn Spent>().err().unwrap();
    assert!(refusal.to_string().contains("the first call uses up `self`"), "{refusal}");
}

#[advisable]
trait Fixed {
    fn address(self: Pin<&mut Self>) -> usize;
    fn last_address(self: Pin<Box<Self>>) -> usize;
}

impl Fixed for (u8, PhantomPinned) {
    fn address(self: Pin<&mut Self>) -> usize {
        std::ptr::from_ref(&*self).addr()
    }
    fn last_address(mut self: Pin<Box<Self>>) -> usize {
        self.as_mut().address()
    }
}

#[test]
fn a_pinned_target_never_moves() {
    let calls = Calls::new();
    let proxy = calls.watch((0, PhantomPinned)).build_box::<dyn Fixed>().unwrap();
    let mut proxy = Box::into_pin(proxy);
    assert_eq!(proxy.as_mut().address(), proxy.last_address());
    assert_eq!(calls.names(), ["address", "last_address"]);
}

#[advisable]
trait Ticker {
    fn tick(self: Pin<&mut Self>) -> u8;
}

#[advisable]
trait Loose: Ticker + Unpin {
    fn reset(&mut self);
    fn stop(self: Box<Self>) -> u8;
}

impl Ticker for u8 {
    fn tick(self: Pin<&mut Self>) -> u8 {
        self.get_mut().bump(1)
    }
}

impl Loose for u8 {
    fn reset(&mut self) {
        *self = 0;
    }
    fn stop(self: Box<Self>) -> u8 {
        *self
    }
}

#[test]
fn an_unpin_trait_mixes_pinned_and_other_receivers() {
    let calls = Calls::new();
    let mut proxy = calls.watch(5_u8).build_box::<dyn Loose>().unwrap();
    assert_eq!(Pin::new(&mut *proxy).tick(), 6);
    proxy.reset();
    assert_eq!(Pin::new(&mut *proxy).tick(), 1);
    assert_eq!(proxy.stop(), 1);
    assert_eq!(calls.names(), ["tick", "reset", "tick", "stop"]);
}

#[test]
#[should_panic = "build it with `ProxyFactory::build`"]
fn a_boxed_proxy_in_a_shared_arc_names_the_pointer_that_it_needs() {
    let proxy =
        Arc::<dyn Shared>::from(Calls::new().watch(1_u8).build_box::<dyn Shared>().unwrap());
    Arc::clone(&proxy).counted();
}
