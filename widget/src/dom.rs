//! Small helpers over the DOM.

use js_sys::{JsString, Object, Reflect};
use serde::Serialize;
use wasm_bindgen::prelude::*;
use web_sys::{CustomEvent, CustomEventInit, Element};

/// `undefined` when there is no such property, or no such object.
pub fn get(object: &JsValue, name: &str) -> JsValue {
    Reflect::get(object, &name.into()).unwrap_or_default()
}

/// Writes only a new value, so that drawing an unchanged button costs the page no layout.
pub fn set(object: &JsValue, name: &str, value: &JsValue) {
    if get(object, name) != *value {
        let _ = Reflect::set(object, &name.into(), value);
    }
}

/// Compares in JavaScript, without copying `value` into the wasm's memory.
pub fn is(value: &JsValue, text: &str) -> bool {
    *value == JsValue::from_str(text)
}

pub fn join(start: &str, value: &JsValue, end: &str) -> JsString {
    JsString::from(start).concat(value).concat(&end.into())
}

/// Fires a bubbling event, and says whether its listeners let the default action go on.
pub fn fire(target: &Element, name: &str, cancelable: bool, detail: &impl Serialize) -> bool {
    let init: CustomEventInit = Object::new().unchecked_into();
    set(&init, "bubbles", &JsValue::TRUE);
    set(&init, "composed", &JsValue::TRUE);
    set(&init, "cancelable", &cancelable.into());
    set(&init, "detail", &serde_wasm_bindgen::to_value(detail).unwrap_or_default());
    CustomEvent::new_with_event_init_dict(name, &init)
        .and_then(|event| target.dispatch_event(&event))
        .unwrap_or(true)
}
