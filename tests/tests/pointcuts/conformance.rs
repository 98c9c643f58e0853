//! The recorded answers in `tests/conformance`, end to end.

use serde::Deserialize;

use crate::{SHOP, parse};

const LIKE_SPRING: &str = include_str!("../../conformance/pointcuts.jsonl");
const UNLIKE_SPRING: &str = include_str!("../../conformance/pointcuts-unlike-spring.jsonl");

#[derive(Deserialize)]
pub struct Case {
    pub pointcut: String,
    matches: Vec<String>,
}

fn read(lines: &str) -> Vec<Case> {
    lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

pub fn all_cases() -> Vec<Case> {
    [LIKE_SPRING, UNLIKE_SPRING].into_iter().flat_map(read).collect()
}

fn assert_intercepted(lines: &str, count: usize) {
    let cases = read(lines);
    assert_eq!(cases.len(), count);
    for Case { pointcut, matches } in cases {
        assert_eq!(shop::intercepted_by(parse(&pointcut)).unwrap(), matches, "{pointcut}");
    }
}

#[test]
fn advice_runs_where_it_ran_on_spring() {
    assert_intercepted(LIKE_SPRING, 1200);
}

#[test]
fn advice_follows_the_rules_where_spring_does_not() {
    assert_intercepted(UNLIKE_SPRING, 87);
}

#[test]
fn the_shop_has_the_types_and_signatures_of_the_model() {
    let model: serde_json::Value =
        serde_json::from_str(include_str!("../../conformance/model.json")).unwrap();
    assert_eq!(SHOP.len(), 31);
    for site in SHOP.iter() {
        assert_eq!(model["beans"][site.bean_name()]["type"], site.target_type().name());

        let method = site.method();
        let parameters = method.parameters().iter().map(|one| one.value().type_info().short_name());
        let (parameters, output) = (parameters.collect::<Vec<_>>(), method.output().short_name());
        let signature = format!("{}({}) -> {output}", method.name(), parameters.join(", "));
        let declared = &model["traits"][site.trait_type().name().trim_start_matches("dyn ")];
        let declared = declared["methods"].as_array().unwrap();
        assert!(declared.contains(&signature.trim_end_matches(" -> ()").into()), "{signature}");
    }
}
