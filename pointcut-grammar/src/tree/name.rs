use std::fmt;

/// A name in which `*` stands for any run of characters: `get*`, `*Service`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct NamePattern {
    text: Box<str>,
    /// The text before the first `*` and after the last, as offsets; `None` without a `*`.
    ends: Option<(usize, usize)>,
}

impl NamePattern {
    /// Any text is a pattern: every character but `*` stands for itself.
    pub fn new(text: &str) -> Self {
        let ends = text.find('*').zip(text.rfind('*').map(|last| last + 1));
        Self { text: text.into(), ends }
    }

    /// The pattern as written, without quotes or `r#`.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// Whether it has a `*`.
    pub fn has_wildcard(&self) -> bool {
        self.ends.is_some()
    }

    /// Whether it is nothing but `*`, and so matches every name.
    pub fn is_any(&self) -> bool {
        self.has_wildcard() && self.text.bytes().all(|byte| byte == b'*')
    }

    /// Whether `name` fits. This neither allocates nor backtracks.
    #[inline]
    pub fn matches(&self, name: &str) -> bool {
        let Some((head, tail)) = self.ends else { return *self.text == *name };
        // Most misses end differently, and one byte tells without a call to compare slices.
        if tail < self.text.len() && self.text.as_bytes().last() != name.as_bytes().last() {
            return false;
        }
        let middle = name
            .strip_suffix(&self.text[tail..])
            .and_then(|name| name.strip_prefix(&self.text[..head]));
        middle.is_some_and(|middle| {
            tail - head == 1 || occur_in_order(&self.text[head..tail], middle)
        })
    }
}

/// Taking each piece at its first occurrence leaves the most room for the rest.
fn occur_in_order(pieces: &str, name: &str) -> bool {
    let mut pieces = pieces.split('*').filter(|piece| !piece.is_empty());
    pieces.try_fold(name, |rest, piece| Some(rest.split_once(piece)?.1)).is_some()
}

pub(crate) fn unraw(name: &str) -> &str {
    name.strip_prefix("r#").unwrap_or(name)
}

impl fmt::Display for NamePattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl fmt::Debug for NamePattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.text, f)
    }
}
