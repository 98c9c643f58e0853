//! The designators of this language, and those of AspectJ that it lacks.

use crate::{Error, Span};

pub(crate) const DESIGNATORS: [&str; 10] = [
    "execution",
    "within",
    "bean",
    "target",
    "this",
    "args",
    "@annotation",
    "@within",
    "@target",
    "@args",
];

pub(super) fn example(designator: &str) -> Option<&'static str> {
    Some(match designator {
        "execution" => "`execution(* shop::OrderService::find*(..))`",
        "within" => "`within(shop::order::..::*)`",
        "bean" => "`bean(*_service)` or `bean('main store')`",
        "target" => "`target(OrderService)`",
        "this" => "`this(OrderService)`",
        "args" => "`args(&str, ..)`",
        "@annotation" => "`@annotation(Audited)`",
        "@within" => "`@within(Audited)`",
        "@target" => "`@target(Audited)`",
        "@args" => "`@args(Sensitive, ..)`",
        _ => return None,
    })
}

/// The error for `name`, if it is a designator that only AspectJ has.
pub(crate) fn unsupported(text: &str, name: Span) -> Option<Error> {
    let word = &text[name.range()];
    let (reason, help) = match word {
        "call" => (
            "a proxy sees a method run, not the place that calls it",
            "`execution(...)` takes the same signature",
        ),
        "withincode" | "@withincode" => (
            "a proxy cannot see the code that calls it",
            "select the called method with `execution(...)`",
        ),
        "get" | "set" => (
            "reading or writing a field does not pass through a proxy",
            "advise the accessor methods, as in `execution(* set_*(..))`",
        ),
        "cflow" | "cflowbelow" => (
            "a proxy's advice is chosen before any call, so it cannot depend on the call stack",
            "let the outer advice set a flag that the inner advice reads",
        ),
        "if" => (
            "a proxy's advice is chosen before any call, so it cannot depend on values",
            "test the condition in the advice",
        ),
        "handler" => (
            "a proxy cannot see how its caller handles an error",
            "after-throwing advice sees each error that a method gives",
        ),
        "initialization" | "preinitialization" | "staticinitialization" => (
            "a value is built before its proxy exists",
            "a `BeanPostProcessor` sees each bean as it is made",
        ),
        "adviceexecution" => {
            ("advice is not called through a proxy", "select the advised methods instead")
        }
        "@this" => {
            ("a proxy has no annotations of its own", "`@target(...)` tests the type behind it")
        }
        _ => return None,
    };
    let message = format!("AspectJ's `{word}` is not supported: {reason}");
    Some(Error::new(text, name, message).with_help(help))
}
