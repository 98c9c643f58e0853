//! Bodies for `where Self: Sized` methods, which a proxy must have but nothing can call: a proxy
//! is only ever handed out as a trait object.

use std::convert::Infallible;
use std::fmt;
use std::marker::PhantomData;
use std::pin::Pin;
use std::task::{Context, Poll};

pub fn sized_only<T>() -> T {
    unreachable!("a `where Self: Sized` method cannot be called on a trait object")
}

/// Stands in for a returned `impl Trait`.
pub struct Never<T>(Infallible, PhantomData<fn() -> T>);

impl<T> Clone for Never<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Never<T> {}

impl<T> Iterator for Never<T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        match self.0 {}
    }
}

impl<T> DoubleEndedIterator for Never<T> {
    fn next_back(&mut self) -> Option<T> {
        match self.0 {}
    }
}

impl<T> ExactSizeIterator for Never<T> {}

impl<T> Future for Never<T> {
    type Output = T;

    fn poll(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<T> {
        match self.0 {}
    }
}

impl<T, U: ?Sized> AsRef<U> for Never<T> {
    fn as_ref(&self) -> &U {
        match self.0 {}
    }
}

impl<T> fmt::Debug for Never<T> {
    fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {}
    }
}

impl<T> fmt::Display for Never<T> {
    fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {}
    }
}

impl<T> std::error::Error for Never<T> {}
