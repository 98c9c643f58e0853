use aop_core::environment::ProfileExpression;

use crate::support::{Files, assert_mentions, isolated, text, with};

const TOO_DEEP: &str = "deeper than the limit of 32 levels";

#[test]
fn a_file_may_be_one_mebibyte_and_no_more() {
    let file = |size: usize| Files::of("toml", format!("a=1\n#{}", "x".repeat(size - 5)));
    assert_eq!(text(&file(1 << 20).load(), "a"), "1");
    assert_mentions(file((1 << 20) + 1).refusal(), "larger than the limit of 1 MiB");
}

#[test]
fn a_key_may_have_32_levels_and_no_more() {
    let key = |levels| vec!["a"; levels].join(".");
    for (extension, separator) in [("properties", "="), ("toml", "="), ("yaml", ": ")] {
        let file = |levels| Files::of(extension, format!("{}{separator}1", key(levels)));
        assert_eq!(text(&file(32).load(), &key(32)), "1");
        assert_mentions(file(33).refusal(), TOO_DEEP);
    }
}

#[test]
fn deep_nesting_is_refused_without_overflowing_the_stack() {
    let dotted = format!("{}={{", vec!["a"; 79].join("."));
    for (extension, content) in [
        ("yaml", format!("a: {}", "[".repeat(100_000))),
        ("yaml", format!("a:\n{}x", "- ".repeat(100_000))),
        ("toml", format!("a = {}", "[".repeat(100_000))),
        ("toml", format!("{}{}", dotted.repeat(79), "}".repeat(79))),
    ] {
        assert_mentions(Files::of(extension, content).refusal(), "limit");
    }
}

#[test]
fn yaml_aliases_cannot_grow_without_bound() {
    let chain = |levels: usize, width: usize| {
        let level = |n| format!("a{n}: &a{n} [{}]\n", format!("*a{},", n - 1).repeat(width));
        Files::of("yaml", format!("a0: &a0 x\n{}", (1..levels).map(level).collect::<String>()))
    };
    assert_mentions(chain(12, 9).refusal(), "past the limit of 16 MiB");
    assert_mentions(chain(10_000, 1).refusal(), TOO_DEEP);
    assert_mentions(Files::of("yaml", "a: &a [*a]").refusal(), "the value that contains it");
}

#[test]
fn a_source_may_not_have_more_than_100_000_keys() {
    let files = Files::of("yaml", format!("a: [{}]", "1,".repeat(100_000)));
    assert_mentions(files.refusal(), "limit of 100000 keys");
}

#[test]
fn placeholders_cannot_grow_without_bound() {
    for seed in ["", &"x".repeat(1000)] {
        let level = |n: usize| format!("${{a{}}}", n - 1).repeat(9);
        let builder = (1..12).fold(isolated(), |all, n| all.property(format!("a{n}"), level(n)));
        let error = builder.property("a0", seed).build().unwrap().get::<String>("a11").unwrap_err();
        assert_eq!(error.key(), Some("a11"));
        assert_mentions(error, "past the limit of 16 MiB");
    }
}

#[test]
fn the_values_of_one_lookup_share_the_limit() {
    let builder = (0..20).fold(isolated(), |all, n| all.property(format!("a[{n}]"), "${big}"));
    let environment = builder.property("big", "x".repeat(1 << 20)).build().unwrap();
    assert_mentions(environment.get::<Vec<String>>("a").unwrap_err(), "limit of 16 MiB");
}

#[test]
fn placeholders_may_nest_32_levels_and_no_more() {
    let link = |n: usize| format!("${{a{}}}", n - 1);
    let builder = (1..40).fold(isolated(), |all, n| all.property(format!("a{n}"), link(n)));
    let environment = builder.property("a0", "end").build().unwrap();
    assert_eq!(text(&environment, "a32"), "end");
    assert_mentions(environment.get::<String>("a33").unwrap_err(), TOO_DEEP);
    for open in ["${", "${x:"] {
        let template = format!("{}y{}", open.repeat(10_000), "}".repeat(10_000));
        assert_mentions(with(&[]).resolve::<String>(&template).unwrap_err(), TOO_DEEP);
    }
}

#[test]
fn a_profile_expression_may_be_long_but_not_deep() {
    for open in ["!", "("] {
        assert_mentions(open.repeat(100_000).parse::<ProfileExpression>().unwrap_err(), TOO_DEEP);
    }
    let long = format!("{}default", "a | ".repeat(100_000)).parse().unwrap();
    assert!(with(&[]).accepts(&long));
}
