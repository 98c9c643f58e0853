use std::path::MAIN_SEPARATOR;

use aop_core::environment::{Environment, EnvironmentBuilder, PropertyError};
use tempfile::TempDir;

/// A builder that does not see the variables of the test process.
pub fn isolated() -> EnvironmentBuilder {
    Environment::builder().env_vars([("", ""); 0])
}

pub fn with(properties: &[(&str, &str)]) -> Environment {
    let builder = properties.iter().fold(isolated(), |all, (key, value)| all.property(*key, value));
    builder.build().unwrap()
}

/// A configuration directory.
pub struct Files(pub TempDir);

impl Files {
    pub fn new(files: &[(&str, &str)]) -> Self {
        let empty = Self(TempDir::new().unwrap());
        files.iter().fold(empty, |files, (name, content)| files.and(name, content))
    }

    /// One `application` file.
    pub fn of(extension: &str, content: impl AsRef<[u8]>) -> Self {
        Self::new(&[]).and(&format!("application.{extension}"), content)
    }

    fn and(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        std::fs::write(self.0.path().join(name), content).unwrap();
        self
    }

    pub fn builder(&self) -> EnvironmentBuilder {
        isolated().config_dir(self.0.path())
    }

    pub fn load(&self) -> Environment {
        self.builder().build().unwrap()
    }

    pub fn load_with(&self, variables: &[(&str, &str)]) -> Environment {
        self.builder().env_vars(variables.iter().copied()).build().unwrap()
    }

    /// The error's text, without the temporary directory.
    pub fn show(&self, error: PropertyError) -> String {
        error.to_string().replace(&format!("{}{MAIN_SEPARATOR}", self.0.path().display()), "")
    }

    pub fn refusal(&self) -> String {
        self.show(self.builder().build().unwrap_err())
    }
}

#[track_caller]
pub fn text(environment: &Environment, key: &str) -> String {
    environment.require(key).unwrap()
}

#[track_caller]
pub fn assert_mentions(message: impl ToString, part: &str) {
    let message = message.to_string();
    assert!(message.contains(part), "{part:?} is not in: {message}");
}
