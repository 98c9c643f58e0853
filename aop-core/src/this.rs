//! A bean's handle on its own proxy.

use std::fmt;
use std::sync::{Arc, OnceLock, Weak};

/// A bean's handle on its own proxy, so that calls to itself are advised.
///
/// `self.other()` goes straight to the method and skips its advice; `self.this.get().other()`
/// does not. The handle is weak, so it makes no reference cycle. The container fills an
/// `#[autowired]` field of this type; without one, call [`bind`](Self::bind) on a clone.
pub struct This<T: ?Sized>(Arc<OnceLock<Weak<T>>>);

impl<T: ?Sized> This<T> {
    /// A handle that points nowhere until it, or a clone of it, is bound.
    pub fn new() -> Self {
        Self(Arc::default())
    }

    /// Points this handle and its clones at `proxy`. Returns `false` if they were bound already.
    pub fn bind(&self, proxy: &Arc<T>) -> bool {
        self.0.set(Arc::downgrade(proxy)).is_ok()
    }

    /// The proxy, or `None` before it is made and after it is dropped.
    pub fn try_get(&self) -> Option<Arc<T>> {
        self.0.get()?.upgrade()
    }

    /// The proxy. It exists during every call that came through it.
    ///
    /// # Panics
    ///
    /// Where [`try_get`](Self::try_get) gives `None`: in a constructor, a post-construct hook or
    /// `Drop`.
    #[track_caller]
    pub fn get(&self) -> Arc<T> {
        self.try_get().unwrap_or_else(|| {
            panic!(
                "`This<{}>` was used before its proxy was made, or after it was dropped; \
                 use `try_get` in constructors, post-construct hooks and `Drop`",
                std::any::type_name::<T>()
            )
        })
    }
}

impl<T: ?Sized> Default for This<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: ?Sized> Clone for This<T> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<T: ?Sized> fmt::Debug for This<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "This<{}>", std::any::type_name::<T>())
    }
}
