// Writes the sample of the newest format. Run it once, after adding a migration:
//
//   cargo build && node tests/operations/formats/record.js
//
// The keys and secrets in a sample are made for it, and protect nothing.

import { createHash } from "node:crypto";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, Server } from "../../support/server.js";
import { login } from "../../support/visitor.js";

const server = await new Server({ args: ["--public-url", "https://login.example.com"] }).start();
const [app, user] = [await server.addApp("--access", "chosen"), await server.addUser("--admin")];
await server.cli(["app", "allow", app.client_id, user.email]);
const [unused, used] = [
  await login(server, app, user, { scope: "openid", nonce: "n" }),
  await login(server, app, user),
];
const { access_token } = (await server.exchange(app, used.code)).json;
const ledger = {
  emails: [user.email, (await server.invite()).email],
  users: [{ device: user.device }],
  codes: [unused.code],
  tokens: [access_token],
  used: [used.code],
};
const keys = (await server.fetch("/oauth/jwks")).json;
await server.process.end();
server.sql("UPDATE grants SET expires_at = 9000000000000");

const migrations = readdirSync(join(ROOT, "server/migrations")).sort();
const migration_sha256 = createHash("sha256")
  .update(readFileSync(join(ROOT, "server/migrations", migrations.at(-1))))
  .digest("hex");
const write = (extension, text) =>
  writeFileSync(join(import.meta.dirname, `${migrations.length}.${extension}`), `${text}\n`, { flag: "wx" });
write("sql", server.sql(".dump"));
write("json", JSON.stringify({ migration_sha256, app, ledger, keys }, null, 2));
