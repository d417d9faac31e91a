//! Small helpers over the DOM.

use js_sys::{JsString, Object, Reflect};
use serde::{Serialize, Serializer};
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

/// An event's `detail`: an object with one property.
pub struct Detail<T>(pub &'static str, pub T);

/// As a map, because serde-wasm-bindgen caches a struct's field names in a kilobyte of hash table.
impl<T: Serialize> Serialize for Detail<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map([(self.0, &self.1)])
    }
}

/// Fires a bubbling event, and says whether its listeners let the default action go on.
pub fn fire(target: &Element, name: &str, cancelable: bool, detail: Detail<impl Serialize>) -> bool {
    let detail = detail.serialize(&serde_wasm_bindgen::Serializer::json_compatible());
    let init: CustomEventInit = Object::new().unchecked_into();
    set(&init, "bubbles", &JsValue::TRUE);
    set(&init, "composed", &JsValue::TRUE);
    set(&init, "cancelable", &cancelable.into());
    set(&init, "detail", &detail.unwrap_or_default());
    CustomEvent::new_with_event_init_dict(name, &init)
        .and_then(|event| target.dispatch_event(&event))
        .unwrap_or(true)
}

/// A global of the page that `element` is in.
pub fn global(element: &Element, name: &str) -> JsValue {
    get(&get(&get(element, "ownerDocument"), "defaultView"), name)
}
