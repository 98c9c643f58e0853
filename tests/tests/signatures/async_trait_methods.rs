//! Methods that `#[async_trait]` rewrites.

use std::borrow::Cow;
use std::cell::Cell;
use std::fmt::Debug;
use std::rc::Rc;
use std::sync::Arc;

use aop_core::prelude::*;
use async_trait::async_trait;
use pollster::block_on;
use tokio::task::yield_now;

use crate::support::{Calls, Endings, Twice};

#[advisable]
#[async_trait]
trait Above: Send + Sync {
    fn now(&self) -> u8 {
        1
    }
    async fn pick<'a>(&self, text: &'a str, (from, _): (usize, u8)) -> &'a str {
        yield_now().await;
        &text[from..]
    }
    async fn own(self: Arc<Self>, text: Cow<'_, str>) -> usize {
        text.len()
    }
}

#[async_trait]
#[advisable]
trait Below: Send + Sync {
    async fn check(&self, #[sensitive] password: &str, mut tries: u8) -> Result<u8, String> {
        tries += 1;
        if password == "open" { Ok(tries) } else { Err("wrong".to_owned()) }
    }
}

impl Above for () {}
impl Below for () {}

#[tokio::test(flavor = "multi_thread")]
async fn sync_and_async_methods_share_a_trait_and_the_futures_are_send() {
    let calls = Calls::new();
    let above = calls.watch(()).build::<dyn Above>().unwrap();
    let task = tokio::spawn(async move {
        (above.now(), above.pick("abc", (1, 0)).await, above.own("four".into()).await)
    });
    assert_eq!(task.await.unwrap(), (1, "bc", 4));
    assert_eq!(calls.printed(), ["now()", "pick(text: \"abc\", _: (1, 0))", "own(text: \"four\")"]);
}

#[test]
fn advisable_works_below_async_trait() {
    let (calls, endings) = (Calls::new(), Calls::new());
    let below = calls.watch(()).aspect(Endings(endings.clone())).build::<dyn Below>().unwrap();
    assert_eq!(block_on(below.check("open", 1)), Ok(2));
    assert!(block_on(below.check("shut", 1)).is_err());
    assert_eq!(calls.printed(), ["check(password: <sensitive>, tries: 1)"; 2]);
    assert_eq!(endings.printed(), ["value 2", "failure \"wrong\""]);
}

#[advisable]
#[async_trait(?Send)]
trait Local {
    async fn bump(&self, count: Rc<Cell<u8>>) -> Rc<Cell<u8>> {
        yield_now().await;
        count.set(count.get() + 1);
        count
    }
}

impl Local for Rc<()> {}

#[tokio::test]
async fn a_local_future_holds_values_that_are_not_send() {
    let calls = Calls::new();
    let local = calls.watch(Rc::new(())).build::<dyn Local>().unwrap();
    assert_eq!(local.bump(Rc::default()).await.get(), 1);
    assert_eq!(calls.printed(), ["bump(count: Cell { value: 0 })"]);
}

#[advisable]
#[async_trait]
trait Awkward: Send + Sync {
    async fn unshared(&self, cell: Cell<u8>, other: &mut Cell<u8>) -> Cell<u8> {
        other.set(9);
        cell
    }
    async fn unsent(&self) -> Rc<u8> {
        Rc::new(2)
    }
    async fn hidden(&self, each: &mut (dyn for<'t> FnMut(&'t str) + Send), text: Option<&str>) {
        each(text.unwrap_or_default());
    }
}

impl Awkward for () {}

#[tokio::test(flavor = "multi_thread")]
async fn a_send_future_holds_values_that_are_not_sync_and_yields_one_that_is_not_send() {
    let calls = Calls::new();
    let awkward = calls.watch(()).build::<dyn Awkward>().unwrap();
    let task = tokio::spawn(async move {
        let (mut other, mut heard) = (Cell::new(0), String::new());
        let cell = awkward.unshared(Cell::new(1), &mut other).await;
        awkward.hidden(&mut |text| heard.push_str(text), Some("a")).await;
        (cell.get(), other.get(), heard, *awkward.unsent().await)
    });
    assert_eq!(task.await.unwrap(), (1, 9, "a".to_owned(), 2));
    assert_eq!(calls.names(), ["unshared", "hidden", "unsent"]);
}

#[advisable]
#[async_trait]
trait Pile: Send {
    async fn add(&mut self, log: &mut Vec<u8>) -> usize;
}

#[async_trait]
impl Pile for Cell<u8> {
    async fn add(&mut self, log: &mut Vec<u8>) -> usize {
        *self.get_mut() += 1;
        log.push(self.get());
        log.len()
    }
}

#[test]
fn exclusive_references_are_lent_again_across_an_await() {
    let factory = ProxyFactory::new(Cell::new(0)).aspect(Twice);
    let (mut pile, mut log) = (factory.build_box::<dyn Pile>().unwrap(), Vec::new());
    assert_eq!(block_on(pile.add(&mut log)), 2);
    assert_eq!(log, [1, 2]);
}

