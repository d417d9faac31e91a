// Turns wasm-bindgen's output and the loader into the files that the server embeds.
//
//   node bundle.js BINDGEN_FOLDER OUTPUT_FOLDER

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { brotliCompressSync, gzipSync } from "node:zlib";
import binaryen from "binaryen";
import { build, transformSync } from "esbuild";
import { minify } from "terser";
import { ROOT, hashInputs } from "./inputs.js";

const [bindgen, output] = process.argv.slice(2);

/**
 * On this target a panic prints nothing and traps, yet the code and file names for its message
 * stay in the module, and are a fifth of it. This makes the trap immediate. So `format!` traps too.
 * @param {Buffer} wasm
 */
function withoutPanicMessages(wasm) {
  const blanked = wasm
    .toString("latin1")
    .replace(/(\/rust|\b[a-z-]+-\d+\.\d)[\w./-]+\.rs\0/g, (path) => "\0".repeat(path.length));
  const module = binaryen.readBinary(Buffer.from(blanked, "latin1"));
  for (let index = 0; index < module.getNumFunctions(); index++) {
    const reference = module.getFunctionByIndex(index);
    const { name, body } = binaryen.getFunctionInfo(reference);
    if (body && /::(panicking|fmt)::|js_sys::futures/.test(name))
      /** @type {any} */ (binaryen).Function.setBody(reference, module.unreachable());
  }
  return module.emitBinary();
}

/** Shrinks the wasm, and renames its imports and exports, in the glue too, to a letter or two. */
function optimise() {
  const optimised = join(bindgen, "optimised.wasm");
  const flags = [
    "--minify-imports-and-exports-and-modules",
    "--traps-never-happen",
    "-Oz",
    "--flatten",
    "--rereloop",
    "-Oz",
    "-Oz",
    "--strip-debug",
    "--strip-producers",
    "--strip-target-features",
  ];
  const input = join(bindgen, "quiet.wasm");
  writeFileSync(input, withoutPanicMessages(readFileSync(join(bindgen, "twlogin_widget_bg.wasm"))));
  /** @type {{imports: string[][], exports: string[][]}} */
  const renamed = JSON.parse(
    execFileSync(join(ROOT, "node_modules/.bin/wasm-opt"), [input, ...flags, "-o", optimised], { encoding: "utf8" }),
  );
  const exported = Object.fromEntries(renamed.exports);
  const imports = renamed.imports.map(([, name, short]) => `${short}: ${name}`);
  const glue = `${readFileSync(join(bindgen, "twlogin_widget_bg.js"), "utf8")}
    export async function instantiate(source) {
      const download = () => fetch(new URL(WASM_PATH, source), { credentials: "omit" });
      const imports = { a: { ${imports.join(", ")} } };
      wasm = (await WebAssembly.instantiateStreaming(download(), imports)).instance.exports;
      wasm.__wbindgen_start();
    }`;
  return { wasm: readFileSync(optimised), glue: glue.replace(/\bwasm\.(\w+)/g, (_, name) => `wasm.${exported[name]}`) };
}

/**
 * @param {string} glue
 * @param {string} wasmPath
 */
async function bundleLoader(glue, wasmPath) {
  const gluePath = join(bindgen, "glue.js");
  writeFileSync(gluePath, glue);
  const { outputFiles } = await build({
    entryPoints: [join(ROOT, "widget/loader/main.js")],
    alias: { "twlogin-wasm": gluePath },
    define: { WASM_PATH: JSON.stringify(wasmPath) },
    plugins: [
      {
        name: "minified-css-text",
        setup: (builder) =>
          builder.onLoad({ filter: /\.css$/ }, ({ path }) => ({
            contents: transformSync(readFileSync(path), { loader: "css", minify: true }).code.trim(),
            loader: "text",
          })),
      },
    ],
    bundle: true,
    format: "iife",
    target: "es2021",
    write: false,
  });
  const options = { compress: { passes: 3 }, mangle: { properties: { regex: /^_+(wbg|destroy)_/ } } };
  const { code } = await minify(outputFiles[0].text, { ecma: 2020, format: { ascii_only: true }, ...options });
  return Buffer.from(`${code}\n`);
}

/**
 * Writes a file in each encoding, and returns its size with Brotli.
 * @param {string} name
 * @param {Buffer} content
 */
function writeCompressed(name, content) {
  const brotli = brotliCompressSync(content);
  writeFileSync(join(output, name), content);
  writeFileSync(join(output, `${name}.br`), brotli);
  writeFileSync(join(output, `${name}.gz`), gzipSync(content, { level: 9 }));
  return brotli.length;
}

const { wasm, glue } = optimise();
const wasmPath = `assets/twlogin-${createHash("sha256").update(wasm).digest("hex").slice(0, 12)}.wasm`;
mkdirSync(output, { recursive: true });
const scriptSize = writeCompressed("twlogin.js", await bundleLoader(glue, wasmPath));
const wasmSize = writeCompressed("twlogin.wasm", wasm);
copyFileSync(join(ROOT, "widget/twlogin.d.ts"), join(output, "twlogin.d.ts"));
for (const name of ["index.html", "playground.css", "playground.js"])
  copyFileSync(join(ROOT, "www", name), join(output, name));
writeFileSync(join(output, "wasm-path"), `${wasmPath}\n`);
writeFileSync(join(output, "inputs.sha256"), `${hashInputs()}\n`);
console.log(`With Brotli: script ${scriptSize} + wasm ${wasmSize} = ${scriptSize + wasmSize} bytes`);
