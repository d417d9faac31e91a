// The benchmark. Run it with scripts/bench; docs/performance.md has the method.

import { parseArgs } from "node:util";
import { measureButton } from "./button.js";

const { values: flags } = parseArgs({ options: { quick: { type: "boolean" }, json: { type: "boolean" } } });

const results = { button: await measureButton(flags.quick ? 2 : 15) };
const rounded = (/** @type {string} */ _, /** @type {unknown} */ value) =>
  typeof value === "number" ? +value.toFixed(2) : value;
console.log(JSON.stringify(results, rounded, flags.json ? 0 : 2));
