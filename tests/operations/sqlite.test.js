// The SQLite file: who can read it, what it holds, and what it survives.

import assert from "node:assert/strict";
import { readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import { Server, eventually } from "../support/server.js";
import { login, tokensFor } from "../support/visitor.js";

const filesOf = (server) =>
  readdirSync(server.folder)
    .filter((name) => name.includes(".db"))
    .map((name) => join(server.folder, name));

test("only its owner can read it, and it holds no secret", async (t) => {
  const server = await Server.start(t);
  const [app, user, invited] = [await server.addApp(), await server.addUser(), await server.invite()];
  const { code } = await login(server, app, user);
  const { access_token } = await tokensFor(server, app, user);
  assert.equal(filesOf(server).length, 3);
  for (const file of filesOf(server)) assert.equal(statSync(file).mode & 0o777, 0o600, file);
  const stored = Buffer.concat(filesOf(server).map((file) => readFileSync(file)));
  assert.ok(stored.includes(user.email));
  for (const secret of [app.client_secret, code, access_token, invited.activation_url.split("/").pop()]) {
    assert.ok(!stored.includes(secret) && !stored.includes(Buffer.from(secret, "base64url").subarray(-16)));
  }
});

test("a newer version's database, or another program's, is refused untouched", async () => {
  const [newer, foreign, garbage] = [new Server(), new Server(), new Server()];
  await newer.addApp();
  newer.sql("INSERT INTO twlogin_format VALUES (999)");
  foreign.sql("CREATE TABLE recipes (name TEXT)");
  writeFileSync(garbage.database, "These are not the tables you want.\n".repeat(9));
  for (const [server, message] of [
    [newer, /newer twlogin.*Upgrade/],
    [foreign, /another program's/],
    [garbage, /not a database/],
  ]) {
    const before = readFileSync(server.database);
    await server.refuses(["serve", "--listen", "127.0.0.1:0"], message);
    await server.refuses(["user", "add", "a@example.com"], message);
    assert.ok(readFileSync(server.database).equals(before));
  }
});

test("commands that meet on a new database all succeed", async () => {
  const server = new Server();
  await Promise.all(Array.from({ length: 6 }, () => server.invite()));
  assert.equal((await server.cli(["user", "list"])).length, 6);
});

test("a reply is sent only after the log has been flushed to the disk", async (t) => {
  // With -D the server, and not strace, is the process that the test ends.
  const server = await Server.start(t, {
    wrapper: ["strace", "-D", "-f", "-y", "-s", "40", "-e", "trace=fsync,fdatasync,writev,recvfrom"],
  });
  const [app, user] = [await server.addApp(), await server.addUser()];
  assert.ok((await tokensFor(server, app, user)).access_token);
  const [beforeReply] = await server.process.prints(/POST \/oauth\/token.*?HTTP\/1.1 200/s);
  assert.match(beforeReply, /sync\(\d+<[^>]*-wal>/);
});

test("expired rows are swept, and live ones kept", async (t) => {
  const server = await Server.start(t, { clock: true, args: ["--token-ttl", "86400"] });
  const [app, user] = [await server.addApp(), await server.addUser()];
  await server.invite("--link-ttl", "60");
  await login(server, app, user);
  const { access_token } = await tokensFor(server, app, user);
  const rows = () =>
    ["grants", "attempts", "spent_challenges", "invitations"]
      .map((table) => server.sql(`SELECT COUNT(*) FROM ${table}`))
      .join();
  assert.equal(rows(), "2,2,3,1");
  await server.process.end("SIGKILL");
  server.advance(3600);
  await server.start();
  await eventually(() => rows() === "1,0,0,0", "the sweep");
  assert.equal((await server.userinfo(access_token)).status, 200);
});

test("a file that was created empty beforehand becomes private too", async () => {
  const server = new Server();
  writeFileSync(server.database, "", { mode: 0o644 });
  await server.addApp();
  assert.equal(statSync(server.database).mode & 0o777, 0o600);
});

test("commands that only read work while the database is locked", async () => {
  const server = new Server();
  await server.addApp();
  const unlock = await server.lock();
  await server.cli(["backup", join(server.folder, "copy")]).finally(unlock);
});
