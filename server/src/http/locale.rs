//! The languages of the pages that a person logging in sees.

use std::{collections::HashMap, sync::OnceLock};

use maud::{Markup, Render, html};
use warp::http::header;

use super::Request;
use crate::oauth::Params;

pub struct Locale {
    pub tag: &'static str,
    json: &'static str,
    texts: OnceLock<HashMap<String, String>>,
}

macro_rules! locales {
    ($($tag:literal),*) => {
        [$(Locale { tag: $tag, json: include_str!(concat!("../../locales/", $tag, ".json")), texts: OnceLock::new() }),*]
    };
}

/// The widget has the same languages. English comes first.
pub static LOCALES: [Locale; 13] =
    locales!["en", "ar", "de", "es", "fr", "he", "it", "ja", "ko", "nl", "pt", "ru", "zh"];

impl Locale {
    pub fn english() -> &'static Self {
        &LOCALES[0]
    }

    /// The first that we have of `ui_locales`, then of the browser's languages, or English.
    pub fn choose(request: &Request, ui_locales: &str) -> &'static Self {
        let mut wanted = ui_locales.split(' ').chain(request.preferences(header::ACCEPT_LANGUAGE));
        wanted.find_map(Self::find).unwrap_or(Self::english())
    }

    pub fn of(request: &Request) -> &'static Self {
        Self::choose(request, request.params().unwrap_or_else(|_| Params::default()).text("ui_locales"))
    }

    fn find(tag: &str) -> Option<&'static Self> {
        let language = tag.split(['-', '_']).next()?;
        LOCALES.iter().find(|locale| locale.tag.eq_ignore_ascii_case(language))
    }

    pub fn direction(&self) -> &'static str {
        if matches!(self.tag, "ar" | "he") { "rtl" } else { "ltr" }
    }

    fn texts(&self) -> &HashMap<String, String> {
        self.texts.get_or_init(|| serde_json::from_str(self.json).expect("locale files are tested"))
    }

    pub fn text(&self, key: &str) -> &str {
        debug_assert!(self.texts().contains_key(key), "no text named {key}");
        self.texts().get(key).map_or("", String::as_str)
    }

    /// A text with its `{}` filled in. The value keeps its own writing direction.
    pub fn fill(&self, key: &str, value: impl Render) -> Markup {
        let (before, after) = self.text(key).split_once("{}").unwrap_or_default();
        html! { (before) bdi { (value) } (after) }
    }

    /// The same where markup is not allowed.
    pub fn fill_plain(&self, key: &str, value: &str) -> String {
        self.text(key).replacen("{}", value, 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_locale_has_every_text_and_its_placeholder() {
        let shape = |locale: &Locale| -> std::collections::BTreeMap<_, _> {
            locale
                .texts()
                .iter()
                .map(|(key, text)| (key.clone(), (text.is_empty(), text.matches("{}").count())))
                .collect()
        };
        for locale in &LOCALES {
            assert_eq!(shape(locale), shape(Locale::english()), "{}", locale.tag);
        }
    }
}
