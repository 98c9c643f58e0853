//! Follows brackets without recursion, before the parser runs and after it fails.

use crate::limits::{self, MAX_LEVELS};
use crate::{Error, Span};

/// The parentheses of a designator and of its parameter list are not levels, and those after a
/// prefix share its level. The tree's builder counts exactly; this only bounds the recursion.
const MAX_OPEN: usize = MAX_LEVELS + 2;

/// The most brackets that are open at once.
pub(super) fn depth(text: &str) -> Result<usize, Error> {
    let mut deepest = 0;
    let open = follow(text, |open| deepest = deepest.max(open));
    match open.get(MAX_OPEN) {
        Some(&at) => Err(limits::too_deep(text, Span::of_char(text, at))),
        None => Ok(deepest),
    }
}

/// The offsets of the brackets that are still open at the end of `text`, outermost first.
pub(crate) fn unclosed(text: &str) -> Vec<usize> {
    let mut open = follow(text, |_| {});
    open.retain(|&at| text.as_bytes()[at] != b'-');
    open
}

/// Stops once too many are open. The parser also recurses at `->`, so that counts as a bracket
/// which ends with its type.
fn follow(text: &str, mut on_open: impl FnMut(usize)) -> Vec<usize> {
    let bytes = text.as_bytes();
    let mut open: Vec<usize> = Vec::new();
    let mut quote = None;
    let mut previous = ' ';
    for (at, c) in text.char_indices().filter(|(_, c)| !c.is_whitespace()) {
        match c {
            _ if quote.is_some() => quote = quote.filter(|&quote| quote != c),
            '\'' | '"' if previous == '(' => quote = Some(c),
            '>' if previous == '-' => open.push(text[..at].trim_end().len() - 1),
            '(' | '[' | '<' => open.push(at),
            ')' | ']' | '>' | ',' | '|' => {
                while open.pop_if(|at| bytes[*at] == b'-').is_some() {}
                open.pop_if(|_| !matches!(c, ',' | '|'));
            }
            _ => {}
        }
        on_open(open.len());
        if open.len() > MAX_OPEN {
            break;
        }
        previous = c;
    }
    open
}
