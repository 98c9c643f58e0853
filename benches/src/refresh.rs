//! The container's cases.

use std::hint::black_box;

use aop_core::prelude::*;

use crate::{Work, Worker, hook};

/// The number of advisors in [`refresh`].
pub const ADVISORS: usize = 50;

/// Registers `beans` beans and the advisors, and refreshes.
///
/// # Panics
///
/// With too few beans for every advisor to match.
pub fn refresh(beans: usize) -> ApplicationContext {
    let bean =
        |n| BeanDefinition::factory(|| Worker).named(format!("svc{n}")).offer::<dyn Work>(|it| it);
    let advisor = |n| {
        Advisor::new(
            format!("execution(* work(..)) && bean(svc*{n})"),
            Advice::before(|at| hook(at)),
        )
    };
    let builder =
        (0..beans).map(bean).fold(ApplicationContext::builder(), |it, bean| it.register(bean));
    let builder = (0..ADVISORS).map(advisor).fold(builder, |it, advisor| it.advisor(advisor));
    builder.refresh().expect("every advisor matches")
}

/// A function that fetches a singleton the given number of times.
///
/// # Panics
///
/// If the bean is missing.
pub fn getter() -> impl Fn(u64) {
    let bean = BeanDefinition::instance(Worker).offer::<dyn Work>(|it| it);
    let context = ApplicationContext::builder().register(bean).refresh().expect("one bean");
    move |times| {
        (0..times)
            .for_each(|_| drop(black_box(black_box(&context).get::<dyn Work>().expect("the bean"))))
    }
}
