//! The answers to [`shape`](super::shape)'s questions, as types that act on them.

use std::any::Any;
use std::fmt;
use std::marker::PhantomData;

use crate::meta::slot::Request;

use super::shape::Shape;
use crate::advice::progress::StandIn;
use crate::meta::TypeInfo;
use crate::meta::method::Reuse;
use crate::meta::slot::{answer, answer_mut};
use crate::meta::value::Passing;

macro_rules! markers {
    ($($(#[$doc:meta])* $name:ident),+) => {
        $($(#[$doc])* #[derive(Clone, Copy)] pub struct $name;)+
    };
}

markers!(
    Yes,
    No,
    Copied,
    Cloned,
    /// The type has a lifetime inside, so advice cannot name it.
    Opaque,
    /// The result borrows nothing, so a reference can be lent for just one attempt.
    Detached,
    /// The result may borrow from the reference, which the target therefore gets for good.
    Tied,
    /// Stored as it is.
    Open,
    /// `Send` but not `Sync`, in a future that must be `Send`: out of sight, behind a lock.
    Locked,
    /// Not even `Send`: out of sight, and tied to the thread that made it.
    Anchored
);

pub struct ByValue<T>(pub PhantomData<fn() -> T>);
pub struct ByRef<T: ?Sized>(pub PhantomData<fn(&T)>);
pub struct ByStaticRef<T: ?Sized>(pub PhantomData<fn(&T)>);
pub struct ByMut<T: ?Sized>(pub PhantomData<fn(&T)>);

/// How advice sees a value, for descriptions.
pub trait Seen {
    /// The type that advice borrows it as.
    type As: ?Sized;
    const PASSING: Passing = Passing::Owned;

    fn seen_as() -> Option<TypeInfo> {
        Some(TypeInfo::of::<Self::As>())
    }

    fn referent(&self) -> Shape<PhantomData<Self::As>> {
        Shape::NEW
    }
}

impl Seen for Opaque {
    type As = super::shape::NoError;

    fn seen_as() -> Option<TypeInfo> {
        None
    }
}

impl<T> Seen for ByValue<T> {
    type As = T;
}

impl<T: ?Sized> Seen for ByRef<T> {
    type As = T;
    const PASSING: Passing = Passing::Shared;
}

impl<T: ?Sized> Seen for ByStaticRef<T> {
    type As = T;
    const PASSING: Passing = Passing::Shared;
}

impl<T: ?Sized> Seen for ByMut<T> {
    type As = T;
    const PASSING: Passing = Passing::Exclusive;
}

/// How advice sees a `T`, in a call.
pub trait View<T> {
    fn provide<'a>(_value: &'a T, _want: &mut Request<'a>) {}

    fn provide_mut<'a>(_value: &'a mut T, _want: &mut Request<'a>) {}

    /// Answers with a copy of a shared reference, which does not borrow the slot.
    fn lend<'a>(_value: &T, _want: &mut Request<'a>)
    where
        T: 'a,
    {
    }

    fn swap(_value: &mut Option<T>, _other: &mut dyn Any) -> bool {
        false
    }
}

fn swap_static<T: 'static>(value: &mut Option<T>, other: &mut dyn Any) -> bool {
    other.downcast_mut().map(|other| std::mem::swap(value, other)).is_some()
}

impl<T> View<T> for Opaque {}

impl<T: 'static> View<T> for ByValue<T> {
    #[inline]
    fn provide<'a>(value: &'a T, want: &mut Request<'a>) {
        answer(want, value);
    }

    fn provide_mut<'a>(value: &'a mut T, want: &mut Request<'a>) {
        answer_mut(want, value);
    }

    fn swap(value: &mut Option<T>, other: &mut dyn Any) -> bool {
        swap_static(value, other)
    }
}

