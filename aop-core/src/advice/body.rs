//! An advice's code, and what it asks of the methods that it is woven into.

use std::fmt;
use std::sync::Arc;

use dyn_clone::DynClone;

use super::BoxFuture;
use super::chain::Link;
use super::entry::{AsyncEntry, Entry};
use super::error::Fails;
use super::frame::{AsyncFrame, Ended, Frame, SyncFrame};
use super::segment::Around;
use super::visit::{Interruption, Visit};
use crate::meta::TypeInfo;

/// When an advice runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum AdviceKind {
    /// Instead of the call, which it may make.
    Around,
    /// Before the target.
    Before,
    /// On a plain value or `Ok`.
    AfterReturning,
    /// On `Err` or a panic.
    AfterThrowing,
    /// On any end.
    After,
}

impl fmt::Display for AdviceKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Around => "around",
            Self::Before => "before",
            Self::AfterReturning => "after_returning",
            Self::AfterThrowing => "after_throwing",
            Self::After => "after",
        })
    }
}

// Each chain has its own clone in a `Box`, which is quicker to call through than an `Arc`.

/// Before or after advice. It returns `false` if it ended the call with an error.
pub trait PlainBody:
    Fn(&Link, &mut dyn Frame, Option<&Interruption>) -> bool + DynClone + Send + Sync
{
}

impl<F> PlainBody for F where
    F: Fn(&Link, &mut dyn Frame, Option<&Interruption>) -> bool + Clone + Send + Sync
{
}

pub trait AroundBody: Fn(&Around, &mut dyn SyncFrame) -> Ended + DynClone + Send + Sync {}

impl<F: Fn(&Around, &mut dyn SyncFrame) -> Ended + Clone + Send + Sync> AroundBody for F {}

dyn_clone::clone_trait_object!(PlainBody);
dyn_clone::clone_trait_object!(AroundBody);

// These are traits rather than closures so that the future can borrow the aspect.
pub trait AsyncBody: Send + Sync {
    fn run<'a>(&'a self, visit: Visit<'a, dyn AsyncFrame + 'a>) -> BoxFuture<'a, bool>;
}

pub trait AsyncAroundBody: Send + Sync {
    fn run<'a>(&'a self, entry: AsyncEntry<'a>) -> BoxFuture<'a, Ended>;

    /// Runs on a sync method, where `proceed` is ready at once.
    fn run_blocking(&self, entry: Entry<'_>) -> Ended;
}

#[derive(Clone)]
pub enum Body {
    Plain(Box<dyn PlainBody>),
    Async(Arc<dyn AsyncBody>),
    Around(Box<dyn AroundBody>),
    AsyncAround(Arc<dyn AsyncAroundBody>),
}

// The parts travel as separate arguments, in registers, and are put together once inlined.
impl Body {
    pub(crate) fn plain(
        run: impl for<'a> Fn(Visit<'a, dyn Frame + 'a>) -> bool + Clone + Send + Sync + 'static,
    ) -> Self {
        Self::Plain(Box::new(
            move |link: &Link, frame: &mut dyn Frame, interruption: Option<&Interruption>| {
                run(Visit { link, frame, interruption })
            },
        ))
    }

    pub(crate) fn around(run: impl Fn(Entry<'_>) -> Ended + Clone + Send + Sync + 'static) -> Self {
        Self::Around(Box::new(move |at: &Around, frame: &mut dyn SyncFrame| {
            run(Entry { at, frame })
        }))
    }
}

/// How often an around advice proceeds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Proceeds {
    AtMostOnce,
    /// It hands the invocation to code that the macro cannot see.
    Unknown,
    Repeatedly,
}

/// The failures that an `after_throwing` advice is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Catches {
    Anything,
    Panics,
    /// An `Err` of any type.
    Errors,
    ErrorsOf(TypeInfo),
    /// An `Err` that can be seen as `dyn Error`.
    DynErrors {
        shared: bool,
    },
}

/// Code to run at a join point, built from a closure or a trait impl.
///
/// ```
/// use aop_core::prelude::*;
///
/// let log = Advice::before(|at| println!("calling {at}"));
/// let twice = Advice::around(|call| {
///     let first = call.proceed();
///     if first.is_ok() { first } else { call.proceed() }
/// })
/// .repeats();
/// ```
#[derive(Clone)]
pub struct Advice {
    pub(crate) kind: AdviceKind,
    pub(crate) body: Body,
    pub(crate) fails: Option<Fails>,
    pub(crate) proceeds: Proceeds,
    pub(crate) catches: Catches,
    /// The only type of returned value that it applies to, as advice borrows it.
    pub(crate) returning: Option<TypeInfo>,
    pub(crate) keeps_arguments: bool,
    pub(crate) reads_arguments: bool,
    pub(crate) awaits_only_proceed: bool,
    /// The positions of bound parameters that an around can only be lent, not given a clone of.
    pub(crate) uncloneable: Vec<usize>,
}

impl Advice {
    pub(crate) fn new(kind: AdviceKind, body: Body, fails: Option<Fails>) -> Self {
        Self {
            kind,
            body,
            fails,
            proceeds: Proceeds::AtMostOnce,
            catches: Catches::Anything,
            returning: None,
            keeps_arguments: false,
            reads_arguments: true,
            awaits_only_proceed: false,
            uncloneable: Vec::new(),
        }
    }

    /// Declares that this around advice may proceed more than once.
    ///
    /// The target then gets clones of the arguments that it takes by value, and weaving refuses
    /// a method whose arguments can be neither cloned nor reborrowed.
    #[must_use]
    pub fn repeats(mut self) -> Self {
        self.proceeds = Proceeds::Repeatedly;
        self
    }

    /// Keeps clones of the arguments that the target takes by value, where they are `Clone`, so
    /// that this advice can still read them after it.
    #[must_use]
    pub fn keep_args(mut self) -> Self {
        self.keeps_arguments = true;
        self
    }

    /// Declares that this async around advice awaits nothing but `proceed()`, so that it serves
    /// sync methods too. If it does wait on one, that call fails.
    #[must_use]
    pub fn awaits_only_proceed(mut self) -> Self {
        self.awaits_only_proceed = true;
        self
    }

    /// Narrows this advice to methods whose value, plain or `Ok`, is a `T` or a `&T`.
    #[must_use]
    pub fn returns<T: ?Sized + 'static>(mut self) -> Self {
        self.returning = Some(TypeInfo::of::<T>());
        self
    }
}

impl fmt::Debug for Advice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Advice").field("kind", &self.kind).finish_non_exhaustive()
    }
}
