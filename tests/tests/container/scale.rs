use std::sync::Arc;

use aop_core::ContextBuilder;
use aop_core::prelude::*;

use crate::support::{assert_says, builder, refusal};

trait Node: Send + Sync {
    fn depth(&self) -> usize;
}

struct Link(usize, #[allow(dead_code)] Option<Arc<dyn Node>>);

#[component]
impl Node for Link {
    fn depth(&self) -> usize {
        self.0
    }
}

/// Each bean needs the one registered after it, so the first build descends the whole chain.
fn chain(length: usize, scope: &str) -> ContextBuilder {
    (0..length).fold(builder(), |builder, index| {
        let link =
            |next: Option<Arc<dyn Node>>| Link(next.as_ref().map_or(1, |it| it.depth() + 1), next);
        let link = BeanDefinition::factory(link).qualify(0, format!("n{}", index + 1));
        builder.register(link.named(format!("n{index}")).scope(scope))
    })
}

fn on_a_small_stack(test: fn()) {
    std::thread::Builder::new().stack_size(256 * 1024).spawn(test).unwrap().join().unwrap();
}

#[test]
fn a_chain_ten_thousand_deep_is_built_and_dropped_on_a_small_stack() {
    on_a_small_stack(|| {
        let context = chain(10_000, "singleton").refresh().unwrap();
        assert_eq!(context.get_named::<dyn Node>("n0").unwrap().depth(), 10_000);
    });
}

#[test]
fn a_cycle_ten_thousand_long_is_one_fault() {
    on_a_small_stack(|| {
        let last = BeanDefinition::factory(|first: Arc<dyn Node>| Link(0, Some(first)));
        let ring = chain(9_999, "singleton").register(last.qualify(0, "n0").named("n9999"));
        let error = ring.refresh().unwrap_err();
        assert_eq!(error.faults().len(), 1);
        assert_says(error, "n9998 -> n9999 -> n0");
    });
}

#[test]
fn a_chain_of_prototypes_has_a_stated_limit() {
    let context = chain(1000, "prototype").refresh().unwrap();
    assert_eq!(context.get_named::<dyn Node>("n0").unwrap().depth(), 1000);
    assert_says(refusal(chain(10_000, "prototype")), "more than 1000 prototypes");
}

#[test]
fn constructors_that_fetch_without_end_meet_a_stated_limit() {
    let endless = BeanDefinition::try_factory(|next: Provider<u8>| next.get().map(|it| *it));
    let context = builder().register(endless.scope("prototype")).refresh().unwrap();
    assert_says(context.get::<u8>().unwrap_err(), "32 nested constructors");
}

#[test]
fn ten_times_the_beans_take_about_ten_times_the_memory() {
    let measure = |length| {
        allocation_counter::measure(|| drop(chain(length, "singleton").refresh().unwrap()))
    };
    measure(1);
    let (small, large) = (measure(1000), measure(10_000));
    assert!(large.count_total <= 11 * small.count_total, "{small:?} {large:?}");
    // Tables double as they grow, so the bytes depend on where each size falls.
    assert!(large.bytes_max <= 16 * small.bytes_max, "{small:?} {large:?}");
    assert_eq!(large.bytes_current, 0);
}

#[test]
fn getting_a_singleton_allocates_nothing() {
    let context = chain(1, "singleton").refresh().unwrap();
    let measured = allocation_counter::measure(|| {
        assert_eq!(context.get::<dyn Node>().unwrap().depth(), 1);
        assert_eq!(context.get_named::<dyn Node>("n0").unwrap().depth(), 1);
    });
    assert_eq!(measured.count_total, 0);
}
