//! A value with its placeholders filled in, and what an error may say about it.

use std::fmt::{Display, Write};

use super::error::{Origin, PropertyError};

const SHOWN_SOURCES: usize = 4;
const SHOWN_CHARACTERS: usize = 120;

#[derive(Clone, Default)]
pub(super) struct Text {
    pub(super) value: String,
    /// The properties that went into it, outermost first.
    pub(super) sources: Vec<(String, Origin)>,
    /// Whether it is the whole value of the first source, not a template around it.
    pub(super) is_property: bool,
    pub(super) is_quoted: bool,
    pub(super) is_secret: bool,
}

impl Text {
    pub(super) fn add_source(&mut self, key: &str, origin: &Origin) {
        if self.sources.len() < SHOWN_SOURCES && self.sources.iter().all(|(seen, _)| seen != key) {
            self.sources.push((key.to_owned(), origin.clone()));
        }
    }

    /// Another text from the same sources, such as one item of a comma list.
    pub(super) fn part(&self, value: &str) -> Self {
        Self { value: value.to_owned(), sources: self.sources.clone(), ..*self }
    }

    /// Reports that the text is no `wanted`. `reason` must not quote a secret.
    pub(super) fn mismatch(&self, wanted: &str, reason: Option<&str>) -> PropertyError {
        let shown = match self.is_secret {
            true => "a value (hidden, as it may be a secret) that".to_owned(),
            false => format!("the value {:?}, which", shorten(&self.value)),
        };
        let mut problem = format!("has {shown} cannot be read as `{wanted}`");
        if let Some(reason) = reason {
            let _ = write!(problem, ": {reason}");
        }
        let mut sources = self.sources.iter();
        let own = if self.is_property { sources.next() } else { None };
        for (position, (key, origin)) in sources.enumerate() {
            let lead = if position == 0 { "; the text comes from" } else { "," };
            let _ = write!(problem, "{lead} `{key}` ({origin})");
        }
        match own {
            Some((key, origin)) => PropertyError::in_property(key, origin, problem),
            None => {
                if self.sources.is_empty() && self.value.starts_with(char::is_alphabetic) {
                    problem.push_str("; to read a property, write `${key}`");
                }
                PropertyError::new(format!("the template {problem}"))
            }
        }
    }

    /// Reports another crate's complaint, which is dropped for a secret because it may quote it.
    pub(super) fn refused(&self, wanted: &str, complaint: impl Display) -> PropertyError {
        let reason = (!self.is_secret).then(|| shorten(&complaint.to_string()));
        self.mismatch(wanted, reason.as_deref())
    }
}

pub(super) fn shorten(text: &str) -> String {
    match text.char_indices().nth(SHOWN_CHARACTERS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// The name of `T` without module paths: `Vec<IpAddr>`.
pub(super) fn type_name<T>() -> String {
    std::any::type_name::<T>()
        .split_inclusive(|letter: char| !letter.is_alphanumeric() && !matches!(letter, '_' | ':'))
        .filter_map(|path| path.rsplit("::").next())
        .collect()
}
