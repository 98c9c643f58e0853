//! The finished environment.

use std::fmt::{self, Display};
use std::sync::Arc;

use serde::de::DeserializeOwned;

use super::cursor::Cursor;
use super::error::{Origin, PropertyError};
use super::layer::Layer;
use super::placeholder::Expander;
use super::text::type_name;
use super::{EnvironmentBuilder, ProfileExpression, bind, profile};

/// An application's properties and active profiles. Immutable, and cheap to clone.
///
/// The default has no properties, not even environment variables. `Debug` shows the profiles and
/// the sources, and never a value.
///
/// ```
/// use aop_core::Environment;
/// use std::time::Duration;
///
/// let environment = Environment::builder()
///     .default_property("http.timeout", "30s")
///     .default_property("http.max-redirects", 5)
///     .env_vars([("HTTP_MAX_REDIRECTS", "2")])
///     .build()?;
///
/// assert_eq!(environment.require::<u8>("http.max-redirects")?, 2);
/// assert_eq!(environment.get("http.timeout")?, Some(Duration::from_secs(30)));
/// assert_eq!(environment.resolve::<u16>("${http.port:8080}")?, 8080);
/// # Ok::<(), aop_core::environment::PropertyError>(())
/// ```
#[derive(Clone)]
pub struct Environment {
    /// Strongest first.
    pub(super) layers: Arc<[Layer]>,
    pub(super) profiles: Arc<[String]>,
}

impl Environment {
    /// Starts with the process's variables and the `application` files of the current directory.
    pub fn builder() -> EnvironmentBuilder {
        EnvironmentBuilder::default()
    }

    /// The value of `key` as a `T`, or `None` if it is not set.
    ///
    /// # Errors
    ///
    /// If the value is not a valid `T`, or a placeholder in it cannot be filled in.
    pub fn get<T: DeserializeOwned>(&self, key: &str) -> Result<Option<T>, PropertyError> {
        bind::key(&self.layers, key)
    }

    /// The value of `key` as a `T`.
    ///
    /// # Errors
    ///
    /// As [`get`](Self::get), and if the key is not set.
    pub fn require<T: DeserializeOwned>(&self, key: &str) -> Result<T, PropertyError> {
        self.get(key)?.ok_or_else(|| PropertyError::missing(key))
    }

    /// Whether `key` is set to a value, a list or a group of keys.
    ///
    /// A longer environment variable does not count: `JAVA_HOME` does not set `java`.
    pub fn contains(&self, key: &str) -> bool {
        Cursor::at(&self.layers, key).is_set()
    }

    /// Fills in the `${key}` and `${key:default}` placeholders of `template`, and reads the result
    /// as a `T`. This is what `#[value]` does.
    ///
    /// A template that is one placeholder can also give a list, a map or a struct, and gives `None`
    /// for an `Option` if the key is not set.
    ///
    /// # Errors
    ///
    /// If a placeholder has no value or is part of a cycle, or the result is not a valid `T`.
    pub fn resolve<T: DeserializeOwned>(&self, template: &str) -> Result<T, PropertyError> {
        bind::template(&self.layers, template)
    }

    /// As [`resolve`](Self::resolve), for a type that is parsed from text.
    pub(crate) fn resolve_with<T, E: Display>(
        &self,
        template: &str,
        parse: impl FnOnce(&str) -> Result<T, E>,
    ) -> Result<T, PropertyError> {
        let text = Expander::new(&self.layers).template(template)?;
        parse(&text.value).map_err(|complaint| text.refused(&type_name::<T>(), complaint))
    }

    /// Reads the keys below `prefix` into a struct or a map, each from the strongest source that
    /// has it. With no such keys, a struct gets its serde defaults and a map is empty.
    ///
    /// ```
    /// #[derive(serde::Deserialize)]
    /// struct Pool {
    ///     max_size: u32,
    ///     #[serde(default)]
    ///     hosts: Vec<String>,
    /// }
    ///
    /// let environment = aop_core::Environment::builder()
    ///     .args(["--db.pool.hosts=a,b"])
    ///     .env_vars([("DB_POOL_MAX_SIZE", "8")])
    ///     .build()?;
    /// let pool: Pool = environment.bind("db.pool")?;
    /// assert_eq!((pool.max_size, pool.hosts.len()), (8, 2));
    /// # Ok::<(), aop_core::environment::PropertyError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a field without a default is not set, or a value does not fit its field.
    pub fn bind<T: DeserializeOwned>(&self, prefix: &str) -> Result<T, PropertyError> {
        bind::prefix(&self.layers, prefix)
    }

    /// The active profiles, weakest first; `["default"]` if none was activated.
    pub fn active_profiles(&self) -> &[String] {
        &self.profiles
    }

    /// Whether the active profiles satisfy `expression`.
    pub fn accepts(&self, expression: &ProfileExpression) -> bool {
        expression.matches(&self.profiles)
    }
}

impl Default for Environment {
    fn default() -> Self {
        Self { layers: Arc::default(), profiles: Arc::new([profile::DEFAULT.to_owned()]) }
    }
}

impl fmt::Debug for Environment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sources = self.layers.iter().map(|layer| match &layer.origin {
            Origin::Variable(_) => "environment variables".to_owned(),
            origin => origin.to_string(),
        });
        f.debug_struct("Environment")
            .field("profiles", &self.profiles)
            .field("sources", &sources.collect::<Vec<_>>())
            .finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_parser_gets_the_text_and_cannot_quote_a_secret() {
        let builder = Environment::builder().property("t.port", "80").property("t.token", "abc");
        let environment = builder.build().unwrap();
        assert_eq!(environment.resolve_with("${t.port}80", str::parse::<u16>).unwrap(), 8080);

        let refusal = |template| {
            let quote = |text: &str| Err::<u8, _>(format!("<{text}>"));
            environment.resolve_with(template, quote).unwrap_err().to_string()
        };
        assert_eq!(
            refusal("${t.port}"),
            "property `t.port` (set in code) has the value \"80\", which cannot be read as `u8`: \
             <80>"
        );
        assert!(!refusal("${t.token}").contains("abc"));
    }
}
