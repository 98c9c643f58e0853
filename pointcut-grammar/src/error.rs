use std::fmt;

use crate::Span;
use crate::diagnose::{Excerpt, printable};

/// A fault in a pointcut's text. It prints with the text, a caret under the fault, and any help.
///
/// ```
/// let error = "bean(a) & bean(b)".parse::<pointcut_grammar::Expression>().unwrap_err();
/// assert_eq!(error.message(), "a single `&` is not an operator; did you mean `&&`?");
/// assert_eq!(error.span().range(), 8..9);
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, PartialEq, Eq)]
struct Details {
    message: String,
    help: Option<String>,
    span: Span,
    excerpt: Excerpt,
    unbound_parameter: Option<String>,
    cycle: Option<Vec<String>>,
}

impl Error {
    /// A fault at `span` of `text`, for a tool that gives the tree a meaning and finds its own.
    pub fn new(text: &str, span: Span, message: impl AsRef<str>) -> Self {
        Self(Box::new(Details {
            message: printable(message.as_ref()),
            help: None,
            span,
            excerpt: Excerpt::new(text, span),
            unbound_parameter: None,
            cycle: None,
        }))
    }

    /// Sets the line of help that follows the caret.
    #[must_use]
    pub fn with_help(mut self, help: impl AsRef<str>) -> Self {
        self.0.help = Some(printable(help.as_ref()));
        self
    }

    pub(crate) fn with_unbound_parameter(mut self, name: &str) -> Self {
        self.0.unbound_parameter = Some(name.to_owned());
        self
    }

    pub(crate) fn with_cycle(mut self, names: Vec<String>) -> Self {
        self.0.cycle = Some(names);
        self
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where the fault is in the text.
    pub fn span(&self) -> Span {
        self.0.span
    }

    /// The parameter's name, if the fault is that nothing binds it.
    pub fn unbound_parameter(&self) -> Option<&str> {
        self.0.unbound_parameter.as_deref()
    }

    /// The named pointcuts that refer to each other in a ring, if that is the fault.
    ///
    /// Each is listed once, from the alphabetically first, so one cycle always gives one list.
    pub fn cycle(&self) -> Option<&[String]> {
        self.0.cycle.as_deref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n{}", self.0.message, self.0.excerpt)?;
        match &self.0.help {
            Some(help) => write!(f, "\n  help: {help}"),
            None => Ok(()),
        }
    }
}

/// The same as `Display`, so that `unwrap` and `?` in `main` show the caret.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
