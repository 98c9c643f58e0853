//! Turns a file's bytes into text with `\n` line ends, however it was saved.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::environment::error::{Origin, PropertyError};

pub(super) fn decode(
    bytes: &[u8],
    allows_latin1: bool,
    origin: &Origin,
) -> Result<String, PropertyError> {
    if matches!(bytes, [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..]) {
        return Err(origin.error("the file is in UTF-32; save it as UTF-8"));
    }
    let encoding = detect(bytes, allows_latin1);
    let (text, is_malformed) = encoding.decode_with_bom_removal(bytes);
    // Joining files leaves byte-order marks at the starts of lines; DOS ends a file with Ctrl-Z.
    let text = text.replace("\r\n", "\n").replace('\r', "\n").replace("\n\u{FEFF}", "\n");
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}');

    let line_of = |letter| origin.at_line(line_at(text, text.find(letter).unwrap_or(0)));
    if is_malformed {
        let problem = format!("the text is not valid {}; save the file as UTF-8", encoding.name());
        return Err(line_of(char::REPLACEMENT_CHARACTER).error(problem));
    }
    if text.contains('\0') {
        return Err(line_of('\0').error("the file holds a NUL byte; save it as UTF-8 text"));
    }
    Ok(text.to_owned())
}

fn detect(bytes: &[u8], allows_latin1: bool) -> &'static Encoding {
    match (Encoding::for_bom(bytes), bytes) {
        (Some((marked, _)), _) => marked,
        (None, [1..=255, 0, ..]) => UTF_16LE,
        (None, [0, 1..=255, ..]) => UTF_16BE,
        _ if allows_latin1 && is_like_latin1(bytes) => WINDOWS_1252,
        _ => UTF_8,
    }
}

/// Latin-1 would garble a file that is partly UTF-8, or in a code page such as the Cyrillic one,
/// which shows in whole words without an ASCII letter.
fn is_like_latin1(bytes: &[u8]) -> bool {
    bytes.utf8_chunks().all(|chunk| chunk.valid().is_ascii())
        && bytes.split(u8::is_ascii).all(|run| run.len() < 4)
}

/// Points out a pasted no-break space, or the like, at a syntax error: no editor shows it.
pub(super) fn explain_odd_space(error: PropertyError, text: &str) -> PropertyError {
    let Some(line) = error.line() else { return error };
    let mut nearby = text.lines().zip(1..=line).skip(line.saturating_sub(2));
    let odd_space = nearby.find_map(|(text, number)| {
        Some((number, text.chars().find(|letter| letter.is_whitespace() && !letter.is_ascii())?))
    });
    match odd_space {
        Some((number, space)) => error.with_note(&format!(
            "line {number} has U+{:04X}, which only looks like a space",
            u32::from(space)
        )),
        None => error,
    }
}

fn line_at(text: &str, offset: usize) -> usize {
    text[..offset].matches('\n').count() + 1
}
