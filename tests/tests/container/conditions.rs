use aop_core::context::Definitions;
use aop_core::prelude::*;
use greeting_library::{Greeter, Reception};

use crate::support::{assert_says, builder, here, names, refusal};

mod sources {
    use aop_core::prelude::*;

    #[configuration]
    struct DataSources;

    #[configuration]
    impl DataSources {
        #[bean(name = "data_source", profile = "dev")]
        fn embedded() -> String {
            "embedded".into()
        }

        #[bean(name = "data_source", profile = "prod & !dev")]
        fn pooled() -> String {
            "pooled".into()
        }

        #[bean(name = "data_source", profile = "default")]
        fn in_memory() -> String {
            "in memory".into()
        }
    }
}

#[test]
fn the_profile_picks_the_data_source_and_default_is_active_alone() {
    let chosen = |profiles: &[&str]| {
        let builder = profiles.iter().fold(builder(), |builder, name| builder.profile(*name));
        builder.scan(here!(sources)).refresh().unwrap().get::<String>().unwrap().to_string()
    };
    assert_eq!(chosen(&["dev"]), "embedded");
    assert_eq!(chosen(&["prod"]), "pooled");
    assert_eq!(chosen(&["prod", "dev"]), "embedded");
    assert_eq!(chosen(&[]), "in memory");
}

#[test]
fn a_bean_can_exist_only_when_a_property_does() {
    #[component(on_property = "magic")]
    struct Magic;

    #[component(on_property = "magic", having_value = "black")]
    struct Curse;

    let active = |builder: aop_core::ContextBuilder| {
        names(&builder.import::<Magic>().import::<Curse>().refresh().unwrap()).join(" ")
    };
    assert_eq!(active(builder()), "");
    assert_eq!(active(builder().property("magic", false)), "");
    assert_eq!(active(builder().property("magic", "white")), "magic");
    assert_eq!(active(builder().property("magic", "Black")), "magic curse");
}

#[component]
struct Butler;

#[component]
impl Greeter for Butler {
    fn greet(&self) -> String {
        "good evening".into()
    }
}

#[test]
fn a_librarys_default_yields_to_the_applications_bean_in_either_order() {
    let welcome = |builder: aop_core::ContextBuilder| {
        builder.refresh().unwrap().get::<Reception>().unwrap().welcome()
    };
    assert_eq!(welcome(builder().scan("greeting_library")), "hello");
    assert_eq!(welcome(builder().scan("greeting_library").import::<Butler>()), "good evening");
    assert_eq!(welcome(builder().import::<Butler>().scan("greeting_library")), "good evening");
}

#[test]
fn on_bean_sees_conditional_beans_declared_after_it() {
    #[component(on_bean = "second")]
    struct First;

    #[component(on_bean = Third)]
    struct Second;

    #[component(on_missing_bean)]
    struct Third;

    #[component(on_bean = dyn Greeter)]
    struct Never;

    let all = builder().import::<First>().import::<Never>().import::<Second>().import::<Third>();
    let context = all.refresh().unwrap();
    assert_eq!(names(&context), ["third", "second", "first"]);
    let reasons: Vec<_> = context.definitions().left_out().map(|it| it.reason()).collect();
    assert_eq!(reasons, ["no bean is offered as `dyn Greeter`"]);
}

#[test]
fn of_two_defaults_the_first_wins() {
    let default = |value: u8| BeanDefinition::instance(value).on_missing_bean::<u8>();
    let context = builder().register(default(1)).register(default(2)).refresh().unwrap();
    assert_eq!(*context.get::<u8>().unwrap(), 1);
}

#[test]
fn a_users_condition_sees_the_environment_and_later_definitions() {
    fn formal(environment: &Environment, definitions: &Definitions) -> bool {
        environment.contains("formal") && definitions.named("butler").is_some()
    }

    #[component(condition = formal)]
    struct Gloves;

    let staff = || builder().import::<Gloves>().import::<Butler>();
    assert_eq!(names(&staff().refresh().unwrap()), ["butler"]);
    assert_eq!(names(&staff().property("formal", 1).refresh().unwrap()), ["butler", "gloves"]);
}

#[test]
fn a_condition_that_cannot_be_decided_fails_the_refresh() {
    let bad = BeanDefinition::instance(1_u8).profile("a &");
    assert_says(refusal(builder().register(bad)), "a condition of bean `u8` failed");
    let panicking = BeanDefinition::instance(1_u8).condition(|_, _| panic!("oops"));
    assert_says(refusal(builder().register(panicking)), "it panicked: oops");
}
