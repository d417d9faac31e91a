//! The login page.

use maud::html;
use warp::http::StatusCode;

use crate::{
    http::{
        Context, Request,
        html::{self, Locale},
        reply::{self, Headers, Response},
    },
    login::attempt::{self, Attempt},
    model::{App, Authorization},
};

/// Each attempt has a cookie of its own, under its own path, so tabs never share one.
pub const COOKIE: &str = "twlogin_attempt";

/// `restart` is the address that begins the same login again.
pub fn for_app(
    cx: &Context,
    request: &Request,
    locale: &Locale,
    app: &App,
    authorization: Authorization,
    restart: &str,
) -> Response {
    let site = authorization.site();
    let (attempt, secret) = Attempt::begin(authorization, request.visit.now);
    let path = format!("/login/{}", attempt.id);
    let content = html! {
        h1 { (locale.fill("login_title", &app.settings.name)) }
        p.muted { (locale.fill("login_site", site)) }
        (html::messages(locale, &["dismissed", "unknown_passkey", "no_passkeys", "stale"]))
        div #login.stack data-path=(path) data-ticket=(cx.service.sealer.seal(&attempt)) {
            button #passkey.primary type="button" { (locale.text("login_passkey")) }
            a #restart.button.primary href=(restart) hidden { (locale.text("start_again")) }
            button #cancel.quiet type="button" { (locale.text("cancel")) }
        }
    };
    let title = locale.fill_plain("login_title", &app.settings.name);
    let cookie = reply::cookie(COOKIE, &secret, &path, attempt::LIFETIME, &cx.service.public_url);
    reply::page(StatusCode::OK, html::card(locale, &title, &["page.js", "passkey.js", "login.js"], content))
        .with_cookie(&cookie)
}
