//! The standard traits that an advisable trait may extend. A proxy forwards them, unadvised.

use std::error::Error;
use std::iter::FusedIterator;
use std::ops::{Deref, DerefMut};
use std::pin::Pin;
use std::task::{Context, Poll};
use std::{fmt, io};

use dyn_clone::DynClone;

use super::holder::Holder;
use super::wrapper::Proxy;

/// Implements a trait for every proxy whose target has it, by forwarding the listed methods.
macro_rules! forward {
    ($trait:path $([$($generic:tt)*])? { $($items:tt)* }) => {
        impl<T: ?Sized + $trait, H: Holder<T>, $($($generic)*,)? const STATIC: bool> $trait
            for Proxy<T, H, STATIC>
        {
            forward!(@items $($items)*);
        }
    };
    (@items) => {};
    (@items type $name:ident; $($rest:tt)*) => {
        type $name = T::$name;
        forward!(@items $($rest)*);
    };
    (@items fn $name:ident(&self $(, $arg:ident: $type:ty)*) -> $output:ty; $($rest:tt)*) => {
        fn $name(&self $(, $arg: $type)*) -> $output {
            T::$name(self.holder.shared() $(, $arg)*)
        }
        forward!(@items $($rest)*);
    };
    (
        @items fn $name:ident(&mut self $(, $arg:ident: $type:ty)*) $(-> $output:ty)?;
        $($rest:tt)*
    ) => {
        fn $name(&mut self $(, $arg: $type)*) $(-> $output)? {
            T::$name(self.holder.exclusive() $(, $arg)*)
        }
        forward!(@items $($rest)*);
    };
}

forward!(fmt::Debug { fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result; });
forward!(fmt::Display { fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result; });
forward!(fmt::Write { fn write_str(&mut self, text: &str) -> fmt::Result; });
forward!(Error { fn source(&self) -> Option<&(dyn Error + 'static)>; });
forward!(AsRef<U> [U: ?Sized] { fn as_ref(&self) -> &U; });
forward!(AsMut<U> [U: ?Sized] { fn as_mut(&mut self) -> &mut U; });
forward!(Deref {
    type Target;
    fn deref(&self) -> &T::Target;
});
forward!(DerefMut { fn deref_mut(&mut self) -> &mut T::Target; });
forward!(Iterator {
    type Item;
    fn next(&mut self) -> Option<T::Item>;
    fn size_hint(&self) -> (usize, Option<usize>);
});
forward!(DoubleEndedIterator { fn next_back(&mut self) -> Option<T::Item>; });
forward!(ExactSizeIterator { fn len(&self) -> usize; });
forward!(FusedIterator {});
forward!(io::Read {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize>;
    fn read_vectored(&mut self, buffers: &mut [io::IoSliceMut<'_>]) -> io::Result<usize>;
});
forward!(io::BufRead {
    fn fill_buf(&mut self) -> io::Result<&[u8]>;
    fn consume(&mut self, amount: usize);
});
forward!(io::Write {
    fn write(&mut self, buffer: &[u8]) -> io::Result<usize>;
    fn write_vectored(&mut self, buffers: &[io::IoSlice<'_>]) -> io::Result<usize>;
    fn flush(&mut self) -> io::Result<()>;
});
forward!(io::Seek { fn seek(&mut self, to: io::SeekFrom) -> io::Result<u64>; });

impl<T: ?Sized + Future, H: Holder<T>, const STATIC: bool> Future for Proxy<T, H, STATIC> {
    type Output = T::Output;

    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<T::Output> {
        self.get_mut().holder.pinned().poll(context)
    }
}

/// A clone has a clone of the target, and the same advice.
impl<T: ?Sized + DynClone, H: Holder<T>, const STATIC: bool> Clone for Proxy<T, H, STATIC> {
    fn clone(&self) -> Self {
        Self::new(H::from_box(dyn_clone::clone_box(self.holder.shared())), self.weave.0.clone())
    }
}
