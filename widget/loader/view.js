// A mount point's link before the wasm has it: first reserved space, then if need be a plain link.

import css from "./button.css";

/**
 * @typedef {object} View
 * @property {HTMLElement} mount
 * @property {ShadowRoot} root
 * @property {HTMLAnchorElement} anchor
 * @property {Record<string, unknown>} given The options from `TW.render`.
 * @property {import("twlogin-wasm").Button} [button] Set once the wasm draws the link.
 * @property {boolean} [announced] `traitware:ready` has been fired.
 * @property {string} [missing] The required option that was last reported missing.
 */

const LABEL = "Login with TraitWare";
const PARAMETERS = ["client_id", "state", "redirect_uri", "scope", "nonce", "code_challenge", "login_hint"];

/** @type {CSSStyleSheet | undefined} */
let sheet;

/**
 * @param {string} tag
 * @param {string} part
 */
function create(tag, part) {
  const element = document.createElement(tag);
  element.setAttribute("part", part);
  return element;
}

/**
 * @param {HTMLElement} mount
 * @returns {View}
 */
export function createView(mount) {
  let root;
  try {
    root = mount.shadowRoot ?? mount.attachShadow({ mode: "open" });
  } catch {
    // Elements such as <li> and <td> cannot have a shadow root.
    root = mount.appendChild(document.createElement("span")).attachShadow({ mode: "open" });
  }
  try {
    // Unlike a <style>, a constructed sheet needs no exception in the page's CSP.
    if (!sheet) (sheet = new CSSStyleSheet()).replaceSync(css);
    root.adoptedStyleSheets = [sheet];
  } catch {
    // A browser this old shows an unstyled link.
  }
  const anchor = /** @type {HTMLAnchorElement} */ (create("a", "button"));
  // Not the target of a <base>, and not a frame, in which the login page refuses to open.
  anchor.target = "_top";
  // A disabled link has no href, and so no role of its own.
  anchor.setAttribute("role", "link");
  anchor.append(create("span", "icon"), create("span", "label"));
  anchor.children[0].setAttribute("aria-hidden", "true");
  root.replaceChildren(anchor);
  return { mount, root, anchor, given: {} };
}

/** @param {View} view */
export function removeView({ mount, root, button }) {
  // This may run inside one of the button's own listeners.
  queueMicrotask(() => button?.free());
  // A shadow root cannot be taken away. With a slot, the element shows its own children again.
  root.adoptedStyleSheets = [];
  root.replaceChildren(document.createElement("slot"));
  if (root.host !== mount) root.host.remove();
}

/**
 * @param {View} view
 * @param {string} name
 * @returns {any}
 */
const option = ({ given, mount }, name) =>
  [given, mount.dataset, window.TW]
    .map((source) => /** @type {Record<string, unknown>} */ (source)?.[name])
    .find((value) => value != null && (value !== "" || name === "disabled"));

/**
 * @param {View} view
 * @param {string} name
 */
function text(view, name) {
  const value = option(view, name);
  return typeof value === "string" || Number.isFinite(value) ? `${value}` : "";
}

/** @param {View} view */
const missing = (view) => ["clientId", "state"].find((name) => !text(view, name));

/** @param {View} view */
export const isComplete = (view) => !missing(view);

/**
 * Returns false when a listener cancels the event.
 * @param {View} view
 * @param {string} name
 * @param {object} [detail]
 */
export const fire = ({ mount }, name, detail) =>
  mount.dispatchEvent(
    new CustomEvent(`traitware:${name}`, { bubbles: true, composed: true, cancelable: name === "click", detail }),
  );

/**
 * Gives the link the size that the button will have.
 * @param {View} view
 * @param {boolean} hidden
 */
export function reserve(view, hidden) {
  const { anchor } = view;
  const [width, label] = [text(view, "width"), text(view, "label")];
  anchor.style.width = "";
  anchor.style.width = +width ? `${+width}px` : +width === 0 ? "" : width;
  const looks = ["theme", "size", "shape", "text"].map((name) => text(view, name));
  anchor.className = [...looks, (label || anchor.style.width) && "fit", hidden && "wait"].filter(Boolean).join(" ");
  anchor.children[1].textContent = anchor.ariaLabel = label || LABEL;
}

/**
 * Draws the link without the wasm: in English, with no icon. False when an option is missing.
 * @param {View} view
 * @param {string} endpoint
 */
export function drawPlain(view, endpoint) {
  const { anchor } = view;
  const query = new URLSearchParams({ response_type: "code" });
  for (const parameter of PARAMETERS) {
    const value = text(
      view,
      parameter.replace(/_(.)/, (_, letter) => letter.toUpperCase()),
    );
    if (value) query.set(parameter, value);
  }
  if (query.has("code_challenge")) query.set("code_challenge_method", "S256");
  query.set("ui_locales", text(view, "locale") || document.documentElement.lang);

  const name = missing(view);
  const disabled = [true, "", "true", "disabled"].includes(option(view, "disabled"));
  reserve(view, Boolean(name));
  anchor.ariaDisabled = `${disabled}`;
  if (name || disabled) anchor.removeAttribute("href");
  else anchor.href = `${endpoint}?${query}`;

  anchor.onclick =
    anchor.onauxclick =
    anchor.oncontextmenu =
      (event) => {
        if (view.button || !drawPlain(view, endpoint) || !anchor.href) return;
        if (event.type !== "contextmenu" && event.button < 2 && !fire(view, "click", { href: anchor.href })) {
          event.preventDefault();
        }
        drawPlain(view, endpoint);
      };

  const reported = view.missing;
  view.missing = name;
  if (name && !reported) {
    console.error(`twlogin: the option ${name} is missing. Set it to a string or a number.`);
    fire(view, "error", { option: name });
  }
  return !name;
}
