// The playground, from the server and from Trunk.

import assert from "node:assert/strict";
import test from "node:test";
import { assertAccessible, button } from "../support/browser.js";
import { Server } from "../support/server.js";
import { query, style, widgetFixture } from "../support/widget.js";

const { origin, open } = await widgetFixture(test);
const server = await Server.start(test);

for (const [name, url] of [
  ["the server's", `${server.url}/playground`],
  ["Trunk's", `${origin}/index.html`],
]) {
  test(`${name} playground changes the real widget, and its snippet gives the same button`, async (t) => {
    const page = await open(t, "", { wait: false, context: { permissions: ["clipboard-read", "clipboard-write"] } });
    await page.goto(`${url}?client_id=mine`);
    await page.locator("a svg").nth(1).waitFor();
    await assertAccessible(page);
    await page.getByLabel("Shape").selectOption("square");
    await page.getByLabel("Label").fill('</script>"Zoë"');
    await page.getByLabel("background").fill("rgb(0, 90, 0)");
    await page.getByLabel("Width").fill("wide");
    await page.getByText("is not a valid width").waitFor();
    await button(page, "Copy the snippet").click();
    await page.getByText("Copied.").waitFor();

    const pasted = await open(t, await page.evaluate("navigator.clipboard.readText()"));
    for (const link of [...(await page.link.all()), pasted.link]) {
      const seen = [
        await link.innerText(),
        await style(link, "backgroundColor"),
        await style(link, "borderRadius"),
        (await query(link)).client_id,
      ];
      assert.deepEqual(seen, ['</script>"Zoë"', "rgb(0, 90, 0)", "0px", "mine"]);
    }
    await button(page, "Reset").click();
    await page.getByRole("link", { name: "Login with TraitWare" }).first().click();
    await page.getByText("On your site this goes to").waitFor();
    assert.deepEqual(page.errors, []);
  });
}
