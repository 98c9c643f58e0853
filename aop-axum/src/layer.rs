//! The middleware.

use std::fmt;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll};

use aop_aspects::Principal;
use aop_core::ApplicationContext;
use http::Request;
use http::request::Parts;
use tower_layer::Layer;
use tower_service::Service;

use crate::request_scope::in_request_scope;

type Authenticate = dyn Fn(&Parts) -> Option<Principal> + Send + Sync;

/// Runs each request in a request scope of its own and as its [`Principal`], and puts the
/// context among its extensions, for [`Bean`](crate::Bean).
///
/// The scope closes once the response's head is ready, or when the request is dropped. A body
/// that streams later is outside both the scope and the principal.
#[derive(Clone)]
#[must_use]
pub struct ContextLayer {
    context: ApplicationContext,
    authenticate: Arc<Authenticate>,
}

impl ContextLayer {
    /// A layer that takes the principal from the request's extensions, where a middleware further
    /// out, which may be async, has put it.
    pub fn new(context: ApplicationContext) -> Self {
        Self { context, authenticate: Arc::new(|request| request.extensions.get().cloned()) }
    }

    /// Takes the principal from `authenticate` instead. With `None` the request goes on without
    /// one, so that open routes work and secured methods refuse.
    pub fn principal(
        mut self,
        authenticate: impl Fn(&Parts) -> Option<Principal> + Send + Sync + 'static,
    ) -> Self {
        self.authenticate = Arc::new(authenticate);
        self
    }
}

impl<S> Layer<S> for ContextLayer {
    type Service = ContextService<S>;

    fn layer(&self, inner: S) -> ContextService<S> {
        ContextService { layer: self.clone(), inner }
    }
}

impl fmt::Debug for ContextLayer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ContextLayer").finish_non_exhaustive()
    }
}

/// A service under a [`ContextLayer`].
#[derive(Clone, Debug)]
pub struct ContextService<S> {
    layer: ContextLayer,
    inner: S,
}

impl<S, B> Service<Request<B>> for ContextService<S>
where
    S: Service<Request<B>, Future: Send, Response: Send, Error: Send> + Clone + Send + 'static,
    B: Send + 'static,
{
    type Response = S::Response;
    type Error = S::Error;
    type Future = Pin<Box<dyn Future<Output = Result<S::Response, S::Error>> + Send>>;

    fn poll_ready(&mut self, task: &mut Context<'_>) -> Poll<Result<(), S::Error>> {
        self.inner.poll_ready(task)
    }

    fn call(&mut self, request: Request<B>) -> Self::Future {
        let (mut parts, body) = request.into_parts();
        let context = self.layer.context.clone();
        parts.extensions.insert(context.clone());
        let principal = (self.layer.authenticate)(&parts);

        // The service that was made ready goes with the request, and its clone stays.
        let unready = self.inner.clone();
        let mut ready = std::mem::replace(&mut self.inner, unready);
        let respond = async move { ready.call(Request::from_parts(parts, body)).await };
        match principal {
            Some(principal) => Box::pin(principal.scope(in_request_scope(context, respond))),
            None => Box::pin(in_request_scope(context, respond)),
        }
    }
}
