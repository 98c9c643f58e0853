//! TOML files.

use std::rc::Rc;

use toml::de::{DeTable, DeValue};
use toml_parser::Source;
use toml_parser::lexer::TokenKind;

use super::document::{self, Content, Item, Member};
use crate::environment::error::{Origin, PropertyError};
use crate::environment::layer::{self, Layer, Value};
use crate::environment::limits;

pub(super) fn parse(text: &str, layer: &mut Layer) -> Result<(), PropertyError> {
    let line_ends = text.match_indices('\n').map(|(at, _)| at).collect();
    let file = TomlFile { origin: layer.origin.clone(), line_ends };
    file.check_depth(text)?;
    let table = DeTable::parse(text).map_err(|error| file.syntax_error(text, &error))?;
    document::store(&file.members(table.get_ref(), 1)?, &[], layer)
}

struct TomlFile {
    origin: Origin,
    line_ends: Vec<usize>,
}

impl TomlFile {
    fn line(&self, offset: usize) -> usize {
        self.line_ends.partition_point(|&end| end < offset) + 1
    }

    /// A rough bound, ahead of the parser: it limits dots and braces each on their own, and the two
    /// together can overflow the stack.
    fn check_depth(&self, text: &str) -> Result<(), PropertyError> {
        let mut outer = Vec::new();
        let mut depth = 0;
        for token in Source::new(text).lex() {
            match token.kind() {
                TokenKind::Dot => depth += 1,
                TokenKind::LeftCurlyBracket | TokenKind::LeftSquareBracket => {
                    depth += 1;
                    outer.push(depth);
                }
                TokenKind::RightCurlyBracket | TokenKind::RightSquareBracket => {
                    depth = outer.pop().unwrap_or(0);
                }
                TokenKind::Comma | TokenKind::Newline => depth = outer.last().copied().unwrap_or(0),
                _ => {}
            }
            if depth > 2 * limits::DEPTH {
                return Err(layer::too_deep(&self.origin.at_line(self.line(token.span().start()))));
            }
        }
        Ok(())
    }

    /// Uses the bare message, as the error's `Display` quotes the line with its value.
    fn syntax_error(&self, text: &str, error: &toml::de::Error) -> PropertyError {
        let message = error.message();
        let Some(span) = error.span() else {
            return self.origin.error(format!("invalid TOML: {message}"));
        };
        let origin = self.origin.at_line(self.line(span.start));
        match text.get(span) {
            Some(key) if message == "duplicate key" => origin.error(format!("{message} `{key}`")),
            _ => origin.error(format!("invalid TOML: {message}")),
        }
    }

    fn members(&self, table: &DeTable<'_>, depth: usize) -> Result<Rc<[Member]>, PropertyError> {
        table
            .iter()
            .map(|(name, value)| {
                let item = self.item(value.get_ref(), name.span().start, depth)?;
                Ok(Member { path: Rc::new([name.get_ref().to_string()]), item })
            })
            .collect()
    }

    fn item(&self, value: &DeValue<'_>, at: usize, depth: usize) -> Result<Item, PropertyError> {
        let line = self.line(at);
        if depth > limits::DEPTH {
            return Err(layer::too_deep(&self.origin.at_line(line)));
        }
        let plain = |text: String| Content::Scalar(Value::Plain(text.into()));
        let content = match value {
            DeValue::String(text) => Content::Scalar(Value::Quoted(text.as_ref().into())),
            DeValue::Integer(number) => plain(
                i128::from_str_radix(number.as_str(), number.radix())
                    .map_or_else(|_| number.to_string(), |number| number.to_string()),
            ),
            DeValue::Float(number) => plain(number.as_str().to_owned()),
            DeValue::Boolean(flag) => plain(flag.to_string()),
            DeValue::Datetime(moment) => plain(moment.to_string()),
            DeValue::Table(table) => Content::Table(self.members(table, depth + 1)?),
            DeValue::Array(items) => Content::List(
                items
                    .iter()
                    .map(|item| self.item(item.get_ref(), item.span().start, depth + 1))
                    .collect::<Result<_, _>>()?,
            ),
        };
        Ok(Item { line, content })
    }
}
