//! Which beans get proxies, and whose advice.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use aop_core::ContextBuilder;
use aop_core::prelude::*;
use aop_core::report::WarningKind;

use crate::support::Trace;

fn scanning(module: &str) -> (ContextBuilder, Trace) {
    let trace = Trace::default();
    (
        ApplicationContext::builder()
            .scan(module)
            .register(BeanDefinition::instance(trace.clone())),
        trace,
    )
}

fn logging(pointcut: &str, trace: &Trace) -> Advisor {
    let trace = trace.clone();
    Advisor::new(pointcut, Advice::before(move |at| trace.add(at.to_string()))).named("log")
}

#[advisable]
trait Counter: Send + Sync {
    fn next(&self) -> u32;
}

impl Counter for u32 {
    fn next(&self) -> u32 {
        *self
    }
}

#[test]
fn beans_of_one_type_are_each_matched_by_their_own_names() {
    let advised = |pointcut: Pointcut| {
        let bean = |name| BeanDefinition::instance(0_u32).named(name).offer::<dyn Counter>(|it| it);
        let builder = ApplicationContext::builder().register(bean("a")).register(bean("b"));
        let advisor = Advisor::new(pointcut, Advice::before(|_| ()));
        let context = builder.register(bean("c").alias("last")).advisor(advisor).refresh().unwrap();
        context.explain().outline().lines().map(|line| &line[..1]).collect::<String>()
    };
    for (pointcut, expected) in [
        ("execution(* next()) && bean(b)", "b"),
        ("bean(*st)", "c"),
        ("!bean(a)", "bc"),
        ("bean(b) || execution(* other())", "b"),
        ("!(bean(b) && execution(* next()))", "ac"),
        ("bean(*) && !bean(last)", "ab"),
    ] {
        assert_eq!(advised(pointcut.parse().unwrap()), expected, "{pointcut}");
    }
    let by_hand = |site: &aop_core::meta::MethodSite| site.bean_name() == "b";
    assert_eq!(advised(Pointcut::matching("named b", by_hand)), "b");
}

mod collaborators {
    use super::*;

    #[advisable]
    trait Gauge: Send + Sync {
        fn read(&self) -> u32;
    }

    #[advisable]
    trait Till: Send + Sync {
        fn sell(&self) -> u32;
    }

    #[component]
    struct Tally(AtomicU32);

    #[component]
    impl Counter for Tally {
        fn next(&self) -> u32 {
            self.0.fetch_add(1, Ordering::Relaxed) + 1
        }
    }

    #[component]
    impl Gauge for Tally {
        fn read(&self) -> u32 {
            self.0.load(Ordering::Relaxed)
        }
    }

    #[component]
    struct Shop {
        #[autowired(qualifier = "tally")]
        counter: Arc<dyn Counter>,
    }

    #[component]
    impl Till for Shop {
        fn sell(&self) -> u32 {
            self.counter.next()
        }
    }

    #[test]
    fn beans_get_each_others_proxies_and_one_target_serves_every_trait() {
        let (builder, trace) = scanning(module_path!());
        let context = builder.advisor(logging("execution(* *(..))", &trace)).refresh().unwrap();
        assert_eq!(context.get::<dyn Till>().unwrap().sell(), 1);
        assert_eq!(context.get::<dyn Gauge>().unwrap().read(), 1);
        assert_eq!(trace.take(), ["shop.sell()", "tally.next()", "tally.read()"]);
    }

    #[test]
    fn a_bean_that_no_advice_matches_is_not_wrapped() {
        let (builder, trace) = scanning(module_path!());
        let context = builder.advisor(logging("bean(shop)", &trace)).refresh().unwrap();
        let (concrete, object) =
            (context.get::<Tally>().unwrap(), context.get::<dyn Counter>().unwrap());
        assert!(std::ptr::addr_eq(Arc::as_ptr(&concrete), Arc::as_ptr(&object)));
    }

    #[test]
    fn a_bare_builder_weaves_nothing_until_it_is_given_advice() {
        let trace = Trace::default();
        let advisor = || BeanDefinition::instance(logging("bean(tally)", &trace));
        let next = |builder: ContextBuilder| {
            builder.scan(module_path!()).refresh().unwrap().get::<dyn Counter>().unwrap().next()
        };
        next(ContextBuilder::bare().register(advisor()));
        assert!(trace.take().is_empty());
        next(ContextBuilder::bare().advisor(logging("bean(tally)", &trace)));
        next(ApplicationContext::builder().register(advisor()));
        assert_eq!(trace.take(), ["tally.next()", "tally.next()"]);
    }

