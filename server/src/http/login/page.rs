//! The login page.

use maud::{Markup, html};
use warp::http::StatusCode;

use crate::{
    http::{
        Context, Request,
        html::{self, Locale},
        qr::Drawing,
        reply::{self, Headers, Response},
    },
    login::attempt::{self, Attempt, Purpose},
};

/// Each attempt has a cookie of its own, under its own path, so tabs never share one.
pub const COOKIE: &str = "twlogin_attempt";

pub struct LoginPage<'a> {
    pub locale: &'a Locale,
    /// What the person is logging in to.
    pub name: &'a str,
    pub note: Markup,
    pub with_phone: bool,
    /// The address that begins the same login again.
    pub restart: &'a str,
}

impl LoginPage<'_> {
    pub fn begin(self, cx: &Context, request: &Request, purpose: Purpose) -> Response {
        let Self { locale, name, note, with_phone, restart } = self;
        let (attempt, secret) = Attempt::begin(purpose, request.visit.now);
        let path = format!("/login/{}", attempt.id);
        let content = html! {
            h1 { (locale.fill("login_title", name)) }
            (note)
            (html::messages(locale, &["dismissed", "unknown_passkey", "no_passkeys", "stale"]))
            div #login.stack data-path=(path) data-ticket=(cx.service.sealer.seal(&attempt)) {
                button #passkey.primary type="button" { (locale.text("login_passkey")) }
                a #restart.button.primary href=(restart) hidden { (locale.text("start_again")) }
                @if with_phone { (phone_section(locale)) }
                button #cancel.quiet type="button" { (locale.text("cancel")) }
            }
        };
        let files = ["page.js", "passkey.js", "waiting.js", "login.js"];
        let page = html::card(locale, &locale.fill_plain("login_title", name), &files, content);
        let cookie = reply::cookie(COOKIE, &secret, &path, attempt::LIFETIME, &cx.service.public_url);
        reply::page(StatusCode::OK, page).with_cookie(&cookie)
    }
}

/// The script draws the code, so that a page nobody looks at costs none.
fn phone_section(locale: &Locale) -> Markup {
    html! {
        section #phone {
            h2.rule { (locale.text("qr_title")) }
            div.qr-frame {
                div #qr hidden { (Drawing::default().svg(locale.text("qr_name"))) }
                button #renew type="button" hidden { (locale.text("qr_renew")) }
            }
            p.muted { (locale.text("qr_help")) }
        }
    }
}
