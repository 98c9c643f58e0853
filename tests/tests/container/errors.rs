//! The wording of errors, pinned.

use std::sync::Arc;

use aop_core::prelude::*;

use crate::support::{builder, here, refusal};

/// Hides line numbers, so that editing this file changes no snapshot.
fn without_lines(text: impl ToString) -> String {
    let text = text.to_string().replace('\\', "/");
    let mut pieces = text.split(".rs:");
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |text, piece| {
        let line = piece.trim_start_matches(|c: char| c.is_ascii_digit()).trim_start_matches(':');
        format!("{text}.rs:L:C{}", line.trim_start_matches(|c: char| c.is_ascii_digit()))
    })
}

trait Mailer: Send + Sync {}
trait Clock: Send + Sync {}

#[allow(dead_code)]
mod shop {
    use super::*;

    #[controller]
    struct Storefront(#[autowired] Arc<Checkout>);

    #[service]
    struct Checkout(#[autowired] Arc<Receipts>);

    #[service]
    struct Receipts {
        #[autowired]
        mailer: Arc<dyn Mailer>,
        #[autowired]
        clock: Arc<dyn Clock>,
        #[autowired]
        printer: Arc<dyn Printer>,
        #[autowired(qualifier = "gbp")]
        currency: Arc<String>,
        #[value("${receipts.copies}")]
        copies: u8,
    }

    trait Printer: Send + Sync {}

    #[component(profile = "prod")]
    struct Smtp;

    #[component]
    impl Mailer for Smtp {}

    #[configuration]
    struct Money;

    #[configuration]
    impl Money {
        #[bean]
        fn euro() -> String {
            "EUR".into()
        }

        #[bean]
        fn dollar() -> String {
            "USD".into()
        }

        #[bean]
        fn price_tag(currency: Arc<String>) -> usize {
            currency.len()
        }
    }

    #[component]
    struct Orders {
        #[autowired]
        stock: Arc<Stock>,
    }

    #[component(depends_on = "billing")]
    struct Stock;

    #[component]
    struct Billing {
        #[autowired]
        orders: Arc<Orders>,
    }
}

#[component]
struct Sundial;

#[component]
impl Clock for Sundial {}

#[test]
fn one_refresh_reports_every_wiring_fault() {
    let shop = builder().scan(here!(shop)).property("receipts.copies", "two");
    insta::assert_snapshot!(without_lines(refusal(shop)));
}

#[test]
fn mistakes_in_definitions_are_explained() {
    let number = |name| BeanDefinition::factory(|| 0_u8).named(name);
    let mistakes = (builder().scan(here!(shops)))
        .register(number("twin"))
        .register(number("twin"))
        .register(number("mock").overrides("twins"))
        .register(number("typo").scope("reqeust"))
        .register(number("early").depends_on("never"))
        .register(number("never").on_property("magic"))
        .register(number("unqualified").qualify(0, "x"))
        .register(BeanDefinition::instance(0_u16).scope("prototype"))
        .register(BeanDefinition::instance(Arc::new(Sundial)))
        .register(BeanDefinition::factory(|| "1".parse::<u8>()))
        .register(BeanDefinition::factory(|_: This<dyn Clock>| 0_u32))
        .register(BeanDefinition::factory(|_: Arc<u64>| 0_u64));
    insta::assert_snapshot!(without_lines(refusal(mistakes)));
}

#[test]
fn a_scoped_bean_in_a_singleton_points_to_provider() {
    let captive = (builder()
        .register(BeanDefinition::factory(|| 0_u8).named("cart").scope("request")))
    .register(BeanDefinition::factory(|_: Arc<u8>| 0_u16).named("form").scope("prototype"))
    .register(BeanDefinition::factory(|_: Arc<u16>| 0_u32).named("page"));
    insta::assert_snapshot!(without_lines(refusal(captive)));
}

#[test]
fn a_failed_factory_shows_the_chain_that_led_to_it() {
    let failing = (builder().register(BeanDefinition::factory(|_: Arc<u16>| 0_u32).named("web")))
        .register(BeanDefinition::factory(|_: Arc<u8>| 0_u16).named("accounts"))
        .register(BeanDefinition::try_factory(|| "x".parse::<u8>()).named("port"));
    insta::assert_snapshot!(without_lines(refusal(failing)));
}

#[test]
fn failed_lookups_are_explained() {
    let number = |name| BeanDefinition::factory(|| 0_u8).named(name);
    let context = (builder().register(number("one")).register(number("two").scope("request")))
        .register(number("three").profile("dev"))
        .refresh()
        .unwrap();
    let errors = [
        context.get::<u8>().err(),
        context.get::<dyn Clock>().err(),
        context.get_named::<u8>("two").err(),
        context.get_named::<u8>("three").err(),
        context.get_named::<String>("one").err(),
    ];
    insta::assert_snapshot!(errors.map(|error| without_lines(error.unwrap())).join("\n\n"));
}

#[test]
fn asking_for_the_pointer_in_place_of_the_bean_names_the_bean() {
    let context = builder().refresh().unwrap();
    for error in [context.get::<Arc<dyn Mailer>>().err(), context.get::<Box<dyn Mailer>>().err()] {
        let text = error.unwrap().to_string();
        assert!(text.ends_with("name the bean's type as `dyn Mailer`"), "{text}");
    }
}

#[test]
fn a_bare_key_as_a_template_is_told_to_use_a_placeholder() {
    let environment = Environment::builder().property("loans.days", 14).build().unwrap();
    let error = environment.resolve::<u32>("loans.days").unwrap_err();
    assert!(error.to_string().ends_with("to read a property, write `${key}`"), "{error}");
    assert_eq!(format!("{error:?}"), error.to_string());
}
