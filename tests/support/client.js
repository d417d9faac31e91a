// Drives a client library's program: it prints where to send the browser, reads where the
// browser came back to, and prints what it learned as JSON.

import assert from "node:assert/strict";
import { CALLBACK, launch } from "./server.js";
import { Attempt } from "./visitor.js";

export async function loginWith([command, ...args], server, app, user) {
  const client = launch(command, [...args, server.url, app.client_id, app.client_secret, CALLBACK]);
  const [, url] = await client.prints(/^(http\S+)\n/m);
  const attempt = await Attempt.open(server, url.slice(server.url.length));
  await attempt.login(user);
  client.stdin.end(`${attempt.redirect}\n`);
  assert.equal(await client.ended, 0, client.output);
  return JSON.parse(client.output.match(/^\{.*/m)[0]);
}
