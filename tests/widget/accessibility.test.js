// WCAG 2.2 AA.

import assert from "node:assert/strict";
import test from "node:test";
import { assertAccessible } from "../support/browser.js";
import { MODES, settings, style, widgetFixture } from "../support/widget.js";

const { open, script, snippet } = await widgetFixture(test);
const THEMES = ["brand", "light", "dark", "auto"];

function contrast(...colours) {
  const linear = (value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
  const [a, b] = colours.map((colour) => {
    const [red, green, blue] = colour.match(/\d+/g).map((value) => linear(value / 255));
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
  });
  return Math.max(a / b, b / a);
}

for (const [mode, options] of MODES) {
  test(`${mode}: axe-core finds nothing in any theme, size or text`, async (t) => {
    const looks = [
      'data-size="small"',
      'data-text="none" data-size="small"',
      'data-locale="ar"',
      "data-disabled",
      'data-label="Go"',
    ];
    const mounts = THEMES.flatMap((theme) =>
      looks.map((look) => `<p data-traitware-login data-theme="${theme}" ${look}></p>`),
    );
    await assertAccessible(
      await open(t, `<main><h1>Log in</h1>${mounts.join("")}</main>${settings()}${script()}`, options),
    );
  });
}

test("the icon and the focus ring stand out in every theme, and on any background", async (t) => {
  for (const theme of THEMES) {
    const page = await open(t, snippet(`TW.theme = "${theme}"`));
    assert.ok(contrast(await style(page.locator("svg"), "stroke"), await style(page.link, "backgroundColor")) >= 3);
    assert.equal(await style(page.link, "outlineStyle"), "none");
    await page.keyboard.press("Tab");
    assert.match(await style(page.link, "outline"), /solid 2px/);
    // With 9:1 between the ring's two tones, one of them has 3:1 against any colour.
    assert.ok(contrast(await style(page.link, "outlineColor"), await style(page.link, "boxShadow")) >= 9);
  }
});

test("with forced colours it keeps a border, an icon and a focus ring", async (t) => {
  const page = await open(t, snippet(), { context: { forcedColors: "active" } });
  await page.keyboard.press("Tab");
  const background = await style(page.link, "backgroundColor");
  for (const colour of [
    style(page.link, "borderColor"),
    style(page.link, "outlineColor"),
    style(page.locator("svg"), "stroke"),
  ]) {
    assert.ok(contrast(await colour, background) >= 3);
  }
});

test("with reduced motion nothing animates", async (t) => {
  for (const [reducedMotion, duration] of [
    ["reduce", "0s"],
    ["no-preference", "0.15s"],
  ]) {
    const page = await open(t, snippet(), { context: { reducedMotion } });
    await page.link.hover();
    assert.equal(await style(page.link, "transitionDuration"), duration);
  }
});

test("at 200% zoom in a 640 px window the whole label shows", async (t) => {
  const page = await open(t, snippet("TW.size = 'large'"), {
    context: { viewport: { width: 320, height: 300 }, deviceScaleFactor: 2 },
  });
  assert.ok(await page.locator("[part=label]").evaluate((label) => label.scrollWidth <= label.clientWidth));
  assert.equal(await page.evaluate("document.documentElement.scrollWidth"), 320);
});
