// A person looks after their own passkeys.

import assert from "node:assert/strict";
import test from "node:test";
import { addAuthenticator, alerted, assertAccessible, button, launchBrowser, newPage } from "../support/browser.js";
import { Server } from "../support/server.js";

test("they log in, name a passkey, add one, remove one, and cannot remove the last", async (t) => {
  const server = await Server.start(t);
  const [page, user] = [await newPage(t, await launchBrowser(t)), await server.addUser()];
  const authenticator = await addAuthenticator(page, user);
  const [names, remove] = [page.getByLabel("Passkey name"), page.getByRole("link", { name: "Remove" })];
  const submit = (name) => Promise.all([page.waitForEvent("load"), button(page, name).click()]);
  await page.goto(`${server.url}/account`);
  await submit("Login with a passkey");
  assert.deepEqual([await names.count(), await remove.count()], [1, 0]);

  await names.fill("x".repeat(101));
  await submit("Rename");
  await alerted(page, /1 to 100 characters/);
  assert.equal(await names.inputValue(), "x".repeat(101));
  await assertAccessible(page);
  await names.fill('<b>"Zoë" & Co</b>');
  await submit("Rename");

  await authenticator("clearCredentials");
  await submit("Add a passkey");
  assert.equal(await names.count(), 2);
  await assertAccessible(page);
  await remove.first().click();
  await page.getByRole("heading", { name: 'Remove <b>"Zoë" & Co</b>?' }).waitFor();
  await assertAccessible(page);
  await submit("Remove");
  assert.deepEqual([await names.count(), await remove.count()], [1, 0]);

  await submit("Log out");
  await submit("Login with a passkey");
  assert.equal(await names.inputValue(), "Chrome, Linux");
});
