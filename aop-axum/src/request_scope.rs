//! A request scope that closes however its request ends.

use std::pin::Pin;

use aop_core::ApplicationContext;
use aop_core::context::ScopeStore;

pub(crate) async fn in_request_scope<F: Future>(context: ApplicationContext, work: F) -> F::Output {
    let store = ScopeStore::request();
    let work = store.wrap(work);
    let closing = Closing(Some(Box::pin(async move {
        if let Err(error) = store.close_async().await {
            tracing::warn!("in closing a request scope: {error}");
        }
        // Held until here: were this the last clone, dropping it would skip the async hooks.
        drop(context);
    })));
    let output = work.await;
    closing.finish().await;
    output
}

/// Pre-destroy hooks may be async, so if the request is dropped they go on in a task.
struct Closing(Option<Pin<Box<dyn Future<Output = ()> + Send>>>);

impl Closing {
    async fn finish(mut self) {
        if let Some(close) = &mut self.0 {
            close.await;
        }
        self.0 = None;
    }
}

impl Drop for Closing {
    fn drop(&mut self) {
        // With no runtime, dropping the store still runs the sync hooks.
        if let (Some(close), Ok(runtime)) = (self.0.take(), tokio::runtime::Handle::try_current()) {
            runtime.spawn(close);
        }
    }
}
