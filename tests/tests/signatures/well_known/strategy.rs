//! The shape of regex-automata's `Strategy`: the unwind-safety traits as supertraits.

use std::borrow::Cow;
use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

use aop_core::prelude::*;

use crate::support::Calls;

struct Text<'h>(&'h str);

#[advisable]
trait Finder: Debug + Send + Sync + RefUnwindSafe + UnwindSafe + 'static {
    fn label(&self) -> Cow<'static, str>;
    fn find(&self, text: &Text<'_>, slots: &mut [Option<usize>]) -> Option<usize>;
}

impl Finder for char {
    fn label(&self) -> Cow<'static, str> {
        "char".into()
    }
    fn find(&self, text: &Text<'_>, slots: &mut [Option<usize>]) -> Option<usize> {
        slots[0] = text.0.find(*self);
        slots[0]
    }
}

#[test]
fn a_strategy_is_advised() {
    let (calls, mut slots) = (Calls::new(), [None]);
    let finder = calls.watch('b').build::<dyn Finder>().unwrap();
    assert_eq!(finder.label(), "char");
    assert_eq!(finder.find(&Text("ab"), &mut slots), Some(1));
    assert_eq!(calls.names(), ["label", "find"]);
}
