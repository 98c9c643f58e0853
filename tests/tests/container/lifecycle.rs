use std::sync::Arc;

use aop_core::context::{Bean, BeanErrorKind, Definitions, Fault};
use aop_core::prelude::*;

use crate::support::{Trace, assert_says, builder, here, refusal};

mod stack {
    use std::sync::Arc;

    use aop_core::context::{ContextClosed, ContextRefreshed};
    use aop_core::prelude::*;

    use crate::support::{Trace, Tracked};

    /// Fails where the property `fail` says.
    #[component]
    struct Web {
        tracked: Tracked,
        fail: String,
        _database: Arc<Database>,
    }

    #[component]
    impl Web {
        #[autowired]
        fn new(
            trace: Arc<Trace>,
            database: Arc<Database>,
            #[value("${fail:never}")] fail: String,
        ) -> std::io::Result<Self> {
            trace.push("construct web");
            assert!(fail != "panic", "out of ports");
            if fail == "construct" {
                return Err(std::io::ErrorKind::AddrInUse.into());
            }
            Ok(Self { tracked: Tracked("web", Trace::clone(&trace)), fail, _database: database })
        }

        #[post_construct]
        fn start(&self) -> Result<(), &'static str> {
            self.tracked.1.push("init web");
            if self.fail == "init" { Err("no certificate") } else { Ok(()) }
        }

        #[event_listener]
        fn refreshed(&self, _: &ContextRefreshed) {
            self.tracked.1.push("refreshed");
        }

        #[event_listener]
        fn closed(&self, _: &ContextClosed) {
            self.tracked.1.push("closed");
        }

        #[pre_destroy]
        fn stop(&self) {
            self.tracked.1.push("destroy web");
        }
    }

    #[component]
    struct Database(Tracked);

    #[component]
    impl Database {
        #[autowired]
        fn new(trace: Arc<Trace>) -> Self {
            trace.push("construct database");
            Self(Tracked("database", Trace::clone(&trace)))
        }

        #[pre_destroy]
        fn disconnect(&self) {
            self.0.1.push("destroy database");
        }
    }
}

struct Witness(Trace);

impl Witness {
    fn saw(&self, step: impl Into<String>) -> Result<(), Vec<Fault>> {
        self.0.push(step);
        Ok(())
    }
}

impl BeanPostProcessor for Witness {
    fn define(&self, _: &mut Definitions) -> Result<(), Vec<Fault>> {
        self.saw("define")
    }

    fn prepare(&self, _: &mut Definitions) -> Result<(), Vec<Fault>> {
        self.saw("prepare")
    }

    fn validate(&self, _: &Definitions) -> Result<(), Vec<Fault>> {
        self.saw("validate")
    }

    fn before_init(&self, bean: &mut Bean<'_>) -> Result<(), Vec<Fault>> {
        self.saw(format!("before {}", bean.name()))
    }

    fn after_init(&self, bean: &mut Bean<'_>) -> Result<(), Vec<Fault>> {
        self.saw(format!("after {}", bean.name()))
    }

    fn finish(&self, _: &Definitions) -> Result<(), Vec<Fault>> {
        self.saw("finish")
    }

    fn close(&self) {
        self.0.push("close processor");
    }
}

#[test]
fn the_whole_life_runs_in_order_whether_closed_or_dropped() {
    let ends: [fn(ApplicationContext); 2] = [|context| context.close().unwrap(), drop];
    for end in ends {
        let trace = Trace::default();
        let editor = Witness(trace.clone());
        let context = (trace.builder().scan(here!(stack)).post_processor(Witness(trace.clone())))
            .definition_post_processor(move |_| editor.saw("edit"))
            .refresh()
            .unwrap();
        assert_eq!(
            trace.take().join(", "),
            "edit, define, prepare, validate, before trace, after trace, \
             construct database, before database, after database, \
             construct web, before web, init web, after web, finish, refreshed"
        );
        end(context);
        assert_eq!(
            trace.take().join(", "),
            "closed, destroy web, destroy database, close processor, drop web, drop database"
        );
    }
}

