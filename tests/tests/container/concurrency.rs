use std::sync::{Arc, Barrier};
use std::thread;

use aop_core::context::BeanErrorKind;
use aop_core::prelude::*;

use crate::support::{Trace, assert_says, builder};

/// Runs `work` on `count` threads that start together.
fn race<T: Send>(count: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let (start, work) = (&Barrier::new(count), &work);
    thread::scope(|threads| {
        let racers: Vec<_> = (0..count)
            .map(|index| {
                threads.spawn(move || {
                    start.wait();
                    work(index)
                })
            })
            .collect();
        racers.into_iter().map(|racer| racer.join().unwrap()).collect()
    })
}

/// Gives the other threads the chance to arrive while a bean is half built.
fn slowly<T>(trace: &Trace, name: &str, value: T) -> T {
    trace.push(name);
    (0..20).for_each(|_| thread::yield_now());
    value
}

#[test]
fn sixteen_threads_build_a_lazy_singleton_and_its_prototype_once() {
    for _ in 0..20 {
        let trace = Trace::default();
        let part = BeanDefinition::factory(|trace: Arc<Trace>| slowly(&trace, "part", 1_u8));
        let whole = |trace: Arc<Trace>, _: Arc<u8>| slowly(&trace, "whole", String::new());
        let context = (trace.builder().register(part.scope("prototype")))
            .register(BeanDefinition::factory(whole).lazy())
            .refresh()
            .unwrap();
        assert!(trace.take().is_empty());
        let beans = race(16, |_| context.get::<String>().unwrap());
        assert!(beans.iter().all(|bean| Arc::ptr_eq(bean, &beans[0])));
        assert_eq!(trace.take(), ["part", "whole"]);
    }
}

#[test]
fn lazy_beans_that_share_dependencies_in_opposite_orders_do_not_deadlock() {
    for _ in 0..20 {
        let trace = Trace::default();
        let context = (trace.builder())
            .register(BeanDefinition::factory(|t: Arc<Trace>| slowly(&t, "x", 1_u8)).lazy())
            .register(BeanDefinition::factory(|t: Arc<Trace>| slowly(&t, "y", 2_u16)).lazy())
            .register(BeanDefinition::factory(|_: Arc<u8>, _: Arc<u16>| 3_u32).named("0").lazy())
            .register(BeanDefinition::factory(|_: Arc<u16>, _: Arc<u8>| 4_u32).named("1").lazy())
            .refresh()
            .unwrap();
        let values = race(8, |index| *context.get_named::<u32>(&(index % 2).to_string()).unwrap());
        assert_eq!(values, [3, 4, 3, 4, 3, 4, 3, 4]);
        assert_eq!(trace.take().len(), 2);
    }
}

#[test]
fn constructors_that_fetch_each_other_on_two_threads_fail_instead_of_hanging() {
    /// Makes the first two constructors overlap.
    fn meeting() -> impl Fn() + Clone {
        let shared = Arc::new((Barrier::new(2), std::sync::atomic::AtomicU8::new(0)));
        move || {
            if shared.1.fetch_add(1, std::sync::atomic::Ordering::Relaxed) < 2 {
                shared.0.wait();
            }
        }
    }

    let (meet, meet_too) = {
        let meet = meeting();
        (meet.clone(), meet)
    };
    let hen = BeanDefinition::try_factory(move |egg: Lazy<u16>| {
        meet();
        egg.get().map(|_| 0_u8)
    });
    let egg = BeanDefinition::try_factory(move |hen: Lazy<u8>| {
        meet_too();
        hen.get().map(|_| 0_u16)
    });
    let context = builder().register(hen.lazy()).register(egg.lazy()).refresh().unwrap();
    let fetch = |index| match index {
        0 => context.get::<u8>().unwrap_err(),
        _ => context.get::<u16>().unwrap_err(),
    };
    for error in race(2, fetch) {
        assert_says(error, "is needed in order to build itself");
    }
}

#[test]
fn a_lazy_bean_that_panicked_can_be_tried_again() {
    let first = std::sync::atomic::AtomicBool::new(true);
    let flaky = BeanDefinition::factory(move || {
        assert!(!first.swap(false, std::sync::atomic::Ordering::Relaxed), "not yet");
        7_u8
    });
    let context = builder().register(flaky.lazy()).refresh().unwrap();
    assert_eq!(context.get::<u8>().unwrap_err().kind(), BeanErrorKind::Failed);
    assert_eq!(*context.get::<u8>().unwrap(), 7);
}

#[test]
fn a_bean_that_is_finished_after_the_close_is_destroyed_at_once() {
    let (trace, gate) = (Trace::default(), Arc::new(Barrier::new(2)));
    let late = BeanDefinition::factory(|gate: Arc<Barrier>| {
        gate.wait();
        gate.wait();
        0_u8
    });
    let context = (builder().register(BeanDefinition::shared(Arc::clone(&gate))))
        .register(trace.closing("late", late.lazy()))
        .refresh()
        .unwrap();
    let shared = context.clone();
    let fetching = thread::spawn(move || shared.get::<u8>());
    gate.wait();
    context.close().unwrap();
    gate.wait();
    assert_eq!(fetching.join().unwrap().unwrap_err().kind(), BeanErrorKind::Closed);
    assert_eq!(trace.take(), ["destroy late"]);
}
