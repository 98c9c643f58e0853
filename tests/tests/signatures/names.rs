//! Names that could collide with generated code, and traits in odd places.

use aop_core::prelude::*;

use crate::support::Calls;

#[advisable]
trait Keywords {
    fn r#type(&self, r#match: u8, target: u8, frame: u8, call: u8) -> [u8; 4] {
        [r#match, target, frame, call]
    }
    fn shared(&self, this: u8) -> u8 {
        this
    }
    fn clone(&self) -> u8 {
        2
    }
}

impl Keywords for () {}

#[test]
fn raw_identifiers_and_likely_names_are_kept() {
    let calls = Calls::new();
    let proxy = calls.watch(()).build_box::<dyn Keywords>().unwrap();
    assert_eq!(proxy.r#type(1, 2, 3, 4), [1, 2, 3, 4]);
    assert_eq!((proxy.shared(1), proxy.clone()), (1, 2));
    let expected = ["type(match: 1, target: 2, frame: 3, call: 4)", "shared(this: 1)", "clone()"];
    assert_eq!(calls.printed(), expected);
}

#[allow(dead_code, non_camel_case_types, unused_macros)]
mod shadowed {
    pub struct Ok;
    pub struct Err;
    pub struct Some;
    pub struct None;
    pub struct Box;
    pub struct Vec;
    pub struct Option;
    pub struct Result;
    pub struct Proxy;
    pub struct bool;
    pub struct usize;
    pub trait Send {}
    pub trait Sync {}
    pub trait Sized {}
    mod core {}
    mod std {}
    mod aop_core {}

    #[::aop_core::advisable]
    #[::aop_core::annotate(Ok)]
    pub trait Odd<T> {
        fn pack(&self, ok: Ok, value: T) -> (Box, T);
        fn wait(&self) -> ::std::pin::Pin<::std::boxed::Box<dyn Future<Output = u8> + '_>>;
    }

    #[::aop_core::advisable]
    impl Odd<u8> for Proxy {
        #[annotate(Some)]
        fn pack(&self, _: Ok, value: u8) -> (Box, u8) {
            (Box, value)
        }
        fn wait(&self) -> ::std::pin::Pin<::std::boxed::Box<dyn Future<Output = u8> + '_>> {
            ::std::boxed::Box::pin(async { 2 })
        }
    }

    #[::aop_core::aspect(order = 1)]
    pub struct Watch(pub super::Calls);

    #[::aop_core::aspect]
    impl Watch {
        #[around("args(ok, ..)")]
        async fn enter(&self, call: &mut super::AsyncInvocation<'_>, ok: &u8) -> super::Outcome {
            call.proceed().await
        }

        #[before("execution(* *(..))")]
        fn define(&self, at: &super::JoinPoint<'_>) {
            self.0.push(at.method_name().to_owned());
        }
    }
}

#[test]
fn the_users_items_may_shadow_the_prelude() {
    let calls = Calls::new();
    let factory = ProxyFactory::new(shadowed::Proxy).aspect(shadowed::Watch(calls.clone()));
    let odd = factory.allow_unmatched_advice().build::<dyn shadowed::Odd<u8>>().unwrap();
    assert_eq!((odd.pack(shadowed::Ok, 1).1, pollster::block_on(odd.wait())), (1, 2));
    assert_eq!(calls.printed(), ["pack", "wait"]);
}

type Weight = u8;

mod left {
    #[aop_core::advisable]
    pub trait Same {
        fn sum(&self, a: super::Weight, b: <Vec<u8> as IntoIterator>::Item) -> self::Total {
            a + b
        }
    }

    type Total = u8;

    impl Same for () {}
}

mod right {
    #[aop_core::advisable]
    pub trait Same: super::left::Same {
        fn other(&self) -> u8 {
            9
        }
    }

    impl Same for () {}
}

#[test]
fn relative_paths_resolve_and_traits_of_one_name_stay_apart() {
    let calls = Calls::new();
    let proxy = calls.watch(()).build::<dyn right::Same>().unwrap();
    assert_eq!((proxy.sum(1, 2), proxy.other()), (3, 9));
    assert_eq!(calls.printed(), ["sum(a: 1, b: 2)", "other()"]);
}

macro_rules! byte {
    () => {
        u8
    };
}

macro_rules! declare {
    ($vis:vis $name:ident, $method:ident($this:ident, $parameter:ident: $ty:ty) -> $output:ty) => {
        #[advisable]
        $vis trait $name {
            fn $method(&$this, $parameter: $ty, extra: byte!()) -> $output;
        }
    };
}

declare!(pub(crate) Written, measure(self, text: &mut String) -> Result<usize, ()>);

impl Written for () {
    fn measure(&self, text: &mut String, extra: u8) -> Result<usize, ()> {
        Ok(text.len() + usize::from(extra))
    }
}

#[test]
fn a_trait_may_come_from_macro_rules() {
    let calls = Calls::new();
    let written = calls.watch(()).build::<dyn Written>().unwrap();
    assert_eq!(written.measure(&mut "ab".to_owned(), 1), Ok(3));
    assert_eq!(calls.printed(), ["measure(text: \"ab\", extra: 1)"]);
}

macro_rules! aspect_of {
    ($name:ident, $advice:ident($call:ident, $bound:ident: $ty:ty) -> $output:ty, $offered:ty) => {
        #[aspect(order = self.1)]
        struct $name(Calls, i32);

        #[aspect]
        impl $name {
            #[around("args(text, _)")]
            async fn $advice(&self, $call: &mut AsyncInvocation<'_>, $bound: $ty) -> $output {
                self.0.push($bound.to_string());
                $call.proceed().await
            }

            #[introduce("execution(* measure(..))")]
            fn offer(&self) -> $offered {
                std::sync::Arc::new(())
            }
        }
    };
}

aspect_of!(Spy, spy(call, text: &String) -> Outcome, std::sync::Arc<dyn Keywords + Send + Sync>);

#[test]
fn an_aspect_may_come_from_macro_rules() {
    let calls = Calls::new();
    let factory = ProxyFactory::new(()).aspect(Spy(calls.clone(), 1));
    let (written, introduced) =
        factory.build_introduced::<dyn Written, dyn Keywords + Send + Sync>().unwrap();
    assert_eq!((written.measure(&mut "ab".to_owned(), 0), introduced.shared(4)), (Ok(2), 4));
    assert_eq!(calls.printed(), ["ab"]);
}

#[test]
fn a_trait_may_be_inside_a_function() {
    #[derive(Debug, PartialEq)]
    struct Inner;

    #[advisable]
    trait Nested {
        fn echo(&self, inner: Inner) -> Inner {
            inner
        }
    }

    impl Nested for () {}

    let calls = Calls::new();
    assert_eq!(calls.watch(()).build::<dyn Nested>().unwrap().echo(Inner), Inner);
    assert_eq!(calls.printed(), ["echo(inner: Inner)"]);
}

#[test]
fn the_toolkit_may_be_renamed_in_the_manifest() {
    use strict_library::{Basket, Counting, Till};

    let counting = std::sync::Arc::new(Counting::default());
    let factory = ProxyFactory::new(Basket).shared_aspect(std::sync::Arc::clone(&counting));
    let till = factory.build::<dyn Till>().unwrap();
    assert_eq!(pollster::block_on(till.pay("4111", 2)), Ok(2));
    assert_eq!(counting.total(), 2);
}
