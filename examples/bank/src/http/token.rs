//! From a bearer token to a principal.

use aop_axum::Principal;
use axum::extract::Request;
use axum::http::header::{AUTHORIZATION, WWW_AUTHENTICATE};
use axum::http::{StatusCode, request::Parts};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use subtle::ConstantTimeEq;

use super::Problem;

pub struct TellerToken {
    secret: String,
    teller: Principal,
}

impl TellerToken {
    pub fn new(secret: String) -> Self {
        Self { secret, teller: Principal::new("teller").with_role("teller") }
    }

    pub(super) fn authenticate(&self, request: &Parts) -> Option<Principal> {
        let (scheme, offered) =
            request.headers.get(AUTHORIZATION)?.to_str().ok()?.split_once(' ')?;
        // In constant time, so that the time taken does not tell how much of a guess was right.
        let is_right = offered.trim_start().as_bytes().ct_eq(self.secret.as_bytes());
        (scheme.eq_ignore_ascii_case("Bearer") && is_right.into()).then(|| self.teller.clone())
    }
}

/// Answers 401 before anything else about the request is looked at.
pub(super) async fn require_principal(request: Request, next: Next) -> Response {
    if Principal::current().is_some() {
        return next.run(request).await;
    }
    let message = "send the header `Authorization: Bearer TOKEN` with the teller's token";
    ([(WWW_AUTHENTICATE, "Bearer")], Problem::new(StatusCode::UNAUTHORIZED, message))
        .into_response()
}
