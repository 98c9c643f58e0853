//! Writing a definition, while its type is still known.

use std::any::Any;
use std::borrow::Cow;
use std::error::Error;
use std::fmt;
use std::marker::PhantomData;
use std::panic::Location;
use std::sync::Arc;

use super::behaviour::{Hook, Listener};
use super::condition::{BeanKey, Condition};
use super::recipe::{Make, Plan, Recipe, Shareable};
use super::{BeanDefinition, BeanId, Factory, HookResult, SINGLETON, naming, records};
use crate::context::{Definitions, Fault, Qualifier};
use crate::environment::Environment;
use crate::meta::records::annotations_of;
use crate::meta::{Annotation, Annotations, Source, TypeInfo};

/// The ways to start a definition. Each gives the bean the traits, hooks and listeners of its
/// type's `#[component] impl` blocks.
impl BeanDefinition {
    /// A bean that is this value.
    #[track_caller]
    pub fn instance<T: Send + Sync + 'static>(value: T) -> BeanBuilder<T> {
        Self::shared(Arc::new(value)).sized()
    }

    /// A bean that is the value in this `Arc`, which may be a trait object.
    #[track_caller]
    pub fn shared<T: ?Sized + Send + Sync + 'static>(value: Arc<T>) -> BeanBuilder<T> {
        let recipe = Recipe::new(Plan::default(), Make::Ready(T::view(value)));
        BeanBuilder::new(recipe, Location::caller())
    }

    /// A bean that a function makes. Its parameters are injected.
    #[track_caller]
    pub fn factory<T: Send + Sync + 'static, P, F>(factory: F) -> BeanBuilder<T>
    where
        F: Factory<P, Output = T>,
    {
        let source = Location::caller();
        let recipe = F::plan(source).make(move |from| Ok(Ok(Arc::new(factory.call(from)?))));
        BeanBuilder::new(recipe, source).sized()
    }

    /// Like [`factory`](Self::factory), for a function that can fail.
    #[track_caller]
    pub fn try_factory<T: Send + Sync + 'static, E, P, F>(factory: F) -> BeanBuilder<T>
    where
        F: Factory<P, Output = Result<T, E>>,
        E: Into<Box<dyn Error + Send + Sync>>,
    {
        let source = Location::caller();
        let recipe = F::plan(source)
            .make(move |from| Ok(factory.call(from)?.map(Arc::new).map_err(Into::into)));
        BeanBuilder::new(recipe, source).sized()
    }

    /// Like [`try_factory`](Self::try_factory), for a function that gives an `Arc`, which may
    /// hold a trait object.
    #[track_caller]
    pub fn shared_factory<T: ?Sized + Send + Sync + 'static, E, P, F>(factory: F) -> BeanBuilder<T>
    where
        F: Factory<P, Output = Result<Arc<T>, E>>,
        E: Into<Box<dyn Error + Send + Sync>>,
    {
        let source = Location::caller();
        let recipe = F::plan(source).make(move |from| Ok(factory.call(from)?.map_err(Into::into)));
        BeanBuilder::new(recipe, source)
    }

    /// Like [`try_factory`](Self::try_factory), for an async function.
    #[track_caller]
    pub fn async_factory<T: Send + Sync + 'static, E, P, F>(factory: F) -> BeanBuilder<T>
    where
        F: Factory<P, Output: Future<Output = Result<T, E>> + Send + 'static>,
        E: Into<Box<dyn Error + Send + Sync>>,
    {
        let source = Location::caller();
        let recipe = F::plan(source).make_async(move |from| {
            let making = factory.call(from)?;
            Ok(async { making.await.map(Arc::new).map_err(Into::into) })
        });
        BeanBuilder::new(recipe, source).sized()
    }
}

/// A [`BeanDefinition`] of a `T`, being written. Its methods mirror the keys of `#[component]`.
#[must_use = "give it to `ContextBuilder::register`"]
pub struct BeanBuilder<T: ?Sized> {
    pub(crate) definition: BeanDefinition,
    /// The type or function that the default name comes from.
    pub(crate) identifier: Option<&'static str>,
    made: PhantomData<fn(&T)>,
}

impl<T: Send + Sync + 'static> BeanBuilder<T> {
    pub(crate) fn sized(mut self) -> Self {
        self.definition.behaviour.set_sized::<T>();
        self
    }
}

