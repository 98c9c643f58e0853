use std::ops::Range;

/// A run of bytes in the parsed text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Span {
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Span {
    /// The byte offsets, for slicing the text. Empty for a fault at the text's end.
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }

    pub(crate) fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    pub(crate) fn of_char(text: &str, at: usize) -> Self {
        Self::new(at, text.ceil_char_boundary(at + 1))
    }
}
