//! All the slots of one call: a list of arguments, a value and an error.

use crate::meta::slot::Request;

use super::held::Held;
use super::lens::{Lens, Prints, View};
use super::shape::NoError;
use super::storage::Storage;
use crate::advice::frame::{Ended, Place};
use crate::meta::slot::Slot;

pub trait Argument: Slot {
    /// Answers with a copy of a shared reference, which does not borrow the slot.
    fn lend<'a>(&self, _want: &mut Request<'a>)
    where
        Self: 'a,
    {
    }
}

/// `()` or `(first, rest)`, so that there is no limit on the number of parameters.
pub trait Arguments {
    fn get(&self, _index: usize) -> Option<&dyn Slot> {
        None
    }

    fn get_mut(&mut self, _index: usize) -> Option<&mut dyn Slot> {
        None
    }

    #[inline]
    fn provide<'a>(&'a self, _index: usize, _want: &mut Request<'a>) {}

    #[inline]
    fn lend<'a>(&self, _index: usize, _want: &mut Request<'a>)
    where
        Self: 'a,
    {
    }
}

impl Arguments for () {}

impl<A: Argument, Rest: Arguments> Arguments for (A, Rest) {
    fn get(&self, index: usize) -> Option<&dyn Slot> {
        if index == 0 { Some(&self.0) } else { self.1.get(index - 1) }
    }

    fn get_mut(&mut self, index: usize) -> Option<&mut dyn Slot> {
        if index == 0 { Some(&mut self.0) } else { self.1.get_mut(index - 1) }
    }

    #[inline]
    fn provide<'a>(&'a self, index: usize, want: &mut Request<'a>) {
        if index == 0 { self.0.provide(want) } else { self.1.provide(index - 1, want) }
    }

    #[inline]
    fn lend<'a>(&self, index: usize, want: &mut Request<'a>)
    where
        Self: 'a,
    {
        if index == 0 { self.0.lend(want) } else { self.1.lend(index - 1, want) }
    }
}

pub trait ResultSlot<T>: Slot {
    fn holding(value: Option<T>) -> Self;
    fn into_inner(self) -> T;
}

#[derive(Clone, Copy)]
pub struct Plain;
#[derive(Clone, Copy)]
pub struct Fallible;

/// Takes a method's output apart into a value or an error, and puts it together again.
pub trait Split<O> {
    type Value;
    type Error;
    const IS_RESULT: bool;

    fn split(output: O) -> Result<Self::Value, Self::Error>;
    fn join(parts: Result<Self::Value, Self::Error>) -> O;
}

impl<O> Split<O> for Plain {
    type Value = O;
    type Error = NoError;
    const IS_RESULT: bool = false;

    #[inline]
    fn split(output: O) -> Result<O, NoError> {
        Ok(output)
    }

    #[inline]
    fn join(Ok(output): Result<O, NoError>) -> O {
        output
    }
}

impl<T, E> Split<Result<T, E>> for Fallible {
    type Value = T;
    type Error = E;
    const IS_RESULT: bool = true;

    #[inline]
    fn split(output: Result<T, E>) -> Result<T, E> {
        output
    }

    #[inline]
    fn join(parts: Result<T, E>) -> Result<T, E> {
        parts
    }
}

/// The answers about a method's output: how it splits, and a lens for each part.
pub trait Returns<O> {
    type Split: Split<O>;
    type Value: ResultSlot<<Self::Split as Split<O>>::Value>;
    type Error: ResultSlot<<Self::Split as Split<O>>::Error>;
}

impl<O, K, V, P, S, Ve, Pe, Se> Returns<O> for (K, Lens<V, P, S>, Lens<Ve, Pe, Se>)
where
    K: Split<O>,
    V: View<K::Value>,
    P: Prints<K::Value>,
    S: Storage,
    Ve: View<K::Error>,
    Pe: Prints<K::Error>,
    Se: Storage,
{
    type Split = K;
    type Value = Held<K::Value, V, P, S>;
    type Error = Held<K::Error, Ve, Pe, Se>;
}

pub struct Results<O, R: Returns<O>> {
    value: R::Value,
    error: R::Error,
    pub ended: Ended,
}

impl<O, R: Returns<O>> Results<O, R> {
    #[inline]
    pub fn new() -> Self {
        let (value, error) = (R::Value::holding(None), R::Error::holding(None));
        Self { value, error, ended: Ended::Not }
    }

    #[inline]
    pub fn fill(&mut self, output: O) -> Ended {
        match R::Split::split(output) {
            Ok(value) => {
                (self.value, self.ended) = (R::Value::holding(Some(value)), Ended::WithValue)
            }
            Err(error) => {
                (self.error, self.ended) = (R::Error::holding(Some(error)), Ended::WithError)
            }
        }
        self.ended
    }

    pub fn end(&mut self, ended: Ended) {
        self.ended = ended;
        if ended != Ended::WithValue {
            self.value = R::Value::holding(None);
        }
        if ended != Ended::WithError {
            self.error = R::Error::holding(None);
        }
    }

    #[inline]
    pub fn finish(self) -> O {
        R::Split::join(if R::Split::IS_RESULT && self.ended == Ended::WithError {
            Err(self.error.into_inner())
        } else {
            Ok(self.value.into_inner())
        })
    }
}

/// The part of a frame that methods of one signature share, and so compile once.
pub struct Slots<A, O, R: Returns<O>> {
    pub arguments: A,
    pub results: Results<O, R>,
}

impl<A: Arguments, O, R: Returns<O>> Slots<A, O, R> {
    pub fn slot(&self, place: Place) -> Option<&dyn Slot> {
        match place {
            Place::Argument(index) => self.arguments.get(index),
            Place::Value => Some(&self.results.value),
            Place::Error => Some(&self.results.error),
        }
    }

    pub fn slot_mut(&mut self, place: Place) -> Option<&mut dyn Slot> {
        match place {
            Place::Argument(index) => self.arguments.get_mut(index),
            Place::Value => Some(&mut self.results.value),
            Place::Error => Some(&mut self.results.error),
        }
    }

    #[inline]
    pub fn text(&self, index: usize) -> Option<&str> {
        crate::meta::slot::ask(|want| self.arguments.provide(index, want))
    }

    #[inline]
    pub fn provide<'a>(&'a self, place: Place, want: &mut Request<'a>) {
        match place {
            Place::Argument(index) => self.arguments.provide(index, want),
            Place::Value => self.results.value.provide(want),
            Place::Error => self.results.error.provide(want),
        }
    }
}

/// Implements `Frame` for a type, given the way from it to its [`Slots`].
macro_rules! frame_methods {
    ($this:ident => $shared:expr, $exclusive:expr) => {
        fn slot(&$this, place: $crate::advice::frame::Place) -> Option<&dyn $crate::meta::slot::Slot> {
            $shared.slot(place)
        }

        fn slot_mut(
            &mut $this,
            place: $crate::advice::frame::Place,
        ) -> Option<&mut dyn $crate::meta::slot::Slot> {
            $exclusive.slot_mut(place)
        }

        fn provide<'a>(&'a $this, place: $crate::advice::frame::Place, want: &mut Request<'a>) {
            $shared.provide(place, want);
        }

        fn text(&$this, index: usize) -> Option<&str> {
            $shared.text(index)
        }

        fn ended(&$this) -> Ended {
            $shared.results.ended
        }

        fn end(&mut $this, ended: Ended) {
            $exclusive.results.end(ended);
        }
    };
}
pub(super) use frame_methods;
