// Types for twlogin.js. Save this file in your project; it declares the global `TW`.

declare namespace TraitWare {
  interface Options {
    /** Required. The application's client id. */
    clientId?: string | number;
    /** Required. A random value that your server checks at the redirect. Read again on each use. */
    state?: string | number;
    /** Needed when the application has several redirect URIs. */
    redirectUri?: string;
    /** Any of `openid`, `email` and `profile`, with spaces between. */
    scope?: string;
    nonce?: string;
    /** A PKCE challenge, made with S256. */
    codeChallenge?: string;
    loginHint?: string;
    theme?: "brand" | "light" | "dark" | "auto";
    size?: "small" | "medium" | "large";
    shape?: "rounded" | "square" | "pill";
    /** `none` shows only the icon. */
    text?: "login" | "signin" | "continue" | "none";
    /** Your own words, always shown as text. */
    label?: string;
    /** A number of pixels, or any CSS length. */
    width?: number | string;
    /** A language tag such as `de` or `pt-BR`. */
    locale?: string;
    disabled?: boolean;
  }

  interface Handle {
    /** Changes the given options and keeps the others. `undefined` unsets one. */
    update(options: Options): void;
    /** Removes the button and its listeners. */
    destroy(): void;
  }

  interface Global extends Options {
    /** Draws a button in an element. Throws a TypeError if there is no such element. */
    render(target: Element | string, options?: Options): Handle;
    /** Resolves when the page's buttons are drawn. It never rejects. */
    ready: Promise<void>;
  }

  interface Events {
    "traitware:ready": CustomEvent<null>;
    /** Cancel it to stop the navigation. */
    "traitware:click": CustomEvent<{ href: string }>;
    "traitware:error": CustomEvent<{ option: "clientId" | "state" }>;
  }
}

declare var TW: TraitWare.Global;

interface GlobalEventHandlersEventMap extends TraitWare.Events {}
