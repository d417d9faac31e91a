// The manual's recipes, the served types, and a second browser.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import { buildSync } from "esbuild";
import { compileScript, parse } from "vue/compiler-sfc";
import { listen } from "../support/browser.js";
import { ROOT, Server, eventually, launch, scratch } from "../support/server.js";
import { query, widgetFixture } from "../support/widget.js";

const { origin, open, script, snippet, site } = await widgetFixture(test);

const recipe = (language) =>
  readFileSync(join(ROOT, "docs/widget.md"), "utf8").split(`\`\`\`${language}\n`)[1].split("```")[0];

function bundle(contents, loader) {
  const options = { bundle: true, write: false, jsx: "automatic", define: { __VUE_OPTIONS_API__: "false" } };
  return buildSync({ stdin: { contents, loader, resolveDir: ROOT }, ...options }).outputFiles[0].text;
}

const APPS = {
  React: () =>
    bundle(
      `${recipe("jsx")}
      import { StrictMode } from "react";
      import { createRoot } from "react-dom/client";
      const root = createRoot(document.querySelector("main"));
      window.show = (state) => root.render(<StrictMode>{state && <LoginButton clientId="id" state={state} />}</StrictMode>);`,
      "jsx",
    ),
  Vue: () =>
    bundle(
      `${compileScript(parse(recipe("vue")).descriptor, { id: "x", inlineTemplate: true, genDefaultAs: "LoginButton" }).content}
      import { h, render } from "vue";
      window.show = (state) => render(state && h(LoginButton, { options: { clientId: "id", state } }), document.querySelector("main"));`,
      "js",
    ),
};
for (const [name, app] of Object.entries(APPS)) {
  test(`${name} mounts, updates, unmounts and remounts it`, async (t) => {
    const page = await open(t, `<main></main>${script()}<script src="/app.js"></script>`, {
      files: { "/app.js": app() },
    });
    for (const state of ["first", "updated", null, "again"]) {
      await page.evaluate((state) => window.show(state), state);
      await (state
        ? page.locator(`a[href*="state=${state}"] svg`).waitFor()
        : page.link.waitFor({ state: "detached" }));
      assert.equal(await page.link.count(), state ? 1 : 0);
    }
    assert.deepEqual(page.errors, []);
  });
}

test("the served types accept real use and refuse mistakes, and that use runs", async (t) => {
  const [server, folder] = [await Server.start(t), scratch()];
  writeFileSync(join(folder, "twlogin.d.ts"), (await server.fetch("/twlogin.d.ts")).text);
  copyFileSync(join(import.meta.dirname, "typed-use.ts"), join(folder, "use.ts"));
  execFileSync(join(ROOT, "node_modules/.bin/tsc"), ["--strict", "--target", "es2022", "twlogin.d.ts", "use.ts"], {
    cwd: folder,
    stdio: "inherit",
  });
  const page = await open(t, `<main></main>${script()}<script src="/use.js"></script>`, {
    files: { "/use.js": readFileSync(join(folder, "use.js")) },
  });
  assert.equal((await query(page.link)).state, "typed");
  await page.link.click();
  assert.equal(await page.link.count(), 0);
  assert.match(await page.title(), /state=typed/);
  assert.deepEqual([page.errors, page.warnings], [[], []]);
});

test("Firefox draws the full button", async (t) => {
  let report;
  const collector = await listen(t, (request, response) => {
    if (request.url.startsWith("/report?")) report = JSON.parse(decodeURIComponent(request.url.slice(8)));
    response.end();
  });
  const page = await site(
    t,
    `${snippet()}<script>TW.ready.then(async () => {
    const link = TraitWareLoginButton.shadowRoot.querySelector("a");
    while (!link.querySelector("svg")) await new Promise((done) => setTimeout(done, 50));
    const seen = [link.href, link.innerText, link.offsetHeight, getComputedStyle(link).backgroundColor, link.querySelector("path").getBBox().width];
    fetch("${collector}/report?" + encodeURIComponent(JSON.stringify(seen)), { mode: "no-cors" });
  })</script>`,
  );
  // All but loopback goes to the collector as a proxy, so Firefox's own traffic stays on this machine.
  const profile = scratch();
  const { port } = new URL(collector);
  const proxy = {
    type: 1,
    http: "127.0.0.1",
    http_port: +port,
    ssl: "127.0.0.1",
    ssl_port: +port,
    failover_direct: false,
    allow_bypass: false,
  };
  writeFileSync(
    join(profile, "user.js"),
    Object.entries(proxy)
      .map(([name, value]) => `user_pref("network.proxy.${name}", ${JSON.stringify(value)});\n`)
      .join(""),
  );
  const firefox = launch("firefox-esr", ["--headless", "--no-remote", "--profile", profile, page], {
    env: { ...process.env, HOME: profile },
  });
  t.after(() => firefox.end());
  assert.deepEqual(await eventually(() => report, "Firefox", 120), [
    `${origin}/oauth/authorization?response_type=code&client_id=id&state=s&ui_locales=en`,
    "Login with TraitWare",
    40,
    "rgb(39, 72, 201)",
    19,
  ]);
});
