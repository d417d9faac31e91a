//! The button's words in each language.

use js_sys::{Array, JsString};
use wasm_bindgen::prelude::*;

use crate::{
    dom::{get, global, is},
    options::Options,
};

pub struct Locale {
    pub tag: &'static str,
    /// For `login`, `signin` and `continue`.
    pub labels: [&'static str; 3],
}

const fn locale(tag: &'static str, labels: [&'static str; 3]) -> Locale {
    Locale { tag, labels }
}

/// The server's pages have the same languages. English comes first.
#[rustfmt::skip]
static LOCALES: [Locale; 13] = [
    locale("en", ["Login with TraitWare", "Sign in with TraitWare", "Continue with TraitWare"]),
    locale("ar", ["الدخول عبر TraitWare", "تسجيل الدخول عبر TraitWare", "المتابعة عبر TraitWare"]),
    locale("de", ["Login mit TraitWare", "Mit TraitWare anmelden", "Weiter mit TraitWare"]),
    locale("es", ["Entrar con TraitWare", "Acceder con TraitWare", "Continuar con TraitWare"]),
    locale("fr", ["Connexion avec TraitWare", "S’identifier avec TraitWare", "Continuer avec TraitWare"]),
    locale("he", ["כניסה עם TraitWare", "התחברות עם TraitWare", "המשך עם TraitWare"]),
    locale("it", ["Entra con TraitWare", "Accedi con TraitWare", "Continua con TraitWare"]),
    locale("ja", ["TraitWare でログイン", "TraitWare でサインイン", "TraitWare で続行"]),
    locale("ko", ["TraitWare로 로그인", "TraitWare로 로그인", "TraitWare로 계속하기"]),
    locale("nl", ["Inloggen met TraitWare", "Aanmelden met TraitWare", "Doorgaan met TraitWare"]),
    locale("pt", ["Entrar com TraitWare", "Acessar com TraitWare", "Continuar com TraitWare"]),
    locale("ru", ["Вход через TraitWare", "Войти через TraitWare", "Продолжить с TraitWare"]),
    locale("zh", ["使用 TraitWare 登录", "使用 TraitWare 登录", "使用 TraitWare 继续"]),
];

impl Locale {
    /// The option, else the page's language, else the browser's, else English.
    pub fn of(options: &Options) -> &'static Self {
        let of_page = || Self::find(&get(&options.mount.closest("[lang]").ok()??.into(), "lang"));
        let of_browser = || {
            let languages: Array = get(&global(&options.mount, "navigator"), "languages").unchecked_into();
            languages.iter().find_map(|tag| Self::find(&tag))
        };
        options.checked("locale", Self::find).or_else(of_page).or_else(of_browser).unwrap_or(&LOCALES[0])
    }

    /// Only the language counts: `pt-BR` and `pt_PT` are both `pt`.
    fn find(tag: &JsValue) -> Option<&'static Self> {
        let tag = tag.dyn_ref::<JsString>()?.to_lower_case();
        let language = tag.replace("_", "-").split("-").get(0);
        LOCALES.iter().find(|locale| is(&language, locale.tag))
    }

    pub fn direction(&self) -> &'static str {
        if matches!(self.tag, "ar" | "he") { "rtl" } else { "ltr" }
    }
}
