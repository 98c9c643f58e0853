//! Puts a failed parse into words. A known slip gets its own explanation, and any other fault is
//! told by what the parser expected.

mod designators;
mod excerpt;
mod expected;
mod slips;

use pest::error::{ErrorVariant, InputLocation};

pub(crate) use designators::{DESIGNATORS, unsupported};
pub(crate) use excerpt::{Excerpt, printable};

use crate::parse::{Rule, brackets};
use crate::{Error, Span};

/// Where the parser gave up.
struct Failure<'t> {
    text: &'t str,
    at: usize,
    expected: &'t [Rule],
    /// The offsets of the brackets that are open there, outermost first.
    open: Vec<usize>,
}

pub(crate) fn syntax(text: &str, failure: &pest::error::Error<Rule>) -> Error {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = failure.location;
    let expected = match &failure.variant {
        ErrorVariant::ParsingError { positives, .. } => positives,
        ErrorVariant::CustomError { message } => {
            return Error::new(text, Span::of_char(text, at), message);
        }
    };
    let at = text.len() - text[at..].trim_start().len();
    let failure = Failure { text, at, expected, open: brackets::unclosed(&text[..at]) };
    slips::explain(&failure).unwrap_or_else(|| expected::explain(&failure))
}

impl<'t> Failure<'t> {
    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    fn expects(&self, rule: Rule) -> bool {
        self.expected.contains(&rule)
    }

    /// The word, operator or character that the parser could not take.
    fn found(&self) -> Span {
        let rest = self.rest();
        let body = rest.strip_prefix('@').unwrap_or(rest);
        let after = body.trim_start_matches(|c| is_word_char(c) || c == '*');
        if after.len() < rest.len() {
            return Span::new(self.at, self.text.len() - after.len());
        }
        match ["&&", "||", "::", "...", "..", "->"].iter().find(|pair| rest.starts_with(**pair)) {
            Some(operator) => Span::new(self.at, self.at + operator.len()),
            None if rest.is_empty() => {
                let end = self.text.trim_end().len();
                Span::new(end, end)
            }
            None => Span::of_char(self.text, self.at),
        }
    }

    /// The word that ends at `end`, whitespace aside.
    fn word_before(&self, end: usize) -> Span {
        let before = self.text[..end].trim_end();
        let start = before.trim_end_matches(is_word_char);
        Span::new(start.strip_suffix('@').unwrap_or(start).len(), before.len())
    }

    /// The name of the designator or named pointcut in whose parentheses the failure is.
    fn designator(&self) -> Option<Span> {
        let mut words = self.open.iter().map(|&bracket| self.word_before(bracket));
        words.find(|word| !matches!(&self.text[word.range()], "" | "and" | "or" | "not"))
    }

    fn error(&self, span: Span, message: impl AsRef<str>) -> Error {
        Error::new(self.text, span, message)
    }
}

fn is_word_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The candidate that `word` is most likely a slip for, if any is close: the "did you mean" of
/// this crate's errors.
pub fn nearest<'c>(word: &str, candidates: impl IntoIterator<Item = &'c str>) -> Option<&'c str> {
    let word = word.to_lowercase();
    let length = word.chars().count();
    let allowed = (length / 3).max(1);
    candidates
        .into_iter()
        .filter(|candidate| candidate.chars().count().abs_diff(length) <= allowed)
        .map(|candidate| (strsim::osa_distance(&word, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed && distance < length)
        .min()
        .map(|(_, candidate)| candidate)
}
