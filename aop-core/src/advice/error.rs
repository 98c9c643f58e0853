//! How an advice's failure reaches the caller.

use std::any::Any;
use std::error::Error;
use std::fmt;

use super::BoxError;
use super::frame::{Ended, Frame, Place};
use crate::meta::{MethodSite, TypeInfo};

/// An advice's error, on its way into a method's own error type.
///
/// A method can carry the error of any advice if its error type is `From<AdviceError>`, as
/// `Box<dyn Error>` and `anyhow::Error` are. It prints as the advice's error does.
pub struct AdviceError(BoxError);

impl AdviceError {
    /// Wraps an error or a message.
    pub fn new(error: impl Into<BoxError>) -> Self {
        match error.into().downcast::<Self>() {
            Ok(wrapped) => *wrapped,
            Err(error) => Self(error),
        }
    }

    /// The advice's error, if it is an `E`.
    pub fn downcast_ref<E: Error + 'static>(&self) -> Option<&E> {
        self.0.downcast_ref()
    }

    /// The advice's error.
    pub fn into_inner(self) -> BoxError {
        self.0
    }
}

impl fmt::Display for AdviceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

impl fmt::Debug for AdviceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.0, f)
    }
}

impl Error for AdviceError {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.0.source()
    }
}

impl From<AdviceError> for std::io::Error {
    fn from(error: AdviceError) -> Self {
        Self::other(error)
    }
}

/// The error type of an advice that can fail.
#[derive(Clone, Copy, Debug)]
pub struct Fails {
    pub(crate) with: TypeInfo,
    /// Whether it can become an [`AdviceError`].
    pub(crate) is_error: bool,
}

impl Fails {
    pub(crate) fn of<E>(is_error: bool) -> Option<Self> {
        let with = TypeInfo::of::<E>();
        (!with.is::<std::convert::Infallible>()).then_some(Self { with, is_error })
    }
}

/// Ends the call with `error`, as it is or by way of `wrap`. Weaving has checked that one fits.
#[cold]
pub(crate) fn raise<E: Any>(
    site: &MethodSite,
    frame: &mut dyn Frame,
    error: E,
    wrap: fn(E) -> AdviceError,
) {
    let refused = match frame.slot_mut(Place::Error) {
        Some(slot) => slot.put(error).err(),
        None => Some(error),
    };
    match refused {
        None => frame.end(Ended::WithError),
        Some(error) => carry(site, frame, wrap(error)),
    }
}

/// Ends the call with `error`, or panics with it if the method has no way to return it.
#[cold]
pub(crate) fn carry(site: &MethodSite, frame: &mut dyn Frame, error: AdviceError) {
    let convert = site.method.error().and_then(|info| info.can.carry);
    let (Some(convert), Some(slot)) = (convert, frame.slot_mut(Place::Error)) else {
        panic!("{error}");
    };
    convert(&mut Some(error), slot);
    frame.end(Ended::WithError);
}
