//! Reads and checks a button's options.

use js_sys::{JsString, Number};
use wasm_bindgen::prelude::*;
use web_sys::{Element, console};

use crate::dom::{get, global, is, join, set};

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = CSS)]
    fn supports(property: &str, value: &JsValue) -> bool;

    #[wasm_bindgen(js_name = Number)]
    fn to_number(value: &JsValue) -> f64;
}

/// The three places that options come from. Every read is fresh.
pub struct Options {
    pub mount: Element,
    given: JsValue,
    /// The last bad value of each option, so that it is warned of once.
    warned: JsValue,
}

impl Options {
    pub fn new(mount: Element, given: JsValue) -> Self {
        Self { mount, given, warned: js_sys::Object::new().into() }
    }

    /// The argument of `TW.render`, else the `data-*` attribute, else the property of `TW`.
    fn raw(&self, name: &str) -> Option<JsValue> {
        // A page may replace `TW` at any time.
        let sources = [&self.given, &get(&self.mount, "dataset"), &global(&self.mount, "TW")];
        // A bare `data-disabled` is true. Any other empty value is absent.
        let counts =
            |value: &JsValue| !value.is_null_or_undefined() && (name == "disabled" || !is(value, ""));
        sources.into_iter().map(|source| get(source, name)).find(counts)
    }

    /// The option as `read` understands it. A value that it does not gives a warning and `None`.
    pub fn checked<T>(&self, name: &str, read: impl FnOnce(&JsValue) -> Option<T>) -> Option<T> {
        let value = self.raw(name)?;
        let result = read(&value);
        if result.is_none() {
            self.warn(name, value);
        }
        result
    }

    fn warn(&self, name: &str, value: JsValue) {
        // An object can be a new one on each read, and NaN differs from itself.
        let mark = as_text(&value).map_or(JsValue::TRUE, JsValue::from);
        if get(&self.warned, name) != mark {
            set(&self.warned, name, &mark);
            console::warn_2(&join("twlogin: ignoring a bad value of the option ", &name.into(), ":"), &value);
        }
    }

    pub fn required(&self, name: &str) -> Option<JsString> {
        as_text(&self.raw(name)?)
    }

    pub fn text(&self, name: &str) -> Option<JsString> {
        self.checked(name, as_text)
    }

    /// The position of the option's value among `choices`. The first is the default.
    pub fn choice(&self, name: &str, choices: &[&str]) -> usize {
        self.checked(name, |value| choices.iter().position(|choice| is(value, choice))).unwrap_or(0)
    }

    pub fn disabled(&self) -> bool {
        let read = |value: &JsValue| match value.as_bool() {
            None if ["", "true", "disabled"].iter().any(|yes| is(value, yes)) => Some(true),
            None if is(value, "false") => Some(false),
            boolean => boolean,
        };
        self.checked("disabled", read).unwrap_or(false)
    }

    /// A CSS length. A bare number is pixels.
    pub fn width(&self) -> Option<JsString> {
        self.checked("width", |value| {
            let text = as_text(value)?;
            let number = to_number(&text);
            let length = if number.is_nan() { text } else { join("", &number.into(), "px") };
            (number != 0.0 && supports("width", &length)).then_some(length)
        })
    }
}

fn as_text(value: &JsValue) -> Option<JsString> {
    (value.is_string() || Number::is_finite(value)).then(|| join("", value, ""))
}
