//! Introductions, and a bean's handle on its own proxy.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use aop_core::prelude::*;
use aop_core::report::WarningKind;

use crate::support::Trace;

#[advisable]
trait Performance: Send + Sync {
    fn perform(&self) -> u32;
    fn rehearse_directly(&self) -> u32;
    fn rehearse(&self) -> u32;
}

#[advisable]
trait Encore: Send + Sync {
    fn encore(&self) -> String;
}

#[component]
struct Band {
    #[autowired]
    this: This<dyn Performance>,
}

#[component]
impl Performance for Band {
    fn perform(&self) -> u32 {
        1
    }
    fn rehearse_directly(&self) -> u32 {
        self.perform()
    }
    fn rehearse(&self) -> u32 {
        self.this.get().perform()
    }
}

#[component]
struct Choir;

#[component]
impl Performance for Choir {
    fn perform(&self) -> u32 {
        2
    }
    fn rehearse_directly(&self) -> u32 {
        2
    }
    fn rehearse(&self) -> u32 {
        2
    }
}

#[component]
struct Crowd {
    #[autowired(qualifier = "choir")]
    wanted: Arc<dyn Encore>,
}

struct Counter(String, AtomicU32);

impl Encore for Counter {
    fn encore(&self) -> String {
        format!("{} {}", self.0, self.1.fetch_add(1, Ordering::Relaxed) + 1)
    }
}

#[aspect]
#[derive(Default)]
struct Promoter(Trace);

#[aspect]
impl Promoter {
    #[introduce("within(Performance+)")]
    fn encores(&self, bean: &str) -> Arc<dyn Encore> {
        Arc::new(Counter(bean.to_owned(), AtomicU32::new(0)))
    }

    #[before("this(Encore) && (execution(* perform()) || execution(* encore()))")]
    fn announce(&self, at: &JoinPoint<'_>) {
        self.0.add(at.to_string());
    }
}

fn context() -> (ApplicationContext, Trace) {
    let trace = Trace::default();
    (
        ApplicationContext::builder()
            .scan(module_path!())
            .aspect(Promoter(trace.clone()))
            .refresh()
            .unwrap(),
        trace,
    )
}

#[test]
fn each_matching_bean_gets_one_delegate_which_is_injectable_and_advised() {
    let (context, trace) = context();
    let encore = |bean| context.get_named::<dyn Encore>(bean).unwrap().encore();
    assert_eq!([encore("band"), encore("band"), encore("choir")], ["band 1", "band 2", "choir 1"]);
    assert_eq!(context.get::<Crowd>().unwrap().wanted.encore(), "choir 2");
    assert_eq!(
        trace.take(),
        ["band.encore()", "band.encore()", "choir.encore()", "choir.encore()"]
    );
    assert!(context.get_named::<dyn Encore>("crowd").is_err());
}

#[test]
fn a_factory_hands_out_the_introduced_trait_too() {
    let trace = Trace::default();
    let factory = ProxyFactory::new(Choir).aspect(Promoter(trace.clone()));
    let (choir, encore) = factory.build_introduced::<dyn Performance, dyn Encore>().unwrap();
    assert_eq!((choir.perform(), encore.encore()), (2, "choir 1".to_owned()));
    assert_eq!(trace.take(), ["choir.perform()", "choir.encore()"]);

    let error =
        ProxyFactory::new(Choir).build_introduced::<dyn Performance, dyn Encore>().err().unwrap();
    assert!(error.to_string().contains("no aspect introduces"), "{error}");
}

#[test]
fn a_call_through_this_is_advised_and_a_direct_one_is_reported() {
    let (context, trace) = context();
    let band = context.get_named::<dyn Performance>("band").unwrap();
    assert_eq!((band.rehearse_directly(), trace.take().len()), (1, 0));
    assert_eq!((band.rehearse(), trace.take()), (1, vec!["band.perform()".to_owned()]));

    let report = context.explain();
    let self_calls = report.warnings().iter().filter(|it| it.kind() == WarningKind::SelfCall);
    assert_eq!(
        self_calls.map(|it| it.message()).collect::<Vec<_>>(),
        ["`band.rehearse_directly` calls `self.perform()`, which bypasses \
             `Promoter::announce`; call it through a `This<dyn Performance>` field"]
    );

    let weak = Arc::downgrade(&band);
    drop((band, report, context));
    assert!(weak.upgrade().is_none(), "`This` keeps its own proxy alive");
}

#[test]
fn this_works_without_a_container() {
    let (trace, this) = (Trace::default(), This::new());
    let factory = ProxyFactory::new(Band { this: this.clone() }).aspect(Promoter(trace.clone()));
    let band = factory.build::<dyn Performance>().unwrap();
    assert!(this.try_get().is_none() && this.bind(&band));
    band.rehearse();
    assert_eq!(trace.take(), ["band.perform()"]);
}
