//! Reads requests, and answers a malformed one with a [`Problem`].

use axum::Json;
use axum::body::Bytes;
use axum::extract::{FromRequest, FromRequestParts, Path, Request};
use axum::http::{StatusCode, request::Parts};
use serde::de::{Deserialize, DeserializeOwned, Deserializer, Error};

use super::Problem;
use crate::business::AccountId;

/// The account id in the path.
pub struct Id(pub AccountId);

impl<S: Send + Sync> FromRequestParts<S> for Id {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Problem> {
        let path = Path::from_request_parts(parts, state).await;
        let rule = "an account id is a whole number that fits in 64 bits";
        path.map(|Path(id)| Self(id)).map_err(|_| Problem::new(StatusCode::BAD_REQUEST, rule))
    }
}

/// A body that is a JSON object, whatever its `Content-Type` says.
pub struct Object<T>(pub T);

impl<T: DeserializeOwned, S: Send + Sync> FromRequest<S> for Object<T> {
    type Rejection = Problem;

    async fn from_request(request: Request, state: &S) -> Result<Self, Problem> {
        let body = (Bytes::from_request(request, state).await)
            .map_err(|refusal| Problem::new(refusal.status(), refusal.body_text()))?;
        // serde would also fill a struct from an array, by position.
        if !body.trim_ascii_start().starts_with(b"{") {
            return Err(Problem::new(StatusCode::BAD_REQUEST, "the body must be a JSON object"));
        }
        let Json(value) = Json::from_bytes(&body)
            .map_err(|refusal| Problem::new(refusal.status(), refusal.body_text()))?;
        Ok(Self(value))
    }
}

/// An `i64`, with an error that a client can read.
pub fn whole_number<'de, D: Deserializer<'de>>(from: D) -> Result<i64, D::Error> {
    let number = serde_json::Value::deserialize(from)?.as_i64();
    number
        .ok_or_else(|| D::Error::custom(format!("must be a whole number of at most {}", i64::MAX)))
}
