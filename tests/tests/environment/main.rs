//! The environment: sources, files, binding, placeholders, profiles and errors.

mod binding;
mod encodings;
mod errors;
mod formats;
mod limits;
mod placeholders;
mod profiles;
mod secrets;
mod sources;
mod support;
mod values;
