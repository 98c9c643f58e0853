use std::sync::Arc;

use aop_core::context::{BeanErrorKind, ContextRefreshed, EventPublisher};
use aop_core::prelude::*;

use crate::support::{Trace, assert_says, refusal};

struct Ordered(u32);
struct Shipped;

#[component(order = 5)]
struct Warehouse(#[autowired] Arc<Trace>, #[autowired] EventPublisher);

#[component]
impl Warehouse {
    #[event_listener]
    fn pack(&self, order: &Ordered) -> Result<(), aop_core::BeanError> {
        self.0.push(format!("pack {}", order.0));
        self.1.publish(Shipped)
    }
}

#[component(lazy)]
struct Office(#[autowired] Arc<Trace>);

#[component]
impl Office {
    #[event_listener]
    fn file(&self, _: &Ordered) {
        self.0.push("file");
    }

    #[event_listener(order = 1)]
    fn check(&self, order: &Ordered) -> Result<(), String> {
        self.0.push("check");
        if order.0 == 0 { Err("an empty order".into()) } else { Ok(()) }
    }

    #[event_listener]
    fn invoice(&self, _: &Shipped) {
        self.0.push("invoice");
    }
}

fn shop(trace: &Trace) -> aop_core::ContextBuilder {
    trace.builder().import::<Office>().import::<Warehouse>()
}

#[test]
fn listeners_hear_their_type_in_order_and_may_publish_in_turn() {
    let trace = Trace::default();
    let context = shop(&trace).refresh().unwrap();
    context.publish("nobody listens to this").unwrap();
    context.publish(Ordered(3)).unwrap();
    assert_eq!(trace.take(), ["check", "pack 3", "invoice", "file"]);
}

#[test]
fn a_failing_listener_stops_the_event_and_reaches_the_publisher() {
    let trace = Trace::default();
    let error = shop(&trace).refresh().unwrap().publish(Ordered(0)).unwrap_err();
    assert_says(error, "bean `office` failed on event `Ordered`: an empty order");
    assert_eq!(trace.take(), ["check"]);
}

#[test]
fn an_event_published_during_the_refresh_waits_for_its_listeners() {
    let trace = Trace::default();
    let early = BeanDefinition::factory(|events: EventPublisher, trace: Arc<Trace>| {
        events.publish(Shipped).unwrap();
        trace.push("published");
        Trace::clone(&trace)
    });
    let early = early.named("early").fallback();
    let early = early.event_listener(|trace, _: &ContextRefreshed| trace.push("refreshed"));
    shop(&trace).register(early).refresh().unwrap();
    assert_eq!(trace.take(), ["published", "invoice", "refreshed"]);
}

#[test]
fn a_failing_refreshed_listener_fails_the_refresh() {
    let trace = Trace::default();
    let bean = BeanDefinition::instance(0_u8).event_listener(|_, _: &ContextRefreshed| Err("no"));
    assert_says(refusal(trace.builder().register(trace.closing("b", bean))), "failed on event");
    assert_eq!(trace.take(), ["destroy b"]);
}

#[test]
fn publishing_after_the_close_is_an_error() {
    let warehouse = shop(&Trace::default()).refresh().unwrap().get::<Warehouse>().unwrap();
    assert_eq!(warehouse.1.publish(Shipped).unwrap_err().kind(), BeanErrorKind::Closed);
}
