// Creates a passkey, from an activation link or on the account page.

import { byId, onPress, post, say, showResult } from "./page.js";
import { createPasskey } from "./passkey.js";

const button = byId("register");
const { path, csrf, stale = "stale" } = button.dataset;

async function register() {
  const answer = await createPasskey(() => post(`${path}/challenge`, { csrf }));
  await post(`${path}/answer`, { ...answer, csrf });
  if (csrf) location.assign("/account");
  else showResult();
}

onPress(button, register, (key) => say(key === "stale" ? stale : key));
