//! Fills in `${key}` and `${key:default}`.

use std::cell::Cell;
use std::fmt::Display;

use super::cursor::Cursor;
use super::error::{Origin, PropertyError, how_to_set};
use super::layer::{Entry, Layer, Value};
use super::text::Text;
use super::{limits, secret};

/// The inside of `${…}`. Both parts may hold more placeholders.
pub(super) struct Placeholder<'t> {
    pub(super) key: &'t str,
    pub(super) default: Option<&'t str>,
}

impl<'t> Placeholder<'t> {
    /// The placeholder that makes up the whole of `template`, if one does.
    pub(super) fn lone(template: &'t str) -> Option<Self> {
        let (placeholder, rest) = Self::split(template.strip_prefix("${")?)?;
        rest.is_empty().then_some(placeholder)
    }

    /// Reads from after `${` to the matching `}`, and returns what follows too.
    fn split(text: &'t str) -> Option<(Self, &'t str)> {
        let mut open = 0_usize;
        let mut colon = None;
        for (at, byte) in text.bytes().enumerate() {
            match byte {
                b'{' => open += 1,
                b'}' if open > 0 => open -= 1,
                b'}' => {
                    let key = &text[..colon.unwrap_or(at)];
                    let default = colon.map(|colon| &text[colon + 1..at]);
                    return Some((Self { key, default }, &text[at + 1..]));
                }
                b':' if open == 0 && colon.is_none() => colon = Some(at),
                _ => {}
            }
        }
        None
    }
}

/// Expands all the texts of one lookup, which share one budget.
pub(super) struct Expander<'a> {
    layers: &'a [Layer],
    spent: Cell<usize>,
}

impl<'a> Expander<'a> {
    pub(super) fn new(layers: &'a [Layer]) -> Self {
        Self { layers, spent: Cell::new(0) }
    }

    pub(super) fn template(&self, template: &str) -> Result<Text, PropertyError> {
        let is_property = Placeholder::lone(template).is_some();
        self.run(is_property, |expansion| expansion.template(template, 0))
    }

    /// The key that a placeholder names.
    pub(super) fn key(&self, key: &str) -> Result<Cursor<'a>, PropertyError> {
        Expansion { expander: self, chain: Vec::new(), text: Text::default() }.key(key, 0)
    }

    /// `None` if the key has no single value.
    pub(super) fn property(&self, cursor: &Cursor<'a>) -> Result<Option<Text>, PropertyError> {
        let Some((entry, raw)) = text_entry(cursor)? else { return Ok(None) };
        let mut text =
            self.run(true, |expansion| expansion.property(&cursor.key, entry, raw, 0))?;
        // `"${port}"` has to be quoted in TOML, whatever it stands for.
        text.is_quoted =
            matches!(entry.value, Value::Quoted(_)) && Placeholder::lone(raw).is_none();
        Ok(Some(text))
    }

    fn run(
        &self,
        is_property: bool,
        expand: impl FnOnce(&mut Expansion<'_, 'a>) -> Result<String, PropertyError>,
    ) -> Result<Text, PropertyError> {
        let text = Text { is_property, ..Text::default() };
        let mut expansion = Expansion { expander: self, chain: Vec::new(), text };
        let value = expand(&mut expansion)?;
        let is_secret = expansion.text.is_secret || secret::holds_secret(&value);
        Ok(Text { value, is_secret, ..expansion.text })
    }
}

fn text_entry<'a>(cursor: &Cursor<'a>) -> Result<Option<(&'a Entry, &'a str)>, PropertyError> {
    Ok(cursor.entry()?.and_then(|entry| Some((entry, entry.value.text()?))))
}

/// A property whose value is being expanded.
struct Link<'a> {
    key: String,
    entry: &'a Entry,
    is_secret: bool,
}

impl Link<'_> {
    /// In a secret, `${…}` may be there by chance, and its "key" a part of the secret. It is taken
    /// to be deliberate if it is the whole value, or reads like `DB_HOST` or `db.host`.
    fn may_leak(&self, key: &str) -> bool {
        let has_words = |separator: char, is_letter: fn(&char) -> bool| {
            key.contains(separator) && key.chars().all(|c| is_letter(&c) || "._-".contains(c))
        };
        self.is_secret
            && self.entry.value.text().and_then(Placeholder::lone).is_none()
            && !has_words('_', char::is_ascii_uppercase)
            && !has_words('.', char::is_ascii_lowercase)
    }
}

struct Expansion<'e, 'a> {
    expander: &'e Expander<'a>,
    chain: Vec<Link<'a>>,
    text: Text,
}

