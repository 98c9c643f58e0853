//! The shape of `predicates::Predicate`: an unsized type parameter over a plain supertrait.

use std::fmt;

use aop_core::prelude::*;

use crate::support::Calls;

struct Part<'a>(&'a str);

#[advisable]
trait Explained: fmt::Display {
    fn parts<'a>(&'a self) -> Box<dyn Iterator<Item = Part<'a>> + 'a> {
        Box::new(std::iter::once(Part("whole")))
    }
}

#[advisable]
trait Rule<Subject: ?Sized>: Explained {
    fn holds(&self, subject: &Subject) -> bool;

    fn witness<'a>(&'a self, wanted: bool, subject: &Subject) -> Option<Part<'a>> {
        self.parts().find(|_| self.holds(subject) == wanted)
    }
}

impl Explained for char {}

impl Rule<str> for char {
    fn holds(&self, subject: &str) -> bool {
        subject.contains(*self)
    }
}

#[test]
fn a_predicate_is_advised() {
    let calls = Calls::new();
    let rule = calls.watch('a').build::<dyn Rule<str>>().unwrap();
    assert_eq!(rule.witness(true, "cat").unwrap().0, "whole");
    assert_eq!(rule.parts().count(), 1);
    assert_eq!(calls.names(), ["witness", "parts"]);
}
