use std::any::Any;
use std::error::Error;

use super::slot::Slot;
use super::{Annotations, OwnedValue, TypeInfo, ValueKey, records};

/// How a value travels in a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passing {
    Owned,
    Shared,
    Exclusive,
}

pub type DynError = dyn Error + 'static;
pub type SharedError = dyn Error + Send + Sync + 'static;

/// What a value's type was found to implement, as functions on the erased value.
#[derive(Clone, Copy, Debug, Default)]
pub struct Abilities {
    pub(crate) to_owned: Option<fn(&dyn Slot) -> Option<OwnedValue>>,
    pub(crate) to_key: Option<fn(&dyn Slot) -> Option<ValueKey>>,
    pub(crate) as_error: Option<fn(&dyn Slot) -> Option<&DynError>>,
    pub(crate) as_shared_error: Option<fn(&dyn Slot) -> Option<&SharedError>>,
    /// Converts an `Option<AdviceError>` and stores the result.
    pub(crate) carry: Option<fn(&mut dyn Any, &mut dyn Slot)>,
}

/// The type of a parameter, a returned value or an error, and what advice can do with it.
#[derive(Clone, Debug)]
pub struct ValueInfo {
    pub(crate) declared: TypeInfo,
    pub(crate) seen_as: Option<TypeInfo>,
    pub(crate) passing: Passing,
    /// Whether it is not known to be `Send`, though its method's future is.
    pub(crate) is_tied_to_thread: bool,
    pub(crate) can: Abilities,
}

impl ValueInfo {
    /// The type as declared: `&str`.
    pub fn type_info(&self) -> TypeInfo {
        self.declared
    }

    /// The type that advice borrows it as: `str` for a `&str`, `u32` for a `u32`.
    ///
    /// `None` for a type with a lifetime inside, such as `Cow<'_, str>`, which advice can print
    /// but not borrow as typed; and, in an async method, for a type that is not `Sync`.
    pub fn seen_as(&self) -> Option<TypeInfo> {
        self.seen_as
    }

    /// Whether it is passed by value rather than by reference.
    pub fn is_owned(&self) -> bool {
        !self.declared.name().starts_with('&')
    }

    /// Whether it can be copied into an [`OwnedValue`]: it is `Clone + Send + Sync`, or a
    /// reference to such a type, a `str` or a slice.
    pub fn is_cloneable(&self) -> bool {
        self.can.to_owned.is_some()
    }

    /// Whether it can be copied into a [`ValueKey`]: it is cloneable, `Hash` and `Eq`.
    pub fn is_key(&self) -> bool {
        self.can.to_key.is_some()
    }

    /// Whether it is a method's error that advice can see as an [`Error`]: it is one or, like
    /// `anyhow::Error`, holds one.
    pub fn is_error(&self) -> bool {
        self.can.as_error.is_some()
    }

    /// The annotations on the type, or on the type that it refers to.
    pub fn annotations(&self) -> &'static Annotations {
        records::annotations_of(self.seen_as.unwrap_or(self.declared))
    }
}
