//! The extractor.

use std::any::type_name;
use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use aop_core::{ApplicationContext, BeanError};
use axum_core::extract::FromRequestParts;
use axum_core::response::{IntoResponse, Response};
use http::StatusCode;
use http::request::Parts;

/// Extracts the bean offered as `T`, with its advice: `Bean(teller): Bean<dyn Teller>`.
///
/// The route must be under a [`ContextLayer`](crate::ContextLayer). A bean of any scope will do,
/// and its factory may be async.
pub struct Bean<T: ?Sized>(pub Arc<T>);

impl<T: ?Sized + Send + Sync + 'static, S: Sync> FromRequestParts<S> for Bean<T> {
    type Rejection = BeanRejection;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, BeanRejection> {
        let context = parts.extensions.get::<ApplicationContext>().ok_or(BeanRejection::NoLayer)?;
        Ok(Self(context.get_async().await?))
    }
}

impl<T: ?Sized> Deref for Bean<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T: ?Sized> Clone for Bean<T> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<T: ?Sized> fmt::Debug for Bean<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Bean<{}>", type_name::<T>())
    }
}

/// Why a [`Bean`] could not be extracted.
///
/// As a response it is a 500. The reason names source files and other beans, so it goes to the
/// log and not to the client.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum BeanRejection {
    /// The route is not under a [`ContextLayer`](crate::ContextLayer).
    #[error("the route has no context\nhelp: add `.layer(ContextLayer::new(context))` after it")]
    NoLayer,
    /// The context has no such bean, has several, or failed to build it.
    #[error(transparent)]
    Lookup(#[from] BeanError),
}

impl IntoResponse for BeanRejection {
    fn into_response(self) -> Response {
        tracing::error!("could not give a handler its bean: {self}");
        let message = "the handler's bean is not available; the server's log says why";
        (StatusCode::INTERNAL_SERVER_ERROR, message).into_response()
    }
}
