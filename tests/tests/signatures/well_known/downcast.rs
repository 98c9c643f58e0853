//! The shape of `downcast::Any`: `Any` as a supertrait, and a boxed receiver.
//!
//! Its `self: Rc<Self>` method is left out, since `#[advisable]` refuses that receiver.

use std::any::Any;

use aop_core::prelude::*;

use crate::support::Calls;

#[advisable]
trait Erased: Any {
    fn peek(&self) -> &dyn Any;
    fn peek_mut(&mut self) -> &mut dyn Any;
    fn unbox(self: Box<Self>) -> Box<dyn Any>;
}

impl Erased for u8 {
    fn peek(&self) -> &dyn Any {
        self
    }
    fn peek_mut(&mut self) -> &mut dyn Any {
        self
    }
    fn unbox(self: Box<Self>) -> Box<dyn Any> {
        self
    }
}

#[test]
fn a_downcastable_value_is_advised() {
    let calls = Calls::new();
    let erased = || calls.watch(1_u8).build_box::<dyn Erased>().unwrap();
    assert_eq!(erased().peek().downcast_ref(), Some(&1_u8));
    assert!(erased().peek_mut().is::<u8>());
    assert!(erased().unbox().is::<u8>());
    assert_eq!(calls.names(), ["peek", "peek_mut", "unbox"]);
}
