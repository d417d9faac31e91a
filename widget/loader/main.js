// twlogin.js: fetches the wasm, keeps each mount point's space until it arrives, and falls back
// to a plain link if it does not.

import { Button, instantiate } from "twlogin-wasm";
import { createView, drawPlain, fire, isComplete, removeView, reserve } from "./view.js";

const MOUNT_POINTS = "#TraitWareLoginButton,[data-traitware-login]";
const PATIENCE_MS = 1000;
const WATCHED = [
  "id",
  "lang",
  ..."traitware-login client-id state theme size shape text label width locale disabled"
    .split(" ")
    .map((name) => `data-${name}`),
];

/**
 * Sets the page up, once.
 * @param {string} source The script's own address.
 * @returns {() => void} Brings the page's buttons up to date.
 */
function start(source) {
  const endpoint = new URL("oauth/authorization", source).href;
  /** @type {Map<HTMLElement, import("./view.js").View>} */
  const views = new Map();
  /**
   * The options given to `TW.render`, or null after `destroy`.
   * @type {WeakMap<HTMLElement, TraitWare.Options | null>}
   */
  const given = new WeakMap();
  /**
   * Held weakly, so that an element that is dropped without `destroy` is not kept alive.
   * @type {WeakRef<HTMLElement>[]}
   */
  let rendered = [];
  /** @type {"waiting" | "plain" | "full"} */
  let mode = "waiting";
  /** @type {() => void} */
  let resolve;
  /** @type {Promise<void>} */
  const ready = new Promise((done) => (resolve = done));
  let scanning = false;
  let again = false;

  /** @param {HTMLElement} mount */
  function draw(mount) {
    const view = views.get(mount) ?? createView(mount);
    views.set(mount, view);
    // One object for the view's whole life, because the wasm keeps it.
    for (const name in view.given) delete view.given[name];
    Object.assign(view.given, given.get(mount));

    // While the page is still being parsed, its options may be yet to come.
    const early = document.readyState === "loading" && !isComplete(view);
    if (!view.button && (mode === "waiting" || early)) return reserve(view, true);
    if (mode === "full") view.button ??= new Button(mount, view.anchor, view.given, endpoint);
    const usable = view.button ? view.button.draw() : drawPlain(view, endpoint);
    if (usable && !view.announced) {
      view.announced = true;
      fire(view, "ready");
    }
  }

  function scan() {
    // An event's listener may call `update` or `destroy` while a button is being drawn.
    again = true;
    if (scanning) return;
    scanning = true;
    try {
      while (again) {
        again = false;
        reconcile();
      }
    } finally {
      scanning = false;
    }
  }

  function reconcile() {
    // The snippet's `TW = Object()` may have run again.
    Object.assign((window.TW ??= /** @type {any} */ ({})), { render, ready });
    rendered = rendered.filter((ref) => given.get(/** @type {HTMLElement} */ (ref.deref())));
    const all = /** @type {HTMLElement[]} */ ([
      ...document.querySelectorAll(MOUNT_POINTS),
      ...rendered.map((ref) => ref.deref()),
    ]);
    const wanted = new Set(all.filter((mount) => mount.isConnected && given.get(mount) !== null));
    for (const [mount, view] of views) {
      if (!wanted.has(mount)) {
        views.delete(mount);
        removeView(view);
      }
    }
    wanted.forEach(draw);
    if (mode !== "waiting" && document.readyState !== "loading") resolve();
  }

  /** @type {TraitWare.Global["render"]} */
  function render(target, options) {
    const mount = /** @type {HTMLElement} */ (typeof target === "string" ? document.querySelector(target) : target);
    if (!mount?.append) throw new TypeError(`twlogin: TW.render found no element for ${target}`);
    const own = { ...options };
    if (!given.get(mount)) rendered.push(new WeakRef(mount));
    given.set(mount, own);
    scan();
    return {
      update(changes) {
        Object.assign(own, changes);
        scan();
      },
      destroy() {
        // A later `render` on the same element has a handle of its own.
        if (given.get(mount) === own) given.set(mount, null);
        scan();
      },
    };
  }

  /** @param {typeof mode} next */
  function settle(next) {
    if (mode !== "full") mode = next;
    scan();
  }
  instantiate(source).then(
    () => settle("full"),
    () => settle("plain"),
  );
  setTimeout(settle, PATIENCE_MS, "plain");

  new MutationObserver(scan).observe(document, { childList: true, subtree: true, attributeFilter: WATCHED });
  document.addEventListener("readystatechange", scan);
  return scan;
}

// A second copy of the script finds the first here, so `TW` stays the only global.
const page = /** @type {Document & Record<symbol, () => void>} */ (document);
(page[Symbol.for("twlogin")] ??= start(/** @type {HTMLScriptElement} */ (document.currentScript).src))();
