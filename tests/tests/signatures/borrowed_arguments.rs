//! Arguments that are, or hold, references.

use std::fmt::Display;
use std::io::IoSliceMut;

use aop_core::prelude::*;

use crate::support::{Calls, Twice};

#[derive(Debug)]
struct Order(u8);

#[advisable]
trait Desk {
    fn text(&self, text: &str) -> usize {
        text.len()
    }
    fn slice(&self, orders: &[Order]) -> usize {
        orders.len()
    }
    fn exclusive(&self, order: &mut Order) {
        order.0 += 1;
    }
    fn optional(&self, order: Option<&Order>) -> u8 {
        order.map_or(0, |order| order.0)
    }
    fn objects(&self, values: &[&(dyn Display + Sync)]) -> String {
        values.iter().map(ToString::to_string).collect()
    }
    fn buffers(&self, buffers: &mut [IoSliceMut<'_>]) {
        buffers[0][0] += 1;
    }
    fn callback(&self, each: &mut dyn FnMut(&str)) {
        each("one");
    }
}

impl Desk for () {}

fn desk() -> (Box<dyn Desk>, Calls) {
    let calls = Calls::new();
    (calls.watch(()).build_box().unwrap(), calls)
}

#[test]
fn shared_references_reach_the_target_and_print() {
    let (desk, calls) = desk();
    assert_eq!(desk.text("abc"), 3);
    assert_eq!(desk.slice(&[Order(1)]), 1);
    assert_eq!(desk.optional(Some(&Order(2))), 2);
    let expected =
        ["text(text: \"abc\")", "slice(orders: [Order(1)])", "optional(order: Some(Order(2)))"];
    assert_eq!(calls.printed(), expected);
}

#[test]
fn a_slice_of_trait_objects_passes_through() {
    let (desk, calls) = desk();
    assert_eq!(desk.objects(&[&1, &"a"]), "1a");
    assert_eq!(calls.printed(), ["objects(values: <not Debug>)"]);
}

/// What the three `&mut` arguments hold after one call each.
fn change(desk: &dyn Desk) -> (u8, u8, String) {
    let (mut order, mut bytes, mut heard) = (Order(0), [0], String::new());
    desk.exclusive(&mut order);
    desk.buffers(&mut [IoSliceMut::new(&mut bytes)]);
    desk.callback(&mut |word| heard.push_str(word));
    (order.0, bytes[0], heard)
}

#[test]
fn the_caller_sees_changes_through_exclusive_references() {
    let (desk, calls) = desk();
    assert_eq!(change(&*desk), (1, 1, "one".to_owned()));
    assert_eq!(calls.names(), ["exclusive", "buffers", "callback"]);
}

#[test]
fn exclusive_references_are_lent_again_for_a_second_proceed() {
    let desk = ProxyFactory::new(()).aspect(Twice).build_box::<dyn Desk>().unwrap();
    assert_eq!(change(&*desk), (2, 2, "oneone".to_owned()));
}

#[aspect]
struct Typed(Calls);

#[aspect]
impl Typed {
    #[before("args(text)")]
    fn text(&self, text: &str) {
        self.0.push(text.to_owned());
    }

    #[before("args(orders)")]
    fn orders(&self, orders: &[Order]) {
        self.0.push(format!("{} orders", orders.len()));
    }

    #[after("args(order)")]
    fn order(&self, order: &Order) {
        self.0.push(format!("order {}", order.0));
    }
}

#[test]
fn advice_binds_what_a_reference_points_to() {
    let calls = Calls::new();
    let desk = ProxyFactory::new(()).aspect(Typed(calls.clone())).build::<dyn Desk>().unwrap();
    desk.text("abc");
    desk.slice(&[Order(1), Order(2)]);
    desk.exclusive(&mut Order(6));
    assert_eq!(calls.printed(), ["abc", "2 orders", "order 7"]);
}
