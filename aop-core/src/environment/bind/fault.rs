//! Serde's errors, before they are given a key and a place.

use std::fmt::Display;

use serde::de::{self, Expected, Unexpected};

use crate::environment::error::PropertyError;

/// Serde's own wording quotes the value, so every constructor that is given one drops it.
#[derive(Debug, thiserror::Error)]
pub(super) enum Fault {
    #[error(transparent)]
    Located(#[from] PropertyError),
    #[error("expected {0}")]
    Expected(String),
    #[error("`{0}` is not set")]
    MissingField(&'static str),
    #[error("`{0}` is set under two names")]
    DuplicateField(&'static str),
    #[error("is not a known key; expected {}", one_of(known))]
    UnknownField { name: String, known: &'static [&'static str] },
    /// A type's own words, which may quote the value.
    #[error("{0}")]
    Custom(String),
}

impl Fault {
    pub(super) fn expected(what: impl Display) -> Self {
        Self::Expected(what.to_string())
    }

    /// The field names that the fault gives away.
    pub(super) fn fields(&self) -> &[&'static str] {
        match self {
            Self::MissingField(name) | Self::DuplicateField(name) => std::slice::from_ref(name),
            Self::UnknownField { known, .. } => known,
            _ => &[],
        }
    }
}

impl de::Error for Fault {
    fn custom<T: Display>(message: T) -> Self {
        Self::Custom(message.to_string())
    }

    fn invalid_type(_: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Self::expected(expected)
    }

    fn invalid_value(_: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Self::expected(expected)
    }

    fn invalid_length(length: usize, expected: &dyn Expected) -> Self {
        Self::Expected(format!("{expected}, but the length is {length}"))
    }

    fn unknown_variant(_: &str, variants: &'static [&'static str]) -> Self {
        Self::Expected(one_of(variants))
    }

    fn unknown_field(name: &str, known: &'static [&'static str]) -> Self {
        Self::UnknownField { name: name.to_owned(), known }
    }

    fn duplicate_field(name: &'static str) -> Self {
        Self::DuplicateField(name)
    }

    fn missing_field(name: &'static str) -> Self {
        Self::MissingField(name)
    }
}

pub(super) fn one_of(names: &[&str]) -> String {
    match names {
        [] => "none".to_owned(),
        [only] => format!("`{only}`"),
        _ => format!("one of `{}`", names.join("`, `")),
    }
}
