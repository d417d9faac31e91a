//! `POST /oauth/introspect` and `POST /oauth/revoke`

use warp::http::StatusCode;

use super::{refuse_client, used_header};
use crate::{
    http::{
        Context, Request,
        reply::{self, Response},
    },
    model::Grant,
    oauth::{Error, introspection},
};

async fn own_token(cx: &Context, request: &Request) -> Result<Option<Grant>, Error> {
    introspection::own_token(
        &cx.service,
        &request.body_params()?,
        request.authorization()?,
        request.visit.now,
    )
    .await
}

pub async fn introspect(cx: &Context, request: &Request) -> Response {
    match own_token(cx, request).await {
        Ok(grant) => reply::json(StatusCode::OK, &introspection::describe(&cx.service, grant)),
        // RFC 7662 section 2.3 wants 401 however the credentials were sent.
        Err(error) => refuse_client(cx, request, "Introspection", error.into(), true).await,
    }
}

pub async fn revoke(cx: &Context, request: &Request) -> Response {
    match async { introspection::revoke(&cx.service, own_token(cx, request).await?).await }.await {
        Ok(()) => reply::empty(StatusCode::OK),
        Err(error) => refuse_client(cx, request, "Revocation", error.into(), used_header(request)).await,
    }
}
