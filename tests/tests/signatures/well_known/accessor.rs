//! The shape of opendal's `AccessDyn`: a future alias of its own, and a blanket impl.

use std::fmt::Debug;
use std::pin::Pin;
use std::sync::Arc;

use aop_core::prelude::*;

use crate::support::Calls;

type BoxedFuture<'a, T> = Pin<Box<dyn Future<Output = T> + Send + 'a>>;

trait Backend: Send + Sync + Debug + Unpin {
    fn size(&self, path: &str) -> impl Future<Output = usize> + Send;
}

#[advisable]
trait AnyBackend: Send + Sync + Debug + Unpin {
    fn scheme(&self) -> Arc<str>;
    fn measure<'a>(&'a self, path: &'a str, extra: usize) -> BoxedFuture<'a, Result<usize, ()>>;
}

impl<B: ?Sized + Backend> AnyBackend for B {
    fn scheme(&self) -> Arc<str> {
        format!("{self:?}").into()
    }
    fn measure<'a>(&'a self, path: &'a str, extra: usize) -> BoxedFuture<'a, Result<usize, ()>> {
        Box::pin(async move { Ok(self.size(path).await + extra) })
    }
}

#[derive(Debug)]
struct Memory;

impl Backend for Memory {
    async fn size(&self, path: &str) -> usize {
        path.len()
    }
}

#[tokio::test]
async fn an_accessor_is_advised() {
    let calls = Calls::new();
    let backend = calls.watch(Memory).build::<dyn AnyBackend>().unwrap();
    assert_eq!(&*backend.scheme(), "Memory");
    assert_eq!(backend.measure("abc", 1).await, Ok(4));
    assert_eq!(calls.names(), ["scheme", "measure"]);
}
