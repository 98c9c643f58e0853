use pointcut_grammar::{Named, check};

#[track_caller]
fn fault(text: &str, parameters: &[&str], named: &[Named<'_>]) -> String {
    check(text, parameters, named).unwrap_err().message().to_owned()
}

#[test]
fn each_binding_designator_binds() {
    let text = "args(a, .., b) && @annotation(c) && (@within(d) && @target(e)) && @args(*, f)";
    check(text, &["f", "e", "d", "c", "b", "a"], &[]).unwrap();
}

#[test]
fn a_raw_parameter_binds_by_either_spelling() {
    check("args(type, r#ref)", &["r#type", "ref"], &[]).unwrap();
}

#[test]
fn an_unbound_parameter_is_named_for_the_macro() {
    let error = check("execution(* *(id)) && args(key)", &["key", "id"], &[]).unwrap_err();
    assert_eq!(error.unbound_parameter(), Some("id"));
    assert_eq!(error.cycle(), None);
}

#[test]
fn nothing_binds_under_not_or_or() {
    let named = [Named::new("first", "args(a, ..)", &["a"])];
    for (text, operator) in [
        ("!args(x)", "!"),
        ("!!args(x)", "!"),
        ("args(!x)", "!"),
        ("args(x || u8)", "||"),
        ("bean(a) || bean(b) && @annotation(x)", "||"),
        ("!first(x)", "!"),
    ] {
        assert_eq!(fault(text, &["x"], &named), format!("`x` cannot be bound under `{operator}`"));
    }
    check("args(x) && (!first(_) || bean(a))", &["x"], &named).unwrap();
}

#[test]
fn a_parameter_is_bound_only_once() {
    assert_eq!(fault("args(x, x)", &["x"], &[]), "`x` is bound twice");
    assert_eq!(fault("args(x) && Other::y(x)", &["x"], &[]), "`x` is bound twice");
}

#[test]
fn a_qualified_reference_is_taken_on_trust_and_binds() {
    check("other::Aspect::anything(x, _)", &["x"], &[]).unwrap();
}

#[test]
fn a_named_pointcut_may_have_the_name_of_an_unsupported_designator() {
    check(
        "get() || call()",
        &[],
        &[Named::new("get", "bean(a)", &[]), Named::new("call", "get()", &[])],
    )
    .unwrap();
}

#[test]
fn a_broken_named_pointcut_does_not_fail_its_users() {
    let too_deep = format!("{}bean(a)", "!".repeat(65));
    for broken in ["bean(", "missing()", "bean(a)", "!args(x)", &too_deep] {
        assert!(check(broken, &["x"], &[]).is_err());
        check("broken(y)", &["y"], &[Named::new("broken", broken, &["x"])]).unwrap();
    }
}

#[test]
fn a_cycle_gives_one_list_from_wherever_it_is_entered() {
    let texts = [("c", "a()"), ("a", "bean(x) && !b()"), ("b", "c()"), ("entry", "b()")];
    let named = texts.map(|(name, text)| Named::new(name, text, &[]));
    for (_, text) in texts {
        assert_eq!(check(text, &[], &named).unwrap_err().cycle().unwrap(), ["a", "b", "c"]);
    }
    check("bean(x)", &[], &named).unwrap();
}

#[test]
fn two_ways_to_one_named_pointcut_are_no_cycle() {
    let texts = [("a", "c()"), ("b", "c()"), ("c", "bean(x)")];
    check("a() && b()", &[], &texts.map(|(name, text)| Named::new(name, text, &[]))).unwrap();
}
