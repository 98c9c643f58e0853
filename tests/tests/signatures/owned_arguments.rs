//! Arguments that are passed by value.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use aop_core::prelude::*;

use crate::support::Calls;

/// Not `Clone`, `Debug`, `Send` or `Sync`. It counts its drops.
struct Token(Rc<Cell<u8>>);

impl Drop for Token {
    fn drop(&mut self) {
        self.0.set(self.0.get() + 1);
    }
}

#[advisable]
trait Sink {
    fn none(&self) -> u8 {
        0
    }
    fn echo(&self, token: Token) -> Token {
        token
    }
    fn spend(&self, _first: Token, _second: Token, fails: bool) -> Result<(), AdviceError> {
        assert!(!fails, "told to fail");
        Ok(())
    }
    fn run(&self, job: Box<dyn FnOnce()>) {
        job();
    }
    #[rustfmt::skip]
    #[allow(clippy::too_many_arguments, clippy::many_single_char_names)]
    fn sixteen(
        &self, a: u8, b: u8, c: u8, d: u8, e: u8, f: u8, g: u8, h: u8,
        i: u8, j: u8, k: u8, l: u8, m: u8, n: u8, o: u8, p: u8,
    ) -> [u8; 16] {
        [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p]
    }
}

impl Sink for () {}

#[test]
fn a_value_with_no_traits_goes_in_and_comes_back() {
    let (calls, drops) = (Calls::new(), Rc::default());
    let token = calls.watch(()).build::<dyn Sink>().unwrap().echo(Token(Rc::clone(&drops)));
    assert!(Rc::ptr_eq(&token.0, &drops));
    assert_eq!(drops.get(), 0);
    assert_eq!(calls.printed(), ["echo(token: <not Debug>)"]);
}

#[test]
fn a_boxed_closure_runs() {
    let (calls, drops) = (Calls::new(), Rc::default());
    let token = Token(Rc::clone(&drops));
    calls.watch(()).build::<dyn Sink>().unwrap().run(Box::new(|| drop(token)));
    assert_eq!(drops.get(), 1);
    assert_eq!(calls.names(), ["run"]);
}

#[test]
fn none_or_sixteen_arguments_keep_their_order() {
    let calls = Calls::new();
    let sink = calls.watch(()).build::<dyn Sink>().unwrap();
    assert_eq!(sink.none(), 0);
    let given = sink.sixteen(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    assert!(given.into_iter().eq(0..16));
    assert_eq!(calls.printed()[0], "none()");
    assert!(calls.printed()[1].ends_with("n: 13, o: 14, p: 15)"));
}

#[test]
fn each_argument_is_dropped_once_however_the_call_ends() {
    let cases = [
        ("returned", Advice::before(|_| ()), false),
        ("panicked", Advice::after(|_, _| ()), true),
        ("failed", Advice::before(|_| Err::<(), _>("stop")), false),
        ("panicked", Advice::before::<()>(|_| panic!("stop")), false),
        ("returned", Advice::around(|call| call.succeed(())), true),
    ];
    for (expected, advice, fails) in cases {
        let advisor = Advisor::new("execution(* spend(..))", advice);
        let sink = ProxyFactory::new(()).advisor(advisor).build::<dyn Sink>().unwrap();
        let drops = Rc::default();
        let token = || Token(Rc::clone(&drops));
        let ending = match catch_unwind(AssertUnwindSafe(|| sink.spend(token(), token(), fails))) {
            Ok(Ok(())) => "returned",
            Ok(Err(_)) => "failed",
            Err(_) => "panicked",
        };
        assert_eq!((ending, drops.get()), (expected, 2));
    }
}
