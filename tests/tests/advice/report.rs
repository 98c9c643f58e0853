use std::sync::Arc;

use aop_core::prelude::*;
use aop_core::report::Report;

use crate::support::without_positions;

#[advisable]
trait Orders: Send + Sync {
    fn place(&self, id: u64) -> Result<u64, String>;
    fn reorder(&self, id: u64) -> Result<u64, String>;
}

trait Stock: Send + Sync {}

#[component]
struct Shelf;

#[component]
impl Stock for Shelf {}

#[component(profile = "prod")]
struct Warehouse;

#[component]
struct Desk {
    #[autowired]
    _stock: Arc<dyn Stock>,
}

#[component]
impl Orders for Desk {
    fn place(&self, id: u64) -> Result<u64, String> {
        Ok(id)
    }
    fn reorder(&self, id: u64) -> Result<u64, String> {
        self.place(id)
    }
}

#[aspect(order = 1)]
struct Audit;

#[aspect]
impl Audit {
    #[after("execution(* place(..))")]
    fn record(&self) {}

    #[before("bean(*_rehearsal)", optional)]
    fn hush(&self) {}
}

#[aspect(order = 1)]
struct Timing;

#[aspect]
impl Timing {
    #[around("bean(desk) && execution(* place(..))")]
    fn time(&self, call: &mut Invocation<'_>) -> Outcome {
        call.proceed()
    }

    #[after_returning("bean(desk)", returning = "text", optional)]
    fn measure(&self, text: &str) {}
}

fn report() -> Report {
    ApplicationContext::builder().scan(module_path!()).refresh().unwrap().explain()
}

#[test]
fn the_text_lists_advice_in_run_order_and_then_the_warnings() {
    insta::assert_snapshot!(without_positions(report()));
}

#[test]
fn it_serialises_to_json() {
    insta::assert_snapshot!(without_positions(report().to_json()));
}

#[test]
fn it_draws_beans_dependencies_and_aspects() {
    insta::assert_snapshot!(format!("{}\n{}", report().to_mermaid(), report().to_graphviz()));
}

#[test]
fn a_test_can_pin_the_weave() {
    let report = report();
    assert_eq!(report.outline(), "desk.place: around Timing::time, after Audit::record\n");
    assert_eq!(report.advice_on("desk", "reorder"), Some(vec![]));
    assert_eq!(report.advice_on("desk", "nothing"), None);
    let by_factory =
        ProxyFactory::new(Desk { _stock: Arc::new(Shelf) }).aspect(Timing).aspect(Audit);
    assert_eq!(by_factory.explain::<dyn Orders>().outline(), report.outline());
}

#[test]
fn it_says_why_an_advice_does_not_run() {
    let report = report();
    assert_eq!(report.why_not("time", "desk", "place"), None);
    let answers = [
        ("Timing::time", "desk", "reorder"),
        ("measure", "desk", "place"),
        ("tim", "desk", "place"),
        ("time", "dsek", "place"),
        ("time", "shelf", "count"),
        ("time", "audit", "record"),
    ];
    insta::assert_snapshot!(
        answers
            .map(|(advice, bean, method)| report.why_not(advice, bean, method).unwrap())
            .join("\n")
    );
}

#[test]
fn any_bean_name_stays_plain_text_in_the_pictures() {
    let name = "end\"] --> <b>x</b> `_y_` \\N; #1 &amp; %%\nü";
    let report = ApplicationContext::builder()
        .register(BeanDefinition::instance(()).named(name))
        .refresh()
        .unwrap()
        .explain();
    insta::assert_snapshot!(format!("{}\n{}", report.to_mermaid(), report.to_graphviz()));
}
