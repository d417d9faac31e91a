//! The button in a real browser, without the loader.
#![cfg(all(test, target_arch = "wasm32"))]
#![expect(clippy::unwrap_used, reason = "Clippy does not know these for tests")]

use gloo::utils::{document, window};
use js_sys::{JSON, Reflect};
use twlogin_widget::Button;
use wasm_bindgen::JsValue;
use wasm_bindgen_test::{wasm_bindgen_test, wasm_bindgen_test_configure};
use web_sys::{Element, Event};

wasm_bindgen_test_configure!(run_in_browser);

const ENDPOINT: &str = "https://login.example/oauth/authorization";
const REQUIRED: &str = r#"{"clientId": 7, "state": "a+b c%25&d=/é"}"#;

fn set_global(json: &str) {
    Reflect::set(&window(), &"TW".into(), &JSON::parse(json).unwrap()).unwrap();
}

/// An undrawn button with its link, from the three sources of options.
fn button(global: &str, attributes: &[(&str, &str)], given: &str) -> (Button, Element) {
    set_global(global);
    let [mount, anchor] = ["div", "a"].map(|tag| document().create_element(tag).unwrap());
    anchor.set_inner_html("<span></span><span></span>");
    for (name, value) in attributes {
        mount.set_attribute(name, value).unwrap();
    }
    let given: JsValue = JSON::parse(given).unwrap();
    (Button::new(mount, anchor.clone(), given, ENDPOINT.into()), anchor)
}

fn drawn(attributes: &[(&str, &str)], given: &str) -> Element {
    let (button, anchor) = button(REQUIRED, attributes, given);
    assert!(button.draw());
    anchor
}

fn href(anchor: &Element) -> String {
    anchor.get_attribute("href").unwrap_or_default()
}

#[wasm_bindgen_test]
fn the_link_is_the_authorization_request() {
    assert_eq!(
        href(&drawn(&[], r#"{"codeChallenge": "abc", "locale": "en"}"#)),
        format!(
            "{ENDPOINT}?response_type=code&client_id=7&state=a%2Bb+c%2525%26d%3D%2F%C3%A9\
             &code_challenge=abc&code_challenge_method=S256&ui_locales=en"
        )
    );
}

#[wasm_bindgen_test]
fn the_argument_beats_attributes_which_beat_the_global() {
    let anchor =
        drawn(&[("data-client-id", "attribute"), ("data-state", "attribute")], r#"{"state": "given"}"#);
    assert!(href(&anchor).contains("client_id=attribute&state=given&"));
}

#[wasm_bindgen_test]
fn a_missing_required_option_gives_no_link() {
    for global in [
        "null",
        r#"{"clientId": "a"}"#,
        r#"{"clientId": "", "state": "s"}"#,
        r#"{"clientId": {}, "state": "s"}"#,
    ] {
        let (button, anchor) = button(global, &[], "{}");
        assert!(!button.draw(), "{global}");
        assert_eq!(href(&anchor), "");
    }
}

#[wasm_bindgen_test]
fn a_label_is_text() {
    assert_eq!(drawn(&[("data-label", "<b>Go</b>")], "{}").text_content().unwrap(), "<b>Go</b>");
}

#[wasm_bindgen_test]
fn the_locale_comes_from_the_option_and_then_the_page() {
    for (given, lang) in [("{}", "he"), (r#"{"locale": "PT_br"}"#, "pt"), (r#"{"locale": "tlh"}"#, "he")] {
        assert_eq!(drawn(&[("lang", "he-IL")], given).get_attribute("lang").unwrap(), lang);
    }
}

#[wasm_bindgen_test]
fn a_use_reads_the_state_again_until_the_button_is_dropped() {
    let (button, anchor) = button(REQUIRED, &[], "{}");
    let use_with_state = |state: &str| {
        set_global(&format!(r#"{{"clientId": 7, "state": "{state}"}}"#));
        anchor.dispatch_event(&Event::new("contextmenu").unwrap()).unwrap();
        href(&anchor).contains(state)
    };
    assert!(use_with_state("fresh"));
    drop(button);
    assert!(!use_with_state("too-late"));
}
