// Creates a passkey from an activation link.

import { byId, onPress, post, say, showResult } from "./page.js";
import { createPasskey } from "./passkey.js";

const button = byId("register");
const { path, stale = "stale" } = button.dataset;

onPress(
  button,
  async () => {
    await post(`${path}/answer`, await createPasskey(() => post(`${path}/challenge`, {})));
    showResult();
  },
  (key) => say(key === "stale" ? stale : key),
);
