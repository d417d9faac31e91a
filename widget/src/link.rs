//! The authorization request that the button links to.

use js_sys::{JsString, Object};
use wasm_bindgen::prelude::*;
use web_sys::UrlSearchParams;

use crate::{dom::set, locale::Locale, options::Options};

/// Each option with the parameter that it becomes.
const REQUIRED: [(&str, &str); 2] = [("clientId", "client_id"), ("state", "state")];
const OPTIONAL: [(&str, &str); 5] = [
    ("redirectUri", "redirect_uri"),
    ("scope", "scope"),
    ("nonce", "nonce"),
    ("codeChallenge", "code_challenge"),
    ("loginHint", "login_hint"),
];

/// The link's address, or the name of a required option that is missing.
pub fn address(endpoint: &JsString, options: &Options) -> Result<JsString, &'static str> {
    let query = Object::new();
    set(&query, "response_type", &"code".into());
    for (option, parameter) in REQUIRED {
        set(&query, parameter, &options.required(option).ok_or(option)?.into());
    }
    for (option, parameter) in OPTIONAL {
        if let Some(value) = options.text(option) {
            set(&query, parameter, &value);
        }
    }
    if options.text("codeChallenge").is_some() {
        set(&query, "code_challenge_method", &"S256".into());
    }
    set(&query, "ui_locales", &Locale::of(options).tag.into());
    let query =
        UrlSearchParams::new_with_str_sequence_sequence(&query).map(JsValue::from).unwrap_or_default();
    Ok(endpoint.concat(&"?".into()).concat(&query))
}
