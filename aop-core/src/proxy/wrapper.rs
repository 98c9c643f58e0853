//! The one proxy type, for which `#[advisable]` implements each trait.

use std::any::TypeId;
use std::marker::PhantomData;
use std::panic::AssertUnwindSafe;
use std::pin::Pin;
use std::sync::Arc;

use super::holder::{Holder, wrong_pointer};
use super::weave::Weave;
use crate::advice::chain::Chain;
use crate::meta::TypeInfo;
use crate::meta::slot;
use crate::meta::traits::Identify;

/// A target `T`, held by `H`, and its advice.
///
/// `STATIC` picks between a generic trait's two impls: only where its type arguments are
/// `'static` can advice see them as typed.
pub struct Proxy<T: ?Sized, H, const STATIC: bool = true> {
    pub(super) holder: H,
    // Chains never change, so a panic cannot leave them half-updated.
    pub(super) weave: AssertUnwindSafe<Weave>,
    target: PhantomData<fn(&T)>,
}

pub type SharedProxy<T> = Proxy<T, Arc<T>>;

// These are not methods, so that none can shadow a method of the user's trait.
#[doc(hidden)]
impl<T: ?Sized, H: Holder<T>, const STATIC: bool> Proxy<T, H, STATIC> {
    pub(crate) fn new(holder: H, weave: Weave) -> Self {
        Self { holder, weave: AssertUnwindSafe(weave), target: PhantomData }
    }

    #[inline]
    pub fn shared(this: &Self, key: TypeId, slot: usize) -> (&T, Option<&Arc<Chain>>) {
        (this.holder.shared(), this.weave.chain(key, slot))
    }

    #[inline]
    pub fn exclusive(this: &mut Self, key: TypeId, slot: usize) -> (&mut T, Option<&Arc<Chain>>) {
        (this.holder.exclusive(), this.weave.chain(key, slot))
    }

    pub fn pinned(
        this: Pin<&mut Self>,
        key: TypeId,
        slot: usize,
    ) -> (Pin<&mut T>, Option<&Arc<Chain>>) {
        let this = this.get_mut();
        (this.holder.pinned(), this.weave.chain(key, slot))
    }

    #[allow(clippy::boxed_local, reason = "it is called with a `self: Box<Self>`")]
    pub fn boxed(this: Box<Self>, key: TypeId, slot: usize) -> (Box<T>, Option<Arc<Chain>>) {
        let chain = this.weave.chain(key, slot).cloned();
        (this.holder.into_box(), chain)
    }

    pub fn pinned_box(
        this: Pin<Box<Self>>,
        key: TypeId,
        slot: usize,
    ) -> (Pin<Box<T>>, Option<Arc<Chain>>) {
        let chain = this.weave.chain(key, slot).cloned();
        (Pin::into_inner(this).holder.into_pin(), chain)
    }

    pub fn counted(this: Arc<Self>, key: TypeId, slot: usize) -> (Arc<T>, Option<Arc<Chain>>) {
        let chain = this.weave.chain(key, slot).cloned();
        let target = this.holder.to_arc().unwrap_or_else(|| match Arc::into_inner(this) {
            Some(proxy) => proxy.holder.into_box().into(),
            None => wrong_pointer("Arc<Self>", "build"),
        });
        (target, chain)
    }
}

// An `Unpin` trait may mix `Pin<&mut Self>` with the receivers that can move the target.
#[doc(hidden)]
impl<T: ?Sized + Unpin, H: Holder<T>, const STATIC: bool> Proxy<T, H, STATIC> {
    #[inline]
    pub fn unpinned(this: &mut Self, key: TypeId, slot: usize) -> (&mut T, Option<&Arc<Chain>>) {
        this.holder.unpin();
        Self::exclusive(this, key, slot)
    }

    pub fn unpinned_box(
        mut this: Box<Self>,
        key: TypeId,
        slot: usize,
    ) -> (Box<T>, Option<Arc<Chain>>) {
        this.holder.unpin();
        Self::boxed(this, key, slot)
    }
}

// The target is behind a pointer of its own, so moving the proxy never moves it.
impl<T: ?Sized, H, const STATIC: bool> Unpin for Proxy<T, H, STATIC> {}

/// Implemented by `#[advisable]` for `dyn Trait`, where `T` implements the trait.
#[diagnostic::on_unimplemented(
    message = "`{T}` cannot be used as `{Self}`",
    note = "the trait needs `#[advisable]`, and the value must implement it",
    note = "for a value that is in an `Arc` or a `Box`, use `ProxyFactory::from_arc` or `from_box`",
    note = "for a trait that is only `Send` or only `Sync`, add the other or use `build_box`"
)]
#[doc(hidden)]
pub trait Coerce<T: ?Sized> {
    fn boxed(value: Box<T>) -> Box<Self>;
    fn shared(value: Arc<T>) -> Arc<Self>;
}

impl<T: ?Sized> Coerce<T> for T {
    fn boxed(value: Box<T>) -> Box<T> {
        value
    }

    fn shared(value: Arc<T>) -> Arc<T> {
        value
    }
}

/// Whether `type_info` is that of a proxy, of any trait.
pub(crate) fn is_proxy(type_info: TypeInfo) -> bool {
    type_info.path() == TypeInfo::of::<Proxy<(), ()>>().path()
}

/// The target and the advice of `object` if it is a shared proxy, and otherwise `object` itself.
pub(crate) fn unwrap<T: ?Sized + 'static>(object: &Arc<T>) -> (&Arc<T>, Option<&Weave>) {
    match slot::ask::<SharedProxy<T>>(|want| T::__aop_provide(object, want)) {
        Some(proxy) => (&proxy.holder, Some(&proxy.weave)),
        None => (object, None),
    }
}
