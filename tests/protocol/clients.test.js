// Client libraries, unmodified, as the site.

import assert from "node:assert/strict";
import { join } from "node:path";
import test from "node:test";
import { loginWith } from "../support/client.js";
import { Server, TARGET } from "../support/server.js";

const server = await Server.start(test);
const user = await server.addUser();
const example = (name) => [join(TARGET, "debug/examples", name)];

test("the oauth2 crate completes a login", async () => {
  const { access_token, expires_in } = await loginWith(example("with_oauth2"), server, await server.addApp(), user);
  assert.equal(expires_in, 3600);
  assert.equal((await server.userinfo(access_token)).json.email, user.email);
});
