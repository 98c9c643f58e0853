//! Generated code works whatever names are in scope, and wherever its input comes from.

use crate::support::{builder, here, names};

#[no_implicit_prelude]
mod bare {
    #![allow(dead_code, non_camel_case_types)]

    struct Result;
    struct Option;
    struct Arc;
    struct Vec;
    struct Box;

    trait Marker: ::core::marker::Send + ::core::marker::Sync {}

    #[::aop_core::component]
    struct Fields {
        #[autowired(qualifier = "type")]
        r#type: ::std::sync::Arc<u8>,
        #[value("${number:1}")]
        number: u8,
        unmarked: u8,
    }

    #[::aop_core::component]
    impl Marker for Fields {}

    #[::aop_core::configuration]
    struct Functions;

    #[::aop_core::configuration]
    impl Functions {
        #[autowired]
        fn new() -> Self {
            Self
        }

        #[bean]
        fn r#type(&self) -> u8 {
            1
        }

        #[post_construct]
        #[pre_destroy]
        fn both(&self) {}

        #[event_listener(order = 1)]
        fn hear(&self, _: &u8) {}
    }
}

#[test]
fn nothing_is_needed_from_the_prelude() {
    let context = builder().scan(here!(bare)).refresh().unwrap();
    assert_eq!(names(&context), ["fields", "functions", "type"]);
}

#[test]
fn a_declarative_macro_can_write_components() {
    macro_rules! holder {
        ($name:ident, $make:ident, $held:ty, $event:ty, $bean:literal, $template:literal) => {
            #[aop_core::configuration(name = $bean)]
            struct $name {
                #[value($template)]
                value: $held,
                count: std::sync::atomic::AtomicU8,
            }

            #[aop_core::configuration]
            impl $name {
                #[bean]
                fn $make(&self, #[value($template)] again: $held) -> $held {
                    self.value + again
                }

                #[bean]
                fn text(#[autowired(qualifier = $bean)] _own: std::sync::Arc<Self>) -> String {
                    $bean.into()
                }

                #[event_listener]
                fn hear(&self, event: $event) {
                    self.count.store(*event, std::sync::atomic::Ordering::Relaxed);
                }
            }
        };
    }
    holder!(Holder, double, u16, &u8, "held", "${value:21}");

    let context = builder().import::<Holder>().refresh().unwrap();
    context.publish(3_u8).unwrap();
    let holder = context.get_named::<Holder>("held").unwrap();
    assert_eq!(holder.count.load(std::sync::atomic::Ordering::Relaxed), 3);
    assert_eq!(*context.get::<u16>().unwrap(), 42);
}
