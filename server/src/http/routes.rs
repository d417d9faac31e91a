//! Which handler answers which path.

use warp::http::{Method, StatusCode, header};

use super::{
    Context, Request, assets, html, login, oauth,
    reply::{self, Headers, Response},
};

#[derive(Clone, Copy)]
enum Route<'a> {
    Home,
    Health,
    Asset(&'a str),
    Authorization,
    Token,
    Userinfo,
    Login { step: &'a str },
    Activation { link: &'a str },
    ActivationStep { link: &'a str, step: &'a str },
}

impl<'a> Route<'a> {
    fn of(path: &'a str) -> Option<Self> {
        let path = path.strip_prefix('/')?;
        Some(match *path.split('/').collect::<Vec<_>>() {
            [""] => Self::Home,
            ["healthz"] => Self::Health,
            ["twlogin.js" | "twlogin.d.ts" | "playground"] | ["assets", ..] => Self::Asset(path),
            ["oauth", "authorization"] => Self::Authorization,
            ["oauth", "token"] => Self::Token,
            ["oauth", "userinfo"] => Self::Userinfo,
            // The attempt's id is in the path only to select its cookie.
            ["login", _, step] => Self::Login { step },
            ["activate", link] => Self::Activation { link },
            ["activate", link, step] => Self::ActivationStep { link, step },
            _ => return None,
        })
    }

    fn methods(self) -> &'static str {
        match self {
            Self::Home | Self::Health | Self::Asset(_) | Self::Activation { .. } => "GET, HEAD",
            Self::Authorization => "GET, HEAD, POST",
            Self::Userinfo => "GET, HEAD, POST, OPTIONS",
            Self::Token | Self::Login { .. } | Self::ActivationStep { .. } => "POST",
        }
    }

    fn allows(self, method: &Method) -> bool {
        self.methods().split(", ").any(|allowed| allowed == method.as_str())
    }

    /// Refuses a request before its handler sees it, in the format that its sender can read.
    fn refuse(self, request: &Request, status: StatusCode, cause: &str) -> Response {
        match self {
            Self::Token | Self::Userinfo | Self::Login { .. } | Self::ActivationStep { .. } => {
                oauth::unreadable(status, cause)
            }
            _ => html::problem(request, status, cause),
        }
    }

    async fn answer(self, cx: &Context, request: &Request) -> Response {
        match self {
            Self::Home => html::home(request),
            Self::Health => reply::text(StatusCode::OK, "ok"),
            Self::Asset(path) => {
                assets::serve(request, path).unwrap_or_else(|| html::not_found(request).shared())
            }
            Self::Authorization => oauth::authorization::handle(cx, request).await,
            Self::Token => oauth::token::handle(cx, request).await,
            Self::Userinfo => oauth::userinfo::handle(cx, request).await,
            Self::Login { step } => login::steps::handle(cx, request, step).await,
            Self::Activation { link } => login::activation::page(cx, request, link).await,
            Self::ActivationStep { link, step } => login::activation::step(cx, request, link, step).await,
        }
    }
}

pub async fn handle(cx: &Context, request: Request) -> Response {
    let Some(route) = Route::of(request.path.as_str()) else { return html::not_found(&request) };
    if let Some((status, cause)) = request.unreadable {
        route.refuse(&request, status, cause).with(header::CONNECTION, "close")
    } else if !route.allows(&request.method) {
        let cause = format!("This address takes only {}.", route.methods());
        route.refuse(&request, StatusCode::METHOD_NOT_ALLOWED, &cause).with(header::ALLOW, route.methods())
    } else {
        route.answer(cx, &request).await
    }
}
