use aop_core::prelude::*;

use crate::{SHOP, parse};

#[test]
fn each_designator_says_what_the_method_has_instead() {
    let site = SHOP.iter().find(|site| site.to_string() == "order_service.place").unwrap();
    let texts = [
        "execution(* cancel(..))",
        "execution(* Gateway::*(..))",
        "execution(bool *(u64))",
        "execution(async * *(..) throws StorageError)",
        "execution(!@Timed * *(..))",
        "bean(sepa)",
        "within(shop::store::*)",
        "within(OrderService)",
        "target(Gateway)",
        "this(Health)",
        "args()",
        "@annotation(Guarded)",
        "@within(Internal)",
        "@args(Sensitive, ..)",
        "bean(order*) &&\n  args(u64) && bean(sepa)",
        "bean(sepa) || execution(* plaice(..))",
        "!(bean(sepa) || @annotation(Timed))",
        "Layers::saving()",
        "Layers::by_id(_)",
    ];
    let in_code = [Pointcut::regex(".*::find").unwrap(), Pointcut::method_names(["find"])];
    let pointcuts = texts.map(parse).into_iter().chain(in_code);
    let reasons: Vec<_> = pointcuts.map(|one| one.why_not(site).unwrap().to_string()).collect();
    insta::assert_snapshot!(reasons.join("\n"));
}

#[test]
fn a_refused_refresh_lists_the_method_that_was_meant_first() {
    for (typo, meant) in [
        ("execution(* plcae(..))", "order_service.place"),
        ("execution(* findById(..))", "order_repository.find_by_id"),
        ("execution(* set_tilte*(..))", "reporter.set_title"),
        ("execution(* shop::report::Reportr::get*(..))", "reporter.get_total"),
        ("execution(* shop::ordr::OrderService::find*(u64))", "order_service.find"),
        ("execution(* cancel(u32))", "order_service.cancel"),
        ("execution(u32 count())", "order_service.count"),
        ("bean(spea) && args(Money)", "sepa.get_fee"),
        ("args(Custmer)", "customer_service.forget"),
        ("@annotation(Timd) && bean(reporter)", "reporter.render"),
        ("within(Reporter) && args()", "reporter.get_total"),
    ] {
        let advisor = Advisor::new(typo, Advice::before(|_| ()));
        let refusal = ApplicationContext::builder().scan("shop").advisor(advisor).refresh();
        let refusal = refusal.unwrap_err().to_string();
        let (_, misses) = refusal.split_once("nearest misses:").unwrap();
        assert!(misses.trim_start().starts_with(&format!("{meant}:")), "{refusal}");
    }
}
