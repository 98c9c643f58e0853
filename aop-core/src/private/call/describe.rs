//! Builds the description of a trait from the same answers that its proxy acts on.

use std::sync::Arc;

use super::async_call::{Eager, Lazy};
use super::lens::{No, Reuses, Seen, Yes};
use super::shape::{Family, NoError, Shape, question};
use super::storage::Storage;
use crate::meta::method::{Launch, Reuse};
use crate::meta::traits::Describe;
use crate::meta::value::{Abilities, Passing};
use crate::meta::{
    Annotation, Annotations, MethodInfo, ParameterInfo, Source, TraitInfo, TypeInfo, ValueInfo,
};
use crate::proxy::registry::Wrapper;
use crate::proxy::wrapper::{Coerce, SharedProxy};

pub fn type_of<F: Family<'static>>(_: Shape<F>) -> TypeInfo {
    TypeInfo::of::<F::Type>()
}

pub fn value<F: Family<'static>, V: Seen, S: Storage>(
    shape: Shape<F>,
    _: &V,
    _: S,
    can: Abilities,
) -> ValueInfo {
    let seen_as = V::seen_as().filter(|_| S::IS_VISIBLE);
    let can = if S::IS_VISIBLE { can } else { Abilities::default() };
    let is_tied_to_thread = S::IS_TIED_TO_THREAD;
    ValueInfo { declared: type_of(shape), seen_as, passing: V::PASSING, is_tied_to_thread, can }
}

/// `None` for a method that returns no `Result`.
pub fn error(mut error: ValueInfo, carries: Abilities) -> Option<ValueInfo> {
    error.can.carry = carries.carry.filter(|_| error.passing == Passing::Owned);
    (!error.declared.is::<NoError>()).then_some(error)
}

pub fn reuse<R: Reuses>(_: R) -> Reuse {
    R::REUSE
}

pub fn parameter(
    name: &'static str,
    marked_sensitive: bool,
    value: ValueInfo,
    reuse: Reuse,
) -> ParameterInfo {
    ParameterInfo { name, marked_sensitive, value, reuse }
}

impl Lazy {
    pub fn describe(self, _is_inert: bool) -> Option<Launch> {
        Some(Launch::Lazy)
    }
}

impl Eager {
    pub fn describe(self, is_inert: bool) -> Option<Launch> {
        Some(Launch::Eager { is_inert })
    }
}

pub struct Method {
    pub name: &'static str,
    pub slot: usize,
    /// `None` for a sync method.
    pub launch: Option<Launch>,
    pub receiver: Reuse,
    pub output: TypeInfo,
    pub value: ValueInfo,
    pub error: Option<ValueInfo>,
    pub annotations: Vec<Annotation>,
    pub source: Source,
}

pub fn new_trait(type_info: TypeInfo, annotations: Vec<Annotation>) -> TraitInfo {
    let annotations = Annotations(annotations);
    TraitInfo { type_info, methods: Vec::new(), supertraits: Vec::new(), annotations }
}

pub fn add_supertrait(to: &mut TraitInfo, describe: Option<fn() -> TraitInfo>) {
    to.supertraits.extend(describe.map(|describe| Arc::new(describe())));
}

pub fn add_method(to: &mut TraitInfo, method: Method, parameters: &[ParameterInfo]) {
    to.methods.push(Arc::new(MethodInfo {
        name: method.name,
        slot: method.slot,
        is_async: method.launch.is_some(),
        launch: method.launch.unwrap_or(Launch::Lazy),
        keeps_receiver: method.receiver != Reuse::Never,
        parameters: parameters.to_vec(),
        output: method.output,
        value: method.value,
        error: method.error,
        annotations: Annotations(method.annotations),
        source: method.source,
    }));
}

/// A value that the toolkit keeps for all threads. Going through `Itself` turns a missing bound
/// into one error, where the code that uses the value would give several.
#[diagnostic::on_unimplemented(
    message = "an annotation or an introduced delegate must be `Send + Sync`",
    label = "threads cannot share `{Self}`",
    note = "a trait needs `Send + Sync` as supertraits; a type needs `Arc`, `Mutex` and atomics \
            in place of `Rc`, `RefCell` and `Cell`"
)]
pub trait Shared<Proof> {
    type Itself;
    fn checked(self) -> Self::Itself;
}

#[diagnostic::do_not_recommend]
impl<T: Send + Sync> Shared<Yes> for T {
    type Itself = T;

    fn checked(self) -> T {
        self
    }
}

pub trait Impossible {}

// With one impl, the compiler would take `Itself` from it even where its bounds fail.
#[diagnostic::do_not_recommend]
impl<T: Impossible> Shared<No> for T {
    type Itself = T;

    fn checked(self) -> T {
        self
    }
}

/// Stands for `dyn Trait` in a question. `STATIC` is false where the asking trait's type
/// arguments need not be `'static`.
pub struct Object<T: ?Sized, const STATIC: bool = true>(std::marker::PhantomData<T>);

question!(AskSupertrait::__aop_supertrait {
    impl[T: ?Sized + Describe<false>] &&Shape<Object<T, false>>
        => Option<fn() -> TraitInfo> = Some(T::describe);
    impl[T: ?Sized + Describe, const STATIC: bool] &Shape<Object<T, STATIC>>
        => Option<fn() -> TraitInfo> = Some(T::describe);
    impl[F] Shape<F> => Option<fn() -> TraitInfo> = None;
});

question!(AskWrapper::__aop_wrapper {
    impl[T: ?Sized + Describe + Coerce<SharedProxy<T>> + Send + Sync + 'static] &Shape<Object<T>>
        => Option<fn() -> Wrapper> = Some(Wrapper::of::<T>);
    impl[F] Shape<F> => Option<fn() -> Wrapper> = None;
});
