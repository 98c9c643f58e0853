//! Traits with parameters and associated types.

use std::cell::RefCell;
use std::fmt::Debug;
use std::rc::Rc;

use aop_core::prelude::*;

use crate::support::Calls;

#[advisable]
trait Store<T, Key: Copy = usize>
where
    Key: Debug,
{
    fn put(&mut self, item: T) -> Key;
    fn look(&self, key: Key) -> Option<&T>;
}

impl<T> Store<T> for Vec<T> {
    fn put(&mut self, item: T) -> usize {
        self.push(item);
        self.len() - 1
    }
    fn look(&self, key: usize) -> Option<&T> {
        self.get(key)
    }
}

#[aspect]
struct Words(Calls);

#[aspect]
impl Words {
    #[before("args(word)", optional)]
    fn given(&self, word: &String) {
        self.0.push(format!("given {word}"));
    }

    #[after_returning("execution(* *(..))", returning = "word", optional)]
    fn returned(&self, word: &String) {
        self.0.push(format!("returned {word}"));
    }
}

#[test]
fn advice_binds_a_value_of_a_type_parameter() {
    let calls = Calls::new();
    let factory = ProxyFactory::new(Vec::new()).aspect(Words(calls.clone()));
    let mut store = factory.build_box::<dyn Store<String>>().unwrap();
    assert_eq!(store.put("tea".to_owned()), 0);
    assert_eq!(store.look(0).unwrap(), "tea");
    assert_eq!(calls.printed(), ["given tea"]);
}

#[test]
fn a_type_argument_need_not_be_static() {
    let (calls, local) = (Calls::new(), String::from("tea"));
    let mut store = calls.watch(Vec::new()).build_borrowing::<dyn Store<&str>>().unwrap();
    assert_eq!(store.put(&local), 0);
    assert_eq!(store.look(0), Some(&"tea"));
    assert_eq!(calls.printed(), ["put(item: <not Debug>)", "look(key: 0)"]);
}

#[advisable]
trait Block<const N: usize = 2> {
    fn flip(&self, mut bytes: [u8; N]) -> [u8; N] {
        bytes.reverse();
        bytes
    }
}

impl<const N: usize> Block<N> for () {}

#[test]
fn a_const_parameter_is_advised() {
    let calls = Calls::new();
    assert_eq!(calls.watch(()).build::<dyn Block<3>>().unwrap().flip([1, 2, 3]), [3, 2, 1]);
    assert_eq!(calls.printed(), ["flip(bytes: [1, 2, 3])"]);
}

#[advisable]
trait Lexer<'text, 'note: 'text> {
    fn feed(&mut self, text: &'text str, note: &'note str);
    fn word(&mut self) -> Option<&'text str>;
}

impl<'text, 'note: 'text> Lexer<'text, 'note> for &mut Vec<&'text str> {
    fn feed(&mut self, text: &'text str, note: &'note str) {
        self.extend([note, text]);
    }
    fn word(&mut self) -> Option<&'text str> {
        self.pop()
    }
}

#[test]
fn a_borrowed_target_with_lifetime_parameters_is_advised() {
    let (calls, local) = (Calls::new(), String::from("tea"));
    let mut words = Vec::new();
    let mut lexer = calls.watch(&mut words).build_box::<dyn Lexer>().unwrap();
    lexer.feed(&local, "hot");
    let word = lexer.word();
    drop(lexer);
    assert_eq!((word, words), (Some("tea"), vec!["hot"]));
    assert_eq!(calls.printed(), ["feed(text: \"tea\", note: \"hot\")", "word()"]);
}

#[advisable]
trait Queue {
    type Item: Debug;
    type View: ?Sized;

    fn swap(&self, item: Self::Item) -> <Self as Queue>::Item;
    fn measure(&self, view: &Self::View) -> usize;
}

impl<T: Debug> Queue for Rc<RefCell<T>> {
    type Item = T;
    type View = str;

    fn swap(&self, item: T) -> T {
        self.replace(item)
    }
    fn measure(&self, view: &str) -> usize {
        view.len()
    }
}

#[test]
fn advice_binds_a_value_of_an_associated_type() {
    let calls = Calls::new();
    let factory = calls.watch(Rc::new(RefCell::new("old".to_owned()))).aspect(Words(calls.clone()));
    let queue = factory.build::<dyn Queue<Item = String, View = str>>().unwrap();
    assert_eq!(queue.swap("new".to_owned()), "old");
    let mut printed = calls.printed();
    printed.sort();
    assert_eq!(printed, ["given new", "returned old", "swap(item: \"new\")"]);
    assert_eq!(queue.measure("abc"), 3);
}

#[test]
fn an_associated_type_need_not_be_static() {
    let (calls, local) = (Calls::new(), 1);
    let factory = calls.watch(Rc::new(RefCell::new(&local)));
    let queue = factory.build_borrowing::<dyn Queue<Item = &u8, View = str>>().unwrap();
    assert_eq!(queue.swap(&2), &1);
    assert_eq!(calls.printed(), ["swap(item: 2)"]);
}

#[advisable]
trait Convert<T: IntoIterator>
where
    T::Item: Into<u32>,
{
    fn sum(&self, items: T, start: T::Item) -> u32 {
        items.into_iter().map(Into::into).sum::<u32>() + start.into()
    }
}

impl Convert<Vec<u8>> for () {}

#[test]
fn a_projection_of_a_parameter_passes_through() {
    let calls = Calls::new();
    assert_eq!(calls.watch(()).build::<dyn Convert<Vec<u8>>>().unwrap().sum(vec![1, 2], 3), 6);
    assert_eq!(calls.names(), ["sum"]);
}

#[advisable]
trait Phrases<'text>: Store<&'text str> {}

impl<'text> Phrases<'text> for Vec<&'text str> {}

#[test]
fn a_lifetime_may_be_inside_a_supertraits_type_argument() {
    let (calls, local) = (Calls::new(), String::from("tea"));
    let mut borrowing = calls.watch(Vec::new()).build_borrowing::<dyn Phrases>().unwrap();
    let mut lasting = calls.watch(Vec::new()).build_box::<dyn Phrases>().unwrap();
    assert_eq!((borrowing.put(&local), lasting.put("cake")), (0, 0));
    assert_eq!(calls.names(), ["put", "put"]);
}

#[advisable]
#[allow(non_camel_case_types)]
trait Copier<T> {
    type r#type;

    fn pair(&self, item: T) -> (T, T)
    where
        T: Clone,
    {
        (item.clone(), item)
    }
}

impl<T> Copier<T> for () {
    type r#type = ();
}

#[test]
fn a_method_may_bound_the_traits_parameter() {
    let calls = Calls::new();
    let copier = calls.watch(()).build::<dyn Copier<u8, r#type = ()>>().unwrap();
    assert_eq!(copier.pair(1), (1, 1));
    assert_eq!(calls.names(), ["pair"]);
}
