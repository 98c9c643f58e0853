//! Results that borrow, and one that never comes.

use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};

use aop_core::prelude::*;

use crate::support::{Calls, Endings};

#[advisable]
trait Shelf {
    fn name(&self) -> &str;
    fn longer<'a>(&self, left: &'a str, right: &'a str) -> &'a str;
    fn first_of<'a>(&self, items: &'a mut [u8]) -> &'a mut u8;
    fn find(&self, index: usize) -> Result<&String, usize>;
    fn edit(&mut self, index: usize) -> Option<&mut String>;
    fn all(&self) -> Box<dyn Iterator<Item = &String> + '_>;
    fn constant(&self) -> &'static dyn Debug;
    fn abandon(&self) -> !;
}

impl Shelf for Vec<String> {
    fn name(&self) -> &str {
        &self[0]
    }
    fn longer<'a>(&self, left: &'a str, right: &'a str) -> &'a str {
        if left.len() < right.len() { right } else { left }
    }
    fn first_of<'a>(&self, items: &'a mut [u8]) -> &'a mut u8 {
        &mut items[0]
    }
    fn find(&self, index: usize) -> Result<&String, usize> {
        self.get(index).ok_or(index)
    }
    fn edit(&mut self, index: usize) -> Option<&mut String> {
        self.get_mut(index)
    }
    fn all(&self) -> Box<dyn Iterator<Item = &String> + '_> {
        Box::new(self.iter())
    }
    fn constant(&self) -> &'static dyn Debug {
        &7
    }
    fn abandon(&self) -> ! {
        panic!("abandoned")
    }
}

fn shelf() -> (Box<dyn Shelf>, Calls) {
    let endings = Calls::new();
    let factory = ProxyFactory::new(vec!["tea".to_owned()]).aspect(Endings(endings.clone()));
    (factory.build_box().unwrap(), endings)
}

#[test]
fn a_result_may_borrow_from_the_target() {
    let (shelf, endings) = shelf();
    assert_eq!(shelf.name(), "tea");
    assert_eq!(shelf.find(0).unwrap(), "tea");
    assert_eq!(shelf.find(4), Err(4));
    assert!(shelf.all().eq(["tea"]));
    let expected = ["value \"tea\"", "value \"tea\"", "failure 4", "value <not Debug>"];
    assert_eq!(endings.printed(), expected);
}

#[test]
fn a_result_may_borrow_the_target_exclusively() {
    let (mut shelf, endings) = shelf();
    shelf.edit(0).unwrap().push('s');
    assert_eq!(shelf.name(), "teas");
    assert_eq!(endings.printed(), ["value Some(\"tea\")", "value \"teas\""]);
}

#[test]
fn a_result_from_an_argument_outlives_the_proxy() {
    let ((shelf, endings), long, mut items) = (shelf(), String::from("long"), [1]);
    let (longer, first) = (shelf.longer("a", &long), shelf.first_of(&mut items));
    drop(shelf);
    *first = 2;
    assert!(std::ptr::eq(longer, long.as_str()));
    assert_eq!(items, [2]);
    assert_eq!(endings.printed(), ["value \"long\"", "value 1"]);
}

#[test]
fn a_static_trait_object_comes_back() {
    let (shelf, endings) = shelf();
    assert_eq!(format!("{:?}", shelf.constant()), "7");
    assert_eq!(endings.printed(), ["value 7"]);
}

#[test]
fn a_method_that_never_returns_is_advised() {
    let (shelf, endings) = shelf();
    assert!(catch_unwind(AssertUnwindSafe(|| shelf.abandon())).is_err());
    assert_eq!(endings.printed(), ["failure abandoned"]);
}
