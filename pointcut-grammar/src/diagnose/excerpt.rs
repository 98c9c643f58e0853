use std::fmt;

use unicode_width::UnicodeWidthStr;

use crate::Span;

/// How many characters of a long line are shown before, in and after the fault.
const REACH: usize = 100;

/// The line of a fault, and the carets under it.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Excerpt {
    /// `None` in a text of one line.
    line_number: Option<usize>,
    before: String,
    fault: String,
    after: String,
}

impl Excerpt {
    pub fn new(text: &str, span: Span) -> Self {
        let (before, rest) = text.split_at(text.floor_char_boundary(span.start));
        let line = rest.lines().next().unwrap_or_default();
        let (fault, after) = line.split_at(line.floor_char_boundary(span.end - span.start));
        let line_number = text.trim_end().contains('\n').then(|| before.matches('\n').count() + 1);
        let before = before.rsplit('\n').next().unwrap_or_default();
        let before = match before.char_indices().nth_back(REACH) {
            Some((cut, _)) => format!("…{}", &before[cut..]),
            None => before.to_owned(),
        };
        Self {
            line_number,
            before: printable(&before),
            fault: printable(&shortened(fault)),
            after: printable(&shortened(after.trim_end())),
        }
    }
}

pub(super) fn shortened(text: &str) -> String {
    match text.char_indices().nth(REACH) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.to_owned(),
    }
}

/// Keeps the input from breaking the line or steering the terminal.
pub(crate) fn printable(text: &str) -> String {
    let shown = text.chars().map(|c| match c {
        _ if c.is_whitespace() => ' ',
        _ if is_invisible(c) => char::REPLACEMENT_CHARACTER,
        _ => c,
    });
    shown.collect()
}

pub(super) fn is_invisible(c: char) -> bool {
    let is_format = matches!(
        c,
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}'
    );
    c.is_control() || is_format || c == '\u{feff}'
}

impl fmt::Display for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { line_number, before, fault, after } = self;
        let gutter = line_number.map_or_else(String::new, |number| format!("line {number}: "));
        writeln!(f, "  {gutter}{before}{fault}{after}")?;
        let indent = " ".repeat(gutter.len() + before.width());
        write!(f, "  {indent}{}", "^".repeat(fault.width().max(1)))
    }
}
