//! `POST /oauth/introspect` and `POST /oauth/revoke`

use warp::http::StatusCode;

use super::{refuse_client, too_many, used_header};
use crate::{
    http::{
        Context, Request,
        reply::{self, Response},
    },
    model::Grant,
    oauth::introspection,
};

/// The client's own active token, or the whole answer to a request that is refused.
async fn own_token(
    cx: &Context,
    request: &Request,
    endpoint: &str,
    challenge: bool,
) -> Result<Option<Grant>, Box<Response>> {
    let found = async {
        introspection::own_token(
            &cx.service,
            &request.body_params()?,
            request.authorization()?,
            request.visit.now,
        )
        .await
    };
    match found.await {
        // Past the limit this must look like a wrong secret, or it would confirm a guessed one.
        Ok(None) => cx
            .failures
            .spend(request.visit.address)
            .map(|()| None)
            .map_err(|exceeded| too_many(exceeded).into()),
        Ok(grant) => Ok(grant),
        Err(error) => Err(refuse_client(cx, request, endpoint, error.into(), challenge).await.into()),
    }
}

pub async fn introspect(cx: &Context, request: &Request) -> Response {
    // RFC 7662 section 2.3 wants 401 however the credentials were sent.
    match own_token(cx, request, "Introspection", true).await {
        Ok(grant) => reply::json(StatusCode::OK, &introspection::describe(&cx.service, grant)),
        Err(refusal) => *refusal,
    }
}

pub async fn revoke(cx: &Context, request: &Request) -> Response {
    match own_token(cx, request, "Revocation", used_header(request)).await {
        Ok(grant) => match introspection::revoke(&cx.service, grant).await {
            Ok(()) => reply::empty(StatusCode::OK),
            Err(error) => super::plain_error(&error),
        },
        Err(refusal) => *refusal,
    }
}
