//! The parts of the container's API that concern advice.

use std::sync::Arc;

use super::creator::AutoProxyCreator;
use crate::advice::{Advisor, Aspect, AspectDefinition};
use crate::context::{ApplicationContext, BeanDefinition, ContextBuilder};
use crate::meta::TypeInfo;
use crate::proxy::Advisable;
use crate::proxy::registry::Wrapper;
use crate::proxy::wrapper::{Coerce, SharedProxy};
use crate::report::Report;

impl ApplicationContext {
    /// Starts a context in which aspects and advisors apply to the other beans.
    pub fn builder() -> ContextBuilder {
        ContextBuilder::bare().post_processor(AutoProxyCreator::default())
    }

    /// What was woven, and why.
    pub fn explain(&self) -> Report {
        match self.post_processor::<AutoProxyCreator>() {
            Some(creator) => creator.explain(self.definitions()),
            None => AutoProxyCreator::default().explain(self.definitions()),
        }
    }
}

impl ContextBuilder {
    /// Adds an aspect as a bean. It takes the place of a scanned one of its type.
    #[track_caller]
    pub fn aspect(self, aspect: impl Aspect) -> Self {
        self.shared_aspect(Arc::new(aspect))
    }

    /// Adds an aspect that the caller holds too.
    #[track_caller]
    pub fn shared_aspect(self, aspect: Arc<impl Aspect>) -> Self {
        let definition = BeanDefinition::shared(aspect).offer::<dyn Aspect>(|it| it);
        self.register(definition).with_creator(|_| {})
    }

    /// Adds an advisor.
    pub fn advisor(self, advisor: Advisor) -> Self {
        self.with_creator(|creator| creator.given.push(AspectDefinition::lone(advisor)))
    }

    /// Makes advice that matches nothing a warning in the [`Report`] instead of an error, as
    /// suits a test that starts part of an application.
    pub fn allow_unmatched_advice(self) -> Self {
        self.with_creator(|creator| creator.allows_unmatched = true)
    }

    /// Lets the context proxy `T`, a generic trait with its arguments: `dyn Store<Order>`.
    ///
    /// Refresh asks for this where no `#[component]` or `#[advisable]` impl names the trait with
    /// those arguments.
    pub fn advisable<T>(self) -> Self
    where
        T: ?Sized + Advisable + Coerce<SharedProxy<T>> + Send + Sync + 'static,
    {
        self.with_creator(|creator| creator.catalog.learn(TypeInfo::of::<T>(), Wrapper::of::<T>()))
    }

    /// Advice given to a bare builder turns auto-proxying on, rather than going unused.
    fn with_creator(mut self, change: impl FnOnce(&mut AutoProxyCreator)) -> Self {
        if self.post_processor_mut::<AutoProxyCreator>().is_none() {
            self = self.post_processor(AutoProxyCreator::default());
        }
        if let Some(creator) = self.post_processor_mut() {
            change(creator);
        }
        self
    }
}
