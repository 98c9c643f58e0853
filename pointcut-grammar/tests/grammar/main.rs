//! The grammar through its public API.

mod checks;
mod diagnostics;
mod limits;
mod names;
mod properties;
mod syntax;

use pointcut_grammar::{Error, Expression};

fn parse(text: &str) -> Expression {
    text.parse().unwrap_or_else(|error| panic!("{error}"))
}

fn refusal(text: &str) -> Error {
    text.parse::<Expression>().expect_err(text)
}