    #[test]
    fn a_bean_that_passes_on_anothers_proxy_runs_each_advisor_once() {
        let (builder, trace) = scanning(module_path!());
        let same = BeanDefinition::shared_factory(|it: Arc<dyn Counter>| {
            Ok::<_, std::convert::Infallible>(it)
        });
        let builder = builder.register(same.named("same").qualify(0, "tally"));
        let context = builder.advisor(logging("within(Tally)", &trace)).refresh().unwrap();
        context.get_named::<dyn Counter>("same").unwrap().next();
        assert_eq!(trace.take(), ["same.next()"]);
    }
}

/// Declares a counter bean, and an aspect that depends on it and advises every counter.
macro_rules! aspect_with_dependency {
    ($aspect:ident needs $bean:ident named $name:literal $(, $hook:item)?) => {
        #[component(name = $name)]
        pub struct $bean;

        #[component]
        impl Counter for $bean {
            fn next(&self) -> u32 { 1 }
        }

        #[aspect]
        pub struct $aspect {
            #[autowired]
            trace: Arc<Trace>,
            #[autowired(qualifier = $name)]
            #[allow(dead_code)]
            counter: Arc<dyn Counter>,
        }

        #[aspect]
        impl $aspect {
            #[before("execution(* Counter::next())", optional)]
            fn log(&self, at: &JoinPoint<'_>) {
                self.trace.add(format!("{} {at}", stringify!($aspect)));
            }

            $($hook)?
        }
    };
}

mod own_dependency {
    use super::*;

    aspect_with_dependency!(Audit needs Clock named "clock", #[post_construct] fn start(&self) { self.counter.next(); });

    #[test]
    fn an_aspects_dependency_gets_all_advice_but_that_aspects_and_the_report_says_so() {
        let (builder, trace) = scanning(module_path!());
        let log = BeanDefinition::factory(|trace: Arc<Trace>| logging("bean(clock)", &trace));
        let context = builder.register(log).refresh().unwrap();
        assert_eq!(trace.take(), ["clock.next()"], "the call from the aspect's hook is advised");
        let report = context.explain();
        assert_eq!(report.advice_on("clock", "next").unwrap(), ["log"]);
        assert_eq!(report.warnings()[0].kind(), WarningKind::OwnDependency);
        assert!(
            report.why_not("Audit::log", "clock", "next").unwrap().contains("depends on `clock`")
        );
    }
}

mod mutual {
    use super::*;

    aspect_with_dependency!(Audit needs Clock named "clock");
    aspect_with_dependency!(Timing needs Ledger named "ledger");

    #[test]
    fn two_aspects_each_advise_the_others_dependency_and_nothing_leaks() {
        let (builder, trace) = scanning(module_path!());
        let context = builder.refresh().unwrap();
        let beans = ["clock", "ledger"].map(|name| context.get_named::<dyn Counter>(name).unwrap());
        assert_eq!(beans.each_ref().map(|bean| bean.next()), [1, 1]);
        assert_eq!(trace.take(), ["Timing clock.next()", "Audit ledger.next()"]);
        let weak = beans.map(|bean| Arc::downgrade(&bean));
        drop(context);
        assert!(weak.iter().all(|bean| bean.upgrade().is_none()));
    }
}

mod too_early {
    use super::*;

    aspect_with_dependency!(Audit needs Clock named "clock", #[post_construct] fn start(&self) { self.counter.next(); });
    aspect_with_dependency!(Timing needs Ledger named "ledger", #[post_construct] fn start(&self) { self.counter.next(); });

    #[test]
    fn a_call_that_came_before_its_advice_could_be_built_fails_the_refresh() {
        let error = scanning(module_path!()).0.refresh().unwrap_err();
        insta::assert_snapshot!(crate::support::without_positions(error));
    }
}

mod generic {
    use super::*;

    #[advisable]
    trait Source<T>: Send + Sync {
        fn take(&self) -> T;
    }

    impl Source<u8> for u8 {
        fn take(&self) -> u8 {
            *self
        }
    }

    #[test]
    fn a_generic_trait_that_no_macro_saw_with_its_arguments_must_be_named() {
        let trace = Trace::default();
        let builder = || {
            let bean =
                BeanDefinition::instance(3_u8).named("three").offer::<dyn Source<u8>>(|it| it);
            ApplicationContext::builder()
                .register(bean)
                .advisor(logging("bean(three)", &trace).optional())
        };
        let error = builder().refresh().unwrap_err().to_string();
        assert!(error.contains("`.advisable::<dyn Source<u8>>()`"), "{error}");
        let context = builder().advisable::<dyn Source<u8>>().refresh().unwrap();
        assert_eq!((context.get::<dyn Source<u8>>().unwrap().take(), trace.take().len()), (3, 1));
    }
}
