//! Methods that return a boxed future, written by hand.

use std::pin::Pin;
use std::rc::Rc;

use aop_core::prelude::*;
use pollster::block_on;

use crate::support::{Calls, Endings};

type BoxFuture<'a, T> = Pin<Box<dyn Future<Output = T> + Send + 'a>>;
type LocalBoxFuture<'a, T> = Pin<Box<dyn Future<Output = T> + 'a>>;
type Reply<'a> = BoxFuture<'a, Result<u8, String>>;
type Whisper = LocalBoxFuture<'static, Rc<u8>>;

#[advisable]
trait Remote: Send + Sync {
    fn spelled(&self, text: &str) -> Pin<Box<dyn Future<Output = usize> + Send + '_>> {
        let length = text.len();
        Box::pin(async move { length })
    }
    fn sliced(&self, bytes: &[u8]) -> Pin<Box<dyn Future<Output = usize> + Send + Sync + '_>> {
        Box::pin(std::future::ready(bytes.len()))
    }
    fn detached(&self, number: u8) -> Pin<Box<dyn Future<Output = u8> + Send>> {
        Box::pin(async move { number })
    }
    fn movable(&self) -> Pin<Box<dyn Future<Output = u8> + Unpin + '_>> {
        Box::pin(std::future::ready(6))
    }
    fn aliased<'a>(&'a self, text: &'a str) -> BoxFuture<'a, &'a str> {
        Box::pin(async move { text })
    }
    fn local(&self, number: Rc<u8>) -> LocalBoxFuture<'_, u8> {
        Box::pin(async move { *number })
    }
    fn unsent(&self, number: Rc<u8>) -> BoxFuture<'_, u8> {
        Box::pin(std::future::ready(*number))
    }
    #[boxed_future]
    fn marked(&self) -> Reply<'_> {
        Box::pin(async { Err("busy".to_owned()) })
    }
    #[boxed_future(?Send)]
    fn marked_local(&self) -> Whisper {
        Box::pin(async { Rc::new(4) })
    }
}

impl Remote for () {}

fn remote() -> (Box<dyn Remote>, Calls) {
    let endings = Calls::new();
    (ProxyFactory::new(()).aspect(Endings(endings.clone())).build_box().unwrap(), endings)
}

#[test]
fn advice_sees_what_a_spelled_out_future_yields() {
    let (remote, endings) = remote();
    let futures = (remote.spelled(&String::from("abc")), remote.sliced(&Vec::from([1])));
    assert!(endings.printed().is_empty());
    assert_eq!((block_on(futures.0), block_on(futures.1)), (3, 1));
    assert_eq!(block_on(remote.movable()), 6);
    assert_eq!(endings.printed(), ["value 3", "value 1", "value 6"]);
}

#[test]
fn a_static_future_outlives_the_proxy() {
    let calls = Calls::new();
    let future = calls.watch(()).build::<dyn Remote>().unwrap().detached(5);
    assert_eq!(std::thread::spawn(|| block_on(future)).join().unwrap(), 5);
    assert_eq!(calls.printed(), ["detached(number: 5)"]);
}

#[test]
fn the_usual_aliases_are_known_by_name() {
    let (remote, endings) = remote();
    assert_eq!(block_on(remote.aliased("a")), "a");
    assert_eq!(block_on(remote.local(Rc::new(2))), 2);
    assert_eq!(endings.printed(), ["value \"a\"", "value 2"]);
}

#[test]
fn a_send_future_may_come_from_an_argument_that_is_not_send() {
    let (remote, endings) = remote();
    let future = remote.unsent(Rc::new(3));
    assert_eq!(std::thread::scope(|it| it.spawn(|| block_on(future)).join().unwrap()), 3);
    assert_eq!(endings.printed(), ["value 3"]);
}

#[test]
fn any_other_alias_is_marked() {
    let (remote, endings) = remote();
    assert_eq!(block_on(remote.marked()), Err("busy".to_owned()));
    assert_eq!(*block_on(remote.marked_local()), 4);
    assert_eq!(endings.printed(), ["failure \"busy\"", "value 4"]);
}

#[advisable]
trait Unmarked {
    fn reply(&self) -> Reply<'_> {
        Box::pin(async { Ok(1) })
    }
}

impl Unmarked for () {}

#[test]
fn advice_on_an_unmarked_alias_is_refused() {
    assert_eq!(block_on(().reply()), Ok(1));
    let refusal = Calls::new().watch(()).build::<dyn Unmarked>().err().unwrap();
    assert!(refusal.to_string().contains("#[boxed_future]"), "{refusal}");
}
