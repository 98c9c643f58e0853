//! Default bodies, patterns, method lifetimes and methods that no trait object has.

use std::fmt::Display;

use aop_core::prelude::*;

use crate::support::Calls;

#[advisable]
trait Tool {
    fn base(&self) -> u8;

    #[expect(clippy::trivially_copy_pass_by_ref, reason = "to have a reference pattern")]
    fn shifted(&self, mut x: u8, (left, right): (u8, u8), &step: &u8) -> u8 {
        x += left * right;
        x + step + self.base()
    }

    fn overridden(&self) -> &'static str {
        "default"
    }

    fn ignoring(&self, _: u8, _: &str) -> u8;

    fn either<'a, 'b: 'a>(&'a self, short: &'a str, long: &'b str) -> (&'a str, &'b str) {
        (short, long)
    }

    fn gather<'a, 'b>(&self, into: &mut Vec<&'a str>, word: &'b str)
    where
        'b: 'a,
    {
        into.push(word);
    }

    fn map(&self, text: &str, map: for<'t> fn(&'t str) -> &'t str) -> String {
        map(text).to_owned()
    }

    fn create(base: u8) -> Self
    where
        Self: Sized;

    fn show<T: Display>(&self, value: T, end: impl Display) -> String
    where
        Self: Sized;

    fn steps(&self) -> impl Iterator<Item = u8>
    where
        Self: Sized;

    fn into_base(self) -> u8;

    fn doubled(self) -> u8
    where
        Self: Sized,
    {
        self.base() * 2
    }

    async fn later(&self) -> u8
    where
        Self: Sized;
}

impl Tool for u8 {
    fn base(&self) -> u8 {
        *self
    }
    fn overridden(&self) -> &'static str {
        "own"
    }
    fn ignoring(&self, number: u8, _: &str) -> u8 {
        number
    }
    fn create(base: u8) -> Self {
        base
    }
    fn show<T: Display>(&self, value: T, end: impl Display) -> String {
        format!("{value}{end}")
    }
    fn steps(&self) -> impl Iterator<Item = u8> {
        0..*self
    }
    fn into_base(self) -> u8 {
        self
    }
    async fn later(&self) -> u8 {
        *self
    }
}

fn tool() -> (Box<dyn Tool>, Calls) {
    let calls = Calls::new();
    (calls.watch(u8::create(1)).build_box().unwrap(), calls)
}

#[test]
fn a_default_body_runs_on_the_target() {
    let (tool, calls) = tool();
    assert_eq!(tool.shifted(1, (2, 3), &2), 10);
    assert_eq!(tool.overridden(), "own");
    assert_eq!(calls.printed(), ["shifted(x: 1, _: (2, 3), _: 2)", "overridden()"]);
}

#[test]
fn unnamed_parameters_reach_the_target() {
    let (tool, calls) = tool();
    assert_eq!(tool.ignoring(4, "x"), 4);
    assert_eq!(calls.printed(), ["ignoring(_: 4, _: \"x\")"]);
}

#[test]
fn method_lifetimes_keep_their_relations() {
    let ((tool, calls), long, mut words) = (tool(), String::from("long"), Vec::new());
    let kept = tool.either(&String::from("short"), &long).1;
    tool.gather(&mut words, kept);
    assert_eq!(words, ["long"]);
    assert_eq!(tool.map(" a ", str::trim), "a");
    assert_eq!(calls.names(), ["either", "gather", "map"]);
}

#[test]
fn sized_only_methods_stay_on_the_type_while_the_rest_are_advised() {
    assert_eq!((2.show(1, '!'), 2.steps().count()), ("1!".to_owned(), 2));
    assert_eq!((2.into_base(), 2.doubled(), pollster::block_on(2.later())), (2, 4, 2));
    let (tool, calls) = tool();
    assert_eq!(tool.base(), 1);
    assert_eq!(calls.names(), ["base"]);
}
