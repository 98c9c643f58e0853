//! The two ways that a proxy owns its target.

use std::pin::Pin;
use std::sync::Arc;

#[doc(hidden)]
pub trait Holder<T: ?Sized>: Sized {
    fn shared(&self) -> &T;
    fn exclusive(&mut self) -> &mut T;
    fn pinned(&mut self) -> Pin<&mut T>;
    fn into_box(self) -> Box<T>;
    fn into_pin(self) -> Pin<Box<T>>;
    fn to_arc(&self) -> Option<Arc<T>>;
    fn from_box(target: Box<T>) -> Self;

    /// Undoes [`pinned`](Self::pinned).
    fn unpin(&mut self)
    where
        T: Unpin,
    {
    }
}

/// Safe code reaches this only by moving a proxy into a kind of pointer that it was not built for.
#[cold]
pub(super) fn wrong_pointer(receiver: &str, cure: &str) -> ! {
    panic!("this proxy cannot give its target a `{receiver}`; build it with `ProxyFactory::{cure}`")
}

impl<T: ?Sized> Holder<T> for Arc<T> {
    #[inline]
    fn shared(&self) -> &T {
        self
    }

    fn exclusive(&mut self) -> &mut T {
        Arc::get_mut(self).unwrap_or_else(|| wrong_pointer("&mut self", "build_box"))
    }

    fn pinned(&mut self) -> Pin<&mut T> {
        wrong_pointer("Pin<&mut Self>", "build_box")
    }

    fn into_box(self) -> Box<T> {
        wrong_pointer("Box<Self>", "build_box")
    }

    fn into_pin(self) -> Pin<Box<T>> {
        wrong_pointer("Pin<Box<Self>>", "build_box")
    }

    fn to_arc(&self) -> Option<Arc<T>> {
        Some(Arc::clone(self))
    }

    fn from_box(target: Box<T>) -> Self {
        target.into()
    }
}

/// A box that is pinned at the first `Pin<&mut Self>` call. Exactly one field is filled.
pub struct Owned<T: ?Sized> {
    free: Option<Box<T>>,
    pinned: Option<Pin<Box<T>>>,
}

#[cold]
fn stays_pinned() -> ! {
    panic!(
        "a `Pin<&mut Self>` method has pinned this proxy's target; to call this method afterwards, \
         make `Unpin` a supertrait of the trait that declares it"
    )
}

impl<T: ?Sized> Holder<T> for Owned<T> {
    #[inline]
    fn shared(&self) -> &T {
        self.free.as_deref().or(self.pinned.as_deref()).unwrap_or_else(|| stays_pinned())
    }

    #[inline]
    fn exclusive(&mut self) -> &mut T {
        self.free.as_deref_mut().unwrap_or_else(|| stays_pinned())
    }

    fn pinned(&mut self) -> Pin<&mut T> {
        if let Some(free) = self.free.take() {
            self.pinned = Some(free.into());
        }
        self.pinned.as_mut().map_or_else(|| stays_pinned(), Pin::as_mut)
    }

    fn into_box(self) -> Box<T> {
        self.free.unwrap_or_else(|| stays_pinned())
    }

    fn into_pin(self) -> Pin<Box<T>> {
        self.pinned.or(self.free.map(Box::into_pin)).unwrap_or_else(|| stays_pinned())
    }

    #[inline]
    fn unpin(&mut self)
    where
        T: Unpin,
    {
        if let Some(pinned) = self.pinned.take() {
            self.free = Some(Pin::into_inner(pinned));
        }
    }

    fn to_arc(&self) -> Option<Arc<T>> {
        None
    }

    fn from_box(target: Box<T>) -> Self {
        Self { free: Some(target), pinned: None }
    }
}
