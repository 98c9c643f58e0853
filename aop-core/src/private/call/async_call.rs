//! The frame of an async method, which lives in the proxy's one boxed future.

use std::borrow::Borrow;
use std::fmt;
use std::future::poll_fn;
use std::pin::Pin;
use std::sync::{Mutex, PoisonError};
use std::task::{Context, Poll};

use crate::meta::slot::Request;
use fragile::Fragile;

use super::held::consumed;
use super::slots::{Arguments, Results, Returns, Slots, frame_methods};
use crate::advice::chain::Chain;
use crate::advice::frame::{AsyncFrame, Ended, Frame, Keep, Running};
use crate::advice::{BoxFuture, pin_in_place};
use crate::meta::OwnedValue;
use crate::meta::slot::Slot;

type LocalBoxFuture<'a, T> = Pin<Box<dyn Future<Output = T> + 'a>>;

/// The target's future, and where its output goes.
fn filling<'a, O, R: Returns<O>>(
    mut future: impl Future<Output = O> + Unpin + 'a,
    results: &'a mut Results<O, R>,
) -> impl FnMut(&mut Context<'_>) -> Poll<Ended> + 'a {
    move |context| Pin::new(&mut future).poll(context).map(|output| results.fill(output))
}

/// A value that is only reached through `&mut`, so that it is `Sync` if it is `Send`.
struct Exclusive<T>(Mutex<T>);

impl<T> Exclusive<T> {
    fn get(&mut self) -> &mut T {
        self.0.get_mut().unwrap_or_else(PoisonError::into_inner)
    }
}

struct SendCall<T, A, O, R: Returns<O>, F> {
    slots: Slots<A, O, R>,
    receiver: Exclusive<T>,
    target: F,
}

impl<T, A: Arguments, O, R: Returns<O>, F> Frame for SendCall<T, A, O, R, F> {
    frame_methods!(self => self.slots, self.slots);
}

impl<T, A, O, R, F> AsyncFrame for SendCall<T, A, O, R, F>
where
    T: Send,
    A: Arguments + Send + Sync,
    R: Returns<O, Value: Send + Sync, Error: Send + Sync>,
    F: for<'x> Fn(&'x mut T, &'x mut A, Keep) -> BoxFuture<'x, O> + Send + Sync,
{
    fn invoke(&mut self, keep: Keep) -> Running<'_> {
        let future = (self.target)(self.receiver.get(), &mut self.slots.arguments, keep);
        Running::from(poll_fn(filling(future, &mut self.slots.results)))
    }

    fn lend<'a>(&'a mut self, index: usize, want: &mut Request<'a>) -> &'a mut dyn AsyncFrame {
        self.slots.arguments.lend(index, want);
        self
    }
}

/// The frame of a future that is not `Send`. It never changes threads, so the checks always pass.
struct LocalCall<T, A, O, R: Returns<O>, F>(Fragile<(Slots<A, O, R>, T, F)>);

impl<T, A: Arguments, O, R: Returns<O>, F> Frame for LocalCall<T, A, O, R, F> {
    frame_methods!(self => self.0.get().0, self.0.get_mut().0);
}

impl<T, A: Arguments, O, R: Returns<O>, F> AsyncFrame for LocalCall<T, A, O, R, F>
where
    F: for<'x> Fn(&'x mut T, &'x mut A, Keep) -> LocalBoxFuture<'x, O>,
{
    fn invoke(&mut self, keep: Keep) -> Running<'_> {
        let (slots, receiver, target) = self.0.get_mut();
        let future = target(receiver, &mut slots.arguments, keep);
        let mut poll = Fragile::new(filling(future, &mut slots.results));
        Running::from(poll_fn(move |context| poll.get_mut()(context)))
    }

    fn lend<'a>(&'a mut self, index: usize, want: &mut Request<'a>) -> &'a mut dyn AsyncFrame {
        self.0.get().0.arguments.lend(index, want);
        self
    }
}

/// The future holds the receiver and the arguments, and calls the target when the chain gets there.
pub struct Lazy;

