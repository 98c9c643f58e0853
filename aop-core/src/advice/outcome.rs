//! How a call ended.

use std::any::{Any, TypeId};
use std::error::Error;
use std::fmt;
use std::sync::{Mutex, PoisonError};

use super::Value;

/// What an around advice returns: a receipt for the value or error that the call now holds.
///
/// The result itself stays in the invocation, where it can borrow and needs no box. Get an
/// `Outcome` from `proceed` or `succeed`, and return the latest: each drops the result before it.
#[derive(Debug)]
#[must_use = "return the outcome from the advice"]
pub struct Outcome {
    pub(super) serial: u32,
    pub(super) failed: bool,
}

impl Outcome {
    /// Whether the call holds a plain value or an `Ok`.
    pub fn is_ok(&self) -> bool {
        !self.failed
    }

    /// Whether the call holds an `Err`.
    pub fn is_err(&self) -> bool {
        self.failed
    }
}

/// How a call ended, for `after` advice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ending {
    /// With a plain value or `Ok`.
    Returned,
    /// With `Err`.
    Failed,
    /// With a panic.
    Panicked,
    /// Its future was dropped midway.
    Cancelled,
}

/// A panic in flight, for `after_throwing` advice.
pub struct Panic {
    message: Option<String>,
    payload_type: TypeId,
    // The lock only makes the payload `Sync`, for async advice. It is never contended.
    payload: Mutex<Box<dyn Any + Send>>,
}

impl Panic {
    #[cold]
    pub(super) fn new(payload: Box<dyn Any + Send>) -> Box<Self> {
        let literal = payload.downcast_ref::<&str>().map(|text| (*text).to_owned());
        let message = literal.or_else(|| payload.downcast_ref::<String>().cloned());
        Box::new(Self { message, payload_type: (*payload).type_id(), payload: Mutex::new(payload) })
    }

    /// The message, if the payload is text, as that of `panic!` is.
    pub fn message(&self) -> Option<&str> {
        self.message.as_deref()
    }

    /// Whether the payload is a `T`.
    pub fn is<T: Any>(&self) -> bool {
        self.payload_type == TypeId::of::<T>()
    }

    pub(super) fn resume(self) -> ! {
        std::panic::resume_unwind(self.payload.into_inner().unwrap_or_else(PoisonError::into_inner))
    }
}

impl fmt::Display for Panic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message().unwrap_or("a panic without a message"))
    }
}

impl fmt::Debug for Panic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Panic").field(&format_args!("{self}")).finish()
    }
}

/// Any failure, for `after_throwing` advice.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Failure<'a> {
    /// The `E` of an `Err`.
    Error(Value<'a>),
    /// A panic.
    Panic(&'a Panic),
}

impl<'a> Failure<'a> {
    /// The error, if this is an `Err` whose type is, or holds, an [`Error`].
    pub fn as_error(&self) -> Option<&'a (dyn Error + 'static)> {
        match self {
            Self::Error(value) => value.as_error(),
            Self::Panic(_) => None,
        }
    }
}

impl fmt::Display for Failure<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self, self.as_error()) {
            (_, Some(error)) => fmt::Display::fmt(error, f),
            (Self::Error(value), None) => fmt::Debug::fmt(value, f),
            (Self::Panic(panic), None) => fmt::Display::fmt(panic, f),
        }
    }
}
