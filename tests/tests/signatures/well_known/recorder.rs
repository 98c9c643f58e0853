//! The shape of `metrics::Recorder`: no supertraits, and blanket impls for pointers.

use std::borrow::Cow;
use std::sync::Arc;

use aop_core::prelude::*;

use crate::support::Calls;

type Label = Cow<'static, str>;

struct Origin<'a>(&'a str);

#[advisable]
trait Meter {
    fn explain(&self, name: Label, unit: Option<u8>);
    fn counter(&self, name: &Label, origin: &Origin<'_>) -> Arc<String>;
}

impl<T: ?Sized + Meter> Meter for Arc<T> {
    fn explain(&self, name: Label, unit: Option<u8>) {
        (**self).explain(name, unit);
    }
    fn counter(&self, name: &Label, origin: &Origin<'_>) -> Arc<String> {
        (**self).counter(name, origin)
    }
}

struct Dotted;

impl Meter for Dotted {
    fn explain(&self, _: Label, _: Option<u8>) {}
    fn counter(&self, name: &Label, origin: &Origin<'_>) -> Arc<String> {
        Arc::new(format!("{}.{name}", origin.0))
    }
}

#[test]
fn a_recorder_is_advised() {
    let calls = Calls::new();
    let meter = calls.watch(Dotted).build::<dyn Meter + Send + Sync>().unwrap();
    meter.explain("hits".into(), None);
    assert_eq!(*meter.counter(&"hits".into(), &Origin("web")), "web.hits");
    assert_eq!(calls.names(), ["explain", "counter"]);
}