impl Lazy {
    #[inline]
    pub fn send<'f, T, A, O, R, F, U>(
        self,
        chain: impl Borrow<Chain> + Send + 'f,
        (receiver, arguments, _): (T, A, R),
        target: F,
        _eager: impl FnOnce(T, A) -> U,
    ) -> BoxFuture<'f, O>
    where
        T: Send + 'f,
        A: Arguments + Send + Sync + 'f,
        O: 'f,
        R: Returns<O, Value: Send + Sync, Error: Send + Sync> + 'f,
        F: for<'x> Fn(&'x mut T, &'x mut A, Keep) -> BoxFuture<'x, O> + Send + Sync + 'f,
    {
        let slots = Slots { arguments, results: Results::<O, R>::new() };
        let mut frame = SendCall { slots, receiver: Exclusive(Mutex::new(receiver)), target };
        // With only plain before advice, the future can be small and await the target directly.
        if chain.borrow().first.is_simple {
            return Box::pin(async move {
                let Chain { first, keep, .. } = chain.borrow();
                if !first.run_befores(&mut frame) {
                    return frame.slots.results.finish();
                }
                (frame.target)(frame.receiver.get(), &mut frame.slots.arguments, *keep).await
            });
        }
        pin_in_place!(async move {
            chain.borrow().first.start(&mut frame).await;
            frame.slots.results.finish()
        })
    }

    #[inline]
    pub fn local<'f, T: 'f, A, O: 'f, R, F, U>(
        self,
        chain: impl Borrow<Chain> + 'f,
        (receiver, arguments, _): (T, A, R),
        target: F,
        _eager: impl FnOnce(T, A) -> U,
    ) -> LocalBoxFuture<'f, O>
    where
        A: Arguments + 'f,
        R: Returns<O> + 'f,
        F: for<'x> Fn(&'x mut T, &'x mut A, Keep) -> LocalBoxFuture<'x, O> + 'f,
    {
        let slots = Slots { arguments, results: Results::<O, R>::new() };
        let mut frame = LocalCall(Fragile::new((slots, receiver, target)));
        pin_in_place!(async move {
            chain.borrow().first.start(&mut frame).await;
            frame.0.into_inner().0.results.finish()
        })
    }
}

/// The future cannot hold the receiver or an argument, so the target is called at once. The chain
/// surrounds its future, and advice sees copies of the arguments.
pub struct Eager;

impl Eager {
    pub fn send<'f, T, A: Arguments, O: 'f, R>(
        self,
        chain: impl Borrow<Chain> + Send + 'f,
        (receiver, arguments, returns): (T, A, R),
        _lazy: impl for<'x> Fn(&'x mut T, &'x mut A, Keep) -> BoxFuture<'x, O>,
        target: impl FnOnce(T, A) -> BoxFuture<'f, O>,
    ) -> BoxFuture<'f, O>
    where
        R: Returns<O, Value: Send + Sync, Error: Send + Sync> + 'f,
    {
        let copies = Copies::of(chain.borrow(), &arguments);
        let parts = (Some(target(receiver, arguments)), copies, returns);
        Lazy.send(
            chain,
            parts,
            |future, _, _| future.take().unwrap_or_else(|| consumed()),
            |_, _| (),
        )
    }

    pub fn local<'f, T, A: Arguments, O: 'f, R: Returns<O> + 'f>(
        self,
        chain: impl Borrow<Chain> + 'f,
        (receiver, arguments, returns): (T, A, R),
        _lazy: impl for<'x> Fn(&'x mut T, &'x mut A, Keep) -> LocalBoxFuture<'x, O>,
        target: impl FnOnce(T, A) -> LocalBoxFuture<'f, O>,
    ) -> LocalBoxFuture<'f, O> {
        let copies = Copies::of(chain.borrow(), &arguments);
        let parts = (Some(target(receiver, arguments)), copies, returns);
        Lazy.local(
            chain,
            parts,
            |future, _, _| future.take().unwrap_or_else(|| consumed()),
            |_, _| (),
        )
    }
}

/// What advice can see of the arguments that an eager target has taken.
struct Copies(Vec<Option<Copy>>);

struct Copy {
    value: Option<OwnedValue>,
    printed: String,
}

impl Copies {
    fn of(chain: &Chain, arguments: &dyn Arguments) -> Self {
        if chain.keep == Keep::default() {
            return Self(Vec::new());
        }
        let copies = chain.site.method.parameters.iter().enumerate().map(|(index, parameter)| {
            let slot = arguments.get(index).filter(|_| chain.keep.has(index))?;
            let value = parameter.value.can.to_owned.and_then(|copy| copy(slot));
            Some(Copy { value, printed: fmt::from_fn(|f| slot.print(f)).to_string() })
        });
        Self(copies.collect())
    }
}

impl Slot for Copy {
    fn provide<'a>(&'a self, want: &mut Request<'a>) {
        if let Some(value) = &self.value {
            value.provide(want);
        }
    }

    fn print(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.printed)
    }
}

impl Arguments for Copies {
    fn get(&self, index: usize) -> Option<&dyn Slot> {
        Some(self.0.get(index)?.as_ref()?)
    }

    fn provide<'a>(&'a self, index: usize, want: &mut Request<'a>) {
        if let Some(slot) = self.get(index) {
            slot.provide(want);
        }
    }
}

/// For a method whose future must be `Sync` too.
pub fn make_sync<'f, O: 'f>(
    future: BoxFuture<'f, O>,
) -> Pin<Box<dyn Future<Output = O> + Send + Sync + 'f>> {
    let mut future = Exclusive(Mutex::new(future));
    Box::pin(poll_fn(move |context| future.get().as_mut().poll(context)))
}
