//! Which handler answers which path.

use warp::http::{Method, StatusCode, header};

use super::{
    Context, Request, account, assets, console, html, login, oauth,
    reply::{self, Headers, Response},
};
use crate::oauth::ErrorCode;

#[derive(Clone, Copy)]
enum Route<'a> {
    Home,
    Health,
    Asset(&'a str),
    Metadata,
    Jwks,
    Authorization,
    Token,
    Userinfo,
    Introspect,
    Revoke,
    LoginStep(&'a str),
    Phone(&'a str),
    PhoneStep(&'a str),
    Activation(&'a str),
    ActivationStep(&'a str, &'a str),
    Account(&'a str),
    Console(&'a str),
}

impl<'a> Route<'a> {
    fn of(path: &'a str) -> Option<Self> {
        let path = path.strip_prefix('/')?;
        let below = path.split_once('/').map_or("", |(_, below)| below);
        Some(match *path.split('/').collect::<Vec<_>>() {
            [""] => Self::Home,
            ["healthz"] => Self::Health,
            ["twlogin.js" | "twlogin.d.ts" | "playground"] | ["assets", ..] => Self::Asset(path),
            [".well-known", "openid-configuration" | "oauth-authorization-server"] => Self::Metadata,
            ["oauth", "jwks"] => Self::Jwks,
            ["oauth", "authorization"] => Self::Authorization,
            ["oauth", "token"] => Self::Token,
            ["oauth", "userinfo"] => Self::Userinfo,
            ["oauth", "introspect"] => Self::Introspect,
            ["oauth", "revoke"] => Self::Revoke,
            // The attempt's id is in the path only to select its cookie.
            ["login", _, step] => Self::LoginStep(step),
            ["phone", code] => Self::Phone(code),
            ["phone", "step", step] => Self::PhoneStep(step),
            ["activate", link] => Self::Activation(link),
            ["activate", link, step] => Self::ActivationStep(link, step),
            ["account", ..] => Self::Account(below),
            ["console", ..] => Self::Console(below),
            _ => return None,
        })
    }

    fn methods(self) -> &'static str {
        match self {
            Self::Authorization | Self::Account(_) | Self::Console(_) => "GET, HEAD, POST",
            Self::Userinfo => "GET, HEAD, POST, OPTIONS",
            Self::Token | Self::Introspect | Self::Revoke => "POST",
            Self::LoginStep(_) | Self::PhoneStep(_) | Self::ActivationStep(..) => "POST",
            _ => "GET, HEAD",
        }
    }

    fn allows(self, method: &Method) -> bool {
        self.methods().split(", ").any(|allowed| allowed == method.as_str())
    }

    /// Refuses a request before its handler sees it, in the format that its sender can read.
    async fn refuse(self, cx: &Context, request: &Request, status: StatusCode, cause: &str) -> Response {
        if matches!(self, Self::Token) {
            oauth::note(cx, request, "Token", &ErrorCode::InvalidRequest.because(cause)).await;
        }
        if self.methods() == "POST" || matches!(self, Self::Userinfo | Self::Metadata | Self::Jwks) {
            oauth::unreadable(status, cause)
        } else {
            html::problem(request, status, cause)
        }
    }

    async fn answer(self, cx: &Context, request: &Request) -> Response {
        match self {
            Self::Home => html::home(request),
            Self::Health => reply::text(StatusCode::OK, "ok"),
            Self::Asset(path) => {
                assets::serve(request, path).unwrap_or_else(|| html::not_found(request).shared())
            }
            Self::Metadata => oauth::discovery::metadata(cx),
            Self::Jwks => oauth::discovery::jwks(cx, request).await,
            Self::Authorization => oauth::authorization::handle(cx, request).await,
            Self::Token => oauth::token::handle(cx, request).await,
            Self::Userinfo => oauth::userinfo::handle(cx, request).await,
            Self::Introspect => oauth::introspection::introspect(cx, request).await,
            Self::Revoke => oauth::introspection::revoke(cx, request).await,
            Self::LoginStep(step) => login::steps::handle(cx, request, step).await,
            Self::Phone(code) => login::phone::page(cx, request, code).await,
            Self::PhoneStep(step) => login::phone::step(cx, request, step).await,
            Self::Activation(link) => login::activation::page(cx, request, link).await,
            Self::ActivationStep(link, step) => login::activation::step(cx, request, link, step).await,
            Self::Console(page) => console::handle(cx, request, page).await,
            Self::Account(page) => account::handle(cx, request, page).await,
        }
    }
}

pub async fn handle(cx: &Context, request: Request) -> Response {
    let Some(route) = Route::of(request.path.as_str()) else { return html::not_found(&request) };
    if let Some((status, cause)) = request.unreadable {
        route.refuse(cx, &request, status, cause).await.with(header::CONNECTION, "close")
    } else if !route.allows(&request.method) {
        let cause = format!("This address takes only {}.", route.methods());
        route
            .refuse(cx, &request, StatusCode::METHOD_NOT_ALLOWED, &cause)
            .await
            .with(header::ALLOW, route.methods())
    } else {
        route.answer(cx, &request).await
    }
}
