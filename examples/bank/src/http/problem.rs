//! Errors as responses: a status and `{"error": MESSAGE}`.

use aop_aspects::AccessDenied;
use axum::Json;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};

use crate::business::BankError;

pub struct Problem {
    status: StatusCode,
    message: String,
}

impl Problem {
    pub fn new(status: StatusCode, message: impl ToString) -> Self {
        Self { status, message: message.to_string() }
    }
}

impl From<BankError> for Problem {
    fn from(error: BankError) -> Self {
        let status = match &error {
            BankError::Invalid(_) | BankError::Overflow(_) => StatusCode::UNPROCESSABLE_ENTITY,
            BankError::UnknownAccount(_) => StatusCode::NOT_FOUND,
            BankError::ShortOfFunds { .. } => StatusCode::CONFLICT,
            BankError::Advice(it) if it.downcast_ref::<AccessDenied>().is_some() => {
                StatusCode::FORBIDDEN
            }
            BankError::Ledger(_) | BankError::Advice(_) => {
                tracing::error!("a request failed: {error}");
                let message = "the bank's database failed or is too busy";
                return Self::new(StatusCode::SERVICE_UNAVAILABLE, message);
            }
        };
        Self::new(status, error)
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        (self.status, Json(serde_json::json!({ "error": self.message }))).into_response()
    }
}
