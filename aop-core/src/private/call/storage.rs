//! Where a slot keeps its value, so that an async frame is `Send + Sync` whatever it holds.

use std::sync::{Mutex, PoisonError};

use fragile::Fragile;

use super::lens::{Anchored, Locked, Open};

pub trait Storage {
    type Of<T>;
    const IS_VISIBLE: bool = false;
    const IS_TIED_TO_THREAD: bool = false;

    fn store<T>(value: Option<T>) -> Self::Of<T>;

    fn peek<T>(_stored: &Self::Of<T>) -> Option<&Option<T>> {
        None
    }

    fn open<T>(stored: &mut Self::Of<T>) -> &mut Option<T>;
}

impl Storage for Open {
    type Of<T> = Option<T>;
    const IS_VISIBLE: bool = true;

    #[inline]
    fn store<T>(value: Option<T>) -> Option<T> {
        value
    }

    #[inline]
    fn peek<T>(stored: &Option<T>) -> Option<&Option<T>> {
        Some(stored)
    }

    #[inline]
    fn open<T>(stored: &mut Option<T>) -> &mut Option<T> {
        stored
    }
}

impl Storage for Locked {
    type Of<T> = Mutex<Option<T>>;

    fn store<T>(value: Option<T>) -> Self::Of<T> {
        Mutex::new(value)
    }

    fn open<T>(stored: &mut Self::Of<T>) -> &mut Option<T> {
        stored.get_mut().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Storage for Anchored {
    // An empty slot is tied to no thread, since the future may move before it is filled.
    type Of<T> = Option<Fragile<Option<T>>>;
    const IS_TIED_TO_THREAD: bool = true;

    fn store<T>(value: Option<T>) -> Self::Of<T> {
        value.map(|value| Fragile::new(Some(value)))
    }

    fn open<T>(stored: &mut Self::Of<T>) -> &mut Option<T> {
        stored.get_or_insert_with(|| Fragile::new(None)).get_mut()
    }
}
