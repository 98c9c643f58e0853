//! Traits that extend others, or nothing.

use std::any::Any;
use std::fmt::{Debug, Display};
use std::rc::Rc;

use aop_core::prelude::*;
use dyn_clone::DynClone;
use strict_library::{Catalogue, Named};

use crate::support::Calls;

#[advisable]
trait Priced: Named {
    fn price(&self) -> u8 {
        3
    }
}

#[advisable]
trait Stocked: Named {}

#[advisable]
trait Product: Priced + Stocked + Debug
where
    Self: Display,
{
    fn code(&self) -> u8 {
        7
    }
}

#[derive(Clone, Debug)]
struct Tea(u8);

impl Display for Tea {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad("tea")
    }
}

impl Named for Tea {
    fn name(&self) -> String {
        self.to_string()
    }
}

impl Priced for Tea {}
impl Stocked for Tea {}
impl Product for Tea {}

#[test]
fn supertraits_are_advised_once_at_any_depth_and_across_crates() {
    let calls = Calls::new();
    let product = calls.watch(Tea(0)).build::<dyn Product>().unwrap();
    assert_eq!((product.code(), product.price(), &*product.name()), (7, 3, "tea"));
    assert_eq!(calls.names(), ["code", "price", "name"]);
}

#[test]
fn an_upcast_proxy_keeps_its_advice() {
    let calls = Calls::new();
    let named: Box<dyn Named> = calls.watch(Tea(0)).build_box::<dyn Product>().unwrap();
    assert_eq!(named.name(), "tea");
    assert_eq!(calls.names(), ["name"]);
}

#[test]
fn a_proxy_prints_as_its_target() {
    let calls = Calls::new();
    let product = calls.watch(Tea(1)).build::<dyn Product>().unwrap();
    assert_eq!(format!("{product:>4} {product:?} {}", product.code()), " tea Tea(1) 7");
    assert_eq!(calls.names(), ["code"]);
}

#[advisable]
trait Tally: DynClone {
    fn add(&mut self) -> u8;
}

dyn_clone::clone_trait_object!(Tally);

impl Tally for Tea {
    fn add(&mut self) -> u8 {
        self.0 += 1;
        self.0
    }
}

#[test]
fn a_clone_has_its_own_target_and_the_same_advice() {
    let calls = Calls::new();
    let mut first = calls.watch(Tea(0)).build_box::<dyn Tally>().unwrap();
    first.add();
    let mut second = first.clone();
    assert_eq!((second.add(), second.add(), first.add()), (2, 3, 2));
    assert_eq!(calls.names().len(), 4);
}

#[test]
fn a_shared_proxy_clones_into_a_box_with_its_advice() {
    let calls = Calls::new();
    let shared = calls.watch(Tea(0)).build::<dyn Tally>().unwrap();
    assert_eq!(dyn_clone::clone_box(&*shared).add(), 1);
    assert_eq!(calls.names(), ["add"]);
}

#[advisable(inherits(Catalogue::Entry))]
trait Shop<K>: Catalogue<K> {
    fn first(&self) -> Self::Entry;
}

#[advisable]
trait Kiosk: Shop<u8, Entry = char> {}

impl Catalogue<u8> for Tea {
    type Entry = char;
    fn entry(&self, key: u8) -> char {
        key.into()
    }
}

impl Shop<u8> for Tea {
    fn first(&self) -> char {
        'a'
    }
}

impl Kiosk for Tea {}

#[test]
fn a_supertraits_associated_type_may_be_open_or_bound() {
    let calls = Calls::new();
    let shop = calls.watch(Tea(0)).build::<dyn Shop<u8, Entry = char>>().unwrap();
    let kiosk = calls.watch(Tea(0)).build::<dyn Kiosk>().unwrap();
    assert_eq!(
        [shop.first(), shop.entry(b'b'), kiosk.first(), kiosk.entry(b'c')],
        ['a', 'b', 'a', 'c']
    );
    assert_eq!(calls.names(), ["first", "entry", "first", "entry"]);
}

#[advisable]
trait Cursor: DoubleEndedIterator + ExactSizeIterator {
    fn second(&mut self) -> Option<Self::Item> {
        self.nth(1)
    }
}

impl Cursor for std::ops::Range<u8> {}

#[test]
fn the_iterator_traits_are_forwarded() {
    let calls = Calls::new();
    let mut cursor = calls.watch(0..5).build_box::<dyn Cursor<Item = u8>>().unwrap();
    assert_eq!((cursor.second(), cursor.next_back(), cursor.len()), (Some(1), Some(4), 2));
    assert_eq!(calls.names(), ["second"]);
}

#[advisable]
trait Local: Any {
    fn as_any(&self) -> &dyn Any;
}

impl<T: 'static> Local for Rc<T> {
    fn as_any(&self) -> &dyn Any {
        self
    }
}

#[test]
fn a_target_needs_neither_send_nor_sync() {
    let calls = Calls::new();
    let local = calls.watch(Rc::new(1_u8)).build::<dyn Local>().unwrap();
    assert_eq!(local.as_any().downcast_ref(), Some(&Rc::new(1_u8)));
    assert_eq!(calls.names(), ["as_any"]);
}

#[test]
fn auto_traits_may_be_added_to_the_object() {
    let calls = Calls::new();
    let shared = calls.watch(Tea(0)).build::<dyn Priced + Send + Sync>().unwrap();
    let mut sent = calls.watch(Tea(0)).build_box::<dyn Tally + Send>().unwrap();
    let results = std::thread::spawn(move || (shared.name(), shared.price(), sent.add()));
    assert_eq!(results.join().unwrap(), ("tea".to_owned(), 3, 1));
    assert_eq!(calls.names(), ["name", "price", "add"]);
}

#[advisable]
trait Marker: Debug {}

impl Marker for Tea {}

#[test]
fn a_trait_with_no_methods_has_nothing_to_advise() {
    let calls = Calls::new();
    assert!(calls.watch(Tea(0)).build::<dyn Marker>().is_err());
    let marker = calls.watch(Tea(0)).allow_unmatched_advice().build::<dyn Marker>().unwrap();
    assert_eq!(format!("{marker:?}"), "Tea(0)");
}

#[advisable]
trait Buffer: std::ops::DerefMut + AsMut<[u8]> {
    fn spare(&self) -> usize;
}

impl Buffer for Vec<u8> {
    fn spare(&self) -> usize {
        4 - self.len()
    }
}

#[test]
fn the_reference_conversions_are_forwarded() {
    let calls = Calls::new();
    let mut buffer = calls.watch(vec![0, 0]).build_box::<dyn Buffer<Target = [u8]>>().unwrap();
    buffer[0] = 1;
    (*buffer).as_mut()[1] = 2;
    assert_eq!((&**buffer, buffer.spare()), (&[1, 2][..], 2));
    assert_eq!(calls.names(), ["spare"]);
}
