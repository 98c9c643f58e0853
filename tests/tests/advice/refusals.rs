//! Each refusal, through both a context and a factory.

use std::pin::Pin;
use std::sync::Arc;

use aop_core::Aspect;
use aop_core::meta::NeedsAspect;
use aop_core::prelude::*;
use async_trait::async_trait;

use crate::support::{Oops, YieldOnce, without_positions};

struct Ticket;
#[derive(Debug)]
struct Rejected;
type Later = Pin<Box<dyn Future<Output = ()> + Send>>;

#[advisable]
#[async_trait]
trait Orders: Send + Sync {
    fn place(&self, ticket: Ticket) -> Result<u64, Rejected>;
    fn count(&self) -> u64;
    async fn ship(&self);
    fn aliased(&self) -> Later;
    fn detached(&self) -> Pin<Box<dyn Future<Output = Result<(), Oops>> + Send>>;
}

struct Desk;

#[async_trait]
impl Orders for Desk {
    fn place(&self, _: Ticket) -> Result<u64, Rejected> {
        Ok(1)
    }
    fn count(&self) -> u64 {
        1
    }
    async fn ship(&self) {}
    fn aliased(&self) -> Later {
        Box::pin(async {})
    }
    fn detached(&self) -> Pin<Box<dyn Future<Output = Result<(), Oops>> + Send>> {
        Box::pin(async { Ok(()) })
    }
}

fn desk() -> aop_core::ContextBuilder {
    ApplicationContext::builder()
        .register(BeanDefinition::instance(Desk).offer::<dyn Orders>(|it| it))
}

/// Checks that both ways in find the same faults, and returns the factory's error.
fn refused(aspect: impl Aspect) -> String {
    let aspect = Arc::new(aspect);
    let by_context = desk().shared_aspect(aspect.clone()).refresh().unwrap_err();
    let by_factory =
        ProxyFactory::new(Desk).shared_aspect(aspect).build::<dyn Orders>().err().unwrap();
    let faults: Vec<_> = by_context.faults().iter().map(ToString::to_string).collect();
    assert_eq!(faults, by_factory.faults().collect::<Vec<_>>());
    without_positions(by_factory)
}

macro_rules! refusals {
    ($($test:ident { $($methods:tt)* })+) => {$(
        #[test]
        fn $test() {
            #[aspect]
            struct Wrong;

            #[aspect]
            impl Wrong { $($methods)* }

            insta::assert_snapshot!(refused(Wrong));
        }
    )+};
}

