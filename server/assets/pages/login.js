// The login page.

import { byId, onPress, post, say } from "./page.js";
import { usePasskey } from "./passkey.js";

const { path, ticket } = byId("login").dataset;

/**
 * Takes a step of this attempt. Any step can end it, and then never returns.
 * @param {string} name
 * @param {object} [body]
 * @returns {Promise<any>}
 */
async function step(name, body) {
  const result = await post(`${path}/${name}`, { ...body, ticket });
  if (!result.redirect) return result;
  // Back then leads to the site, not to a finished attempt.
  location.replace(result.redirect);
  return new Promise(() => {});
}

/** @param {string} key */
function report(key) {
  say(key);
  if (key !== "stale") return;
  byId("passkey").hidden = true;
  byId("restart").hidden = false;
  byId("restart").focus();
}

/** An earlier answer may have arrived although its reply did not. */
let answered = false;

onPress(
  byId("passkey"),
  async () => {
    if (answered) await step("finish").catch(() => {});
    const answer = await usePasskey(() => step("challenge"));
    answered = true;
    await step("answer", answer);
    await step("finish");
  },
  report,
);
onPress(byId("cancel"), () => step("cancel"), report);