#[advisable]
#[async_trait]
trait Repository<T: Debug + Send + Sync>: Send + Sync {
    type Id: Debug + Send;

    async fn save(&self, item: T, id: Self::Id) -> Result<(T, Self::Id), String>;
    async fn count(&self, like: &T) -> usize;
}

#[async_trait]
impl Repository<u8> for () {
    type Id = char;

    async fn save(&self, item: u8, id: char) -> Result<(u8, char), String> {
        Ok((item, id))
    }
    async fn count(&self, like: &u8) -> usize {
        (*like).into()
    }
}

#[test]
fn a_generic_async_trait_is_advised() {
    let calls = Calls::new();
    let repository = calls.watch(()).build::<dyn Repository<u8, Id = char>>().unwrap();
    assert_eq!(block_on(repository.save(1, 'a')), Ok((1, 'a')));
    assert_eq!(block_on(repository.count(&2)), 2);
    assert_eq!(calls.printed(), ["save(item: 1, id: <not Sync>)", "count(like: 2)"]);
}

#[advisable]
#[async_trait]
trait Bare {
    async fn required(&self, text: &str) -> usize;
}

#[async_trait]
impl Bare for () {
    async fn required(&self, text: &str) -> usize {
        text.len()
    }
}

#[test]
fn an_async_trait_needs_no_supertraits() {
    let calls = Calls::new();
    assert_eq!(block_on(calls.watch(()).build::<dyn Bare>().unwrap().required("ab")), 2);
    assert_eq!(calls.printed(), ["required(text: \"ab\")"]);
}

#[advisable]
#[async_trait]
trait Derived: Below {
    async fn more(&self, text: &str) -> usize {
        text.len()
    }
}

impl Derived for () {}

#[test]
fn send_and_sync_may_come_from_a_supertrait() {
    let calls = Calls::new();
    let derived = calls.watch(()).aspect(Twice).build::<dyn Derived>().unwrap();
    assert_eq!(block_on(derived.more("ab")), 2);
    assert_eq!(calls.names(), ["more", "more"]);
}

#[advisable]
#[async_trait]
trait Lending: Send + Sync {
    async fn own(&self, label: &'static str, notes: &mut Vec<&str>) -> &str;
    async fn both<'a>(&mut self, other: &'a str) -> (&mut str, &'a str);
}

#[async_trait]
impl Lending for String {
    async fn own(&self, label: &'static str, notes: &mut Vec<&str>) -> &str {
        notes.push(label);
        self
    }
    async fn both<'a>(&mut self, other: &'a str) -> (&mut str, &'a str) {
        (self, other)
    }
}

#[test]
fn a_result_may_borrow_from_two_places() {
    let calls = Calls::new();
    let mut lending = calls.watch("own".to_owned()).build_box::<dyn Lending>().unwrap();
    let (own, other) = block_on(lending.both("other"));
    assert_eq!((&*own, other), ("own", "other"));
    assert_eq!(calls.names(), ["both"]);
}

#[test]
fn a_result_may_borrow_for_less_time_than_an_argument() {
    let (calls, mut notes) = (Calls::new(), Vec::new());
    let lending = calls.watch("own".to_owned()).build::<dyn Lending>().unwrap();
    assert_eq!(block_on(lending.own("a", &mut notes)), "own");
    drop(lending);
    assert_eq!(notes, ["a"]);
    assert_eq!(calls.printed(), ["own(label: \"a\", notes: [])"]);
}

#[advisable]
#[async_trait]
trait Unbounded<T> {
    async fn echo(&self, item: T) -> T;

    async fn nothing(&self) {}
}

#[async_trait]
impl Unbounded<u8> for () {
    async fn echo(&self, item: u8) -> u8 {
        item
    }
}

#[test]
fn a_type_parameter_needs_no_bounds() {
    let calls = Calls::new();
    let unbounded = calls.watch(()).build::<dyn Unbounded<u8> + Send + Sync>().unwrap();
    assert_eq!(block_on(unbounded.echo(1)), 1);
    block_on(unbounded.nothing());
    assert_eq!(calls.names(), ["echo", "nothing"]);
}

#[advisable]
#[async_trait]
trait Bounded<T: Clone + Send + Sync>: Send + Sync {
    async fn keep(&self, item: T, into: &mut Vec<T>);
}

#[async_trait]
impl Bounded<String> for () {
    async fn keep(&self, item: String, into: &mut Vec<String>) {
        into.push(item);
    }
}

#[test]
fn a_type_parameter_that_is_clone_can_be_retried() {
    let bounded = ProxyFactory::new(()).aspect(Twice).build::<dyn Bounded<String>>().unwrap();
    let mut kept = Vec::new();
    block_on(bounded.keep("a".to_owned(), &mut kept));
    assert_eq!(kept, ["a", "a"]);
}
