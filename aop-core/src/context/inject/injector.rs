//! Hands a factory the beans that were resolved and built for it.

use std::sync::Arc;

use super::Handle;
use crate::This;
use crate::context::runtime::{Container, Instance};
use crate::context::{BeanDefinition, BeanError, Dependency, Fault};
use crate::environment::Environment;

/// Points a `This` at the finished bean.
pub(crate) type Binder =
    Box<dyn FnOnce(&Instance, &BeanDefinition) -> Result<(), BeanError> + Send>;

pub struct Injector<'a> {
    pub(crate) container: &'a Arc<Container>,
    pub(crate) definition: &'a BeanDefinition,
    /// One entry for each dependency; `None` for a deferred one.
    pub(crate) built: &'a [Option<Arc<Instance>>],
    pub(crate) binders: &'a mut Vec<Binder>,
}

/// One resolved dependency.
pub struct Supplier<'a> {
    pub(super) container: &'a Arc<Container>,
    pub(super) dependency: &'a Dependency,
    built: Option<&'a Instance>,
}

impl Supplier<'_> {
    pub(super) fn definition(&self) -> &BeanDefinition {
        self.container.definitions.at(self.dependency.bean)
    }

    pub(super) fn instance(&self) -> Result<&Instance, BeanError> {
        self.built.ok_or_else(unresolved)
    }
}

impl Injector<'_> {
    pub(crate) fn environment(&self) -> &Environment {
        self.container.definitions.environment()
    }

    pub(super) fn all<H: Handle>(
        &self,
        need: usize,
    ) -> impl Iterator<Item = Result<(&str, H), BeanError>> {
        let Self { container, definition, built, .. } = *self;
        let dependencies = &container.definitions.links(definition.id).dependencies;
        let pairs = dependencies.iter().zip(built).filter(move |(it, _)| it.need == need);
        pairs.map(move |(dependency, built)| {
            let supplier = Supplier { container, dependency, built: built.as_deref() };
            let handle = H::from_supplier(&supplier).map_err(|error| {
                let Dependency { label, source, .. } = dependency;
                let place =
                    format!("wanted by `{label}` of bean `{}` at {source}", definition.name);
                error.map(|fault| fault.line(&place))
            })?;
            Ok((container.definitions.at(dependency.bean).name(), handle))
        })
    }

    pub(super) fn one<H: Handle>(&self, need: usize) -> Result<H, BeanError> {
        Ok(self.all(need).next().ok_or_else(unresolved)??.1)
    }

    pub(super) fn by_name<H: Handle, M: FromIterator<(String, H)>>(
        &self,
        need: usize,
    ) -> Result<M, BeanError> {
        self.all(need).map(|found| found.map(|(name, it)| (name.to_owned(), it))).collect()
    }

    pub(super) fn this<T: ?Sized + Send + Sync + 'static>(&mut self) -> This<T> {
        let this = This::new();
        let to_bind = this.clone();
        self.binders.push(Box::new(move |instance, definition| {
            to_bind.bind(&instance.view(definition)?);
            Ok(())
        }));
        this
    }
}

fn unresolved() -> BeanError {
    BeanError::failed(Fault::new("a definition was replaced after its dependencies were resolved"))
}
