use super::{Annotations, TypeInfo, records};

/// How a value travels in a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passing {
    Owned,
    Shared,
    Exclusive,
}

/// The type of a parameter, a returned value or an error, and what advice can do with it.
#[derive(Clone, Debug)]
pub struct ValueInfo {
    pub(crate) declared: TypeInfo,
    pub(crate) seen_as: Option<TypeInfo>,
}

impl ValueInfo {
    /// The type as declared: `&str`.
    pub fn type_info(&self) -> TypeInfo {
        self.declared
    }

    /// The type that advice borrows it as: `str` for a `&str`, `u32` for a `u32`.
    ///
    /// `None` for a type with a lifetime inside, such as `Cow<'_, str>`, which advice can print
    /// but not borrow as typed.
    pub fn seen_as(&self) -> Option<TypeInfo> {
        self.seen_as
    }

    /// The annotations on the type, or on the type that it refers to.
    pub fn annotations(&self) -> &'static Annotations {
        records::annotations_of(self.seen_as.unwrap_or(self.declared))
    }
}
