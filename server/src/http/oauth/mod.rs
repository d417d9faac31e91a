//! The OAuth endpoints, and the one place where their errors meet the wire.

pub mod authorization;
pub mod token;
pub mod userinfo;

use serde_json::json;
use warp::http::{StatusCode, header};

use super::{
    Context, Request,
    reply::{self, Headers, Response},
};
use crate::oauth::{Error, ErrorCode, token::Failure};

pub fn status_of(error: &Error) -> StatusCode {
    match error.code {
        ErrorCode::ServerError => StatusCode::INTERNAL_SERVER_ERROR,
        ErrorCode::TemporarilyUnavailable => StatusCode::SERVICE_UNAVAILABLE,
        ErrorCode::InvalidToken => StatusCode::UNAUTHORIZED,
        _ => StatusCode::BAD_REQUEST,
    }
}

/// The 2013 API has a `state` in every error.
fn error_json(status: StatusCode, error: &Error, state: &str) -> Response {
    let body = json!({ "error": error.code.name(), "error_description": error.description, "state": state });
    let response = reply::json(status, &body);
    if status == StatusCode::SERVICE_UNAVAILABLE { response.with(header::RETRY_AFTER, 1) } else { response }
}

pub fn unreadable(status: StatusCode, cause: &str) -> Response {
    error_json(status, &ErrorCode::InvalidRequest.because(cause), "")
}

/// Answers a site's backend whose request failed, and notes why for the operator.
async fn refuse_client(cx: &Context, request: &Request, endpoint: &str, failure: Failure) -> Response {
    let Failure { error, state } = failure;
    if !error.is_outage() {
        cx.note(error.event(endpoint, request.visit)).await;
    }
    if error.code == ErrorCode::InvalidClient && request.headers.contains_key(header::AUTHORIZATION) {
        let challenge = r#"Basic realm="twlogin", charset="UTF-8""#;
        return error_json(StatusCode::UNAUTHORIZED, &error, &state)
            .with(header::WWW_AUTHENTICATE, challenge);
    }
    error_json(status_of(&error), &error, &state)
}
