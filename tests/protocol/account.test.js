// /account: what the server enforces.

import assert from "node:assert/strict";
import test from "node:test";
import { Authenticator } from "../support/authenticator.js";
import { Server } from "../support/server.js";
import { Attempt, activate, openSession } from "../support/visitor.js";

const server = await Server.start(test, { clock: true });
const passkeysOf = async (user) => (await server.cli(["user", "show", user.email])).passkeys;

async function withTwoPasskeys() {
  const user = await server.addUser();
  await activate(
    server,
    (await server.cli(["user", "invite", user.email])).activation_url,
    new Authenticator(server.url),
  );
  return { user, session: await openSession(server, "account", user), passkeys: await passkeysOf(user) };
}

test("the last passkey stays, also when two removals race", async () => {
  const { user, session, passkeys } = await withTwoPasskeys();
  await Promise.all(passkeys.map(({ id }) => session.post(`/account/passkeys/${id}/remove`)));
  assert.equal((await passkeysOf(user)).length, 1);
});

test("removing a passkey ends the user's other sessions", async () => {
  const { user, session, passkeys } = await withTwoPasskeys();
  const other = await openSession(server, "account", user);
  await session.post(`/account/passkeys/${passkeys[0].id}/remove`);
  assert.deepEqual([(await session.get("/account")).status, (await other.get("/account")).status], [200, 303]);
});

test("nobody else can change them: not a stranger, another user or another origin", async () => {
  const { user, session, passkeys } = await withTwoPasskeys();
  const neighbour = await openSession(server, "account", await server.addUser());
  for (const action of ["rename", "remove"]) {
    const path = `/account/passkeys/${passkeys[0].id}/${action}`;
    await neighbour.post(path, { name: "Mine" });
    for (const [fields, headers] of [
      [{}, { cookie: "" }],
      [{}, { origin: "https://evil.example" }],
      [{ csrf: "" }],
      [{ csrf: neighbour.csrf }],
    ]) {
      assert.equal((await session.post(path, { name: "Mine", ...fields }, headers)).status, 403);
    }
  }
  assert.equal((await server.post("/account/add/challenge", {}, { cookie: session.cookie })).status, 403);
  assert.deepEqual(await passkeysOf(user), passkeys);
});

test("a session ends on logout, for good, and after fifteen minutes", async () => {
  const user = await server.addUser();
  const [left, idle] = [await openSession(server, "account", user), await openSession(server, "account", user)];
  await left.post("/account/logout");
  assert.equal((await left.get("/account")).status, 303);
  assert.equal((await left.attempt.step("finish")).json.error, "stale");
  assert.equal((await idle.get("/account")).status, 200);
  server.advance(901);
  assert.equal((await idle.get("/account")).status, 303);
});

test("the login never leads to another site", async () => {
  const user = await server.addUser();
  for (const to of [
    "//evil.example",
    "@evil.example",
    "https://evil.example",
    "/..//evil.example",
    "/\\evil.example",
  ]) {
    const attempt = await Attempt.open(server, `/account/login?${new URLSearchParams({ to })}`);
    await attempt.answer(user.device);
    assert.equal(new URL((await attempt.step("finish")).json.redirect, server.url).origin, server.url);
  }
});
