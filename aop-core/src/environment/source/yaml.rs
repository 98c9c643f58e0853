//! YAML files, read from the parser's events so that depth and aliases can be bounded.

use std::collections::{HashMap, HashSet};

use saphyr_parser::{Event, Parser, ScalarStyle, StrInput, Tag};

use super::document::{self, Content, Item, Member};
use crate::environment::error::{Origin, PropertyError};
use crate::environment::layer::{self, Layer, Value};
use crate::environment::{key, limits};

const KNOWN_TAGS: [&str; 7] = ["str", "int", "float", "bool", "null", "seq", "map"];

pub(super) fn parse(text: &str, layer: &mut Layer) -> Result<(), PropertyError> {
    let mut file = YamlFile {
        events: Parser::new_from_str(text),
        origin: layer.origin.clone(),
        line: 1,
        anchors: HashMap::new(),
        bytes: 0,
        deepest: 0,
    };
    let mut has_document = false;
    loop {
        let item = match file.next()? {
            Event::StreamEnd => return Ok(()),
            Event::StreamStart | Event::DocumentStart(_) | Event::DocumentEnd => continue,
            event => file.item(event, 0)?,
        };
        let problem = match &item.content {
            Content::Scalar(Value::Plain(text)) if text.is_empty() => continue,
            _ if has_document => {
                "a second YAML document is not supported; \
                 give each profile its own `application-{profile}` file"
            }
            Content::Table(members) => {
                document::store(members, &[], layer)?;
                has_document = true;
                continue;
            }
            _ => "expected `key: value` pairs at the top level",
        };
        return Err(file.origin.at_line(item.line).error(problem));
    }
}

/// An anchored item, and what repeating it costs.
struct Anchor {
    item: Item,
    bytes: usize,
    height: usize,
}

struct YamlFile<'t> {
    events: Parser<'t, StrInput<'t>>,
    origin: Origin,
    /// The line of the last event.
    line: usize,
    anchors: HashMap<usize, Anchor>,
    /// The size so far, with aliases expanded.
    bytes: usize,
    /// The deepest level reached within the current item, with aliases expanded.
    deepest: usize,
}

