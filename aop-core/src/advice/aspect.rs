use std::any::Any;
use std::fmt;
use std::panic::Location;
use std::sync::Arc;

use super::Advisor;
use super::chain::Identity;
use crate::meta::{Source, TypeInfo};
use crate::pointcut::{Pointcut, PointcutError};

/// Advice that shares state and one place in the order.
///
/// [`#[aspect]`](macro@crate::aspect) implements it. Implement it by hand for an aspect whose
/// pointcuts are chosen at run time; as a bean, such an aspect is offered as `dyn Aspect`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an aspect",
    note = "put `#[aspect]` on the struct and on its `impl` block"
)]
pub trait Aspect: Send + Sync + 'static {
    /// Lists the advice. It is called once for each context or factory.
    fn define(self: Arc<Self>) -> AspectDefinition;
}

/// An aspect's advisors and its place in the order.
#[derive(Clone)]
pub struct AspectDefinition {
    pub(crate) name: String,
    pub(crate) type_info: Option<TypeInfo>,
    pub(crate) identity: Identity,
    pub(crate) order: Option<i32>,
    pub(crate) outside: Vec<TypeInfo>,
    pub(crate) inside: Vec<TypeInfo>,
    pub(crate) advisors: Vec<Advisor>,
    pub(crate) introductions: Vec<(Introduction, MakeDelegate)>,
    pub(crate) source: Source,
}

/// An offer of matching beans as a further trait.
#[derive(Clone)]
pub(crate) struct Introduction {
    pub name: String,
    pub pointcut: Result<Pointcut, PointcutError>,
    pub offered: TypeInfo,
    pub is_optional: bool,
    pub source: Source,
}

/// Takes a bean's name and returns an `Arc<dyn Trait>`.
pub(crate) type MakeDelegate = Arc<dyn Fn(&str) -> Box<dyn Any + Send + Sync> + Send + Sync>;

impl AspectDefinition {
    /// A definition of `aspect` with no advice yet, named after its type.
    #[track_caller]
    pub fn new<A: Aspect>(aspect: &Arc<A>) -> Self {
        let type_info = TypeInfo::of::<A>();
        let identity = Identity(aspect.clone());
        Self::empty(type_info.name().to_owned(), Some(type_info), identity, Location::caller())
    }

    /// A lone advisor takes its place in the order as an aspect of one.
    pub(crate) fn lone(advisor: Advisor) -> Self {
        let name = advisor.name.clone().unwrap_or_else(|| "advisor".to_owned());
        let mut definition = Self::empty(name, None, advisor.identity(), advisor.source);
        definition.order = advisor.order;
        definition.advisor(advisor)
    }

    fn empty(
        name: String,
        type_info: Option<TypeInfo>,
        identity: Identity,
        source: Source,
    ) -> Self {
        Self {
            name,
            type_info,
            identity,
            order: None,
            outside: Vec::new(),
            inside: Vec::new(),
            advisors: Vec::new(),
            introductions: Vec::new(),
            source,
        }
    }

    /// Adds an advisor. Those of one kind run in the order that they are added.
    #[must_use]
    pub fn advisor(mut self, advisor: Advisor) -> Self {
        self.advisors.push(advisor);
        self
    }

    /// The lower order is outermost, and no order is innermost.
    #[must_use]
    pub fn order(mut self, order: i32) -> Self {
        self.order = Some(order);
        self
    }

    /// Runs this aspect outside `A`, wherever both apply.
    #[must_use]
    pub fn outside<A: Aspect>(mut self) -> Self {
        self.outside.push(TypeInfo::of::<A>());
        self
    }

    /// Runs this aspect inside `A`, wherever both apply.
    #[must_use]
    pub fn inside<A: Aspect>(mut self) -> Self {
        self.inside.push(TypeInfo::of::<A>());
        self
    }

    /// The name without its module path.
    pub(crate) fn short_name(&self) -> String {
        self.type_info.map_or_else(|| self.name.clone(), |info| info.short_name())
    }
}

impl fmt::Debug for AspectDefinition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AspectDefinition")
            .field("name", &self.name)
            .field("order", &self.order)
            .field("advisors", &self.advisors)
            .finish_non_exhaustive()
    }
}

/// Lets a container tell an `#[aspect]` from other beans, and plan for it before it is built.
#[doc(hidden)]
pub struct AspectRecord {
    pub(crate) type_info: fn() -> TypeInfo,
    /// Takes an `Arc` of the aspect.
    pub(crate) define: fn(&(dyn Any + Send + Sync)) -> Option<AspectDefinition>,
    pub(crate) pointcuts: fn() -> Vec<Pointcut>,
    pub(crate) introductions: fn() -> Vec<Introduction>,
}

inventory::collect!(AspectRecord);