impl<'a> Expansion<'_, 'a> {
    fn template(&mut self, template: &str, depth: usize) -> Result<String, PropertyError> {
        self.charge(template, depth)?;
        let mut expanded = String::new();
        let mut rest = template;
        while let Some((before, after)) = rest.split_once("${") {
            if let Some(before) = before.strip_suffix('\\') {
                expanded.extend([before, "${"]);
                rest = after;
                continue;
            }
            let (placeholder, after) = Placeholder::split(after).ok_or_else(|| {
                self.error(r"has a `${` that is never closed; write `\${` for a literal one")
            })?;
            expanded.extend([before, &self.placeholder(&placeholder, depth + 1)?]);
            rest = after;
        }
        Ok(expanded + rest)
    }

    fn key(&mut self, written: &str, depth: usize) -> Result<Cursor<'a>, PropertyError> {
        let was_secret = std::mem::take(&mut self.text.is_secret);
        let key = self.template(written, depth)?;
        if super::key::segments(&key).is_empty() {
            return Err(self.error("has a placeholder with no key"));
        }
        let mut cursor = Cursor::at(self.expander.layers, &key);
        if self.text.is_secret {
            // A secret went into the key, so errors show the key as it was written.
            written.clone_into(&mut cursor.key);
        }
        self.text.is_secret |= was_secret;
        Ok(cursor)
    }

    fn placeholder(&mut self, found: &Placeholder, depth: usize) -> Result<String, PropertyError> {
        let cursor = self.key(found.key, depth)?;
        let key = &cursor.key;
        if let Some((entry, raw)) = text_entry(&cursor)? {
            return self.property(key, entry, raw, depth);
        }
        if cursor.is_set() {
            return Err(self.error(format!(
                "needs a single value for `{key}`, which is a list or a group of keys"
            )));
        }
        let Some(default) = found.default else { return Err(self.missing(key)) };
        self.text.is_secret |= secret::is_secret_key(key);
        if !self.chain.last().is_some_and(|link| link.may_leak(key)) {
            self.text.add_source(key, &Origin::PlaceholderDefault);
        }
        self.template(default, depth)
    }

    fn property(
        &mut self,
        key: &str,
        entry: &'a Entry,
        raw: &str,
        depth: usize,
    ) -> Result<String, PropertyError> {
        if let Some(start) = self.chain.iter().position(|link| std::ptr::eq(link.entry, entry)) {
            let path: String =
                self.chain[start..].iter().map(|link| format!("{} -> ", link.key)).collect();
            return Err(self.error(format!("is part of a placeholder cycle: {path}{key}")));
        }
        let is_secret = secret::is_secret_key(key) || secret::holds_secret(raw);
        self.text.is_secret |= is_secret;
        self.text.add_source(key, &entry.origin);
        self.chain.push(Link { key: key.to_owned(), entry, is_secret });
        let expanded = self.template(raw, depth)?;
        self.chain.pop();
        Ok(expanded)
    }

    fn charge(&self, template: &str, depth: usize) -> Result<(), PropertyError> {
        if depth == 0 {
            return Ok(());
        }
        if depth > limits::DEPTH {
            return Err(self.outermost_error(format!(
                "has placeholders nested deeper than the limit of {} levels",
                limits::DEPTH
            )));
        }
        let spent = &self.expander.spent;
        spent.set(spent.get() + template.len() + limits::ITEM_BYTES);
        if spent.get() > limits::EXPANSION_BYTES {
            return Err(self.outermost_error(format!(
                "has placeholders that expand past the limit of {} MiB",
                limits::EXPANSION_BYTES / limits::MIB
            )));
        }
        Ok(())
    }

    fn missing(&self, key: &str) -> PropertyError {
        match self.chain.last() {
            None => PropertyError::missing(key),
            Some(link) if link.may_leak(key) => self.error(
                "refers to a property that is not set (its name is hidden, as it may be part of a \
                 secret); write `\\${` for a literal `${`",
            ),
            Some(_) => {
                self.error(format!("refers to `{key}`, which is not set; {}", how_to_set(key)))
            }
        }
    }

    fn error(&self, problem: impl Display) -> PropertyError {
        blame(self.chain.last(), problem)
    }

    fn outermost_error(&self, problem: impl Display) -> PropertyError {
        blame(self.chain.first(), problem)
    }
}

fn blame(link: Option<&Link<'_>>, problem: impl Display) -> PropertyError {
    match link {
        Some(link) => PropertyError::in_property(&link.key, &link.entry.origin, problem),
        None => PropertyError::new(format!("the template {problem}")),
    }
}
