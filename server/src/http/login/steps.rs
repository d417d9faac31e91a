//! `POST /login/ID/STEP`: what the login page's script asks for.

use serde::Deserialize;
use serde_json::{Value, json};

use super::{page::COOKIE, read, respond};
use crate::{
    http::{Context, Request, html, reply::Response},
    login::{
        Error,
        attempt::{Attempt, Destination},
    },
};

#[derive(Deserialize)]
struct Ticket {
    ticket: String,
}

pub async fn handle(cx: &Context, request: &Request, step: &str) -> Response {
    let opened =
        read(request).and_then(|Ticket { ticket }| cx.service.sealer.open(&ticket).ok_or(Error::Stale));
    let attempt: Attempt = match opened {
        Ok(attempt) => attempt,
        Err(error) => return respond(cx, request, None, Err(error)).await,
    };
    let (service, visit) = (&cx.service, request.visit);
    let live = attempt.ensure_live(request.cookie(COOKIE).as_deref(), visit.now);
    let result = match (step, live) {
        // The way back to the site stays open on a stale page.
        ("cancel", Err(_)) => attempt.denied(service).await.map(go),
        (_, Err(error)) => Err(error),
        ("challenge", _) => attempt.challenge(service, visit.now).map(|challenge| json!(challenge)),
        ("answer", _) => {
            async { attempt.answer(service, read(request)?, visit).await }.await.map(|()| json!({}))
        }
        ("finish", _) => attempt.finish(service, visit).await.map(go),
        ("cancel", _) => attempt.cancel(service, visit).await.map(go),
        _ => return html::not_found(request),
    };
    let result = match result {
        // The redirect URI was verified, so the site is told.
        Err(Error::Store(error)) => attempt.fail(service, &error.into()).await.map(go),
        result => result,
    };
    respond(cx, request, attempt.client_id(), result).await
}

fn go(destination: Destination) -> Value {
    json!({ "redirect": destination.url })
}
