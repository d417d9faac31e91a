// An operator's day in the console.

import assert from "node:assert/strict";
import test from "node:test";
import {
  addAuthenticator,
  assertAccessible,
  button,
  launchBrowser,
  listen,
  newPage,
  scan,
} from "../support/browser.js";
import { Server } from "../support/server.js";

const NAME = '<b>"Zoë" & Co</b>';
const server = await Server.start(test);
const browser = await launchBrowser(test);
const page = await newPage(test, browser, { permissions: ["clipboard-read", "clipboard-write"] });

const navigate = (locator) => Promise.all([locator.page().waitForEvent("load"), locator.click()]);
const press = (name, on = page) => navigate(button(on, name));
const follow = (name) => navigate(page.getByRole("link", { name, exact: true }).first());
const field = (label) => page.getByLabel(label, { exact: true });

/** Checks that this page is the one expected, and is accessible. */
async function at(title) {
  assert.equal(await page.getByRole("heading", { level: 1 }).innerText(), title);
  await assertAccessible(page);
}

async function copy(name) {
  await button(page, `Copy ${name}`).click();
  await page.locator("#copied", { hasText: "Copied" }).waitFor();
  return page.evaluate("navigator.clipboard.readText()");
}

async function assertProblem(label, typed, message) {
  assert.equal(await field(label).inputValue(), typed);
  assert.match(await page.locator(`#${await field(label).getAttribute("aria-describedby")}`).innerText(), message);
}

const app = {};
let snippet;
const site = await listen(test, (_, response) => response.setHeader("content-type", "text/html").end(snippet));

test("from an empty database and one admin link to a login on a new site, using only the console", async (t) => {
  await addAuthenticator(page);
  await page.goto((await server.invite("--admin")).activation_url);
  await button(page, "Create a passkey").click();
  await page.getByText("You're all set").waitFor();
  await page.goto(`${server.url}/console`);
  await press("Login with a passkey");
  await at("Applications");
  await page.getByText("Add your site to get").waitFor();

  await follow("Add an application");
  await field("Name").fill(NAME);
  await field("Redirect URIs").fill("site.example/callback");
  await field("Who can log in").selectOption("chosen");
  await press("Add the application");
  await at("Add an application");
  await assertProblem("Redirect URIs", "site.example/callback", /not an absolute/);
  assert.deepEqual([await field("Name").inputValue(), await field("Who can log in").inputValue()], [NAME, "chosen"]);
  await field("Redirect URIs").fill(`${site}/callback`);
  await press("Add the application");
  await at(NAME);
  Object.assign(app, { client_id: await copy("Client id"), client_secret: await copy("Client secret") });
  snippet = await copy("Snippet");
  await page.reload();
  assert.ok(!(await page.content()).includes(app.client_secret));
  assert.equal((await server.cli(["app", "list"])).length, 1);
  await page.locator("[data-traitware-login] a svg").waitFor();
  await at(NAME);

  await follow("Users");
  await follow("Add a user");
  await field("E-mail address").fill("zoe");
  await field("Name").fill(NAME);
  await press("Add the user");
  await at("Add a user");
  await assertProblem("E-mail address", "zoe", /not an e-mail address/);
  await field("E-mail address").fill("zoe@example.com");
  await press("Add the user");
  await at(NAME);
  const link = await scan(page);
  assert.equal(link, await copy("Activation link"));

  await follow("Applications");
  await follow(NAME);
  await field("E-mail address").fill("nobody@example.com");
  await press("Allow this user");
  await assertProblem("E-mail address", "nobody@example.com", /No user/);
  assert.equal(await field("Name").inputValue(), NAME);
  await field("E-mail address").fill("Zoe@example.com");
  await press("Allow this user");

  const zoe = await newPage(t, browser);
  await addAuthenticator(zoe);
  await zoe.goto(link);
  await button(zoe, "Create a passkey").click();
  await zoe.getByText("You're all set").waitFor();
  await zoe.goto(site);
  await navigate(zoe.getByRole("link", { name: "Login with TraitWare" }));
  await zoe.getByRole("heading", { name: `Login to ${NAME}` }).waitFor();
  await press("Login with a passkey", zoe);
  app.token = (await server.exchange(app, new URL(zoe.url()).searchParams.get("code"))).json.access_token;
  assert.equal((await server.userinfo(app.token)).json.name, NAME);
});

test("the activity page shows that login, filtered and in the chart", async () => {
  await follow("Activity");
  await at("Activity");
  await field("Kind").selectOption("Logins");
  await field("Application").selectOption(NAME);
  await press("Filter");
  assert.match(
    await page.getByRole("listitem").innerText(),
    /Logged in.*zoe@example.com.*<b>"Zoë" & Co<\/b>.*passkey.*127.0.0.1/s,
  );
  assert.match(await page.getByRole("img", { name: "Logins a day" }).getAttribute("aria-label"), /: 1$/);
  await field("User's address").fill("nobody@example.com");
  await press("Filter");
  await page.getByRole("link", { name: "Clear the filters" }).waitFor();
});

test("an application is edited, rotated with an overlap, disabled and enabled, each asking first", async () => {
  await follow("Applications");
  await at("Applications");
  await follow(NAME);
  await field("Phone login by QR code").selectOption("off");
  await press("Save");
  await at(NAME);
  assert.equal((await server.cli(["app", "show", app.client_id])).phone_login, "off");

  await follow("Rotate the secret");
  await at(`Rotate the secret of ${NAME}?`);
  await page.getByLabel("keeps working").selectOption("For a day");
  await press("Rotate");
  for (const client_secret of [app.client_secret, await copy("Client secret")]) {
    assert.equal((await server.form("/oauth/introspect", { ...app, client_secret })).json.active, true);
  }
  await follow("Continue");
  await page.getByText("The previous secret also works").waitFor();

  await follow("Disable");
  await follow("Cancel");
  assert.equal((await server.userinfo(app.token)).status, 200);
  await follow("Disable");
  await press("Disable");
  assert.equal((await server.userinfo(app.token)).status, 401);
  await press("Enable");
  await follow("Disallow zoe@example.com");
  await press("Disallow");
  await page.getByText("Nobody can log in yet").waitFor();
  await follow("Remove");
  await press("Remove");
  assert.deepEqual(await server.cli(["app", "list"]), []);
});

test("a user is found, loses a passkey, is invited again, disabled and removed", async () => {
  await follow("Users");
  await field("Address or name").fill('"zoË"');
  await press("Search");
  await at("Users");
  assert.equal(await page.getByRole("listitem").count(), 1);
  await follow(NAME);
  await at(NAME);
  await page.getByText(/Last used \d{4}-/).waitFor();
  await follow("Remove the passkey Chrome, Linux");
  await press("Remove");
  await page.getByText("No passkey yet").waitFor();
  await press("Make an activation link");
  assert.equal((await fetch(await copy("Activation link"))).status, 200);
  await follow("Continue");
  await follow("Disable");
  await press("Disable");
  assert.equal((await server.cli(["user", "show", "zoe@example.com"])).disabled, true);
  await press("Enable");
  await follow("Remove");
  await at("Remove zoe@example.com?");
  await press("Remove");
  assert.equal((await server.cli(["user", "list"])).length, 1);
});

test("after logging out, a deep link leads through the login to its page", async () => {
  await press("Log out");
  await page.goto(`${server.url}/console/activity?kind=change`);
  await at("Login to the console");
  await press("Login with a passkey");
  assert.equal(await field("Kind").inputValue(), "change");
  assert.deepEqual(
    page.errors.filter((text) => !text.includes("422")),
    [],
  );
});
