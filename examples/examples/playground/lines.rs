//! Reads input from any editor or shell.

use std::io::{self, BufRead};

/// A line that is not text.
pub struct NotUtf8;

pub const NOT_UTF8: &str = "the line is not valid UTF-8";

/// The lines of `input`, without line ends or a byte order mark. A bad line spoils only itself.
pub fn of(input: impl BufRead) -> impl Iterator<Item = io::Result<Result<String, NotUtf8>>> {
    input.split(b'\n').map(|bytes| {
        let line = String::from_utf8(bytes?).map_err(|_| NotUtf8);
        Ok(line.map(|line| line.trim_start_matches('\u{feff}').trim_end_matches('\r').to_owned()))
    })
}
