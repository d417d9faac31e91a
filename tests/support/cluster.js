// A PostgreSQL cluster that a test may stop or reconfigure, and a certificate for loopback.

import { execFileSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { ROOT, scratch } from "./server.js";

export function ownCluster(t) {
  const folder = scratch();
  let running = false;
  const control = (command) => {
    running = command === "start";
    return execFileSync(join(ROOT, "scripts/postgres"), [command, folder], { encoding: "utf8" }).trim();
  };
  t.after(() => running && control("stop"));
  return { folder, url: control("start"), start: () => control("start"), stop: () => control("stop") };
}

/** A self-signed certificate for "localhost". */
export function certificate(folder = scratch()) {
  const [cert, key] = ["cert.pem", "key.pem"].map((name) => join(folder, name));
  const subject = "-subj /CN=localhost -addext subjectAltName=DNS:localhost -addext basicConstraints=CA:FALSE";
  const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 ${subject}`;
  execFileSync("openssl", [...request.split(" "), "-out", cert, "-keyout", key], { stdio: "pipe" });
  chmodSync(key, 0o600);
  return { cert, key };
}
