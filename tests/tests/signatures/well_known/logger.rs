//! The shape of `log::Log`: references to types that hide a lifetime, and a blanket impl for `&T`.

use std::fmt;

use aop_core::prelude::*;

use crate::support::Calls;

struct Header<'a> {
    origin: &'a str,
}

struct Entry<'a> {
    text: fmt::Arguments<'a>,
}

#[advisable]
trait Journal: Sync + Send {
    fn wants(&self, header: &Header) -> bool;
    fn write(&self, entry: &Entry);
    fn drain(&self);
}

impl<T: ?Sized + Journal> Journal for &'_ T {
    fn wants(&self, header: &Header) -> bool {
        (**self).wants(header)
    }
    fn write(&self, entry: &Entry) {
        (**self).write(entry);
    }
    fn drain(&self) {
        (**self).drain();
    }
}

impl Journal for Calls {
    fn wants(&self, header: &Header) -> bool {
        header.origin == "shop"
    }
    fn write(&self, entry: &Entry) {
        self.push(entry.text.to_string());
    }
    fn drain(&self) {}
}

#[test]
fn a_logger_is_advised() {
    let (calls, written) = (Calls::new(), Calls::new());
    let journal = calls.watch(written.clone()).build::<dyn Journal>().unwrap();
    assert!(journal.wants(&Header { origin: "shop" }));
    journal.write(&Entry { text: format_args!("{} sold", 3) });
    journal.drain();
    assert_eq!(written.printed(), ["3 sold"]);
    assert_eq!(calls.names(), ["wants", "write", "drain"]);
}
