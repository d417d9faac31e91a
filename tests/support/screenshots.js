// Takes the manual's pictures. Run it with scripts/screenshots.

import { join } from "node:path";
import test from "node:test";
import { addAuthenticator, button, launchBrowser, listen, newPage } from "./browser.js";
import { ROOT, Server } from "./server.js";
import { authorizationPath } from "./visitor.js";

const server = await Server.start(test);
const browser = await launchBrowser(test);
const app = await server.cli(["app", "add", "Example Shop", "--redirect-uri", "https://shop.example.com/callback"]);
const file = (name) => join(ROOT, `docs/images/${name}.png`);

/** Photographs a page of buttons. */
async function photograph(t, name, width, body) {
  const html = `<!doctype html><meta charset="utf-8"><body style="margin: 0; font: 15px system-ui">${body}
    <script>TW = { clientId: "id", state: "s" }</script><script src="${server.url}/twlogin.js"></script>`;
  const page = await newPage(t, browser, { viewport: { width, height: 100 }, deviceScaleFactor: 1.5 });
  await page.goto(await listen(t, (_, response) => response.setHeader("content-type", "text/html").end(html)));
  await page.locator("a svg").first().waitFor();
  await page.screenshot({ path: file(name), fullPage: true });
}

test("the button's variants", (t) => {
  const mount = (attributes) => `<div data-traitware-login ${attributes}></div>`;
  const row = (background, ...buttons) =>
    `<div style="display: flex; gap: 16px; align-items: center; padding: 12px 20px; background: ${background}">${buttons.map(mount).join("")}</div>`;
  const icons = ['data-theme="light" data-shape="pill"', ""].map((more) => `data-text="none" ${more}`);
  return photograph(
    t,
    "variants",
    930,
    [
      row("#fff", "", 'data-theme="light"', 'data-theme="dark"', ...icons),
      row(
        "#fff",
        'data-size="small" data-shape="square" data-text="signin"',
        'data-size="large" data-shape="pill" data-text="continue"',
        "data-disabled",
      ),
      row(
        "#fff",
        'data-theme="light" data-locale="de" data-text="signin"',
        'data-theme="light" data-locale="ja"',
        'data-theme="light" data-locale="ar"',
      ),
      row("#0b0d12", "", 'data-theme="light"', 'data-theme="dark"', ...icons),
      row(
        "#0b0d12",
        'data-label="Staff entrance" style="--tw-login-background: #ffd166; --tw-login-color: #221a00; --tw-login-font-family: serif; --tw-login-font-weight: 700"',
        'data-theme="dark" data-width="100%" style="flex: 1"',
      ),
    ].join(""),
  );
});

test("the button and its login page", async (t) => {
  const page = await newPage(t, browser, { viewport: { width: 480, height: 300 }, deviceScaleFactor: 1.5 });
  await page.goto(server.url + authorizationPath(app));
  await page.getByRole("img", { name: "QR code" }).waitFor();
  const login = (await page.screenshot({ fullPage: true })).toString("base64");
  await photograph(
    t,
    "login",
    860,
    `<div style="display: flex; align-items: center; justify-content: space-evenly; background: #f3f5f9">
    <div data-traitware-login></div><span style="font-size: 32px; color: #7c8598">→</span><img width="480" src="data:image/png;base64,${login}"></div>`,
  );
});

test("the console", async (t) => {
  const page = await newPage(t, browser, { viewport: { width: 1120, height: 760 } });
  await addAuthenticator(page, await server.addUser("--admin"));
  await page.goto(`${server.url}/console/app?id=${app.client_id}`);
  await button(page, "Login with a passkey").click();
  await page.locator("[data-traitware-login] a svg").waitFor();
  await page.screenshot({ path: file("console") });
});
