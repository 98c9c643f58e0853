//! However a bean is made, and wherever it is injected, it has its advice.

use std::sync::Arc;

use aop_core::ContextBuilder;
use aop_core::context::{Fault, ScopeStore};
use aop_core::prelude::*;

use crate::support::{Trace, assert_says, builder, here, refusal};

#[advisable]
#[mockall::automock]
trait Teller: Send + Sync {
    fn pay(&self, amount: u32) -> u32;
}

struct Clerk;

#[component]
impl Teller for Clerk {
    fn pay(&self, amount: u32) -> u32 {
        amount
    }
}

#[aspect]
struct Audit(#[autowired] Arc<Trace>);

#[aspect]
impl Audit {
    #[before("execution(* Teller::pay(..))")]
    fn record(&self, at: &JoinPoint<'_>) {
        self.0.push(at.bean_name());
    }
}

/// The aspect comes last, so no test passes by the luck of the order.
fn audited(trace: &Trace, beans: impl FnOnce(ContextBuilder) -> ContextBuilder) -> ContextBuilder {
    beans(trace.builder()).import::<Audit>()
}

fn clerk() -> aop_core::context::BeanBuilder<Clerk> {
    BeanDefinition::factory(|| Clerk)
}

#[tokio::test]
async fn a_bean_function_of_any_shape_is_advised() {
    #[configuration]
    struct Branch;

    #[configuration]
    impl Branch {
        #[bean]
        fn concrete() -> Clerk {
            Clerk
        }

        #[bean]
        fn erased() -> Arc<dyn Teller> {
            Arc::new(Clerk)
        }

        #[bean]
        async fn awaited() -> std::io::Result<Box<dyn Teller>> {
            Ok(Box::new(Clerk))
        }
    }

    let trace = Trace::default();
    let context = audited(&trace, |it| it.import::<Branch>()).refresh_async().await.unwrap();
    for teller in context.get_all::<dyn Teller>().unwrap() {
        assert_eq!(teller.pay(5), 5);
    }
    assert_eq!(trace.take(), ["concrete", "erased", "awaited"]);
}

#[test]
fn a_lazy_bean_and_one_of_any_scope_is_advised() {
    for scope in ["singleton", "prototype", "thread", "request", "session"] {
        let trace = Trace::default();
        let context = audited(&trace, |it| it.register(clerk().lazy().scope(scope))).refresh();
        let context = context.unwrap();
        let pay = || context.get::<dyn Teller>().unwrap().pay(1);
        ScopeStore::session().enter(|| ScopeStore::request().enter(|| pay() + pay()));
        assert_eq!(trace.take(), ["clerk", "clerk"], "{scope}");
    }
}

#[test]
fn every_handle_but_raw_gives_the_proxy() {
    #[component]
    struct Customer(
        #[autowired] Arc<dyn Teller>,
        #[autowired] Lazy<dyn Teller>,
        #[autowired] Provider<dyn Teller>,
        #[autowired] Vec<Arc<dyn Teller>>,
        #[autowired] Raw<Clerk>,
    );

    let trace = Trace::default();
    let context = audited(&trace, |it| it.import::<Customer>().register(clerk())).refresh();
    let Customer(direct, lazy, provider, all, raw) = &*context.unwrap().get::<Customer>().unwrap();
    for teller in [direct, &lazy.get().unwrap(), &provider.get().unwrap(), &all[0]] {
        teller.pay(1);
        assert_eq!(trace.take(), ["clerk"]);
    }
    raw.pay(1);
    assert!(trace.take().is_empty());
}

#[test]
fn the_concrete_type_of_an_advised_bean_is_refused_even_to_a_lazy_bean() {
    let user = BeanDefinition::factory(|_: Arc<Clerk>| 0_u8).lazy();
    let text = refusal(audited(&Trace::default(), |it| it.register(clerk()).register(user)));
    assert_says(text, "Raw<Clerk>");
}

#[test]
fn a_mock_that_overrides_a_bean_is_advised() {
    let mut mock = MockTeller::new();
    mock.expect_pay().withf(|amount| *amount == 5).times(1).return_const(99_u32);
    let mock = BeanDefinition::instance(mock).offer::<dyn Teller>(|it| it).overrides("clerk");
    let trace = Trace::default();
    let context = audited(&trace, |it| it.register(clerk()).register(mock)).refresh().unwrap();
    assert_eq!(context.get::<dyn Teller>().unwrap().pay(5), 99);
    assert_eq!(trace.take(), ["clerk"]);
}

#[test]
fn a_post_processors_dependency_keeps_its_advice() {
    #[component]
    struct Payroll(#[autowired] Arc<dyn Teller>);

    #[component]
    impl BeanPostProcessor for Payroll {
        fn finish(&self, _: &aop_core::context::Definitions) -> Result<(), Vec<Fault>> {
            self.0.pay(1);
            Ok(())
        }
    }

    let trace = Trace::default();
    audited(&trace, |it| it.import::<Payroll>().register(clerk())).refresh().unwrap();
    assert_eq!(trace.take(), ["clerk"]);
}

#[test]
fn an_aspect_outlasts_the_hooks_of_the_beans_that_it_advises_and_then_goes() {
    let trace = Trace::default();
    let user = BeanDefinition::factory(|teller: Arc<dyn Teller>| (teller,))
        .named("user")
        .pre_destroy(|user| assert_eq!(user.0.pay(1), 1));
    let context = audited(&trace, |it| it.register(user).register(clerk())).refresh().unwrap();
    let aspect = Arc::downgrade(&context.get::<Audit>().unwrap());
    context.close().unwrap();
    assert_eq!(trace.take(), ["clerk"]);
    assert!(aspect.upgrade().is_none());
}

#[test]
fn an_aspect_with_a_lazy_handle_on_a_bean_that_it_advises_does_not_leak() {
    #[aspect]
    struct Auditor(#[autowired] Lazy<dyn Teller>);

    #[aspect]
    impl Auditor {
        #[before("execution(* Teller::pay(..))")]
        fn watch(&self) {}
    }

    let context = builder().import::<Auditor>().register(clerk()).refresh().unwrap();
    let teller = Arc::downgrade(&context.get::<Auditor>().unwrap().0.get().unwrap());
    drop(context);
    assert!(teller.upgrade().is_none());
}

mod handmade {
    use super::*;

    #[aspect]
    pub struct Meter(pub Arc<dyn Fn() + Send + Sync>);

    #[aspect]
    impl Meter {
        #[before("execution(* Teller::pay(..))")]
        fn tick(&self) {
            self.0();
        }
    }
}

#[test]
fn a_scanned_aspect_that_only_its_user_can_construct_needs_an_instance() {
    let scanning = || builder().scan(here!(handmade)).register(clerk());
    assert_says(refusal(scanning()), "`meter` cannot be constructed by a scan, as its field `0`");

    let trace = Trace::default();
    let shared = trace.clone();
    let meter = handmade::Meter(Arc::new(move || shared.push("tick")));
    let context = scanning().register(BeanDefinition::instance(meter)).refresh().unwrap();
    context.get::<dyn Teller>().unwrap().pay(1);
    assert_eq!(trace.take(), ["tick"]);
}

#[test]
fn an_instance_takes_the_place_of_any_scanned_aspect_of_its_type() {
    let (scanned, given) = (Trace::default(), Trace::default());
    let builder = audited(&scanned, |it| it.register(clerk()));
    let context = builder.aspect(Audit(Arc::new(given.clone()))).refresh().unwrap();
    context.get::<dyn Teller>().unwrap().pay(1);
    assert!(scanned.take().is_empty());
    assert_eq!(given.take(), ["clerk"]);
}

#[test]
fn a_prototype_is_refused_as_a_trait_that_would_not_keep_its_this_alive() {
    #[advisable]
    trait Desk: Send + Sync {
        fn serve(&self) -> u32;
    }

    #[component(scope = "prototype")]
    struct Cashier(#[autowired] This<dyn Teller>);

    #[component]
    impl Teller for Cashier {
        fn pay(&self, amount: u32) -> u32 {
            amount
        }
    }

    #[component]
    impl Desk for Cashier {
        fn serve(&self) -> u32 {
            self.0.get().pay(2)
        }
    }

    let trace = Trace::default();
    let context = audited(&trace, |it| it.import::<Cashier>()).refresh().unwrap();
    assert_says(context.get::<dyn Desk>().err().unwrap(), "its `This<dyn Teller>` points to");
    assert_eq!(context.get::<dyn Teller>().unwrap().pay(2), 2);
    assert_eq!(trace.take(), ["cashier"]);
}
