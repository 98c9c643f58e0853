//! The shape of tracing-core's `Subscriber`: deprecated and unsafe methods with defaults.

use std::any::TypeId;

use aop_core::prelude::*;

use crate::support::Calls;

struct Site<'a>(&'a str);

#[advisable]
trait Listener: 'static {
    fn enrol(&self, site: &'static Site<'static>) -> bool {
        self.hears(site)
    }

    fn hears(&self, site: &Site<'_>) -> bool;

    #[deprecated(note = "use `hears`")]
    fn forget(&self, _id: u64) {}

    unsafe fn address_of(&self, id: TypeId) -> Option<*const ()> {
        (id == TypeId::of::<Self>()).then_some(std::ptr::from_ref(self).cast())
    }
}

struct Keen;

impl Listener for Keen {
    fn hears(&self, site: &Site<'_>) -> bool {
        site.0 == "shop"
    }
}

pub fn a_subscriber_is_advised() {
    let calls = Calls::new();
    let listener = calls.watch(Keen).build::<dyn Listener + Send + Sync>().unwrap();
    assert!(listener.enrol(&Site("shop")));
    #[allow(deprecated)]
    listener.forget(1);
    assert!(unsafe { listener.address_of(TypeId::of::<Keen>()) }.is_some());
    assert_eq!(calls.names(), ["enrol", "forget", "address_of"]);
}
