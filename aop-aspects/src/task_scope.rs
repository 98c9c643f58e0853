//! A value that is in force while a closure runs or a future is polled. It needs no runtime.

use std::cell::RefCell;
use std::pin::Pin;
use std::task::{Context, Poll};
use std::thread::LocalKey;

/// Declares a [`TaskScope`]: `task_scope!(static CURRENT: Principal);`.
macro_rules! task_scope {
    ($(#[$attribute:meta])* static $name:ident: $value:ty) => {
        $(#[$attribute])*
        static $name: $crate::task_scope::TaskScope<$value> = {
            thread_local! {
                static SLOT: std::cell::RefCell<Option<$value>> =
                    const { std::cell::RefCell::new(None) };
            }
            $crate::task_scope::TaskScope(&SLOT)
        };
    };
}
pub(crate) use task_scope;

/// Scopes nest, and the innermost counts. A scope of `None` hides those around it.
pub(crate) struct TaskScope<T: 'static>(pub &'static LocalKey<RefCell<Option<T>>>);

impl<T> TaskScope<T> {
    pub fn current(&self) -> Option<T>
    where
        T: Clone,
    {
        self.0.try_with(|slot| slot.borrow().clone()).ok().flatten()
    }

    /// Runs `work` with `value` in force, and leaves `value` as it was.
    pub fn enter<R>(&self, value: &mut Option<T>, work: impl FnOnce() -> R) -> R {
        struct Restore<'a, T: 'static>(&'a TaskScope<T>, &'a mut Option<T>);

        impl<T> Drop for Restore<'_, T> {
            fn drop(&mut self) {
                self.0.swap(self.1);
            }
        }

        self.swap(value);
        let _restore = Restore(self, value);
        work()
    }

    /// Puts `value` in force whenever `future` is polled, and while it is dropped.
    pub fn scope<F: Future>(&'static self, value: Option<T>, future: F) -> Scoped<T, F> {
        Scoped { scope: self, value, future: Some(future) }
    }

    fn swap(&self, value: &mut Option<T>) {
        // A thread that is ending has no slot left, and then nothing is in force.
        let _ = self.0.try_with(|slot| std::mem::swap(&mut *slot.borrow_mut(), value));
    }
}

pin_project_lite::pin_project! {
    pub(crate) struct Scoped<T: 'static, F> {
        scope: &'static TaskScope<T>,
        value: Option<T>,
        // Emptied only by `drop`.
        #[pin]
        future: Option<F>,
    }

    impl<T: 'static, F> PinnedDrop for Scoped<T, F> {
        fn drop(this: Pin<&mut Self>) {
            let mut this = this.project();
            this.scope.enter(this.value, || this.future.set(None));
        }
    }
}

impl<T, F: Future> Future for Scoped<T, F> {
    type Output = F::Output;

    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<F::Output> {
        let this = self.project();
        let Some(future) = this.future.as_pin_mut() else { return Poll::Pending };
        this.scope.enter(this.value, || future.poll(context))
    }
}
