// RFC 7636, and RFC 9700 section 4.8.

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import test from "node:test";
import { Server, assertError } from "../support/server.js";
import { STATE, authorizationPath, login, queryOf } from "../support/visitor.js";

const server = await Server.start(test);
const app = await server.addApp();
const user = await server.addUser();

const code_verifier = "-._~0aZ".repeat(7);
const pkceOf = (verifier) => ({
  code_challenge: createHash("sha256").update(verifier).digest("base64url"),
  code_challenge_method: "S256",
});
const pkce = pkceOf(code_verifier);
const errorOf = async (client, params) =>
  queryOf((await server.fetch(authorizationPath(client, params))).headers.get("location")).error;

test("only the right verifier redeems the code", async () => {
  const { code } = await login(server, app, user, pkce);
  for (const wrong of ["", "x".repeat(43), pkce.code_challenge]) {
    assertError(await server.exchange(app, code, { code_verifier: wrong }), 400, "invalid_grant", STATE);
  }
  assert.equal((await server.exchange(app, code, { code_verifier })).status, 200);
});

test("a verifier that is too short is refused although it matches", async () => {
  const { code } = await login(server, app, user, pkceOf("short"));
  assertError(await server.exchange(app, code, { code_verifier: "short" }), 400, "invalid_grant", STATE);
});

test("a verifier without a challenge is refused", async () => {
  assertError(
    await server.exchange(app, (await login(server, app, user)).code, { code_verifier }),
    400,
    "invalid_grant",
    STATE,
  );
});

test("only a well-formed S256 challenge is accepted", async () => {
  for (const wrong of [
    { code_challenge_method: "plain" },
    { code_challenge_method: undefined },
    { code_challenge: undefined },
    { code_challenge: "abc" },
    { code_challenge: `${pkce.code_challenge}=` },
  ]) {
    assert.equal(await errorOf(app, { ...pkce, ...wrong }), "invalid_request");
  }
});

test("state may be left out with PKCE", async () => {
  const result = await login(server, app, user, { ...pkce, state: undefined });
  assert.deepEqual(Object.keys(result), ["code", "iss"]);
  assert.equal((await server.exchange(app, result.code, { code_verifier })).json.state, "");
});

test("--require-pkce refuses a request without it, until it is turned off", async () => {
  const strict = await server.addApp("--require-pkce");
  assert.equal(await errorOf(strict), "invalid_request");
  assert.ok((await login(server, strict, user, pkce)).code);
  await server.cli(["app", "edit", strict.client_id, "--require-pkce=false"]);
  assert.ok((await login(server, strict, user)).code);
});
