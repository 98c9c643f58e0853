use std::error::Error;
use std::fmt;

use fragile::Fragile;

use super::frame::{Frame, Place};
use crate::meta::slot::{self, Slot};
use crate::meta::{OwnedValue, ValueInfo, ValueKey};

/// A borrowed frame that async advice can hold across an `.await`.
///
/// The frame of a sync method need not be `Sync`. It never leaves its thread, which `Fragile`
/// checks, so one `JoinPoint` type serves all advice with no bound on the user's types.
#[derive(Clone)]
pub enum FrameRef<'a> {
    Local(Fragile<&'a dyn Frame>),
    Shared(&'a (dyn Frame + Sync)),
}

impl<'a> FrameRef<'a> {
    #[inline]
    pub fn local(frame: &'a dyn Frame) -> Self {
        Self::Local(Fragile::new(frame))
    }

    #[inline]
    pub fn get(&self) -> &'a dyn Frame {
        match self {
            Self::Local(frame) => *frame.get(),
            Self::Shared(frame) => *frame,
        }
    }
}

/// An argument, returned value or error of any type.
///
/// `{:?}` prints it if its type is `Debug`, and otherwise a placeholder. A `#[sensitive]`
/// argument prints as `<sensitive>`.
#[derive(Clone)]
pub struct Value<'a> {
    pub(super) frame: FrameRef<'a>,
    pub(super) place: Place,
    pub(super) info: &'a ValueInfo,
    pub(super) is_sensitive: bool,
}

impl<'a> Value<'a> {
    /// The value, if it is a `T` or a reference to one, and has not been moved into the target.
    pub fn get<T: ?Sized + 'static>(&self) -> Option<&'a T> {
        slot::ask(|want| self.frame.get().provide(self.place, want))
    }

    /// Its type.
    pub fn info(&self) -> &'a ValueInfo {
        self.info
    }

    /// A copy, if the type [is cloneable](ValueInfo::is_cloneable).
    pub fn to_owned_value(&self) -> Option<OwnedValue> {
        self.info.can.to_owned?(self.slot()?)
    }

    /// A copy to use as a key, if the type [is one](ValueInfo::is_key).
    pub fn to_key(&self) -> Option<ValueKey> {
        self.info.can.to_key?(self.slot()?)
    }

    /// A method's error as an [`Error`], if it is one or, like `anyhow::Error`, holds one.
    pub fn as_error(&self) -> Option<&'a (dyn Error + 'static)> {
        self.info.can.as_error?(self.slot()?)
    }

    pub(crate) fn slot(&self) -> Option<&'a dyn Slot> {
        self.frame.get().slot(self.place)
    }
}

impl fmt::Debug for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.slot() {
            _ if self.is_sensitive => f.write_str("<sensitive>"),
            Some(slot) => slot.print(f),
            None => f.write_str("<moved>"),
        }
    }
}
