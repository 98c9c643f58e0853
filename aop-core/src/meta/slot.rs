//! Type-erased access to one value of a call.

use std::any::Any;
use std::fmt;

use better_any::{Tid, TidExt};

/// A [`Want`] or [`WantMut`] of some type.
pub type Request<'a> = dyn Tid<'a> + 'a;

/// An argument, returned value or error, wherever it is stored.
pub trait Slot {
    /// Answers `want` if it asks for this value's type.
    fn provide<'a>(&'a self, want: &mut Request<'a>);

    fn provide_mut<'a>(&'a mut self, _want: &mut Request<'a>) {}

    /// Exchanges the contents with `other`, if that is an `Option` of this value's type.
    fn swap(&mut self, _other: &mut dyn Any) -> bool {
        false
    }

    /// Prints the value, or a word on why it cannot be printed.
    fn print(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result;
}

// `Any` cannot hand out a `&str` or a `&[T]`, since those are unsized. A request that carries
// the borrow's lifetime can, and `better_any` is `Any` for types with one lifetime.
pub struct Want<'a, T: ?Sized>(pub Option<&'a T>);
pub struct WantMut<'a, T: ?Sized>(pub Option<&'a mut T>);

better_any::tid! { impl<'a, T: 'static> TidAble<'a> for Want<'a, T> where T: ?Sized }
better_any::tid! { impl<'a, T: 'static> TidAble<'a> for WantMut<'a, T> where T: ?Sized }

#[inline(always)]
pub(crate) fn answer<'a, T: ?Sized + 'static>(want: &mut Request<'a>, value: &'a T) {
    if let Some(want) = want.downcast_mut::<Want<'a, T>>() {
        want.0 = Some(value);
    }
}

#[inline(always)]
pub(crate) fn answer_mut<'a, T: ?Sized + 'static>(want: &mut Request<'a>, value: &'a mut T) {
    if let Some(want) = want.downcast_mut::<WantMut<'a, T>>() {
        want.0 = Some(value);
    }
}

/// Asks `provide` for a `&T`.
#[inline(always)]
pub(crate) fn ask<'a, T: ?Sized + 'static>(
    provide: impl FnOnce(&mut Request<'a>),
) -> Option<&'a T> {
    let mut want = Want(None);
    provide(&mut want);
    want.0
}

impl dyn Slot + '_ {
    pub(crate) fn get<T: ?Sized + 'static>(&self) -> Option<&T> {
        ask(|want| self.provide(want))
    }

    pub(crate) fn get_mut<T: ?Sized + 'static>(&mut self) -> Option<&mut T> {
        let mut want = WantMut(None);
        self.provide_mut(&mut want);
        want.0
    }

    /// Stores `value`, or gives it back if it has the wrong type.
    pub(crate) fn put<T: Any>(&mut self, value: T) -> Result<(), T> {
        let mut offer = Some(value);
        let taken = self.swap(&mut offer);
        match offer {
            Some(value) if !taken => Err(value),
            _ => Ok(()),
        }
    }
}
