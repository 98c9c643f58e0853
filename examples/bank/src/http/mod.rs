//! The routes.

mod extract;
mod problem;
mod token;

use aop_axum::{Bean, ContextLayer};
use aop_core::ApplicationContext;
use axum::extract::DefaultBodyLimit;
use axum::http::StatusCode;
use axum::response::IntoResponse;
use axum::routing::{get, post};
use axum::{Json, Router, middleware};
use serde::{Deserialize, Serialize};

pub use token::TellerToken;

use crate::business::{Account, AccountId, Teller};
use extract::{Id, Object, whole_number};
use problem::Problem;

pub fn router(context: ApplicationContext, token: TellerToken) -> Router {
    Router::new()
        .route("/accounts", post(open))
        .route("/accounts/{id}", get(account))
        .route("/transfers", post(transfer))
        .method_not_allowed_fallback(async || {
            Problem::new(StatusCode::METHOD_NOT_ALLOWED, "this route does not take that method")
        })
        .fallback(async || Problem::new(StatusCode::NOT_FOUND, "there is no such route"))
        .layer(DefaultBodyLimit::max(64 * 1024))
        .layer(middleware::from_fn(token::require_principal))
        .layer(ContextLayer::new(context).principal(move |request| token.authenticate(request)))
        // A layer covers only the routes above it.
        .route("/health", get(async || Json(serde_json::json!({ "status": "ok" }))))
}

#[derive(Deserialize)]
struct Opening {
    owner: String,
    #[serde(deserialize_with = "whole_number")]
    balance: i64,
}

#[derive(Deserialize, Serialize)]
struct Transfer {
    #[serde(deserialize_with = "whole_number")]
    from: AccountId,
    #[serde(deserialize_with = "whole_number")]
    to: AccountId,
    #[serde(deserialize_with = "whole_number")]
    amount: i64,
}

async fn open(
    teller: Bean<dyn Teller>,
    Object(opening): Object<Opening>,
) -> Result<impl IntoResponse, Problem> {
    Ok((StatusCode::CREATED, Json(teller.open(&opening.owner, opening.balance).await?)))
}

async fn account(teller: Bean<dyn Teller>, Id(id): Id) -> Result<Json<Account>, Problem> {
    Ok(Json(teller.account(id).await?))
}

async fn transfer(
    teller: Bean<dyn Teller>,
    Object(transfer): Object<Transfer>,
) -> Result<Json<Transfer>, Problem> {
    teller.transfer(transfer.from, transfer.to, transfer.amount).await?;
    Ok(Json(transfer))
}