impl<'t> YamlFile<'t> {
    fn next(&mut self) -> Result<Event<'t>, PropertyError> {
        match self.events.next() {
            Some(Ok((event, span))) => {
                self.line = span.start.line();
                Ok(event)
            }
            Some(Err(error)) => {
                self.line = error.marker().line();
                // This one message quotes the file, perhaps the start of a password.
                let problem = match error.info().starts_with("unexpected character") {
                    true => "a value that starts with this character must be in quotes",
                    false => error.info(),
                };
                Err(self.error(&format!("invalid YAML: {problem}")))
            }
            None => Ok(Event::StreamEnd),
        }
    }

    fn item(&mut self, event: Event<'t>, depth: usize) -> Result<Item, PropertyError> {
        let (line, bytes_before) = (self.line, self.bytes);
        let deepest_before = std::mem::take(&mut self.deepest);
        self.grow(limits::ITEM_BYTES, depth)?;
        let (anchor, content) = match event {
            Event::Scalar(text, style, anchor, tag) => {
                self.grow(text.len(), depth)?;
                if anchor != 0 && text.is_empty() && style == ScalarStyle::Plain {
                    return Err(self.error("a value that starts with `&` must be in quotes"));
                }
                let is_string = self.tag(tag.as_deref())? == Some("str");
                (anchor, Content::Scalar(scalar(&text, is_string || style != ScalarStyle::Plain)))
            }
            Event::SequenceStart(anchor, tag) => {
                self.tag(tag.as_deref())?;
                (anchor, self.list(depth + 1)?)
            }
            Event::MappingStart(anchor, tag) => {
                self.tag(tag.as_deref())?;
                (anchor, self.table(depth + 1)?)
            }
            Event::Alias(anchor) => (0, self.alias(anchor, depth)?),
            _ => return Err(self.error("invalid YAML: expected a value")),
        };
        let item = Item { line, content };
        if anchor != 0 {
            let (bytes, height) = (self.bytes - bytes_before, self.deepest - depth);
            self.anchors.insert(anchor, Anchor { item: item.clone(), bytes, height });
        }
        self.deepest = self.deepest.max(deepest_before);
        Ok(item)
    }

    fn list(&mut self, depth: usize) -> Result<Content, PropertyError> {
        let mut items = Vec::new();
        loop {
            match self.next()? {
                Event::SequenceEnd => return Ok(Content::List(items.into())),
                event => items.push(self.item(event, depth)?),
            }
        }
    }

    fn table(&mut self, depth: usize) -> Result<Content, PropertyError> {
        let (mut members, mut merged) = (Vec::new(), Vec::new());
        loop {
            let (name, style) = match self.next()? {
                Event::MappingEnd => break,
                Event::Scalar(name, style, ..) if !key::segments(&name).is_empty() => (name, style),
                _ => {
                    return Err(
                        self.error("a key must be text; put a value like `{{a}}` in quotes")
                    );
                }
            };
            if style == ScalarStyle::Plain && name.starts_with(char::is_whitespace) {
                return Err(self.error("a key must be indented with plain spaces"));
            }
            let line = self.line;
            self.grow(name.len(), depth)?;
            let event = self.next()?;
            let item = Item { line, ..self.item(event, depth)? };
            if name == "<<" && style == ScalarStyle::Plain {
                self.merge(&item, &mut merged)?;
            } else {
                let path = key::segments(&name).into_iter().map(str::to_owned).collect();
                members.push(Member { path, item });
            }
        }
        let mut taken: HashSet<_> = members.iter().map(Member::canonical_path).collect();
        members.extend(merged.into_iter().filter(|member| taken.insert(member.canonical_path())));
        Ok(Content::Table(members.into()))
    }

    fn merge(&self, item: &Item, merged: &mut Vec<Member>) -> Result<(), PropertyError> {
        match &item.content {
            Content::Table(members) => merged.extend_from_slice(members),
            Content::List(items) => items.iter().try_for_each(|item| self.merge(item, merged))?,
            Content::Scalar(_) => return Err(self.error("`<<` takes a mapping or a list of them")),
        }
        Ok(())
    }

    fn alias(&mut self, anchor: usize, depth: usize) -> Result<Content, PropertyError> {
        let Some(Anchor { item, bytes, height }) = self.anchors.get(&anchor) else {
            return Err(self.error("an alias refers to the value that contains it"));
        };
        let content = item.content.clone();
        self.grow(*bytes, depth + height)?;
        if self.bytes > limits::EXPANSION_BYTES {
            let limit = limits::EXPANSION_BYTES / limits::MIB;
            return Err(
                self.error(&format!("aliases expand the file past the limit of {limit} MiB"))
            );
        }
        Ok(content)
    }

    /// Refuses unknown tags, which would swallow an unquoted `!password`.
    fn tag<'g>(&self, tag: Option<&'g Tag>) -> Result<Option<&'g str>, PropertyError> {
        match tag {
            None => Ok(None),
            Some(tag) if tag.is_yaml_core_schema() && KNOWN_TAGS.contains(&&*tag.suffix) => {
                Ok(Some(&tag.suffix))
            }
            Some(_) => Err(self.error(
                "custom tags are not supported; a value that starts with `!` must be in quotes",
            )),
        }
    }

    fn grow(&mut self, bytes: usize, depth: usize) -> Result<(), PropertyError> {
        self.bytes += bytes;
        self.deepest = self.deepest.max(depth);
        if depth > limits::DEPTH {
            return Err(layer::too_deep(&self.origin.at_line(self.line)));
        }
        Ok(())
    }

    fn error(&self, problem: &str) -> PropertyError {
        self.origin.at_line(self.line).error(problem)
    }
}

fn scalar(text: &str, is_string: bool) -> Value {
    match text {
        _ if is_string => Value::Quoted(text.into()),
        "~" | "null" | "Null" | "NULL" => Value::Plain("".into()),
        _ => Value::Plain(text.into()),
    }
}
