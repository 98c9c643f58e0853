//! Questions about a type in a signature, answered by method lookup.
//!
//! A type `T` is asked about as `for<'x> fn(&'x ()) -> T`. There, every lifetime that `T` hides
//! or elides becomes `'x`, so an impl that needs a lifetime-free type does not apply, where
//! `T: 'static` would apply and then fail to compile. Lookup tries the impl with the most `&`
//! first, and every question has a last impl with no bounds.

use std::fmt::Debug;
use std::marker::PhantomData;

use super::async_call::{Eager, Lazy};
use super::lens::{
    Anchored, ByMut, ByRef, ByStaticRef, ByValue, Cloned, Copied, Detached, Locked, No, Opaque,
    Open, Tied, Yes,
};
use super::slots::{Fallible, Plain};

/// A type with one lifetime left open.
pub trait Family<'x> {
    type Type;
}

impl<'x, F: FnOnce(&'x ()) -> T, T> Family<'x> for F {
    type Type = T;
}

pub trait IsResult {
    type Ok;
    type Err;
}

impl<T, E> IsResult for Result<T, E> {
    type Ok = T;
    type Err = E;
}

pub struct OkOf<F>(F);
pub struct ErrOf<F>(F);
pub struct OutputOf<F>(F);

impl<'x, F: Family<'x, Type: IsResult>> Family<'x> for OkOf<F> {
    type Type = <F::Type as IsResult>::Ok;
}

impl<'x, F: Family<'x, Type: IsResult>> Family<'x> for ErrOf<F> {
    type Type = <F::Type as IsResult>::Err;
}

impl<'x, F: Family<'x, Type: Future>> Family<'x> for OutputOf<F> {
    type Type = <F::Type as Future>::Output;
}

/// The error type of a method that has none.
pub enum NoError {}

impl Family<'_> for NoError {
    type Type = Self;
}

pub struct Shape<F>(PhantomData<fn(F) -> F>);

impl<F> Shape<F> {
    pub const NEW: Self = Self(PhantomData);
}

impl<F> Clone for Shape<F> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<F> Copy for Shape<F> {}

/// Declares a question and its answers, the preferred one first. Each answer is a constant.
macro_rules! question {
    ($question:ident::$method:ident {
        $(impl[$($generics:tt)*] $asked:ty $(where [$($bounds:tt)*])? => $answer:ty = $value:expr;)+
    }) => {
        pub trait $question {
            type Answer;
            const ANSWER: Self::Answer;

            #[inline(always)]
            fn $method(&self) -> Self::Answer {
                Self::ANSWER
            }
        }

        $(impl<$($generics)*> $question for $asked $(where $($bounds)*)? {
            type Answer = $answer;
            const ANSWER: $answer = $value;
        })+
    };
}
pub(super) use question;

question!(AskView::__aop_view {
    impl[F, T: ?Sized + 'static] &&&&Shape<F> where [F: for<'x> Family<'x, Type = &'static T>]
        => ByStaticRef<T> = ByStaticRef(PhantomData);
    impl[F, T: ?Sized + 'static] &&&Shape<F> where [F: for<'x> Family<'x, Type = &'x T>]
        => ByRef<T> = ByRef(PhantomData);
    impl[F, T: ?Sized + 'static] &&Shape<F> where [F: for<'x> Family<'x, Type = &'x mut T>]
        => ByMut<T> = ByMut(PhantomData);
    impl[F, T: 'static] &Shape<F> where [F: for<'x> Family<'x, Type = T>]
        => ByValue<T> = ByValue(PhantomData);
    impl[F] Shape<F> => Opaque = Opaque;
});

question!(AskDebug::__aop_debug {
    impl[F] &Shape<F> where [F: for<'x> Family<'x, Type: Debug>] => Yes = Yes;
    impl[F] Shape<F> => No = No;
});

question!(AskReuse::__aop_reuse {
    impl[F] &&Shape<F> where [F: for<'x> Family<'x, Type: Copy>] => Copied = Copied;
    impl[F] &Shape<F> where [F: for<'x> Family<'x, Type: Clone>] => Cloned = Cloned;
    impl[F] Shape<F> => No = No;
});

question!(AskStore::__aop_store {
    impl[F] &&Shape<F> where [F: for<'x> Family<'x, Type: Send + Sync>] => Open = Open;
    impl[F] &Shape<F> where [F: for<'x> Family<'x, Type: Send>] => Locked = Locked;
    impl[F] Shape<F> => Anchored = Anchored;
});

question!(AskDetached::__aop_detached {
    impl[F, T] &Shape<F> where [F: for<'x> Family<'x, Type = T>] => Detached = Detached;
    impl[F] Shape<F> => Tied = Tied;
});

question!(AskResult::__aop_result {
    impl[F] &Shape<F> where [F: for<'x> Family<'x, Type: IsResult>]
        => (Fallible, Shape<OkOf<F>>, Shape<ErrOf<F>>) = (Fallible, Shape::NEW, Shape::NEW);
    impl[F] Shape<F> => (Plain, Shape<F>, Shape<NoError>) = (Plain, Shape::NEW, Shape::NEW);
});

// `L` is the arguments with the lifetimes that outlive the future closed, and `S` all that must
// be `Send`.
question!(AskLaunch::__aop_launch {
    impl[L, S, T] &Shape<(L, S)>
        where [L: for<'x> Family<'x, Type = T>, S: for<'x> Family<'x, Type: Send>] => Lazy = Lazy;
    impl[F] Shape<F> => Eager = Eager;
});
