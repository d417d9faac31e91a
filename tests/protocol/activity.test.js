// The activity log.

import assert from "node:assert/strict";
import test from "node:test";
import { CALLBACK, Server } from "../support/server.js";
import { Attempt, Phone, authorizationPath, login, openSession } from "../support/visitor.js";

const server = await Server.start(test, { clock: true });
const admin = await server.addUser("--admin");
const activity = (...flags) => server.cli(["activity", ...flags]);

test("a login has its time, user, application, method and address", async (t) => {
  const [app, user] = [await server.addApp(), await server.addUser()];
  await login(server, app, user);
  const attempt = await Attempt.begin(server, app);
  await (await Phone.scan(await server.from(t, "127.0.0.2"), await attempt.qr())).approve(user.device);
  await attempt.finish();
  const [phone, { time, ...passkey }] = await activity("--kind", "login", "--user", user.email.toUpperCase());
  assert.deepEqual(passkey, {
    kind: "login",
    detail: "Logged in",
    user: user.email,
    client_id: app.client_id,
    actor: null,
    method: "passkey",
    address: "127.0.0.1",
    count: 1,
  });
  assert.ok(Math.abs(Date.parse(time) - Date.now()) < 600_000);
  assert.deepEqual([phone.method, phone.detail], ["phone", "Logged in, approved on a phone at 127.0.0.2"]);
  assert.deepEqual(await activity("--method", "phone"), [phone]);
  const days = await activity("--per-day", "--app", app.client_id);
  assert.deepEqual([days.length, days.reduce((sum, day) => sum + day.logins, 0)], [30, 2]);
});

test("changes say whether the command line or which admin made them, and outlive their subject", async () => {
  const app = await server.addApp();
  await (await openSession(server, "console", admin)).post(`/console/app/remove?id=${app.client_id}`);
  const entries = (await activity("--app", app.client_id)).map(({ detail, method, actor, address }) => [
    detail,
    method,
    actor,
    address,
  ]);
  assert.deepEqual(entries, [
    ["Removed the application Acme", "console", admin.email, "127.0.0.1"],
    ["Added the application Acme", "cli", null, null],
  ]);
});

test("an integrator can read exactly why a token request failed", async () => {
  const [old, other] = [await server.addApp(), await server.addApp()];
  const app = await server.cli(["app", "rotate-secret", old.client_id]);
  const { code } = await login(server, app, admin, { redirect_uri: CALLBACK });
  for (const [client, more, why] of [
    [{ ...app, client_id: "nobody" }, {}, /invalid_client. No application has the client_id/],
    [{ ...app, client_secret: "" }, {}, /No client_secret was sent/],
    [{ ...app, client_secret: "wrong" }, {}, /client_secret is wrong/],
    [old, {}, /from before the last rotation/],
    [other, {}, /invalid_grant. The code was issued to another application/],
    [app, { code: "x" }, /code is unknown/],
    [app, { grant_type: "" }, /invalid_request. The parameter grant_type is missing/],
    [app, {}, /redirect_uri is missing/],
    [app, { redirect_uri: CALLBACK, code_verifier: "x" }, /had no challenge/],
  ]) {
    await server.exchange(client, code, more);
    assert.match((await activity("--kind", "refusal", "--limit", "1"))[0].detail, why);
  }
  assert.match(
    (await (await openSession(server, "console", admin)).get(`/console/activity?app=${app.client_id}`)).text,
    /from before the last rotation/,
  );
  assert.doesNotMatch(
    JSON.stringify(await activity()),
    new RegExp([code, app.client_secret, old.client_secret].join("|")),
  );
});

test("anonymous traffic cannot fill it, or put its own words in it", async () => {
  const app = await server.addApp();
  const before = (await activity("--limit", "9999")).length;
  for (let round = 0; round < 50; round++) {
    const junk = `junk${round}`;
    await Promise.all([
      server.exchange({ client_id: junk, client_secret: junk }, junk),
      server.exchange({ ...app, client_secret: junk }, junk),
      server.fetch(authorizationPath({ client_id: junk })),
      server.fetch(authorizationPath(app, { scope: junk })),
      Attempt.begin(server, app).then((attempt) => attempt.step("cancel")),
    ]);
  }
  const after = await activity("--limit", "9999");
  // Five causes, and the ten minutes that one row covers may have turned once.
  assert.ok(after.length - before <= 10, `${after.length - before} new rows`);
  assert.equal(
    (await activity("--kind", "refusal", "--app", app.client_id)).reduce((sum, { count }) => sum + count, 0),
    150,
  );
  assert.doesNotMatch(JSON.stringify(after), /junk/);
});

test("requests that cannot be read, and refusals at a login's last step, are there under their application", async () => {
  const [app, user] = [await server.addApp(), await server.addUser()];
  const path = `/oauth/token?client_id=${app.client_id}`;
  await server.fetch(path);
  await server.fetch(path, { method: "POST", body: "{", headers: { "content-type": "application/json" } });
  const attempt = await Attempt.begin(server, app);
  await attempt.answer(user.device);
  await server.cli(["app", "edit", app.client_id, "--access", "chosen"]);
  await attempt.finish();
  const refusals = await activity("--kind", "refusal", "--app", app.client_id);
  assert.match(
    refusals.map(({ detail }) => detail).join(),
    /may not use this application.*not a valid JSON.*takes only POST/,
  );
});

test("a user's entries follow a change of address", async () => {
  const { email } = await server.addUser();
  await server.cli(["user", "edit", email, "--email", "renamed@example.com"]);
  const details = (await activity("--user", "renamed@example.com")).map(({ detail }) => detail);
  assert.deepEqual(details, [
    `Changed the user's address from ${email} to renamed@example.com`,
    "Added the passkey Passkey",
    "Added a user",
  ]);
});