impl<T: ?Sized + 'static> BeanBuilder<T> {
    pub(crate) fn new(recipe: Recipe<T>, source: Source) -> Self {
        let type_info = TypeInfo::of::<T>();
        let facts = records::facts_of(type_info);
        let definition = BeanDefinition {
            id: BeanId(usize::MAX),
            name: String::new(),
            aliases: Vec::new(),
            type_info,
            source,
            stereotype: None,
            plan: recipe.plan,
            make: recipe.make,
            behaviour: facts.map(|facts| facts.behaviour.clone()).unwrap_or_default(),
            scope: Cow::Borrowed(SINGLETON),
            lazy: false,
            primary: false,
            fallback: false,
            overriding: false,
            infrastructure: false,
            order: None,
            qualifiers: Vec::new(),
            annotations: Annotations::default(),
            conditions: Vec::new(),
            depends_on: Vec::new(),
            members: facts.map_or(&[], |facts| &facts.members),
            imports: Vec::new(),
            mistakes: Vec::new(),
        };
        Self { definition, identifier: None, made: PhantomData }
    }

    fn with(mut self, change: impl FnOnce(&mut BeanDefinition)) -> Self {
        change(&mut self.definition);
        self
    }

    pub(crate) fn when(self, condition: Condition) -> Self {
        self.with(|it| it.conditions.push(condition))
    }

    /// Names the bean. The default is its type's name in snake case.
    pub fn named(self, name: impl Into<String>) -> Self {
        self.with(|it| it.name = name.into())
    }

    /// Gives it a further name.
    pub fn alias(self, alias: impl Into<String>) -> Self {
        self.with(|it| it.aliases.push(alias.into()))
    }

    /// Takes the place of the bean called `name`, with its names, qualifiers, order and
    /// standing as primary or fallback. The refresh fails if there is no such bean.
    pub fn overrides(self, name: impl Into<String>) -> Self {
        self.named(name).with(|it| it.overriding = true)
    }

    /// Offers it as a trait: `.offer::<dyn Clock>(|it| it)`.
    pub fn offer<U: ?Sized + Send + Sync + 'static>(self, cast: fn(Arc<T>) -> Arc<U>) -> Self {
        self.with(|it| it.behaviour.offer::<T, U>(move |bean| U::view(cast(bean))))
    }

    /// Prefers it to other candidates.
    pub fn primary(self) -> Self {
        self.with(|it| it.primary = true)
    }

    /// Prefers other candidates to it.
    pub fn fallback(self) -> Self {
        self.with(|it| it.fallback = true)
    }

    /// Builds a singleton at its first use instead of at refresh.
    pub fn lazy(self) -> Self {
        self.with(|it| it.lazy = true)
    }

    /// Puts it in a scope: `singleton` (the default), `prototype`, `thread`, `request`,
    /// `session`, or one given to [`ContextBuilder::scope`](crate::context::ContextBuilder::scope).
    pub fn scope(self, scope: impl Into<String>) -> Self {
        self.with(|it| it.set_scope(scope))
    }

    /// Sets its place in an injected `Vec` and among listeners. Lower comes first.
    pub fn order(self, order: i32) -> Self {
        self.with(|it| it.order = Some(order))
    }

    /// Lets it answer to a string qualifier, as it does to its names.
    pub fn qualifier(self, qualifier: impl Into<String>) -> Self {
        self.with(|it| it.qualifiers.push(qualifier.into()))
    }

    /// Lets it answer to an annotation qualifier, as it does to those on its type.
    pub fn annotate<A: Any + Send + Sync>(self, annotation: A) -> Self {
        self.with(|it| it.annotations.0.push(Annotation::new(annotation, None)))
    }

    /// Narrows the candidates for the factory's argument at `index`, counted from 0.
    pub fn qualify(self, index: usize, qualifier: impl Into<Qualifier>) -> Self {
        self.with(|it| match it.plan.needs.get_mut(index) {
            Some(need) => need.qualifiers.push(qualifier.into()),
            None => it.mistakes.push(Fault::new(format!(
                "`qualify({index}, ..)` names no argument: they count from 0, and there are {}",
                it.plan.needs.len()
            ))),
        })
    }

    /// Has the singleton called `name` built before this bean, and destroyed after it.
    pub fn depends_on(self, name: impl Into<String>) -> Self {
        self.with(|it| it.depends_on.push(name.into()))
    }

    /// Counts it only if a profile expression holds, such as `dev` or `cloud & !test`.
    pub fn profile(self, expression: impl Into<String>) -> Self {
        self.when(Condition::Profile(expression.into()))
    }

    /// Counts it only if a property is set, to anything but `false`.
    pub fn on_property(self, key: impl Into<String>) -> Self {
        self.when(Condition::Property { key: key.into(), value: None })
    }

    /// Counts it only if a property has this value, in any ASCII case.
    pub fn on_property_value(self, key: impl Into<String>, value: impl Into<String>) -> Self {
        self.when(Condition::Property { key: key.into(), value: Some(value.into()) })
    }

    /// Counts it only if another bean is offered as `U`.
    pub fn on_bean<U: ?Sized>(self) -> Self {
        self.when(Condition::Bean(BeanKey::Type(TypeInfo::of::<U>())))
    }

    /// Counts it only if another bean has this name.
    pub fn on_bean_named(self, name: impl Into<String>) -> Self {
        self.when(Condition::Bean(BeanKey::Name(name.into())))
    }

    /// Counts it only if no other bean is offered as `U`.
    pub fn on_missing_bean<U: ?Sized>(self) -> Self {
        self.when(Condition::MissingBean(BeanKey::Type(TypeInfo::of::<U>())))
    }

    /// Counts it only if no other bean has this name.
    pub fn on_missing_bean_named(self, name: impl Into<String>) -> Self {
        self.when(Condition::MissingBean(BeanKey::Name(name.into())))
    }

    /// Counts it only if `test` says so. The test sees every unconditional definition.
    pub fn condition(
        self,
        test: impl Fn(&Environment, &Definitions) -> bool + Send + Sync + 'static,
    ) -> Self {
        self.when(Condition::Custom(Box::new(test)))
    }

    /// Runs `hook` on each instance, once it is injected.
    #[track_caller]
    pub fn post_construct<R: HookResult>(
        self,
        hook: impl Fn(&T) -> R + Send + Sync + 'static,
    ) -> Self {
        let hook = Hook::plain(Location::caller(), hook);
        self.with(|it| it.behaviour.post_construct.push(hook))
    }

    /// Like [`post_construct`](Self::post_construct), for a hook that awaits.
    #[track_caller]
    pub fn post_construct_async<F: Future<Output: HookResult> + Send + 'static>(
        self,
        hook: impl Fn(Arc<T>) -> F + Send + Sync + 'static,
    ) -> Self {
        let hook = Hook::awaiting(Location::caller(), hook);
        self.with(|it| it.behaviour.post_construct.push(hook))
    }

    /// Runs `hook` when the bean's context or scope closes.
    #[track_caller]
    pub fn pre_destroy<R: HookResult>(
        self,
        hook: impl Fn(&T) -> R + Send + Sync + 'static,
    ) -> Self {
        let hook = Hook::plain(Location::caller(), hook);
        self.with(|it| it.behaviour.pre_destroy.push(hook))
    }

    /// Like [`pre_destroy`](Self::pre_destroy), for a hook that awaits.
    #[track_caller]
    pub fn pre_destroy_async<F: Future<Output: HookResult> + Send + 'static>(
        self,
        hook: impl Fn(Arc<T>) -> F + Send + Sync + 'static,
    ) -> Self {
        let hook = Hook::awaiting(Location::caller(), hook);
        self.with(|it| it.behaviour.pre_destroy.push(hook))
    }

    /// Has the bean hear each published `E`.
    #[track_caller]
    pub fn event_listener<E: Any, R: HookResult>(
        self,
        listener: impl Fn(&T, &E) -> R + Send + Sync + 'static,
    ) -> Self {
        let listener = Listener::new(Location::caller(), None, listener);
        self.with(|it| it.behaviour.listeners.push(listener))
    }
}

impl<T: ?Sized> From<BeanBuilder<T>> for BeanDefinition {
    fn from(builder: BeanBuilder<T>) -> Self {
        let mut definition = builder.definition;
        if definition.name.is_empty() {
            let of_type = || definition.type_info.path().rsplit("::").next().unwrap_or_default();
            let (name, alias) = naming::default_names(builder.identifier.unwrap_or_else(of_type));
            definition.name = name;
            definition.aliases.extend(alias);
        }
        definition.annotations.inherit(&annotations_of(definition.type_info).0);
        definition.infrastructure |= definition.is_post_processor();
        definition
    }
}

impl<T: ?Sized> fmt::Debug for BeanBuilder<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("BeanBuilder").field(&self.definition).finish()
    }
}
