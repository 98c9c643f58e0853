//! What a bean is before it is built: its names, types, recipe, hooks and conditions.

pub(crate) mod behaviour;
mod builder;
pub(crate) mod condition;
mod naming;
pub(crate) mod recipe;
pub(crate) mod records;

use std::borrow::Cow;
use std::fmt;
use std::panic::Location;

pub use behaviour::HookResult;
pub use builder::BeanBuilder;
pub use recipe::Factory;
pub use records::Component;

use self::behaviour::{Behaviour, Offer};
use self::condition::Condition;
use self::recipe::{Make, Plan};
use super::{BeanPostProcessor, Fault};
use crate::meta::{Annotations, Source, TypeInfo};

pub(crate) const SINGLETON: &str = "singleton";
pub(crate) const PROTOTYPE: &str = "prototype";

/// Identifies a definition within one context.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BeanId(pub(crate) usize);

/// How to make one bean, and what it is offered as.
///
/// The macros write definitions. To write one in code, start from [`instance`](Self::instance)
/// or [`factory`](Self::factory), and give the result to
/// [`ContextBuilder::register`](super::ContextBuilder::register).
///
/// ```
/// use aop_core::BeanDefinition;
/// use aop_core::ApplicationContext;
/// use std::sync::Arc;
///
/// trait Clock: Send + Sync {}
/// struct Sundial;
/// impl Clock for Sundial {}
/// struct Alarm(Arc<dyn Clock>);
///
/// let context = ApplicationContext::builder()
///     .register(BeanDefinition::instance(Sundial).offer::<dyn Clock>(|it| it))
///     .register(BeanDefinition::factory(|clock: Arc<dyn Clock>| Alarm(clock)).lazy())
///     .refresh()?;
/// assert!(Arc::ptr_eq(&context.get::<Alarm>()?.0, &context.get::<dyn Clock>()?));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct BeanDefinition {
    pub(crate) id: BeanId,
    pub(crate) name: String,
    pub(crate) aliases: Vec<String>,
    pub(crate) type_info: TypeInfo,
    pub(crate) source: Source,
    pub(crate) stereotype: Option<&'static str>,
    pub(crate) plan: Plan,
    pub(crate) make: Make,
    pub(crate) behaviour: Behaviour,
    pub(crate) scope: Cow<'static, str>,
    pub(crate) lazy: bool,
    pub(crate) primary: bool,
    pub(crate) fallback: bool,
    pub(crate) overriding: bool,
    pub(crate) infrastructure: bool,
    pub(crate) order: Option<i32>,
    pub(crate) qualifiers: Vec<String>,
    pub(crate) annotations: Annotations,
    pub(crate) conditions: Vec<Condition>,
    pub(crate) depends_on: Vec<String>,
    /// The `#[bean]` functions of a configuration, which count only if it does.
    pub(crate) members: &'static [fn() -> BeanDefinition],
    pub(crate) imports: Vec<fn() -> BeanDefinition>,
    /// Mistakes in writing the definition, kept for the refresh to report.
    pub(crate) mistakes: Vec<Fault>,
}

impl BeanDefinition {
    /// Its identity, which it gets when a context takes it in.
    pub fn id(&self) -> BeanId {
        self.id
    }

    /// The bean's name, unique in its context.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its other names.
    pub fn aliases(&self) -> &[String] {
        &self.aliases
    }

    /// The concrete type or, for a bean made as an `Arc<dyn Trait>`, that trait.
    pub fn type_info(&self) -> TypeInfo {
        self.type_info
    }

    /// The traits that it is offered as, promised ones included.
    pub fn offered(&self) -> impl Iterator<Item = TypeInfo> {
        self.types().skip(usize::from(self.is_concrete()))
    }

    /// Whether it can be injected as `T`, which is its own type or a trait.
    pub fn is_offered_as<T: ?Sized>(&self) -> bool {
        self.types().any(|offered| offered.is::<T>())
    }

    /// The annotations on its `#[bean]` function, then those on its type.
    pub fn annotations(&self) -> &Annotations {
        &self.annotations
    }

    /// The macro that declared it, such as `"service"`. `None` for one written in code.
    pub fn stereotype(&self) -> Option<&'static str> {
        self.stereotype
    }

    /// The name of its scope.
    pub fn scope(&self) -> &str {
        &self.scope
    }

    /// Whether the context has just one instance of it.
    pub fn is_singleton(&self) -> bool {
        self.scope == SINGLETON
    }

    /// Whether the refresh builds it even if nothing needs it.
    pub fn is_eager(&self) -> bool {
        self.is_singleton() && (!self.lazy || self.infrastructure)
    }

    /// Whether it serves the container itself, as an aspect or a post-processor does.
    pub fn is_infrastructure(&self) -> bool {
        self.infrastructure
    }

    /// Where it is declared.
    pub fn source(&self) -> &'static Location<'static> {
        self.source
    }

    /// Has the bean built before all ordinary beans, even if it is marked lazy.
    pub fn set_infrastructure(&mut self) {
        self.infrastructure = true;
    }

    /// Changes whether a singleton waits for its first use.
    pub fn set_lazy(&mut self, lazy: bool) {
        self.lazy = lazy;
    }

    /// Changes whether it is preferred to other candidates.
    pub fn set_primary(&mut self, primary: bool) {
        self.primary = primary;
    }

    /// Moves it to another scope.
    pub fn set_scope(&mut self, scope: impl Into<String>) {
        self.scope = Cow::Owned(scope.into());
    }

    /// Offers the bean as a further trait, which a post-processor must then supply with
    /// [`Bean::set`](super::Bean::set) for every instance.
    pub fn promise(&mut self, offered: TypeInfo) {
        if self.types().all(|known| known != offered) {
            self.behaviour.offers.push(Offer::promised(offered));
        }
    }

    /// Everything that it can be injected as, its own type first.
    pub(crate) fn types(&self) -> impl Iterator<Item = TypeInfo> {
        std::iter::once(self.type_info).chain(self.behaviour.offers.iter().map(|it| it.type_info))
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &String> {
        std::iter::once(&self.name).chain(&self.aliases)
    }

    pub(crate) fn is_concrete(&self) -> bool {
        !self.type_info.name().starts_with("dyn ")
    }

    pub(crate) fn is_prototype(&self) -> bool {
        self.scope == PROTOTYPE
    }

    pub(crate) fn is_post_processor(&self) -> bool {
        self.is_offered_as::<dyn BeanPostProcessor>()
    }

    pub(crate) fn awaits_to_build(&self) -> bool {
        self.make.is_async() || self.behaviour.post_construct.iter().any(|hook| hook.is_async)
    }

    pub(crate) fn awaits_to_destroy(&self) -> bool {
        self.behaviour.pre_destroy.iter().any(|hook| hook.is_async)
    }

    /// Its place in a list: lower orders first, and no order last.
    pub(crate) fn rank(&self) -> (bool, Option<i32>, BeanId) {
        (self.order.is_none(), self.order, self.id)
    }

    /// One line for a list of candidates.
    pub(crate) fn summary(&self) -> String {
        let primary = if self.primary { ", primary" } else { "" };
        format!("`{}` ({}{primary}) at {}", self.name, self.type_info.short_name(), self.source)
    }
}

impl fmt::Debug for BeanDefinition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BeanDefinition")
            .field("name", &self.name)
            .field("type", &self.type_info)
            .field("scope", &self.scope)
            .finish_non_exhaustive()
    }
}
