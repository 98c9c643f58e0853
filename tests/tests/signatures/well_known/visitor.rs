//! The shape of tracing-core's `Visit`: trait objects as arguments, and `cfg` on methods.

use std::error::Error;
use std::fmt;

use aop_core::prelude::*;

use crate::support::Calls;

#[advisable]
trait Inspector {
    #[cfg(false)]
    #[cfg_attr(docsrs, doc(cfg(false)))]
    fn see_rich(&mut self, key: &str, value: absent::Rich<'_>) {}

    fn see_error(&mut self, key: &str, value: &(dyn Error + 'static)) {
        self.see(key, &value);
    }

    fn see(&mut self, key: &str, value: &dyn fmt::Debug);
}

impl Inspector for Calls {
    fn see(&mut self, key: &str, value: &dyn fmt::Debug) {
        self.push(format!("{key}={value:?}"));
    }
}

#[test]
fn a_visitor_is_advised() {
    let (calls, seen) = (Calls::new(), Calls::new());
    let mut inspector = calls.watch(seen.clone()).build_box::<dyn Inspector>().unwrap();
    inspector.see("a", &1);
    inspector.see_error("b", &fmt::Error);
    assert_eq!(seen.printed(), ["a=1", "b=Error"]);
    assert_eq!(calls.names(), ["see", "see_error"]);
}
