//! "Expected this, found that", in the user's words instead of the grammar's.

use super::excerpt::shortened;
use super::{Failure, designators};
use crate::Error;
use crate::parse::Rule;

const POINTCUT: &str = "a pointcut";
const TYPE: &str = "a type";
const METHOD: &str = "a method name";

pub(super) fn explain(failure: &Failure<'_>) -> Error {
    let span = failure.found();
    let found = match &failure.text[span.range()] {
        "" if failure.text.trim().is_empty() => "an empty text".to_owned(),
        "" => "the end of the text".to_owned(),
        token => format!("`{}`", shortened(token)),
    };
    let wanted = wanted(failure);
    let error = failure.error(span, format!("expected {}, found {found}", one_of(&wanted)));
    let designator = failure.designator().map(|name| &failure.text[name.range()]);
    match designator.and_then(designators::example) {
        Some(example) => error.with_help(format!("an example: {example}")),
        None if wanted == [POINTCUT] => error.with_help(
            "a pointcut is a designator such as `execution(* *(..))`, or a named one: `name()`",
        ),
        None => error,
    }
}

fn wanted(failure: &Failure<'_>) -> Vec<&'static str> {
    let mut words: Vec<_> = failure.expected.iter().filter_map(|&rule| in_words(rule)).collect();
    words.sort_unstable();
    words.dedup();
    let mut words: Vec<_> = words.into_iter().map(|(_, word)| word).collect();
    // These say all that the tokens which may start them would.
    if let Some(whole) = [POINTCUT, TYPE, METHOD].into_iter().find(|whole| words.contains(whole)) {
        words.retain(|word| *word == whole || *word == "`)`");
    }
    if words.is_empty() {
        words.push("`::` and a method name");
    }
    words
}

/// The rank and the words for a rule; `None` for one that could only prolong what came before.
fn in_words(rule: Rule) -> Option<(u8, &'static str)> {
    use Rule::*;
    Some(match rule {
        any_of | all_of | operand | execution | bean | of_type | of_list | reference
        | execution_word | bean_word | type_word | list_word => (0, POINTCUT),
        type_any_of | type_all_of | type_operand | named | object | callable | bracketed
        | borrow | pointer | dyn_word | callable_word | open_square | associated
        | associated_name | rest => (0, TYPE),
        method | owner => (0, METHOD),
        segment | identifier | path | package => (1, "a name"),
        bean_name => (1, "a bean's name"),
        passed => (1, "a parameter's name"),
        open | list | parenthesised => (2, "`(`"),
        comma => (3, "`,`"),
        semicolon => (3, "`;`"),
        close => (4, "`)`"),
        close_angle => (4, "`>`"),
        close_square => (4, "`]`"),
        throws | throws_word => (5, "`throws`"),
        and => (6, "`&&`"),
        or => (6, "`||`"),
        EOI => (7, "the end of the text"),
        _ => return None,
    })
}

fn one_of(words: &[&str]) -> String {
    match words {
        [others @ .., last] if !others.is_empty() => format!("{} or {last}", others.join(", ")),
        _ => words.concat(),
    }
}
