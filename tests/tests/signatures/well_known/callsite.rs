//! The shape of tracing-core's `Callsite`: `Sync` alone, and `where Self: 'static`.

use std::any::TypeId;

use aop_core::prelude::*;

use crate::support::Calls;

struct Facts<'a>(&'a str);

#[advisable]
trait Spot: Sync {
    fn facts(&self) -> &Facts<'_>;

    #[doc(hidden)]
    #[inline]
    fn identity(&self, _: u8) -> TypeId
    where
        Self: 'static,
    {
        TypeId::of::<Self>()
    }
}

struct Here(Facts<'static>);

impl Spot for Here {
    fn facts(&self) -> &Facts<'_> {
        &self.0
    }
}

#[test]
fn a_callsite_is_advised() {
    let calls = Calls::new();
    let spot = calls.watch(Here(Facts("here"))).build_box::<dyn Spot>().unwrap();
    assert_eq!(spot.facts().0, "here");
    assert_eq!(spot.identity(0), TypeId::of::<Here>());
    assert_eq!(calls.names(), ["facts", "identity"]);
}
