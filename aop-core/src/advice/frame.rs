//! The erased view of one call's arguments and result, which live on the caller's stack.
//!
//! A frame knows nothing of traits or proxies: it holds values and something to call.

use crate::meta::slot::Request;
use stackfuture::StackFuture;

use crate::meta::slot::Slot;

/// Which result slot is filled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Ended {
    Not,
    WithValue,
    WithError,
}

/// One of a frame's slots.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub enum Place {
    Argument(usize),
    Value,
    Error,
}

/// The arguments to clone for the target, because advice needs them afterwards.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Keep(u64);

impl Keep {
    pub(crate) const ALL: Self = Self(u64::MAX);

    // Parameters past the 63rd share one bit.
    const fn bit(index: usize) -> u64 {
        1 << if index < 63 { index } else { 63 }
    }

    pub(crate) fn add(&mut self, index: usize) {
        self.0 |= Self::bit(index);
    }

    #[inline]
    pub fn has(self, index: usize) -> bool {
        self.0 & Self::bit(index) != 0
    }
}

pub trait Frame {
    fn slot(&self, place: Place) -> Option<&dyn Slot>;

    fn slot_mut(&mut self, place: Place) -> Option<&mut dyn Slot>;

    /// The same as asking `slot`, in one virtual call.
    fn provide<'a>(&'a self, place: Place, want: &mut Request<'a>);

    /// The same again, for the commonest borrowed argument, with no further virtual call.
    fn text(&self, index: usize) -> Option<&str>;

    fn ended(&self) -> Ended;

    /// Declares which result slot is filled, and empties any other.
    fn end(&mut self, ended: Ended);
}

pub trait SyncFrame: Frame {
    /// Calls the target and stores its result.
    fn invoke(&mut self, keep: Keep) -> Ended;

    /// Answers `want` from an argument that is a shared reference, without borrowing the frame.
    fn lend<'a>(&'a mut self, index: usize, want: &mut Request<'a>) -> &'a mut dyn SyncFrame;
}

/// The target's boxed future and the slot that it fills, erased without a second box.
pub type Running<'a> = StackFuture<'a, Ended, 48>;

pub trait AsyncFrame: Frame + Send + Sync {
    fn invoke(&mut self, keep: Keep) -> Running<'_>;

    fn lend<'a>(&'a mut self, index: usize, want: &mut Request<'a>) -> &'a mut dyn AsyncFrame;
}
