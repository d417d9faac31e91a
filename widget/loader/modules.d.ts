// The modules that the bundler supplies.

declare module "*.css" {
  const text: string;
  export default text;
}

declare module "twlogin-wasm" {
  /** Fetches and starts the wasm that belongs to the script at `source`. */
  export function instantiate(source: string): Promise<void>;

  /** See widget/src/button.rs. */
  export class Button {
    constructor(mount: Element, anchor: Element, given: object, endpoint: string);
    draw(): boolean;
    free(): void;
  }
}
