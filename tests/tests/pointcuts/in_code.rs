//! Pointcuts that are not parsed.

use aop_core::Pointcut;
use aop_core::meta::MethodSite;
use aop_core::pointcut::Matcher;
use shop::marks::{Audited, Internal};

use crate::{in_shop, parse};

fn regex(pattern: &str) -> String {
    in_shop(&Pointcut::regex(pattern).unwrap())
}

#[test]
fn a_regex_matches_the_whole_name_under_the_type_or_the_trait() {
    assert_eq!(regex(r".*Gateway::get_\w+"), "card_gateway.get_fee sepa.get_fee");
    assert_eq!(regex(".*::SepaGateway::refund"), "sepa.refund");
    assert_eq!(regex("shop::Health::.*"), "card_gateway.ping customer_service.ping");
    assert_eq!(regex(".*::find|count"), "order_service.find");
    assert_eq!(regex("(?x) .* :: count # the orders"), "order_service.count");
}

#[test]
fn a_bad_regex_is_an_error() {
    for pattern in ["*get", "a)(b"] {
        let error = Pointcut::regex(pattern).unwrap_err();
        assert_eq!(error.message(), format!("\"{pattern}\" is not a valid regular expression"));
        assert!(error.to_string().contains('^'));
    }
}

#[test]
fn method_names_take_wildcards_and_an_empty_list_matches_nothing() {
    let names = Pointcut::method_names(["count", "set_*"]);
    assert_eq!(
        in_shop(&names),
        "customer_service.set_active order_service.count reporter.set_title"
    );
    assert_eq!(in_shop(&Pointcut::method_names([""; 0])), "");
}

#[test]
fn annotated_looks_at_the_method_and_at_its_type() {
    assert_eq!(in_shop(&Pointcut::annotated::<Audited>()), in_shop(&parse("@annotation(Audited)")));
    assert_eq!(in_shop(&Pointcut::annotated::<Internal>()), in_shop(&parse("bean(*_repository)")));
}

struct Takes(usize);

impl Matcher for Takes {
    fn matches(&self, site: &MethodSite) -> bool {
        site.method().parameters().len() == self.0
    }
}

#[test]
fn every_kind_composes_with_parsed_pointcuts_and_advises_calls() {
    let pointcut = Pointcut::matching("three parameters", Takes(3))
        .or(Pointcut::regex(".*::ping").unwrap())
        .and(!Pointcut::method_names(["add_*"]).or(parse("bean(card*)")));
    assert_eq!(
        pointcut.to_string(),
        "(matching(three parameters) || regex(.*::ping)) && !(method_names(add_*) || bean(card*))"
    );
    assert_eq!(
        shop::intercepted_by(pointcut).unwrap(),
        ["customer_service.ping", "order_service.find_by_customer"]
    );
}
