//! The slots for arguments that are written as references.

use std::any::Any;
use std::fmt;
use std::marker::PhantomData;

use crate::meta::slot::Request;

use super::held::{Held, consumed, held};
use super::lens::{ByRef, Detached, Lens, No, Prints, Reuses, Tied, View, ViewBehind, Yes};
use super::slots::Argument;
use super::storage::Storage;
use crate::advice::progress::StandIn;
use crate::meta::method::Reuse;
use crate::meta::slot::{Slot, answer};

/// A `&T`, or what an around advice has put in its place.
pub struct Lent<'r, T: ?Sized, V, P, B> {
    original: &'r T,
    stand_in: Option<StandIn>,
    answers: PhantomData<fn(V, P, B)>,
}

#[inline(always)]
pub fn lent<T: ?Sized, V, P, S, B>(value: &T, _: Lens<V, P, S>, _: B) -> Lent<'_, T, V, P, B> {
    Lent { original: value, stand_in: None, answers: PhantomData }
}

impl<'r, T: ?Sized, V: ViewBehind<T>, P, B> Lent<'r, T, V, P, B> {
    #[inline]
    fn current(&self) -> &T {
        self.stand_in.as_ref().and_then(V::stand_in).unwrap_or(self.original)
    }

    #[inline]
    pub fn take(&mut self) -> &'r T {
        self.original
    }
}

impl<T: ?Sized, V: ViewBehind<T>, P> Lent<'_, T, V, P, Detached> {
    #[inline]
    pub fn pass(&mut self, _keep: bool) -> &T {
        self.current()
    }
}

impl<'r, T: ?Sized, V, P> Lent<'r, T, V, P, Tied> {
    #[inline]
    pub fn pass(&mut self, _keep: bool) -> &'r T {
        self.original
    }
}

impl<T: ?Sized, V, P, B> Slot for Lent<'_, T, V, P, B>
where
    V: ViewBehind<T>,
    P: for<'a> Prints<&'a T>,
    B: Reuses,
{
    #[inline]
    fn provide<'a>(&'a self, want: &mut Request<'a>) {
        if let Some(stand_in) = &self.stand_in {
            answer(want, stand_in);
        }
        V::provide(self.current(), want);
    }

    fn swap(&mut self, other: &mut dyn Any) -> bool {
        let Some(other) = other.downcast_mut::<Option<StandIn>>() else { return false };
        // A result that borrows from the argument would outlive a stand-in.
        let fits = B::REUSE == Reuse::Free
            && other.as_ref().is_none_or(|stand_in| V::stand_in(stand_in).is_some());
        if fits {
            std::mem::swap(&mut self.stand_in, other);
        }
        fits
    }

    fn print(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        P::print(&self.current(), f)
    }
}

impl<T: ?Sized, V: ViewBehind<T>, P, B> Argument for Lent<'_, T, V, P, B>
where
    Self: Slot,
{
    #[inline]
    fn lend<'a>(&self, want: &mut Request<'a>)
    where
        Self: 'a,
    {
        if self.stand_in.is_none() {
            V::provide(self.original, want);
        }
    }
}

/// A `&mut T`.
pub struct LentMut<'r, T: ?Sized, V, P, S: Storage, B>(Held<&'r mut T, V, P, S>, PhantomData<B>);

#[inline(always)]
pub fn lent_mut<T: ?Sized, V, P, S: Storage, B>(
    value: &mut T,
    lens: Lens<V, P, S>,
    _: B,
) -> LentMut<'_, T, V, P, S, B> {
    LentMut(held(value, lens, No), PhantomData)
}

impl<'r, T: ?Sized, V, P, S: Storage, B> LentMut<'r, T, V, P, S, B> {
    #[inline]
    pub fn take(&mut self) -> &'r mut T {
        self.0.take()
    }
}

impl<T: ?Sized, V, P, S: Storage> LentMut<'_, T, V, P, S, Detached> {
    #[inline]
    pub fn pass(&mut self, _keep: bool) -> &mut T {
        self.0.open().as_deref_mut().unwrap_or_else(|| consumed())
    }
}

impl<'r, T: ?Sized, V, P, S: Storage> LentMut<'r, T, V, P, S, Tied> {
    #[inline]
    pub fn pass(&mut self, _keep: bool) -> &'r mut T {
        self.0.take()
    }
}

impl<'r, T: ?Sized, V, P, S: Storage, B> Slot for LentMut<'r, T, V, P, S, B>
where
    V: View<&'r mut T>,
    P: Prints<&'r mut T>,
{
    #[inline]
    fn provide<'a>(&'a self, want: &mut Request<'a>) {
        self.0.provide(want);
    }

    fn provide_mut<'a>(&'a mut self, want: &mut Request<'a>) {
        self.0.provide_mut(want);
    }

    fn print(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.print(f)
    }
}

impl<T: ?Sized, V, P, S: Storage, B> Argument for LentMut<'_, T, V, P, S, B> where Self: Slot {}

/// A copy of a `&str` that the method's future may not borrow, so that the call can still wait
/// for its advice.
pub struct CopiedText {
    text: Box<str>,
    replacement: Lent<'static, str, ByRef<str>, Yes, Detached>,
}

pub fn copied(text: &str) -> CopiedText {
    let replacement = Lent { original: "", stand_in: None, answers: PhantomData };
    CopiedText { text: text.into(), replacement }
}

impl CopiedText {
    fn current(&self) -> &str {
        if self.replacement.stand_in.is_some() { self.replacement.current() } else { &self.text }
    }

    pub fn take(&mut self) -> &str {
        self.current()
    }

    pub fn pass(&mut self, _keep: bool) -> &str {
        self.current()
    }
}

impl Slot for CopiedText {
    fn provide<'a>(&'a self, want: &mut Request<'a>) {
        answer(want, self.current());
    }

    fn swap(&mut self, other: &mut dyn Any) -> bool {
        self.replacement.swap(other)
    }

    fn print(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.current(), f)
    }
}

impl Argument for CopiedText {}
