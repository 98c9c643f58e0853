//! Configuration: layered properties, placeholders, typed binding and profiles.
//!
//! An [`EnvironmentBuilder`] reads every source once, into an immutable [`Environment`]. A key is
//! looked up in these sources, and the first that has it wins:
//!
//! 1. [properties set in code](EnvironmentBuilder::property)
//! 2. [command-line arguments](EnvironmentBuilder::args), as `--a.b=c`
//! 3. [environment variables](EnvironmentBuilder::env_vars), as `A_B`
//! 4. [files named in code](EnvironmentBuilder::file)
//! 5. `application-{profile}` files
//! 6. `application` files
//! 7. [defaults](EnvironmentBuilder::default_property)
//!
//! Case, `-` and `_` make no difference: `max-redirects`, `max_redirects` and `maxRedirects` are
//! one key.

mod bind;
mod builder;
mod cursor;
mod error;
mod key;
mod layer;
mod limits;
mod lookup;
mod placeholder;
mod profile;
mod secret;
mod source;
mod text;

pub use builder::EnvironmentBuilder;
pub use error::PropertyError;
pub use lookup::Environment;
pub use profile::ProfileExpression;
