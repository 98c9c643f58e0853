//! Profile names and the expressions over them.

use std::fmt;
use std::str::FromStr;

use super::error::PropertyError;
use super::limits;
use super::text::shorten;

/// The profile that is active when no other is.
pub(super) const DEFAULT: &str = "default";

/// A name becomes part of a file name, so it has no separators.
pub(super) fn is_name(name: &str) -> bool {
    !name.is_empty() && name.chars().all(is_name_letter)
}

fn is_name_letter(letter: char) -> bool {
    letter.is_alphanumeric() || matches!(letter, '-' | '_' | '.')
}

/// A condition on the active profiles: names joined by `!`, `&`, `|` and parentheses.
///
/// `&` and `|` have no precedence over each other, so mixing them needs parentheses.
///
/// ```
/// use aop_core::environment::{Environment, ProfileExpression};
///
/// let expression: ProfileExpression = "prod & !(eu | uk)".parse()?;
/// assert!(Environment::builder().profile("prod").build()?.accepts(&expression));
/// assert!("prod & eu | uk".parse::<ProfileExpression>().is_err());
/// # Ok::<(), aop_core::environment::PropertyError>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct ProfileExpression(Term);

#[derive(Clone, PartialEq, Eq)]
enum Term {
    Name(String),
    Not(Box<Term>),
    All(Vec<Term>),
    Any(Vec<Term>),
}

impl ProfileExpression {
    pub(super) fn matches(&self, active: &[String]) -> bool {
        self.0.matches(active)
    }
}

impl Term {
    fn matches(&self, active: &[String]) -> bool {
        match self {
            Self::Name(name) => active.contains(name),
            Self::Not(term) => !term.matches(active),
            Self::All(terms) => terms.iter().all(|term| term.matches(active)),
            Self::Any(terms) => terms.iter().any(|term| term.matches(active)),
        }
    }

    fn spell(&self, is_operand: bool) -> String {
        let (terms, operator) = match self {
            Self::Name(name) => return name.clone(),
            Self::Not(term) => return format!("!{}", term.spell(true)),
            Self::All(terms) => (terms, " & "),
            Self::Any(terms) => (terms, " | "),
        };
        let joined = terms.iter().map(|term| term.spell(true)).collect::<Vec<_>>().join(operator);
        if is_operand { format!("({joined})") } else { joined }
    }
}

impl fmt::Display for ProfileExpression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.spell(false))
    }
}

impl fmt::Debug for ProfileExpression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ProfileExpression").field(&self.to_string()).finish()
    }
}

impl FromStr for ProfileExpression {
    type Err = PropertyError;

    fn from_str(text: &str) -> Result<Self, PropertyError> {
        let mut parser = Parser { text, rest: text };
        let term = parser.expression(0)?;
        match parser.peek() {
            None => Ok(Self(term)),
            Some(')') => Err(parser.error("this `)` closes nothing")),
            Some(_) => Err(parser.error("expected `&` or `|`")),
        }
    }
}

struct Parser<'t> {
    text: &'t str,
    rest: &'t str,
}

impl Parser<'_> {
    fn expression(&mut self, depth: usize) -> Result<Term, PropertyError> {
        let first = self.operand(depth)?;
        let Some(operator @ ('&' | '|')) = self.peek() else { return Ok(first) };
        let mut terms = vec![first];
        while self.eat(operator) {
            terms.push(self.operand(depth)?);
        }
        if matches!(self.peek(), Some('&' | '|')) {
            return Err(self.error("mixing `&` and `|` needs parentheses, as in `a & (b | c)`"));
        }
        Ok(if operator == '&' { Term::All(terms) } else { Term::Any(terms) })
    }

    fn operand(&mut self, depth: usize) -> Result<Term, PropertyError> {
        if depth > limits::DEPTH {
            let limit = limits::DEPTH;
            return Err(self.error(&format!("nested deeper than the limit of {limit} levels")));
        }
        if self.eat('!') {
            return Ok(Term::Not(Box::new(self.operand(depth + 1)?)));
        }
        if self.eat('(') {
            let term = self.expression(depth + 1)?;
            return if self.eat(')') { Ok(term) } else { Err(self.error("expected `)`")) };
        }
        let end = self.rest.find(|letter| !is_name_letter(letter)).unwrap_or(self.rest.len());
        if end == 0 {
            return Err(self.error("expected a profile name, `!` or `(`"));
        }
        let (name, rest) = self.rest.split_at(end);
        self.rest = rest;
        Ok(Term::Name(name.to_owned()))
    }

    fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start();
        self.rest.chars().next()
    }

    fn eat(&mut self, symbol: char) -> bool {
        let found = self.peek() == Some(symbol);
        if found {
            self.rest = &self.rest[symbol.len_utf8()..];
        }
        found
    }

    fn error(&self, problem: &str) -> PropertyError {
        let column = self.text[..self.text.len() - self.rest.len()].chars().count() + 1;
        let text = shorten(self.text);
        PropertyError::new(format!("profile expression `{text}`, column {column}: {problem}"))
    }
}