impl<'r, T: ?Sized + 'static> View<&'r T> for ByRef<T> {
    #[inline]
    fn provide<'a>(value: &'a &'r T, want: &mut Request<'a>) {
        answer::<T>(want, value);
    }

    #[inline]
    fn lend<'a>(value: &&'r T, want: &mut Request<'a>)
    where
        &'r T: 'a,
    {
        answer::<T>(want, value);
    }

    // What is there may be borrowed, so it cannot be handed back; a `&'static T` can go in.
    fn swap(value: &mut Option<&'r T>, other: &mut dyn Any) -> bool {
        let given = other.downcast_mut::<Option<&'static T>>().and_then(|other| *other);
        *value = given.or(*value);
        given.is_some()
    }
}

impl<T: ?Sized + 'static> View<&'static T> for ByStaticRef<T> {
    #[inline]
    fn provide<'a>(value: &'a &'static T, want: &mut Request<'a>) {
        answer::<T>(want, value);
    }

    fn lend<'a>(value: &&'static T, want: &mut Request<'a>)
    where
        &'static T: 'a,
    {
        answer::<T>(want, value);
    }

    fn swap(value: &mut Option<&'static T>, other: &mut dyn Any) -> bool {
        swap_static(value, other)
    }
}

impl<'r, T: ?Sized + 'static> View<&'r mut T> for ByMut<T> {
    #[inline]
    fn provide<'a>(value: &'a &'r mut T, want: &mut Request<'a>) {
        answer::<T>(want, value);
    }

    fn provide_mut<'a>(value: &'a mut &'r mut T, want: &mut Request<'a>) {
        answer_mut::<T>(want, value);
    }
}

/// How advice sees the `T` behind a `&T` argument, which a stand-in may replace.
pub trait ViewBehind<T: ?Sized> {
    fn provide<'a>(_value: &'a T, _want: &mut Request<'a>) {}

    fn stand_in(_stand_in: &StandIn) -> Option<&T> {
        None
    }
}

impl<T: ?Sized> ViewBehind<T> for Opaque {}

impl<T: ?Sized + 'static> ViewBehind<T> for ByRef<T> {
    #[inline]
    fn provide<'a>(value: &'a T, want: &mut Request<'a>) {
        answer(want, value);
    }

    fn stand_in(stand_in: &StandIn) -> Option<&T> {
        stand_in.get()
    }
}

pub trait Prints<T> {
    fn print(value: &T, f: &mut fmt::Formatter<'_>) -> fmt::Result;
}

impl<T: fmt::Debug> Prints<T> for Yes {
    fn print(value: &T, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        value.fmt(f)
    }
}

impl<T> Prints<T> for No {
    fn print(_: &T, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("<not Debug>")
    }
}

/// Makes the target's copy of an argument, or `None` if the argument itself must go.
pub trait Duplicates<T> {
    fn duplicate(value: &T, keep: bool) -> Option<T>;
}

impl<T: Copy> Duplicates<T> for Copied {
    #[inline]
    fn duplicate(value: &T, _: bool) -> Option<T> {
        Some(*value)
    }
}

impl<T: Clone> Duplicates<T> for Cloned {
    #[inline]
    fn duplicate(value: &T, keep: bool) -> Option<T> {
        keep.then(|| value.clone())
    }
}

impl<T> Duplicates<T> for No {
    #[inline]
    fn duplicate(_: &T, _: bool) -> Option<T> {
        None
    }
}

pub trait Reuses {
    const REUSE: Reuse;
}

macro_rules! reuses {
    ($($marker:ty => $reuse:ident),+) => {
        $(impl Reuses for $marker { const REUSE: Reuse = Reuse::$reuse; })+
    };
}

reuses!(Copied => Free, Detached => Free, Cloned => Clone, No => Never, Tied => Never);

/// The answers about one value: its view, whether it prints, and its storage.
pub struct Lens<V, P, S>(PhantomData<fn(V, P, S)>);

#[inline(always)]
pub fn lens<V, P, S>(_: V, _: P, _: S) -> Lens<V, P, S> {
    Lens(PhantomData)
}
