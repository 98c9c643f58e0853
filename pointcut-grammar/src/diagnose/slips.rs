//! The usual mistakes, each with its own explanation.

use pest::Parser as _;

use super::excerpt::{is_invisible, shortened};
use super::{DESIGNATORS, Failure, designators, nearest};
use crate::parse::{Grammar, Rule};
use crate::{Error, Span};

pub(super) fn explain(failure: &Failure<'_>) -> Option<Error> {
    let slips = [
        unknown_designator,
        wrong_character,
        incomplete_execution,
        foreign_syntax,
        unbalanced,
        missing_parentheses,
    ];
    slips.iter().find_map(|slip| slip(failure))
}

fn unknown_designator(failure: &Failure<'_>) -> Option<Error> {
    let starts_with_at = || failure.rest().starts_with('@').then(|| failure.found());
    let name = failure.designator().or_else(starts_with_at)?;
    let word = &failure.text[name.range()];
    let is_qualified = failure.text[..name.start].trim_end().ends_with([':', '.']);
    let is_generic = failure.text[name.end..].trim_start().starts_with('<');
    if DESIGNATORS.contains(&word) || is_qualified || is_generic {
        return None;
    }
    if let Some(error) = designators::unsupported(failure.text, name) {
        return Some(error);
    }
    let unknown = format!("unknown designator `{}`", shortened(word));
    if let Some(meant) = nearest(word, DESIGNATORS) {
        return Some(failure.error(name, format!("{unknown}; did you mean `{meant}`?")));
    }
    if let Some(annotation) = word.strip_prefix('@') {
        let help = format!("for methods that carry it, write `@annotation({annotation})`");
        return (!annotation.is_empty())
            .then(|| failure.error(name, unknown).with_help(shortened(&help)));
    }
    // Names, `*` and commas are what a named pointcut takes, so only more than that is telling.
    let help = format!("the designators are {}", DESIGNATORS.join(", "));
    let takes_pattern =
        failure.rest().starts_with(|c: char| c.is_alphabetic() || "*.:&@<+".contains(c));
    let is_operator = failure.rest().starts_with("&&");
    (takes_pattern && !is_operator).then(|| failure.error(name, unknown).with_help(help))
}

fn wrong_character(failure: &Failure<'_>) -> Option<Error> {
    let mut span = failure.found();
    // A name that opens with a straight quote may close with a curly one.
    if failure.expects(Rule::bean_name)
        && failure.rest().starts_with(['\'', '"'])
        && let Some(curly) = failure.rest().find(['’', '”'])
    {
        span = Span::of_char(failure.text, failure.at + curly);
    }
    let found = &failure.text[span.range()];
    let c = found.chars().next()?;
    let (fault, meant) = match c {
        '&' | '|' if found.len() == 1 && failure.expects(Rule::and) => {
            (format!("a single `{c}` is not an operator"), format!("{c}{c}"))
        }
        '.' if failure.text[..failure.at].ends_with("..") => {
            let dots = Span::new(failure.at - 2, failure.at + 1);
            return Some(failure.error(dots, "there is a dot too many; did you mean `..`?"));
        }
        ':' if failure.expects(Rule::comma) && failure.rest().starts_with(": ") => {
            let error =
                failure.error(failure.word_before(failure.at), "expected a type, found a name");
            return Some(error.with_help("write only its type"));
        }
        ':' if found.len() == 1 && failure.expects(Rule::separator) => {
            ("a single `:` does not separate a path".to_owned(), "::".to_owned())
        }
        '{' | '}' => {
            let meant = if c == '{' { "(" } else { ")" };
            ("a pointcut has no braces".to_owned(), meant.to_owned())
        }
        '‘' | '’' | '“' | '”' | '„' | '‚' => {
            (format!("`{c}` is a curly quote"), "'".to_owned())
        }
        '…' => ("`…` is an ellipsis character".to_owned(), "..".to_owned()),
        // The full-width forms lie at a fixed distance from ASCII.
        '\u{ff01}'..='\u{ff5e}' if !c.is_alphanumeric() => {
            let ascii = char::from_u32(u32::from(c) - 0xfee0)?;
            let times = if matches!(ascii, '&' | '|') { 2 } else { 1 };
            (format!("`{c}` is a full-width character"), ascii.to_string().repeat(times))
        }
        _ if is_invisible(c) => {
            let message = format!("there is an invisible character here, U+{:04X}", u32::from(c));
            return Some(failure.error(span, message).with_help("delete it"));
        }
        _ if failure.expects(Rule::and) && ["AND", "OR"].contains(&&*found.to_uppercase()) => {
            let meant = found.to_lowercase();
            (meant != found).then_some(("operators are in lower case".to_owned(), meant))?
        }
        _ => return None,
    };
    Some(failure.error(span, format!("{fault}; did you mean `{meant}`?")))
}

