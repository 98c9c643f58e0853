//! Lets an async method's result borrow for less time than one of its arguments.

use std::marker::PhantomData;

use super::slots::Arguments;
use crate::meta::slot::{Request, Slot};

/// Arguments, or a receiver, that are known to outlive `'f`.
///
/// The closure that calls the target borrows them for some `'x`, which its result must outlive.
/// The borrow checker cannot name `'x` outside the closure, so it asks the result to outlive each
/// lifetime just above `'x` instead. This makes that `'f`, and not the arguments' own.
pub struct Within<'f, A>(pub A, PhantomData<fn() -> &'f A>);

#[inline(always)]
pub fn within<'f, A>(arguments: A) -> Within<'f, A> {
    Within(arguments, PhantomData)
}

impl<A: Arguments> Arguments for Within<'_, A> {
    #[inline]
    fn get(&self, index: usize) -> Option<&dyn Slot> {
        self.0.get(index)
    }

    #[inline]
    fn get_mut(&mut self, index: usize) -> Option<&mut dyn Slot> {
        self.0.get_mut(index)
    }

    #[inline]
    fn provide<'a>(&'a self, index: usize, want: &mut Request<'a>) {
        self.0.provide(index, want);
    }

    #[inline]
    fn lend<'a>(&self, index: usize, want: &mut Request<'a>)
    where
        Self: 'a,
    {
        self.0.lend(index, want);
    }
}
