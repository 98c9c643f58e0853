//! The bounds that keep any input quick to parse and safe to recurse over.

use crate::{Error, Span};

pub const MAX_BYTES: usize = 64 * 1024;
pub const MAX_LEVELS: usize = 64;
pub const MAX_NODES: usize = 10_000;

/// How much of the limits a text takes.
#[derive(Clone, Copy, Default)]
pub struct Size {
    pub nodes: usize,
    pub levels: usize,
}

impl Size {
    /// Adds a part that sits `level` levels deep, at `span` of `text`.
    pub fn add(&mut self, part: Self, level: usize, text: &str, span: Span) -> Result<(), Error> {
        self.nodes += part.nodes;
        self.levels = self.levels.max(level + part.levels);
        if self.levels > MAX_LEVELS {
            return Err(too_deep(text, span));
        }
        if self.nodes > MAX_NODES {
            return Err(Error::new(text, span, "the pointcut is past the limit of 10,000 nodes")
                .with_help("a named pointcut counts in full at each place that refers to it"));
        }
        Ok(())
    }
}

pub fn too_deep(text: &str, span: Span) -> Error {
    Error::new(text, span, "the pointcut is past the limit of 64 levels of nesting")
        .with_help("each group, negation, inner type and named pointcut is a level")
}

pub fn check_length(text: &str) -> Result<(), Error> {
    if text.len() <= MAX_BYTES {
        return Ok(());
    }
    let message = format!("the pointcut is past the limit of 64 KiB: it has {} bytes", text.len());
    Err(Error::new(text, Span::of_char(text, text.floor_char_boundary(MAX_BYTES)), message))
}
