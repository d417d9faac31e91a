// Client libraries, unmodified, as the site.

import assert from "node:assert/strict";
import { join } from "node:path";
import test from "node:test";
import { loginWith } from "../support/client.js";
import { ROOT, Server, TARGET } from "../support/server.js";

const server = await Server.start(test);
const user = await server.addUser();
const example = (name) => [join(TARGET, "debug/examples", name)];

test("the oauth2 crate completes a login", async () => {
  const { access_token, expires_in } = await loginWith(example("with_oauth2"), server, await server.addApp(), user);
  assert.equal(expires_in, 3600);
  assert.equal((await server.userinfo(access_token)).json.email, user.email);
});

const OPENID_CLIENTS = {
  "the openidconnect crate": example("with_openidconnect"),
  Authlib: [join(TARGET, "python/bin/python"), join(ROOT, "tests/clients/with_authlib.py")],
};
for (const [name, command] of Object.entries(OPENID_CLIENTS)) {
  for (const algorithm of ["RS256", "ES256"]) {
    test(`${name} logs in from the discovery URL and verifies an ${algorithm} ID token`, async () => {
      const app = await server.addApp("--require-pkce", "--id-token-alg", algorithm);
      const { id_token, userinfo } = await loginWith(command, server, app, user);
      for (const claims of [id_token, userinfo]) {
        assert.deepEqual(
          [claims.sub, claims.email, claims.email_verified, claims.name],
          [user.id, user.email, true, "Zoë Test"],
        );
      }
    });
  }
}