refusals! {
    a_pointcut_that_matches_nothing {
        #[before("execution(* Orders::plcae(..))")]
        fn typo(&self) {}

        #[after_returning("execution(* count())", returning = "n")]
        fn other_type(&self, n: &u32) {}

        #[before("bean(nobody)", optional)]
        fn may_miss(&self) {}
    }

    an_error_that_the_method_cannot_carry {
        #[before("execution(* place(..)) || execution(* count())")]
        fn guard(&self) -> Result<(), Oops> { Ok(()) }

        #[before("execution(* ship())")]
        fn fine(&self) {}
    }

    sync_and_async_mixed_up {
        #[around("execution(* ship())")]
        fn plain(&self, call: &mut Invocation<'_>) -> Outcome { call.proceed() }

        #[before("execution(* count())")]
        async fn awaiting(&self) {}

        #[around("execution(* count())")]
        async fn waiting(&self, call: &mut AsyncInvocation<'_>) -> Outcome {
            YieldOnce(false).await;
            call.proceed().await
        }
    }

    an_argument_that_is_needed_twice {
        #[around("execution(* place(..))")]
        fn retry(&self, call: &mut Invocation<'_>) -> Outcome {
            loop {
                let outcome = call.proceed();
                if outcome.is_ok() {
                    return outcome;
                }
            }
        }

        #[after("args(ticket)")]
        fn late(&self, ticket: &Ticket) {}

        #[around("args(ticket)")]
        fn holding(&self, call: &mut Invocation<'_>, ticket: &Ticket) -> Outcome { call.proceed() }
    }

    a_future_that_advice_cannot_surround {
        #[before("execution(* aliased())")]
        fn hidden(&self) {}

        #[before("execution(* detached())")]
        fn guard(&self) -> Result<(), Oops> { Ok(()) }
    }

    a_named_pointcut_of_an_aspect_that_does_not_exist {
        #[before("Nowhere::services()")]
        fn lost(&self) {}
    }
}

#[test]
fn a_mistake_in_an_advisors_text_or_a_refusal_of_its_own_is_a_fault() {
    let factory = ProxyFactory::new(Desk)
        .advisor(Advisor::new("execution(count())", Advice::before(|_| ())).named("typed"))
        .advisor(Advisor::per_method("execution(* count())", |site| {
            Err(format!("{site} is not to its taste").into())
        }));
    insta::assert_snapshot!(without_positions(factory.build::<dyn Orders>().err().unwrap()));
}

#[test]
fn the_builder_and_the_factory_can_lower_no_match_to_a_warning() {
    let stray = || Advisor::new("bean(nobody)", Advice::before(|_| ())).named("stray");
    let context = desk().advisor(stray()).allow_unmatched_advice().refresh().unwrap();
    assert_eq!(context.explain().warnings()[0].message(), "`stray` matches no method");
    let factory = ProxyFactory::new(Desk).advisor(stray()).allow_unmatched_advice();
    assert_eq!(factory.build::<dyn Orders>().unwrap().count(), 1);
}

#[test]
fn advice_that_could_carry_an_unsendable_result_to_another_thread() {
    #[advisable]
    #[async_trait]
    trait Source<T>: Send + Sync {
        async fn take(&self) -> T;
    }

    #[async_trait]
    impl Source<u8> for () {
        async fn take(&self) -> u8 {
            1
        }
    }
    let build = |advice| {
        let advisor = Advisor::new("execution(* take())", advice);
        ProxyFactory::new(()).advisor(advisor).build::<dyn Source<u8>>()
    };
    let around = || Advice::around_async(|call| Box::pin(call.proceed()));
    let error = build(around()).err().unwrap().to_string();
    assert!(error.contains("bound the type parameter by `Send + Sync`"), "{error}");
    assert_eq!(pollster::block_on(build(around().awaits_only_proceed()).unwrap().take()), 1);
}

struct Guarded;

impl NeedsAspect for Guarded {
    const ADVICE: &'static str = "register a `Guard`";
}

mod needs {
    use super::*;

    #[advisable]
    pub trait Vault: Send + Sync {
        fn open(&self) -> u8;
    }

    #[component]
    pub struct Safe;

    #[component]
    impl Vault for Safe {
        #[annotate(Guarded)]
        fn open(&self) -> u8 {
            1
        }
    }

    #[test]
    fn an_annotation_that_needs_an_aspect_must_be_served() {
        let bystander = || Advisor::new("execution(* open())", Advice::before(|_| ()));
        let context =
            |advisor| ApplicationContext::builder().scan(module_path!()).advisor(advisor).refresh();
        let factory = |advisor| ProxyFactory::new(Safe).advisor(advisor).build::<dyn Vault>();
        let error = context(bystander()).unwrap_err();
        assert_eq!(
            error.faults()[0].to_string(),
            factory(bystander()).err().unwrap().faults().next().unwrap()
        );
        insta::assert_snapshot!(without_positions(error));

        for serving in [
            bystander().serves::<Guarded>(),
            Advisor::new("@annotation(Guarded)", Advice::before(|_| ())),
        ] {
            assert_eq!(context(serving.clone()).unwrap().get::<dyn Vault>().unwrap().open(), 1);
            assert_eq!(factory(serving).unwrap().open(), 1);
        }
    }

    #[test]
    fn the_annotation_is_found_behind_a_trait_object() {
        let hidden = || Arc::new(Safe) as Arc<dyn Vault>;
        let error = ApplicationContext::builder()
            .register(BeanDefinition::shared(hidden()))
            .refresh()
            .unwrap_err();
        assert!(error.to_string().contains("is annotated `Guarded`"), "{error}");
        assert!(ProxyFactory::from_arc(hidden()).build::<dyn Vault>().is_err());
    }
}

mod out_of_reach {
    use super::*;

    trait Unmarked: Send + Sync {
        #[allow(dead_code)]
        fn open(&self);
    }

    #[component]
    struct Shed;

    #[component]
    impl Unmarked for Shed {
        #[annotate(Guarded)]
        fn open(&self) {}
    }

    #[component]
    #[annotate(Guarded)]
    struct Traitless;

    #[aspect]
    struct Empty;

    #[test]
    fn what_no_proxy_could_serve_is_refused() {
        let error = ApplicationContext::builder().scan(module_path!()).refresh().unwrap_err();
        insta::assert_snapshot!(without_positions(error));
    }
}

mod concrete {
    use super::*;

    fn advised() -> aop_core::ContextBuilder {
        desk().advisor(
            Advisor::new("execution(* count())", Advice::around(|call| call.succeed(2_u64)))
                .named("double"),
        )
    }

    #[test]
    fn an_advised_bean_is_not_fetched_as_its_concrete_type_unless_asked_for_raw() {
        let context = advised().refresh().unwrap();
        insta::assert_snapshot!(without_positions(context.get::<Desk>().err().unwrap()));
        assert_eq!(context.get_raw::<Desk>().unwrap().count(), 1);
        assert_eq!(context.get::<dyn Orders>().unwrap().count(), 2);
        assert_eq!(desk().refresh().unwrap().get::<Desk>().unwrap().count(), 1);
    }

    #[test]
    fn injecting_it_so_fails_in_one_error_with_every_other_fault() {
        let error = advised()
            .register(BeanDefinition::factory(|desk: Arc<Desk>| desk.count()).named("clerk").lazy())
            .register(BeanDefinition::factory(|desk: Raw<Desk>| desk.count()).named("auditor"))
            .register(BeanDefinition::factory(|_: Arc<Ticket>| ()).named("queue"))
            .advisor(Advisor::new("bean(dsek)", Advice::before(|_| ())).named("typo"))
            .refresh()
            .unwrap_err();
        assert_eq!(error.faults().len(), 3, "{error}");
        insta::assert_snapshot!(without_positions(error));
    }
}
