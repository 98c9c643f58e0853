use aop_core::meta::NeedsAspect;
use aop_core::prelude::*;

use crate::library::assert_matches;
use crate::{in_shop, parse};

#[test]
fn async_is_a_modifier() {
    assert_matches(&[
        ("execution(async * *(..))", "search tidy"),
        ("execution(pub !async * Catalogue::*(..))", "burn first keys"),
        ("execution(!pub * *(..))", ""),
    ]);
}

#[test]
fn the_return_type_of_an_async_method_is_what_it_yields() {
    assert_matches(&[
        ("execution(async () *(..))", "tidy"),
        ("execution(Vec<Book> *(..) throws Missing)", "search"),
        ("execution(Pin *(..))", ""),
    ]);
}

#[test]
fn a_result_is_tried_whole_and_by_its_value_through_aliases() {
    assert_matches(&[
        ("execution(Result *(..))", "keys search"),
        ("execution(Result<Vec, Missing> *(..))", "search"),
        ("execution(Vec *(..))", "keys search"),
        ("execution(!Vec Catalogue::*(..))", "burn first tidy"),
        ("execution(Book *(..))", ""),
        ("execution(! *(..))", "burn"),
    ]);
}

#[test]
fn only_a_negated_throws_holds_without_an_error_type() {
    assert_matches(&[
        ("execution(* *(..) throws *)", "keys search"),
        ("execution(* *(..) throws std::io::..::Error)", "keys"),
        ("execution(* Catalogue::*(..) throws !*)", "burn first tidy"),
        ("execution(* Catalogue::*(..) throws !Missing)", "burn first keys tidy"),
    ]);
}

#[test]
fn a_bean_goes_by_its_name_or_an_alias_quoted_or_not() {
    assert_matches(&[
        ("bean('reading room') && bean(\"read* r*\") && args()", "größe type"),
        ("bean(card_index) && bean(cardIndex) && execution(async * *())", "search tidy"),
        ("bean(reading)", ""),
    ]);
}

#[test]
fn an_annotation_on_the_traits_method_counts() {
    assert_matches(&[("@annotation(Cached) && execution(@Cached * *(..))", "search")]);
}

#[test]
fn at_args_looks_through_borrows_and_at_generic_types() {
    assert_matches(&[("@args(Rare)", "exclusive owned parcel shared")]);
}

#[test]
fn a_gap_may_stand_right_before_the_methods_name() {
    let fees = |text| in_shop(&parse(text));
    assert_eq!(fees("execution(* shop.payment..get*(..))"), "card_gateway.get_fee sepa.get_fee");
    assert_eq!(fees("execution(* shop::payment::bank::..::get*(..))"), "sepa.get_fee");
}

struct Locked;

impl NeedsAspect for Locked {
    const ADVICE: &'static str = "add a lock";
}

#[advisable]
trait Door: Send + Sync {
    #[annotate(Locked)]
    fn open(&self) {}
}

impl Door for () {}

#[test]
fn only_a_pointcut_that_names_an_annotation_serves_it() {
    for (text, serves) in [
        ("@annotation(Locked)", true),
        ("bean(x) || execution(@Lock* * *(..))", true),
        ("execution(* open())", false),
        ("@annotation(*)", false),
        ("@annotation(pointcuts::..::*)", false),
        ("args() || !@annotation(Locked)", false),
        ("args() || execution(!@Locked * *(..))", false),
    ] {
        let advisor = Advisor::new(text, Advice::before(|_| ()));
        let refusal = ProxyFactory::new(()).advisor(advisor).build::<dyn Door>().err();
        let asks_for_aspect = refusal.map(|refusal| refusal.to_string().contains(Locked::ADVICE));
        assert_eq!(asks_for_aspect, (!serves).then_some(true), "{text}");
    }
}
