//! `POST /oauth/token`

use warp::http::StatusCode;

use crate::{
    http::{
        Context, Request,
        reply::{self, Response},
    },
    oauth::{Error, token},
};

pub async fn handle(cx: &Context, request: &Request) -> Response {
    let result = async {
        let params = request.params().map_err(Error::from)?;
        let header = request.authorization().map_err(Error::from)?;
        token::exchange(&cx.service, &params, header, request.visit.now).await
    };
    match result.await {
        Ok(tokens) => reply::json(StatusCode::OK, &tokens),
        Err(failure) => {
            super::refuse_client(cx, request, "Token", failure, super::used_header(request)).await
        }
    }
}
