//! The slot for a value that the frame owns.

use std::any::Any;
use std::fmt;
use std::marker::PhantomData;

use crate::meta::slot::Request;

use super::lens::{Duplicates, Lens, No, Prints, View};
use super::slots::{Argument, ResultSlot};
use super::storage::Storage;
use crate::meta::slot::Slot;

pub struct Held<T, V, P, S: Storage, D = No> {
    stored: S::Of<T>,
    answers: PhantomData<fn(V, P, D)>,
}

#[inline(always)]
pub fn held<T, V, P, S: Storage, D>(value: T, _: Lens<V, P, S>, _: D) -> Held<T, V, P, S, D> {
    Held { stored: S::store(Some(value)), answers: PhantomData }
}

#[cold]
pub(super) fn consumed() -> ! {
    unreachable!("an invocation does not proceed again once an argument is consumed")
}

impl<T, V, P, S: Storage, D> Held<T, V, P, S, D> {
    #[inline]
    pub(super) fn open(&mut self) -> &mut Option<T> {
        S::open(&mut self.stored)
    }

    #[inline]
    fn peek(&self) -> Option<&T> {
        S::peek(&self.stored)?.as_ref()
    }

    /// The value itself.
    #[inline]
    pub fn take(&mut self) -> T {
        self.open().take().unwrap_or_else(|| consumed())
    }

    /// The value for one call of the target.
    #[inline]
    pub fn pass(&mut self, keep: bool) -> T
    where
        D: Duplicates<T>,
    {
        let copy = self.open().as_ref().and_then(|value| D::duplicate(value, keep));
        copy.unwrap_or_else(|| self.take())
    }
}

impl<T, V: View<T>, P: Prints<T>, S: Storage, D> Slot for Held<T, V, P, S, D> {
    #[inline]
    fn provide<'a>(&'a self, want: &mut Request<'a>) {
        if let Some(value) = self.peek() {
            V::provide(value, want);
        }
    }

    fn provide_mut<'a>(&'a mut self, want: &mut Request<'a>) {
        if let Some(value) = self.open() {
            V::provide_mut(value, want);
        }
    }

    fn swap(&mut self, other: &mut dyn Any) -> bool {
        V::swap(self.open(), other)
    }

    fn print(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match S::peek(&self.stored) {
            Some(Some(value)) => P::print(value, f),
            Some(None) => f.write_str("<moved>"),
            None => f.write_str("<not Sync>"),
        }
    }
}

impl<T, V: View<T>, P: Prints<T>, S: Storage, D> Argument for Held<T, V, P, S, D> {
    #[inline]
    fn lend<'a>(&self, want: &mut Request<'a>)
    where
        Self: 'a,
    {
        if let Some(value) = self.peek() {
            V::lend(value, want);
        }
    }
}

impl<T, V: View<T>, P: Prints<T>, S: Storage> ResultSlot<T> for Held<T, V, P, S> {
    #[inline]
    fn holding(value: Option<T>) -> Self {
        Self { stored: S::store(value), answers: PhantomData }
    }

    #[inline]
    fn into_inner(mut self) -> T {
        self.take()
    }
}

/// A receiver that is a shared reference.
pub struct Same<T>(pub T);

impl<T: Copy> Same<T> {
    #[inline(always)]
    pub fn take(&mut self) -> T {
        self.0
    }

    #[inline(always)]
    pub fn pass(&mut self, _keep: bool) -> T {
        self.0
    }
}
