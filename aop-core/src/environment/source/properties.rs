//! Java's `.properties` format.

use java_properties::{LineContent, PropertiesIter};

use crate::environment::error::PropertyError;
use crate::environment::key;
use crate::environment::layer::{Entry, Layer, Value};

pub(super) fn parse(text: &str, layer: &mut Layer) -> Result<(), PropertyError> {
    let text = prepare(text);
    for line in PropertiesIter::new_with_encoding(text.as_bytes(), encoding_rs::UTF_8) {
        // A bad `\u` is the only thing that the format does not allow.
        let line = line.map_err(|error| {
            layer.origin.at_line(error.line_number().unwrap_or(1)).error(
                r"`\u` must be followed by the four hex digits of a character; write `\\` for a backslash",
            )
        })?;
        if let LineContent::KVPair(name, value) = line.content() {
            let origin = layer.origin.at_line(line.line_number());
            let value = Value::Plain(value.as_str().into());
            layer.insert(&key::segments(name), Entry { value, origin })?;
        }
    }
    Ok(())
}

/// Mends, line for line, what the parser would misread: it unescapes comments (`# C:\users`),
/// refuses surrogate pairs, keeps trailing blanks, and drops a last line that ends in `\`.
fn prepare(text: &str) -> String {
    let mut prepared = String::with_capacity(text.len() + 1);
    let mut is_continued = false;
    for line in text.lines() {
        let is_comment = !is_continued && line.trim_start().starts_with(['#', '!']);
        is_continued = !is_comment && push_line(line.trim_start(), &mut prepared);
        prepared.push('\n');
    }
    prepared
}

/// Returns whether the line continues on the next.
fn push_line(line: &str, prepared: &mut String) -> bool {
    let mut rest = line;
    while let Some(at) = rest.find('\\') {
        let (before, escape) = rest.split_at(at);
        prepared.push_str(before);
        if let Some((letter, after)) = surrogate_pair(escape) {
            prepared.push(letter);
            rest = after;
            continue;
        }
        prepared.push('\\');
        let mut after = escape[1..].chars();
        let Some(escaped) = after.next() else { return true };
        prepared.push(escaped);
        rest = after.as_str();
    }
    prepared.push_str(rest.trim_end());
    false
}

/// Reads `\uD83D\uDE00` as the one character that it stands for.
fn surrogate_pair(text: &str) -> Option<(char, &str)> {
    fn unit(text: &str) -> Option<(u16, &str)> {
        let (digits, rest) = text.strip_prefix("\\u")?.split_at_checked(4)?;
        Some((u16::from_str_radix(digits, 16).ok()?, rest))
    }
    let (high, rest) = unit(text)?;
    let (low, rest) = unit(rest)?;
    let letter = char::decode_utf16([high, low]).next()?.ok()?;
    (letter.len_utf16() == 2).then_some((letter, rest))
}
