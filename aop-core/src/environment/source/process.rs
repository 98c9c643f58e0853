//! The sources that are not files.

use std::ffi::OsString;

use crate::environment::error::{Origin, PropertyError};
use crate::environment::layer::{Entry, Layer, Value};
use crate::environment::{key, limits};

pub(in crate::environment) fn pairs(
    origin: Origin,
    pairs: &[(String, String)],
) -> Result<Layer, PropertyError> {
    let mut layer = Layer::new(origin.clone());
    for (name, value) in pairs {
        let entry = Entry { value: Value::Plain(value.as_str().into()), origin: origin.clone() };
        layer.insert(&key::segments(name), entry)?;
    }
    Ok(layer)
}

pub(in crate::environment) fn arguments(args: &[String]) -> Result<Layer, PropertyError> {
    let mut layer = Layer::new(Origin::Argument);
    let mut args = args.iter().take_while(|arg| *arg != "--").peekable();
    while let Some(arg) = args.next() {
        let Some(option) = arg.strip_prefix("--") else { continue };
        let (name, value) = match option.split_once('=') {
            Some((name, value)) => (name, Value::Plain(value.into())),
            None if args.peek().is_none_or(|next| next.starts_with("--")) => {
                (option, Value::Plain("true".into()))
            }
            None => (
                option,
                Value::Unusable(
                    "has no `=`, so the next argument may or may not be its value; \
                     write `--key=value`, or `--key=true` for a switch",
                ),
            ),
        };
        layer.insert(&key::segments(name), Entry { value, origin: Origin::Argument })?;
    }
    Ok(layer)
}

/// Most variables belong to other programs, so one that cannot be a key is passed over.
pub(in crate::environment) fn variables(
    variables: &[(OsString, OsString)],
) -> Result<Layer, PropertyError> {
    let mut layer = Layer::new(Origin::Variable("".into()));
    for (name, value) in variables {
        let Some(name) = name.to_str().filter(|name| name.starts_with(char::is_alphanumeric))
        else {
            continue;
        };
        let lowercase = name.to_lowercase();
        let words: Vec<_> =
            lowercase.split(['_', '.', '-', '[', ']']).filter(|word| !word.is_empty()).collect();
        if words.len() > limits::DEPTH {
            continue;
        }
        let value = match value.to_str() {
            Some(text) => Value::Plain(text.into()),
            None => Value::Unusable("is not valid UTF-8"),
        };
        layer.insert(&words, Entry { value, origin: Origin::Variable(name.into()) })?;
    }
    Ok(layer)
}
