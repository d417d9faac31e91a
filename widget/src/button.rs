//! One button: what it shows, and what happens when it is used.

use std::{cell::Cell, rc::Rc};

use gloo::events::{EventListener, EventListenerOptions};
use js_sys::JsString;
use serde::Serialize;
use wasm_bindgen::prelude::*;
use web_sys::{Document, Element, Event, console};

use crate::{
    dom::{Detail, fire, get, is, join, set},
    link,
    locale::Locale,
    options::Options,
};

/// Two ridges of a fingerprint around a key.
const ICON: &str = "M2.5 15v-3a9.5 9.5 0 0 1 19 0v3M7 19v-7a5 5 0 0 1 10 0v2.5M12 12v9.5h4.5M12 18h3";

/// Options whose value is a class of the stylesheet.
const LOOKS: [(&str, &[&str]); 3] = [
    ("theme", &["brand", "light", "dark", "auto"]),
    ("size", &["medium", "small", "large"]),
    ("shape", &["rounded", "square", "pill"]),
];
const TEXTS: &[&str] = &["login", "signin", "continue", "none"];

/// One of these precedes every way of following or copying a link.
const USES: [&str; 5] = ["click", "auxclick", "contextmenu", "pointerdown", "focus"];

/// A JavaScript value that serde passes through as it is.
#[derive(Serialize)]
#[serde(transparent)]
struct AsIs(#[serde(with = "serde_wasm_bindgen::preserve")] JsValue);

/// A drawn button. Dropping it, with `free()` from JavaScript, removes its listeners.
#[wasm_bindgen]
pub struct Button {
    view: Rc<View>,
    _listeners: [EventListener; USES.len()],
}

struct View {
    options: Options,
    anchor: Element,
    endpoint: JsString,
    /// A missing option has been reported, and is still missing.
    failing: Cell<bool>,
}

#[wasm_bindgen]
impl Button {
    /// Takes over `anchor`, whose two children hold the icon and the label. `given` is the
    /// argument of `TW.render`, and `endpoint` the address of the authorization endpoint.
    #[wasm_bindgen(constructor)]
    pub fn new(mount: Element, anchor: Element, given: JsValue, endpoint: JsString) -> Self {
        let _ = add_icon(&anchor);
        let view = Rc::new(View {
            options: Options::new(mount, given),
            anchor,
            endpoint,
            failing: Cell::new(false),
        });
        let listen = |name| {
            let (shared, options) = (Rc::clone(&view), EventListenerOptions::enable_prevent_default());
            EventListener::new_with_options(&view.anchor, name, options, move |event| shared.on_use(event))
        };
        Self { _listeners: USES.map(listen), view }
    }

    /// Draws the button from its options as they are now. False when a required one is missing.
    pub fn draw(&self) -> bool {
        self.view.draw()
    }
}

fn add_icon(anchor: &Element) -> Result<(), JsValue> {
    let document: Document = get(anchor, "ownerDocument").unchecked_into();
    let add = |parent: &Element, name, attribute, value| -> Result<Element, JsValue> {
        let element = document.create_element_ns(Some("http://www.w3.org/2000/svg"), name)?;
        element.set_attribute(attribute, value)?;
        parent.append_child(&element)?;
        Ok(element)
    };
    let svg = add(get(anchor, "firstChild").unchecked_ref(), "svg", "viewBox", "0 0 24 24")?;
    add(&svg, "path", "d", ICON).map(drop)
}

impl View {
    fn draw(&self) -> bool {
        let Self { options, anchor, .. } = self;
        let locale = Locale::of(options);
        let text = options.choice("text", TEXTS);
        let icon_only = text >= locale.labels.len();
        let own_label = options.text("label");
        let width = options.width();
        let usable = self.update_link();

        let mut classes = JsString::from("");
        let looks = LOOKS.iter().map(|(name, choices)| choices.get(options.choice(name, choices)).copied());
        let states = [
            icon_only.then_some("none"),
            (own_label.is_some() || width.is_some()).then_some("fit"),
            // The space stays reserved, but there is no dead button.
            (!usable).then_some("wait"),
        ];
        for class in looks.chain(states).flatten() {
            classes = join(class, &" ".into(), "").concat(&classes);
        }
        set(anchor, "className", &classes);
        set(&get(anchor, "style"), "width", &width.unwrap_or_else(|| "".into()));
        set(anchor, "dir", &locale.direction().into());

        // The site's own words are in the page's language, and may run either way.
        let label = get(anchor, "lastChild");
        set(&label, "dir", &if own_label.is_some() { "auto" } else { locale.direction() }.into());
        match own_label {
            Some(_) => drop(anchor.remove_attribute("lang")),
            None => set(anchor, "lang", &locale.tag.into()),
        }
        let words =
            own_label.unwrap_or_else(|| (*locale.labels.get(text).unwrap_or(&locale.labels[0])).into());
        set(&label, "textContent", &words);
        set(anchor, "title", &if icon_only { words.clone().into() } else { "".into() });
        set(anchor, "ariaLabel", &if icon_only { words.into() } else { JsValue::NULL });
        usable
    }

    /// Points the link at the options as they are now. False when a required one is missing.
    fn update_link(&self) -> bool {
        let address = link::address(&self.endpoint, &self.options);
        let disabled = self.options.disabled();
        match &address {
            Ok(address) if !disabled => set(&self.anchor, "href", address),
            _ => drop(self.anchor.remove_attribute("href")),
        }
        let _ = self.anchor.set_attribute("aria-disabled", if disabled { "true" } else { "false" });

        let was_failing = self.failing.replace(address.is_err());
        if let (Err(option), false) = (&address, was_failing) {
            console::error_1(&join(
                "twlogin: the option ",
                &(*option).into(),
                " is missing. Set it to a string or a number.",
            ));
            fire(&self.options.mount, "traitware:error", false, Detail("option", option));
        }
        address.is_ok()
    }

    #[expect(clippy::cmp_owned, reason = "reading the number into the wasm takes 200 bytes of glue")]
    fn on_use(&self, event: &Event) {
        self.draw();
        let (kind, href) = (get(event, "type"), get(&self.anchor, "href"));
        let follows =
            is(&kind, "click") || (is(&kind, "auxclick") && get(event, "button") == JsValue::from(1));
        if follows && !is(&href, "") {
            if !fire(&self.options.mount, "traitware:click", true, Detail("href", AsIs(href))) {
                event.prevent_default();
            }
            // A listener may have set a fresh state.
            self.update_link();
        }
    }
}