#[test]
fn a_refresh_that_fails_halfway_destroys_what_it_had_finished() {
    for (fail, says, between) in [
        ("construct", "bean `web` could not be constructed: address in use", ""),
        ("panic", "bean `web` could not be constructed: it panicked: out of ports", ""),
        (
            "init",
            "post-construct hook of bean `web` failed: no certificate",
            "init web, drop web, ",
        ),
    ] {
        let trace = Trace::default();
        assert_says(refusal(trace.builder().scan(here!(stack)).property("fail", fail)), says);
        assert_eq!(
            trace.take().join(", "),
            format!("construct database, construct web, {between}destroy database, drop database")
        );
    }
}

#[test]
fn a_fault_keeps_the_error_that_caused_it() {
    let builder = Trace::default().builder().scan(here!(stack)).property("fail", "construct");
    let error = builder.refresh().unwrap_err();
    let cause = error.faults()[0].cause().unwrap().downcast_ref::<std::io::Error>().unwrap();
    assert_eq!(cause.kind(), std::io::ErrorKind::AddrInUse);
}

#[test]
fn a_wiring_fault_builds_nothing_but_still_lets_processors_validate() {
    let trace = Trace::default();
    let broken = BeanDefinition::factory(|_: Arc<String>| 0_u8);
    refusal(
        trace.builder().scan(here!(stack)).register(broken).post_processor(Witness(trace.clone())),
    );
    assert_eq!(trace.take(), ["define", "prepare", "validate", "close processor"]);
}

#[test]
fn closing_goes_on_past_errors_and_panics() {
    let trace = Trace::default();
    let context = (builder().register(trace.closing("first", BeanDefinition::instance(1_u8))))
        .register(BeanDefinition::instance(2_u16).pre_destroy(|_| Err("stuck")))
        .register(BeanDefinition::instance(3_u32).pre_destroy(|it| assert_eq!(*it, 0)))
        .refresh()
        .unwrap();
    assert_eq!(context.close().unwrap_err().faults().len(), 2);
    assert_eq!(trace.take(), ["destroy first"]);
}

#[test]
fn clones_close_once_and_then_give_no_beans() {
    let trace = Trace::default();
    let bean = trace.closing("only", BeanDefinition::instance(1_u8));
    let context = builder().register(bean).refresh().unwrap();
    drop(context.clone());
    assert!(trace.take().is_empty());
    context.clone().close().unwrap();
    assert_eq!(context.get::<u8>().unwrap_err().kind(), BeanErrorKind::Closed);
    context.close().unwrap();
    assert_eq!(trace.take(), ["destroy only"]);
}

#[test]
fn depends_on_orders_building_and_destruction() {
    let trace = Trace::default();
    let bean = |name: &'static str| {
        let made = BeanDefinition::factory(move |trace: Arc<Trace>| trace.push(name));
        trace.closing(name, made)
    };
    let both =
        trace.builder().register(bean("app").depends_on("schema")).register(bean("schema").lazy());
    both.refresh().unwrap().close().unwrap();
    assert_eq!(trace.take(), ["schema", "app", "destroy app", "destroy schema"]);
}

#[test]
fn a_bean_is_destroyed_before_one_that_it_fetched_later() {
    let trace = Trace::default();
    let user = BeanDefinition::factory(|used: Lazy<u8>| used);
    let context = (builder().register(trace.closing("user", user)))
        .register(trace.closing("used", BeanDefinition::factory(|| 1_u8).lazy()))
        .refresh()
        .unwrap();
    context.get::<Lazy<u8>>().unwrap().get().unwrap();
    context.close().unwrap();
    assert_eq!(trace.take(), ["destroy user", "destroy used"]);
}

#[test]
fn prototypes_and_unbuilt_lazy_beans_are_not_destroyed() {
    let trace = Trace::default();
    let context = (builder())
        .register(trace.closing("prototype", BeanDefinition::factory(|| 1_u8).scope("prototype")))
        .register(trace.closing("unused", BeanDefinition::factory(|| 1_u16).lazy()))
        .refresh()
        .unwrap();
    context.get::<u8>().unwrap();
    context.close().unwrap();
    assert!(trace.take().is_empty());
}
