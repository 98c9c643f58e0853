//! The error type, and the places that it points to.

use std::fmt::{self, Display};
use std::path::Path;
use std::sync::Arc;

use super::key;

/// Where a value was set.
#[derive(Clone, Debug)]
pub(super) enum Origin {
    Code,
    Argument,
    Variable(Arc<str>),
    File { path: Arc<Path>, line: Option<usize> },
    Default,
    PlaceholderDefault,
}

impl Origin {
    pub(super) fn file(path: &Path) -> Self {
        Self::File { path: path.into(), line: None }
    }

    pub(super) fn at_line(&self, line: usize) -> Self {
        match self {
            Self::File { path, .. } => Self::File { path: Arc::clone(path), line: Some(line) },
            other => other.clone(),
        }
    }

    /// An error in the source itself, as `application.toml:3: problem`.
    pub(super) fn error(&self, problem: impl Display) -> PropertyError {
        PropertyError::new(format!("{self}: {problem}")).with_origin(self)
    }
}

impl Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Code => f.write_str("set in code"),
            Self::Argument => f.write_str("command line"),
            Self::Variable(name) => write!(f, "environment variable {name}"),
            Self::File { path, line: None } => write!(f, "{}", path.display()),
            Self::File { path, line: Some(line) } => write!(f, "{}:{line}", path.display()),
            Self::Default => f.write_str("default set in code"),
            Self::PlaceholderDefault => f.write_str("the placeholder's default"),
        }
    }
}

/// A configuration source that cannot be read, or a property that is missing or does not fit.
///
/// Neither `Display` nor `Debug` shows a value that looks like a secret.
#[derive(Clone, thiserror::Error)]
#[error("{message}")]
pub struct PropertyError {
    message: Box<str>,
    key: Option<Box<str>>,
    origin: Option<Origin>,
}

// `main` and `unwrap` print with `Debug`, and the text is what the reader needs.
impl fmt::Debug for PropertyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl PropertyError {
    /// The property at fault, if the error is about one.
    pub fn key(&self) -> Option<&str> {
        self.key.as_deref()
    }

    /// The file at fault, if the error is about one or about a value in one.
    pub fn file(&self) -> Option<&Path> {
        match &self.origin {
            Some(Origin::File { path, .. }) => Some(path),
            _ => None,
        }
    }

    /// The line of [`file`](Self::file), counted from 1.
    pub fn line(&self) -> Option<usize> {
        match self.origin {
            Some(Origin::File { line, .. }) => line,
            _ => None,
        }
    }

    pub(super) fn new(message: String) -> Self {
        Self { message: message.into(), key: None, origin: None }
    }

    /// An error in one value, as ``property `a.b` (application.toml:3) problem``.
    pub(super) fn in_property(key: &str, origin: &Origin, problem: impl Display) -> Self {
        Self::new(format!("property `{key}` ({origin}) {problem}"))
            .with_key(key)
            .with_origin(origin)
    }

    pub(super) fn missing(key: &str) -> Self {
        Self::new(format!("property `{key}` is not set; {}", how_to_set(key))).with_key(key)
    }

    pub(super) fn with_key(self, key: &str) -> Self {
        Self { key: Some(key.into()), ..self }
    }

    pub(super) fn with_note(self, note: &str) -> Self {
        Self { message: format!("{}; {note}", self.message).into(), ..self }
    }

    fn with_origin(self, origin: &Origin) -> Self {
        Self { origin: Some(origin.clone()), ..self }
    }
}

pub(super) fn how_to_set(key: &str) -> String {
    format!("set it in a configuration file or as the environment variable {}", key::variable(key))
}
