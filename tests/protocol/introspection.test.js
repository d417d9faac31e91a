// RFC 7662 and RFC 7009.

import assert from "node:assert/strict";
import test from "node:test";
import { Server, assertError, basic } from "../support/server.js";
import { login, tokensFor } from "../support/visitor.js";

const server = await Server.start(test, { clock: true });
const [app, other] = [await server.addApp(), await server.addApp()];
const user = await server.addUser();

const newToken = async () => (await tokensFor(server, app, user)).access_token;
const introspect = async (client, token) => (await server.form("/oauth/introspect", { ...client, token })).json;
const revoke = (client, token) =>
  server.form(
    "/oauth/revoke",
    { token, token_type_hint: "refresh_token" },
    basic(client.client_id, client.client_secret),
  );

test("a client sees its own token until it expires", async () => {
  const token = await newToken();
  const { iat, ...rest } = await introspect(app, token);
  assert.deepEqual(rest, {
    active: true,
    iss: server.url,
    client_id: app.client_id,
    sub: user.id,
    scope: "email profile",
    token_type: "Bearer",
    exp: iat + 3600,
  });
  server.advance(3601);
  assert.deepEqual(await introspect(app, token), { active: false });
});

test("another client's token, a code and nonsense all look alike, and are left alone", async () => {
  const [token, { code }] = [await newToken(), await login(server, app, user)];
  for (const [client, text] of [
    [other, token],
    [app, code],
    [app, "nonsense"],
  ]) {
    assert.deepEqual(await introspect(client, text), { active: false });
    assert.equal((await revoke(client, text)).status, 200);
  }
  assert.equal((await server.userinfo(token)).status, 200);
  assert.equal((await server.exchange(app, code)).status, 200);
});

test("a revoked token stops working", async () => {
  const token = await newToken();
  for (const _twice of [1, 2]) assert.equal((await revoke(app, token)).status, 200);
  assert.deepEqual(await introspect(app, token), { active: false });
  assert.equal((await server.userinfo(token)).status, 401);
});

test("both need the client's secret and a token", async () => {
  const wrong = { ...app, client_secret: "wrong", token: await newToken() };
  assertError(await server.form("/oauth/introspect", wrong), 401, "invalid_client");
  assertError(await revoke(wrong, wrong.token), 401, "invalid_client");
  for (const path of ["/oauth/introspect", "/oauth/revoke"])
    assertError(await server.form(path, app), 400, "invalid_request");
});

test("neither reads a secret from the query", async () => {
  const query = new URLSearchParams({ ...app, token: await newToken() });
  for (const name of ["introspect", "revoke"])
    assert.equal((await server.form(`/oauth/${name}?${query}`, {})).json.error, "invalid_client");
});