fn incomplete_execution(failure: &Failure<'_>) -> Option<Error> {
    let name = failure.designator().filter(|name| &failure.text[name.range()] == "execution")?;
    let part = |slip, rule| {
        let mut pairs = Grammar::parse(slip, &failure.text[name.start..]).ok()?;
        let pair = pairs.find(|pair| pair.as_rule() == rule)?;
        let start = name.start + pair.as_span().start();
        Some(Span::new(start, start + pair.as_str().trim_end().len()))
    };
    if let Some(method) = part(Rule::without_return_type, Rule::method) {
        let written = shortened(&failure.text[method.range()]);
        let error = failure.error(method, "expected a return type before the method's name");
        return Some(error.with_help(format!("write `*` for any return type: `* {written}`")));
    }
    if let Some(path) = part(Rule::without_parameters, Rule::path) {
        let message = "expected a parameter list after the method's name";
        let error = failure.error(Span::new(path.end, path.end), message);
        return Some(error.with_help("write `(..)` for any parameters, or `()` for none"));
    }
    if let Some(only) = part(Rule::without_method, Rule::type_operand) {
        let written = shortened(&failure.text[only.range()]);
        let error = failure.error(only, "expected a return type, a method name and parameters");
        return Some(error.with_help(format!("if this is the method, write `* {written}(..)`")));
    }
    let inside = failure.text[name.end..failure.at].split_once('(')?.1;
    let word = inside.split_whitespace().find(|word| {
        ["private", "protected", "static", "final", "synchronized", "unsafe", "fn"].contains(word)
    })?;
    let start = failure.at - inside.len() + inside.find(word)?;
    let message = format!("`{word}` has no place in a signature pattern");
    let error = failure.error(Span::new(start, start + word.len()), message);
    Some(error.with_help("the form is `[@Annotation] [pub] [async] RETURN [OWNER::]NAME(..)`"))
}

/// What Rust or AspectJ would take here.
fn foreign_syntax(failure: &Failure<'_>) -> Option<Error> {
    let span = failure.found();
    let found = &failure.text[span.range()];
    let in_designator = failure.designator().is_some();
    let (message, help) = match found {
        "->" if failure.expects(Rule::throws_word) => {
            ("the return type comes first", "write `execution(u64 count(..))`")
        }
        "'" | "\"" if failure.expects(Rule::bean_name) => {
            ("expected a name and its closing quote", "write `bean('name')` or `bean(name)`")
        }
        "'" | "\"" if in_designator => {
            ("only a bean's name may be quoted", "write a type or a method without quotes")
        }
        "[" if failure.rest().starts_with("[]") => {
            ("`[]` is Java's way to write an array", "write `[T]`, `[T; N]` or `Vec<T>`")
        }
        _ if found.starts_with('@') && in_designator && !failure.expects(Rule::close_angle) => (
            "an annotation cannot stand inside a type pattern",
            "use `@within(A)` for the implementing type and `@args(A)` for a parameter's type",
        ),
        _ => return None,
    };
    Some(failure.error(span, message).with_help(help))
}

fn unbalanced(failure: &Failure<'_>) -> Option<Error> {
    let rest = failure.rest();
    let Some(&bracket) = failure.open.last() else {
        let is_stray = rest.starts_with(')') && failure.expects(Rule::EOI);
        return is_stray.then(|| failure.error(failure.found(), "this `)` closes nothing"));
    };
    let (open, close, rule) = match failure.text.as_bytes()[bracket] {
        b'(' => ('(', ')', Rule::close),
        b'[' => ('[', ']', Rule::close_square),
        _ => ('<', '>', Rule::close_angle),
    };
    let found = &failure.text[failure.found().range()];
    let place = match found {
        _ if !failure.expects(rule) => return None,
        "" => "at the end".to_owned(),
        "&&" | "||" | "and" | "or" | ")" => format!("before the `{found}`"),
        _ => return None,
    };
    let message = format!("this `{open}` is not closed: expected `{close}` {place}");
    Some(failure.error(Span::of_char(failure.text, bracket), message))
}

fn missing_parentheses(failure: &Failure<'_>) -> Option<Error> {
    if failure.designator().is_some() || !failure.expects(Rule::open) {
        return None;
    }
    let name = failure.word_before(failure.at);
    let word = &failure.text[name.range()];
    if matches!(word, "" | "and" | "or" | "not") {
        return None;
    }
    if word == "NOT" {
        return Some(failure.error(name, "operators are in lower case; did you mean `not`?"));
    }
    let word = shortened(word);
    let help = match designators::example(&word) {
        Some(example) => format!("an example: {example}"),
        None => format!("a named pointcut is used as `{word}()`, and a type as `within({word})`"),
    };
    Some(failure.error(failure.found(), format!("expected `(` after `{word}`")).with_help(help))
}
