//! What advice can see: arguments, results, annotations and the join point.

use std::error::Error;
use std::fmt::Debug;
use std::sync::Arc;

use aop_core::prelude::*;

use crate::support::{Oops, Trace, ending};

#[derive(Clone, Debug)]
#[annotate(Level(4))]
struct Order(u32);
struct Unprintable;
struct Level(u8);
struct Team(&'static str);

#[advisable]
#[annotate(Team("trait"))]
trait Shop: Send + Sync {
    #[annotate(Level(1), Team("method"))]
    fn place(&self, order: Order, lines: &[Order]) -> Result<u32, Oops>;
    #[annotate(Level(3))]
    fn log_in(&self, user: &str, #[sensitive] password: &str, extra: Unprintable) -> &str;
    fn fetch(&self, note: String) -> anyhow::Result<String>;
}

struct CornerShop;

#[advisable]
impl Shop for CornerShop {
    #[annotate(Level(2))]
    fn place(&self, order: Order, _: &[Order]) -> Result<u32, Oops> {
        assert!(order.0 != 13, "unlucky {}", order.0);
        if order.0 == 0 { Err(Oops("empty".into())) } else { Ok(order.0) }
    }

    fn log_in(&self, _: &str, _: &str, _: Unprintable) -> &str {
        "welcome"
    }

    fn fetch(&self, note: String) -> anyhow::Result<String> {
        anyhow::ensure!(!note.is_empty(), "no note");
        Ok(note)
    }
}

/// Builds a shop under an aspect with the given methods.
macro_rules! shop_with {
    ($($methods:tt)*) => {{
        #[aspect]
        struct Spy(Trace);

        #[aspect]
        impl Spy { $($methods)* }

        let trace = Trace::default();
        let shop: Arc<dyn Shop> = ProxyFactory::new(CornerShop).aspect(Spy(trace.clone())).build().unwrap();
        (shop, trace)
    }};
}

#[test]
fn arguments_bind_by_name_and_filter_by_type() {
    let (shop, trace) = shop_with! {
        #[before("args(order, lines)")]
        fn typed(&self, lines: &[Order], order: &Order) { self.0.add(format!("{order:?} {lines:?}")); }

        #[before("args(first, ..)")]
        fn text(&self, first: &str) { self.0.add(first); }

        #[before("args(only)")]
        fn any(&self, only: &dyn Debug) { self.0.add(format!("{only:?}")); }
    };
    shop.place(Order(1), &[Order(2)]).unwrap();
    shop.log_in("ada", "", Unprintable);
    shop.fetch("hi".into()).unwrap();
    assert_eq!(trace.take(), ["Order(1) [Order(2)]", "ada", "\"hi\""]);
}

#[test]
fn after_and_around_advice_can_bind_an_argument_that_the_target_takes() {
    let (shop, trace) = shop_with! {
        #[after("args(order, ..)")]
        fn after(&self, order: &Order) { self.0.add(format!("after {order:?}")); }

        #[around("args(note)")]
        fn around(&self, call: &mut Invocation<'_>, note: &String) -> Outcome {
            let outcome = call.proceed();
            self.0.add(format!("around {note}"));
            outcome
        }
    };
    shop.place(Order(1), &[]).unwrap();
    shop.fetch("hi".into()).unwrap();
    assert_eq!(trace.take(), ["after Order(1)", "around hi"]);
}

#[test]
fn returned_values_filter_by_type() {
    let (shop, trace) = shop_with! {
        #[after_returning("within(CornerShop)", returning = "n")]
        fn number(&self, n: &u32) { self.0.add(format!("u32 {n}")); }

        #[after_returning("within(CornerShop)", returning = "text")]
        fn borrowed(&self, text: &str) { self.0.add(format!("str {text}")); }

        #[after_returning("within(CornerShop)", returning = "value")]
        fn any(&self, value: Value<'_>) { self.0.add(format!("any {value:?}")); }
    };
    shop.place(Order(5), &[]).unwrap();
    shop.place(Order(0), &[]).unwrap_err();
    shop.log_in("", "", Unprintable);
    assert_eq!(trace.take(), ["u32 5", "any 5", "str welcome", "any \"welcome\""]);
}

#[test]
fn failures_filter_by_type() {
    let (shop, trace) = shop_with! {
        #[after_throwing("within(CornerShop)", throwing = "error")]
        fn typed(&self, error: &Oops) { self.0.add(format!("typed {error}")); }

        #[after_throwing("within(CornerShop)", throwing = "error")]
        fn dynamic(&self, error: &dyn Error) { self.0.add(format!("dyn {error}")); }

        #[after_throwing("within(CornerShop)", throwing = "panic")]
        fn panics(&self, panic: &Panic) { self.0.add(format!("panic {panic}")); }

        #[after_throwing("within(CornerShop)")]
        fn any(&self) { self.0.add("any"); }
    };
    shop.place(Order(0), &[]).unwrap_err();
    assert_eq!(trace.take(), ["typed empty", "dyn empty", "any"]);
    shop.fetch(String::new()).unwrap_err();
    assert_eq!(trace.take(), ["dyn no note", "any"]);
    assert_eq!(ending(|| shop.place(Order(13), &[])), "panic unlucky 13");
    assert_eq!(trace.take(), ["panic unlucky 13", "any"]);
}

#[test]
fn annotations_carry_their_values_and_the_impls_wins() {
    let (shop, trace) = shop_with! {
        #[before("@annotation(level) && @within(team)")]
        fn method(&self, at: &JoinPoint<'_>, level: &Level, team: &Team) {
            self.0.add(format!("{} {} {}", level.0, team.0, at.annotation::<Team>().unwrap().0));
        }

        #[before("@args(level, *)")]
        fn argument(&self, level: &Level) { self.0.add(format!("argument {}", level.0)); }
    };
    shop.place(Order(1), &[]).unwrap();
    shop.log_in("", "", Unprintable);
    shop.fetch("unannotated".into()).unwrap();
    assert_eq!(trace.take(), ["2 trait method", "argument 4", "3 trait trait"]);
}

#[test]
fn a_join_point_describes_the_call_and_never_prints_a_sensitive_argument() {
    let (shop, trace) = shop_with! {
        #[before("args(_, password, _)")]
        fn describe(&self, at: &JoinPoint<'_>, password: &dyn Debug) {
            self.0.add(format!("{at} | {password:?} | {}", at.method()));
            self.0.add(format!("{} {} {}", at.target_type(), at.trait_type(), at.argument_named("user").unwrap().get::<str>().unwrap()));
        }
    };
    shop.log_in("ada", "hunter2", Unprintable);
    assert_eq!(
        trace.take(),
        [
            "corner_shop.log_in(user: \"ada\", password: <sensitive>, extra: <not Debug>) | \
             <sensitive> | fn log_in(user: &str, password: &str, extra: Unprintable) -> &str",
            "advice::bindings::CornerShop dyn advice::bindings::Shop ada",
        ]
    );
}

#[test]
fn a_moved_argument_prints_as_such_unless_the_advice_keeps_it() {
    let (shop, trace) = shop_with! {
        #[after("execution(* fetch(..))")]
        fn plain(&self, at: &JoinPoint<'_>) { self.0.add(at.to_string()); }

        #[after("execution(* place(..))", keep_args)]
        fn keeping(&self, at: &JoinPoint<'_>) { self.0.add(at.to_string()); }
    };
    shop.fetch("hi".into()).unwrap();
    shop.place(Order(1), &[]).unwrap();
    assert_eq!(
        trace.take(),
        ["corner_shop.fetch(note: <moved>)", "corner_shop.place(order: Order(1), lines: [])"]
    );
}

#[test]
fn an_advice_method_is_an_ordinary_method() {
    #[aspect]
    struct Curfew;

    #[aspect]
    impl Curfew {
        #[before("args(encores)")]
        fn check(&self, encores: &u32) -> Result<(), Oops> {
            if *encores > 2 { Err(Oops("late".into())) } else { Ok(()) }
        }
    }
    assert_eq!((Curfew.check(&2), Curfew.check(&3)), (Ok(()), Err(Oops("late".into()))));
}
