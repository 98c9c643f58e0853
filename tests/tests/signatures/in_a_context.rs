//! The shapes for which a container must find the proxy from the type alone.

use std::sync::Arc;

use aop_core::prelude::*;
use async_trait::async_trait;
use strict_library::{Catalogue, Named};

use crate::support::Calls;

#[advisable]
trait Codec<T>: Send + Sync {
    fn decode(&self, text: &str) -> T;
}

#[advisable]
#[async_trait]
trait Feed: Send + Sync {
    type Item;
    async fn next(&self) -> Self::Item;
}

#[advisable]
trait Titled: Named + Send + Sync {
    fn title(&self) -> &'static str;
}

#[advisable]
trait Index: Catalogue<u8, Entry = char> + Send + Sync {}

#[advisable]
trait Wide<const N: usize>: Send + Sync {
    fn width(&self) -> usize {
        N
    }
}

#[advisable(inherits(Catalogue::Entry))]
trait Open: Catalogue<u8> + Send + Sync {}

impl Open for Book {}

#[component]
struct Book;

#[component]
impl Codec<usize> for Book {
    fn decode(&self, text: &str) -> usize {
        text.len()
    }
}

#[component]
impl Codec<String> for Book {
    fn decode(&self, text: &str) -> String {
        text.to_uppercase()
    }
}

#[component]
#[async_trait]
impl Feed for Book {
    type Item = u8;
    async fn next(&self) -> u8 {
        1
    }
}

impl Named for Book {
    fn name(&self) -> String {
        "book".to_owned()
    }
}

#[component]
impl Titled for Book {
    fn title(&self) -> &'static str {
        "Emma"
    }
}

impl Catalogue<u8> for Book {
    type Entry = char;
    fn entry(&self, key: u8) -> char {
        key.into()
    }
}

#[component]
impl Index for Book {}

#[component]
impl Wide<3> for Book {}

struct Constant<T>(T);

impl<T: Copy + Send + Sync> Codec<T> for Constant<T> {
    fn decode(&self, _: &str) -> T {
        self.0
    }
}

impl Named for Constant<char> {
    fn name(&self) -> String {
        self.0.to_string()
    }
}

#[configuration]
struct Constants;

#[configuration]
impl Constants {
    #[bean]
    fn flag() -> Arc<dyn Codec<bool>> {
        Arc::new(Constant(true))
    }

    #[bean]
    fn open() -> Arc<dyn Open<Entry = char>> {
        Arc::new(Book)
    }

    #[bean]
    fn letter() -> Arc<dyn Named + Send + Sync> {
        Arc::new(Constant('x'))
    }
}

fn context() -> (ApplicationContext, Calls) {
    let calls = Calls::new();
    let builder = ApplicationContext::builder().scan(module_path!()).advisor(calls.advisor());
    let builder = builder.advisable::<dyn Codec<bool>>().advisable::<dyn Open<Entry = char>>();
    (builder.refresh().unwrap(), calls)
}

#[test]
fn a_generic_impl_is_refused_until_its_arguments_are_named() {
    let builder = ApplicationContext::builder().scan(module_path!());
    let refusal = builder.advisor(Calls::new().advisor()).refresh().unwrap_err().to_string();
    assert!(refusal.contains("call `.advisable::<dyn Codec<bool>>()`"), "{refusal}");
}

#[test]
fn each_instance_of_a_generic_trait_is_advised() {
    let (context, calls) = context();
    assert_eq!(context.get::<dyn Codec<usize>>().unwrap().decode("a"), 1);
    assert_eq!(context.get::<dyn Codec<String>>().unwrap().decode("b"), "B");
    assert_eq!(context.get::<dyn Wide<3>>().unwrap().width(), 3);
    assert_eq!(calls.printed(), ["decode(text: \"a\")", "decode(text: \"b\")", "width()"]);
}

#[test]
fn a_trait_with_an_associated_type_is_advised() {
    let (context, calls) = context();
    assert_eq!(pollster::block_on(context.get::<dyn Feed<Item = u8>>().unwrap().next()), 1);
    assert_eq!(calls.names(), ["next"]);
}

#[test]
fn supertraits_are_advised_through_the_offered_trait() {
    let (context, calls) = context();
    let titled = context.get::<dyn Titled>().unwrap();
    assert_eq!((titled.title(), &*titled.name()), ("Emma", "book"));
    assert_eq!(context.get::<dyn Index>().unwrap().entry(b'a'), 'a');
    assert_eq!(calls.names(), ["title", "name", "entry"]);
}

#[test]
fn trait_objects_from_bean_functions_are_advised() {
    let (context, calls) = context();
    assert!(context.get::<dyn Codec<bool>>().unwrap().decode(""));
    assert_eq!(context.get::<dyn Named + Send + Sync>().unwrap().name(), "x");
    assert_eq!(context.get::<dyn Open<Entry = char>>().unwrap().entry(b'y'), 'y');
    assert_eq!(calls.names(), ["decode", "name", "entry"]);
}
