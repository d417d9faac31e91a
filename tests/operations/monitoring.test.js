// Logs and metrics.

import assert from "node:assert/strict";
import test from "node:test";
import { Authenticator } from "../support/authenticator.js";
import { Server, basic, newPostgres } from "../support/server.js";
import { Attempt, Phone, activate, openSession } from "../support/visitor.js";

test("the most talkative log is JSON, and neither it nor the metrics hold a secret", async (t) => {
  const database = newPostgres().replace("test@", "test:hunter2@");
  const server = await Server.start(t, { database, args: ["--log-level", "trace", "--metrics-listen", "127.0.0.1:0"] });
  const [app, invited, device] = [await server.addApp(), await server.invite("--admin"), new Authenticator(server.url)];
  await server.fetch(new URL(invited.activation_url).pathname);
  await activate(server, invited.activation_url, device);
  const attempt = await Attempt.begin(server, app, { state: "private-state", nonce: "private-nonce", scope: "openid" });
  const qr = await attempt.qr();
  await (await Phone.scan(server, qr)).approve(device);
  const { code } = await attempt.finish();
  const query = new URLSearchParams({ ...app, code, grant_type: "authorization_code" });

  server.sql("ALTER TABLE grants RENAME TO mislaid");
  await server.form(`/oauth/token?${query}`, {});
  server.sql("ALTER TABLE mislaid RENAME TO grants");
  const { access_token, id_token } = (await server.form(`/oauth/token?${query}`, {})).json;
  await server.userinfo(access_token);
  const session = await openSession(server, "console", { device });
  for (const path of [
    "/oauth/token",
    "/oauth/authorization",
    "/oauth/userinfo",
    `/${access_token}`,
    `/login/x/${code}`,
  ]) {
    await server.fetch(`${path}?${query}`);
    await server.form(`${path}?${query}`, { client_id: app.client_secret }, basic(app.client_secret, access_token));
  }

  const metrics = await server.metrics();
  assert.equal(await server.metric('requests_total{route="token",status="200"}'), 1);
  assert.match(metrics, /twlogin_request_duration_seconds_bucket\{.*route="token"/);
  assert.equal((await server.fetch("/metrics")).status, 404);
  await server.process.end();

  const lines = server.process.errors
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  assert.deepEqual([...new Set(lines.map(({ level }) => level))].sort(), ["DEBUG", "ERROR", "INFO"]);
  assert.ok(lines.some(({ route, status, address }) => route === "token" && status === 200 && address === "127.0.0.1"));
  const cookies = [attempt.headers.cookie, session.cookie].map((cookie) => cookie.split("=")[1]);
  const links = [qr, invited.activation_url].map((url) => url.split("/").pop());
  for (const secret of [
    "hunter2",
    "private-",
    app.client_secret,
    code,
    access_token,
    id_token,
    attempt.ticket,
    session.csrf,
    ...cookies,
    ...links,
  ]) {
    assert.ok(!(server.process.output + metrics).includes(secret), secret);
  }
});
