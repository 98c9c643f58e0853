//! Gathers what a context is made from.

use std::any::Any;
use std::fmt;
use std::panic::Location;
use std::path::PathBuf;

use super::runtime::{Mode, guard};
use super::scope::Scopes;
use super::{
    ApplicationContext, BeanDefinition, BeanPostProcessor, Component, Definitions, Fault,
    RefreshError, Scan, Scope, refresh,
};
use crate::environment::EnvironmentBuilder;

type Editor = dyn FnOnce(&mut Definitions) -> Result<(), Vec<Fault>> + Send;

/// Gathers definitions, properties and post-processors for an [`ApplicationContext`].
///
/// No method fails: mistakes are kept for [`refresh`](Self::refresh) to report together.
#[must_use = "call `refresh` to build the context"]
pub struct ContextBuilder {
    pub(super) environment: EnvironmentBuilder,
    #[allow(clippy::vec_box, reason = "a definition is large, and stays in one box from here on")]
    pub(super) definitions: Vec<Box<BeanDefinition>>,
    pub(super) editors: Vec<Box<Editor>>,
    pub(super) processors: Vec<Box<dyn BeanPostProcessor>>,
    pub(super) scopes: Scopes,
    pub(super) faults: Vec<Fault>,
}

impl ContextBuilder {
    /// A builder with no post-processor, so its context weaves no aspects.
    pub fn bare() -> Self {
        Self {
            environment: EnvironmentBuilder::default(),
            definitions: Vec::new(),
            editors: Vec::new(),
            processors: Vec::new(),
            scopes: Scopes::built_in(),
            faults: Vec::new(),
        }
    }

    /// Takes the components of a module and all below it: `.scan(module_path!())`. Give a
    /// [`Scan`] to filter them. A component that several scans take counts once.
    #[track_caller]
    pub fn scan(mut self, scan: impl Into<Scan>) -> Self {
        match scan.into().run(Location::caller()) {
            Ok(found) => self.definitions.extend(found.into_iter().map(Box::new)),
            Err(fault) => self.faults.push(fault),
        }
        self
    }

    /// Takes one component or configuration, with no scan.
    pub fn import<C: Component>(self) -> Self {
        self.register(C::__definition())
    }

    /// Takes a definition written in code.
    pub fn register(mut self, definition: impl Into<BeanDefinition>) -> Self {
        self.definitions.push(Box::new(definition.into()));
        self
    }

    /// Adds a post-processor, which sees every bean.
    pub fn post_processor(mut self, processor: impl BeanPostProcessor) -> Self {
        self.processors.push(Box::new(processor));
        self
    }

    /// The post-processor of type `P` that was added, to configure it.
    pub fn post_processor_mut<P: BeanPostProcessor>(&mut self) -> Option<&mut P> {
        self.processors.iter_mut().find_map(|it| (&mut **it as &mut dyn Any).downcast_mut())
    }

    /// Lets `edit` add, change and remove definitions, once conditions are decided.
    pub fn definition_post_processor(
        mut self,
        edit: impl FnOnce(&mut Definitions) -> Result<(), Vec<Fault>> + Send + 'static,
    ) -> Self {
        self.editors.push(Box::new(edit));
        self
    }

    /// Adds a scope, or replaces `thread`, `request` or `session`.
    #[track_caller]
    pub fn scope(mut self, name: impl Into<String>, scope: impl Scope) -> Self {
        if let Err(fault) = self.scopes.insert(name.into(), Box::new(scope)) {
            self.faults.push(fault.at(Location::caller()));
        }
        self
    }

    /// Checks the wiring and builds every eager singleton.
    ///
    /// # Errors
    ///
    /// Lists every wiring fault, or the first bean that failed; what was built is destroyed.
    /// A bean with an async factory or hook needs [`refresh_async`](Self::refresh_async).
    pub fn refresh(self) -> Result<ApplicationContext, RefreshError> {
        guard::now(refresh::run(self, Mode::Sync))
    }

    /// Like [`refresh`](Self::refresh), and awaits async factories and hooks, on any runtime.
    pub async fn refresh_async(self) -> Result<ApplicationContext, RefreshError> {
        refresh::run(self, Mode::Async).await
    }
}

macro_rules! forward_to_environment {
    ($($(#[$doc:meta])* fn $name:ident($($parameter:ident: $type:ty),*);)*) => {
        impl ContextBuilder {$(
            $(#[$doc])*
            #[doc = concat!("\nSee [`EnvironmentBuilder::", stringify!($name), "`].")]
            pub fn $name(mut self, $($parameter: $type),*) -> Self {
                self.environment = self.environment.$name($($parameter),*);
                self
            }
        )*}
    };
}

forward_to_environment! {
    /// Sets a property, above every other source.
    fn property(key: impl Into<String>, value: impl ToString);
    /// Sets a property, below every other source.
    fn default_property(key: impl Into<String>, value: impl ToString);
    /// Activates a profile.
    fn profile(name: impl Into<String>);
    /// Reads `--key=value` arguments.
    fn args(args: impl IntoIterator<Item = impl Into<String>>);
    /// Reads these variables in place of the process's own.
    fn env_vars(variables: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>);
    /// Reads the `application` files in a directory.
    fn config_dir(directory: impl Into<PathBuf>);
    /// Reads a file, which must exist.
    fn file(path: impl Into<PathBuf>);
    /// Reads a file, if it exists.
    fn optional_file(path: impl Into<PathBuf>);
}

impl fmt::Debug for ContextBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ContextBuilder")
            .field("definitions", &self.definitions)
            .finish_non_exhaustive()
    }
}
