//! The aspect that serves [`Transactional`].

use std::sync::Arc;

use aop_core::advice::{AspectDefinition, IntoPointcut};
use aop_core::meta::MethodSite;
use aop_core::{Advice, Aspect, Pointcut};

use super::interceptor::Interceptor;
use super::{Database, Driver, Transactional};
use crate::order;
use crate::rules::{BoxError, Rules};

/// Runs [`Transactional`] methods in transactions on one database.
///
/// Weaving refuses a method that is not async, or whose error type is neither
/// [`TransactionError`](super::TransactionError) nor `From<AdviceError>`.
#[derive(Debug)]
#[must_use]
pub struct TransactionAspect<DB: Driver = sqlx::Sqlite> {
    database: Database<DB>,
    name: Option<String>,
    rules: Rules<Transactional>,
    order: i32,
}

impl<DB: Driver> TransactionAspect<DB> {
    /// An aspect for the annotated methods that name no [`database`](Transactional::database).
    pub fn new(database: Database<DB>) -> Self {
        Self { database, name: None, rules: Rules::default(), order: order::TRANSACTIONAL }
    }

    /// Makes it serve the annotations that give this [`database`](Transactional::database).
    pub fn named(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// Treats the methods that `pointcut` matches as if they carried `settings`. A method's own
    /// annotation wins, and then the first pointcut.
    #[track_caller]
    pub fn apply(mut self, pointcut: impl IntoPointcut, settings: Transactional) -> Self {
        self.rules.add(pointcut, settings);
        self
    }

    /// Replaces the default order, [`order::TRANSACTIONAL`].
    pub fn order(mut self, order: i32) -> Self {
        self.order = order;
        self
    }

    fn advise(&self, site: &MethodSite, rule: &Transactional) -> Result<Advice, BoxError> {
        if !site.method().is_async() {
            return Err("a transaction needs an async method\nhelp: make it an `async fn`".into());
        }
        if let Some(other) = rule.database.filter(|name| Some(*name) != self.name.as_deref()) {
            return Err(
                format!("the settings name the database `{other}`, not this aspect's").into()
            );
        }
        Ok(Advice::intercept_async(Interceptor { database: self.database.clone(), rule: *rule }))
    }

    fn definition(self: Arc<Self>) -> AspectDefinition
    where
        Self: Aspect,
    {
        let name = self.name.clone();
        let description = format!("database({})", name.as_deref().unwrap_or("default"));
        let is_ours = Pointcut::matching(description, move |site: &MethodSite| {
            site.annotation::<Transactional>().is_some_and(|it| it.database == name.as_deref())
        });
        let aspect = Arc::clone(&self);
        self.rules
            .clone()
            .serving_only(is_ours)
            .weave(AspectDefinition::new(&self).order(self.order), move |site, rule| {
                aspect.advise(site, rule)
            })
    }
}

/// `#[component]` makes a bean of the type count as an aspect, and it takes no generic impl.
macro_rules! aspect_for {
    ($driver:ident) => {
        #[aop_core::component]
        impl Aspect for TransactionAspect<sqlx::$driver> {
            fn define(self: Arc<Self>) -> AspectDefinition {
                self.definition()
            }
        }
    };
}

aspect_for!(Sqlite);
#[cfg(feature = "transactional-postgres")]
aspect_for!(Postgres);
aspect_for!(Any);
