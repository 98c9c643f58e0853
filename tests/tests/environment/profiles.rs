use aop_core::environment::{Environment, EnvironmentBuilder, ProfileExpression};

use crate::support::{Files, assert_mentions, isolated, text};

fn active(builder: EnvironmentBuilder) -> Vec<String> {
    builder.build().unwrap().active_profiles().to_vec()
}

fn parse(expression: &str) -> ProfileExpression {
    expression.parse().unwrap()
}

#[test]
fn default_is_active_only_when_no_other_profile_is() {
    let files = Files::new(&[("application-default.toml", "a = 1")]);
    let (plain, dev) = (files.load(), files.builder().profile("dev").build().unwrap());
    assert!(plain.accepts(&parse("default")) && plain.contains("a"));
    assert!(!dev.accepts(&parse("default")) && !dev.contains("a"));
    assert_eq!(Environment::default().active_profiles(), ["default"]);
}

#[test]
fn any_source_activates_profiles() {
    let listed = Files::of("yaml", "profiles:\n  active: [a, b]");
    let by_default = Files::new(&[("application-default.toml", "profiles.active = 'a,b'")]);
    for builder in [
        isolated().property("profiles.active", "a, b"),
        isolated().args(["--profiles.active=a,b"]),
        isolated().env_vars([("PROFILES_ACTIVE", "a,b")]),
        isolated().default_property("profiles.active", "${stage:a},b"),
        listed.builder(),
        by_default.builder(),
    ] {
        assert_eq!(active(builder), ["a", "b"]);
    }
    assert_eq!(active(listed.builder().args(["--profiles.active=c"])), ["c"]);
    assert_eq!(active(listed.builder().args(["--profiles.active="])), ["default"]);
}

#[test]
fn a_later_profile_wins_and_those_set_in_code_come_last() {
    let files = Files::new(&[("application-a.toml", "x = 'a'"), ("application-b.yml", "x: b")]);
    let listed = files.builder().property("profiles.active", "a,b");
    assert_eq!(text(&listed.clone().build().unwrap(), "x"), "b");
    assert_eq!(text(&listed.profile("a").build().unwrap(), "x"), "a");
}

#[test]
fn a_profile_file_adds_profiles_even_in_a_circle() {
    let files = Files::new(&[
        ("application-prod.properties", "profiles.active=metrics"),
        ("application-metrics.properties", "profiles.active=prod"),
    ]);
    assert_eq!(active(files.builder().profile("prod").profile("eu")), ["prod", "metrics", "eu"]);
}

#[test]
fn a_profile_name_cannot_be_a_path_or_an_expression() {
    for name in ["", "../other", "a,b", "!a", "a b"] {
        assert_mentions(isolated().profile(name).build().unwrap_err(), "not a profile name");
    }
}

#[test]
fn expressions_follow_their_operators() {
    let environment = isolated().profile("a").profile("eu-1").build().unwrap();
    for accepted in
        ["a", "!c", "a&eu-1", "c | d | a", "!!a", "a & (c | eu-1)", "!(a & c)", "!a | a"]
    {
        assert!(environment.accepts(&parse(accepted)), "{accepted}");
    }
    for refused in ["A", "!a", "a & c", "c | d", "!(c | a)", "(a | c) & d", "!c & d"] {
        assert!(!environment.accepts(&parse(refused)), "{refused}");
    }
}

#[test]
fn any_expression_that_parses_prints_as_an_equal_one() {
    assert_eq!(parse("( a&!( b|c ) )").to_string(), "a & !(b | c)");
    let mut random = fastrand::Rng::with_seed(1);
    let mut parsed = 0;
    for _ in 0..20_000 {
        let symbols = ["a", "é", "!", "&", "|", "(", ")", " "];
        let text: String = (0..random.usize(1..9)).map(|_| symbols[random.usize(..8)]).collect();
        if let Ok(expression) = text.parse::<ProfileExpression>() {
            assert_eq!(parse(&expression.to_string()), expression);
            parsed += 1;
        }
    }
    assert!(parsed > 1000);
}
