//! Copies of a call's values that outlive the call.

use std::any::{Any, TypeId};
use std::borrow::Borrow;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use crate::meta::slot::Request;

use super::slot::{self, Slot};

/// An owned copy of a `T`, which may be unsized.
struct CopyOf<T: ?Sized + ToOwned>(T::Owned);

trait Stored: Send + Sync {
    fn provide<'a>(&'a self, want: &mut Request<'a>);
    fn clone_into(&self, slot: &mut dyn Slot) -> bool;
    fn type_name(&self) -> &'static str;
}

impl<T: ?Sized + ToOwned<Owned: Send + Sync> + 'static> Stored for CopyOf<T> {
    fn provide<'a>(&'a self, want: &mut Request<'a>) {
        slot::answer::<T>(want, self.0.borrow());
    }

    fn clone_into(&self, slot: &mut dyn Slot) -> bool {
        slot.put(T::to_owned(self.0.borrow())).is_ok()
    }

    fn type_name(&self) -> &'static str {
        std::any::type_name::<T>()
    }
}

/// A copy of an argument or returned value, of a type that the advice need not know. Cloning it
/// is cheap.
#[derive(Clone)]
pub struct OwnedValue(Arc<dyn Stored>);

impl OwnedValue {
    /// Wraps `value`.
    pub fn new<T: Clone + Send + Sync + 'static>(value: T) -> Self {
        Self(Arc::new(CopyOf::<T>(value)))
    }

    pub(crate) fn copy_of<T>(slot: &dyn Slot) -> Option<Self>
    where
        T: ?Sized + ToOwned<Owned: Send + Sync> + 'static,
    {
        Some(Self(Arc::new(CopyOf::<T>(slot.get::<T>()?.to_owned()))))
    }

    /// The value, if it is a `T`. A copy of a `&str` is a `str`.
    pub fn get<T: ?Sized + 'static>(&self) -> Option<&T> {
        slot::ask(|want| self.0.provide(want))
    }

    pub(crate) fn provide<'a>(&'a self, want: &mut Request<'a>) {
        self.0.provide(want);
    }

    pub(crate) fn clone_into_slot(&self, slot: &mut dyn Slot) -> bool {
        Stored::clone_into(&*self.0, slot)
    }

    pub(crate) fn type_name(&self) -> &'static str {
        self.0.type_name()
    }
}

// The contents may be a sensitive argument, so only the type prints.
impl fmt::Debug for OwnedValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "OwnedValue<{}>", self.type_name())
    }
}

trait Comparable: Stored + Any {
    fn equals(&self, other: &dyn Any) -> bool;
    fn feed(&self, state: &mut dyn Hasher);
}

impl<T: ?Sized + ToOwned<Owned: Send + Sync> + Hash + Eq + 'static> Comparable for CopyOf<T> {
    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref::<Self>().is_some_and(|other| T::eq(self.0.borrow(), other.0.borrow()))
    }

    fn feed(&self, mut state: &mut dyn Hasher) {
        TypeId::of::<T>().hash(&mut state);
        T::hash(self.0.borrow(), &mut state);
    }
}

/// A copy of a value that hashes and compares as the value does, for use as a key in a map.
///
/// A `T` and a `&T` give equal keys, as do a `String` and a `&str`. Other types never do.
#[derive(Clone)]
pub struct ValueKey(Arc<dyn Comparable>);

impl ValueKey {
    /// The value, if it is a `T`. A key made from a `String` is a `str`.
    pub fn get<T: ?Sized + 'static>(&self) -> Option<&T> {
        slot::ask(|want| self.0.provide(want))
    }

    pub(crate) fn copy_of<T>(slot: &dyn Slot) -> Option<Self>
    where
        T: ?Sized + ToOwned<Owned: Send + Sync> + Hash + Eq + 'static,
    {
        // `&str` and `String` name the same thing to whoever picks a key.
        if let Some(text) = slot.get::<String>() {
            return Some(Self(Arc::new(CopyOf::<str>(text.clone()))));
        }
        Some(Self(Arc::new(CopyOf::<T>(slot.get::<T>()?.to_owned()))))
    }
}

impl PartialEq for ValueKey {
    fn eq(&self, other: &Self) -> bool {
        self.0.equals(&*other.0)
    }
}

impl Eq for ValueKey {}

impl Hash for ValueKey {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.feed(state);
    }
}

impl fmt::Debug for ValueKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ValueKey").finish_non_exhaustive()
    }
}
