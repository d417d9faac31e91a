// The widget that is checked in for the server to embed.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import { ROOT, hashInputs } from "../../widget/build/inputs.js";

test("it was built from the sources as they are", () => {
  const built = readFileSync(join(ROOT, "server/assets/built/inputs.sha256"), "utf8").trim();
  assert.equal(built, hashInputs(), "run scripts/build-widget and commit the result");
});

test("script and wasm stay within their budget as served with Brotli", () => {
  const size = (name) => readFileSync(join(ROOT, `server/assets/built/${name}.br`)).length;
  const total = size("twlogin.js") + size("twlogin.wasm");
  // The promise is 24,000. This is tighter, so that growth is a decision.
  assert.ok(total <= 12_500, `${total} bytes`);
});
