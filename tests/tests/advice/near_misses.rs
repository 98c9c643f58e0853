//! Advice that matches nothing because of an ordinary slip is told the cure for that slip.

use aop_core::prelude::*;

#[advisable]
trait Loans: Send + Sync {
    fn lend(&self, member: String, days: u32);
}

trait Unmarked: Send + Sync {}

struct Desk;

impl Loans for Desk {
    fn lend(&self, _: String, _: u32) {}
}

impl Unmarked for Desk {}

fn refusal(desk: impl Into<BeanDefinition>, pointcut: &str) -> String {
    let advisor = Advisor::new(pointcut, Advice::before(|_| {}));
    ApplicationContext::builder().register(desk).advisor(advisor).refresh().unwrap_err().to_string()
}

fn lending() -> impl Into<BeanDefinition> {
    BeanDefinition::instance(Desk).offer::<dyn Loans>(|it| it)
}

#[test]
fn too_few_arguments_point_to_the_gap() {
    let text = refusal(lending(), "args(String)");
    assert!(text.contains("`args` lists only 1: write `..` for the rest"), "{text}");
    let text = refusal(lending(), "args(String, u32, u32)");
    assert!(!text.contains("for the rest"), "{text}");
}

#[test]
fn a_binding_of_the_wrong_type_is_told_the_right_one() {
    #[aspect]
    struct Bans;

    #[aspect]
    impl Bans {
        #[before("execution(* Loans::lend(..)) && args(who, days)")]
        fn check(&self, who: &str, days: &u32) {}
    }

    let text = ProxyFactory::new(Desk).aspect(Bans).build::<dyn Loans>().err().unwrap().to_string();
    assert!(text.contains("; to match, bind `member` as `&String`\n"), "{text}");
    assert!(!text.contains("bind `days`"), "{text}");
}

#[test]
fn a_named_trait_that_is_not_advisable_is_told_to_be() {
    let desk = BeanDefinition::instance(Desk).offer::<dyn Unmarked>(|it| it);
    let text = refusal(desk, "execution(* Unmarked::*(..))");
    assert!(text.contains("help: put `#[advisable]` on `trait Unmarked`"), "{text}");
}

#[test]
fn a_named_trait_that_no_bean_offers_points_to_its_impl() {
    let text = refusal(BeanDefinition::instance(Desk), "execution(* Loans::*(..))");
    assert!(text.contains("its `impl Loans` with `#[component]`"), "{text}");
    let text = refusal(lending(), "execution(* Loans::lned(..))");
    assert!(text.contains("help: correct the pointcut"), "{text}");
}
