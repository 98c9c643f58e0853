use std::fmt;
use std::ops::Range;

/// Why a text is no pointcut. It prints with the text and a caret under the fault, in the same
/// words as the compile error for that text in an attribute.
#[derive(Clone, thiserror::Error)]
#[error(transparent)]
pub struct PointcutError(Fault);

#[derive(Clone, Debug, thiserror::Error)]
enum Fault {
    #[error(transparent)]
    Expression(pointcut_grammar::Error),
    #[error("{message}\n{details}")]
    Regex { message: String, details: regex::Error },
}

impl PointcutError {
    pub(super) fn expression(error: pointcut_grammar::Error) -> Self {
        Self(Fault::Expression(error))
    }

    pub(super) fn regex(pattern: &str, details: regex::Error) -> Self {
        let message = format!("{pattern:?} is not a valid regular expression");
        Self(Fault::Regex { message, details })
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        match &self.0 {
            Fault::Expression(error) => error.message(),
            Fault::Regex { message, .. } => message,
        }
    }

    /// The bytes at fault in the expression that the error shows; `None` for a regex.
    pub fn span(&self) -> Option<Range<usize>> {
        match &self.0 {
            Fault::Expression(error) => Some(error.span().range()),
            Fault::Regex { .. } => None,
        }
    }
}

/// Lets a function take either a text or a ready [`Pointcut`](super::Pointcut), by `TryInto`.
impl From<std::convert::Infallible> for PointcutError {
    fn from(never: std::convert::Infallible) -> Self {
        match never {}
    }
}

/// The same as `Display`, so that `unwrap` and `?` in `main` show the caret.
impl fmt::Debug for PointcutError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
