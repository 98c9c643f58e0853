use pointcut_grammar::{Named, check};

use crate::refusal;

fn report(texts: &[&str]) -> String {
    texts.iter().map(|text| format!("{}\n\n", refusal(text))).collect()
}

#[test]
fn an_incomplete_signature_is_told_what_it_lacks() {
    insta::assert_snapshot!(report(&[
        "execution(shop::Orders::place(..))",
        "execution(pub place())",
        "bean(a) && execution(*(..))",
        "execution(* shop.Orders.place)",
        "execution(* *)",
        "execution(* place throws Fault)",
        "execution(shop::Orders::place)",
        "execution()",
        "execution(* shop::Orders::(..))",
        "execution(* Orders+(..))",
        "execution(* *(..) throws)",
    ]));
}

#[test]
fn a_wrong_character_is_told_the_right_one() {
    insta::assert_snapshot!(report(&[
        "bean(a) & bean(b)",
        "bean(a) | bean(b)",
        "within(A & B)",
        "bean(a) AND bean(b)",
        "NOT bean(b)",
        "execution{* *(..)}",
        "execution(* *{..})",
        "execution（* *(..)）",
        "within(注文）",
        "bean(a) ＆＆ bean(b)",
        "bean(“woodstock”)",
        "bean(‘woodstock’)",
        "bean('woodstock’)",
        "execution(* *(…))",
        "execution(* *(...))",
        "within(shop:Order)",
        "bean(a)\u{200b}",
        "bean(\u{1b}[2J)",
    ]));
}

#[test]
fn an_unbalanced_bracket_is_pointed_at() {
    insta::assert_snapshot!(report(&[
        "execution(* *(..)",
        "execution(* *(..) && bean(a)",
        "(bean(a) || bean(b)",
        "args(Vec<u8)",
        "args([u8)",
        "bean(a))",
        "bean('a)",
        "execution(* *(",
    ]));
}

#[test]
fn an_unknown_designator_gets_a_suggestion_or_a_reason() {
    insta::assert_snapshot!(report(&[
        "exection(* *(..))",
        "bean(a) && !Within(shop::*)",
        "@anotation(Audited)",
        "annotation(shop::Audited)",
        "@Audited",
        "methods(* *(..))",
        "call(* *(..))",
        "cflow(execution(* *(..)))",
        "set(u8 shop.Order.total)",
        "handler(shop.Fault)",
        "@this(Audited)",
    ]));
}

#[test]
fn syntax_from_rust_or_java_is_translated() {
    insta::assert_snapshot!(report(&[
        "execution(fn place(..))",
        "execution(* place(..) -> u64)",
        "execution(private * *(..))",
        "execution(* place(id: u64))",
        "args(String[])",
        "within(@Service *)",
        "within(\"shop\")",
    ]));
}

#[test]
fn any_other_fault_says_what_was_expected() {
    insta::assert_snapshot!(report(&[
        "",
        "bean(a) &&",
        "|| bean(a)",
        "!",
        "()",
        "bean(a) bean(b)",
        "bean()",
        "bean(a, b)",
        "within()",
        "within(shop::)",
        "within(shop..)",
        "args(u8,,)",
        "args(u8 u8)",
        "args(&)",
        "execution",
        "performance && bean(a)",
        "named(1)",
    ]));
}

#[test]
fn the_caret_finds_its_place_in_a_long_or_many_lined_text() {
    let long = "bean(a) || ".repeat(40);
    insta::assert_snapshot!(report(&[
        "bean(a)\r\n\t&& within(%)\r\n\t&& bean(b)",
        "bean(a) &&\n",
        &format!("{long}% || {long}"),
    ]));
}

#[test]
fn faults_in_references_and_bindings_are_explained() {
    let named = [
        Named::new("performance", "bean(a)", &[]),
        Named::new("first", "args(piece, ..)", &["piece"]),
        Named::new("ping", "pong()", &[]),
        Named::new("pong", "ping()", &[]),
    ];
    let cases: [(&str, &[&str]); 13] = [
        ("perfomance()", &[]),
        ("withn(Order)", &[]),
        ("rehearsal()", &[]),
        ("if()", &[]),
        ("first()", &[]),
        ("performance(x)", &["x"]),
        ("first(titel)", &["title"]),
        ("bean(a) && ping()", &[]),
        ("args(titel)", &["title"]),
        ("performance()", &["title"]),
        ("args(title) || bean(a)", &["title"]),
        ("args(title, title)", &["title"]),
        ("target(show)", &["show"]),
    ];
    let errors = cases.map(|(text, parameters)| check(text, parameters, &named).unwrap_err());
    insta::assert_snapshot!(errors.map(|error| error.to_string()).join("\n\n"));
}
