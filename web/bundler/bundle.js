// `node bundle.js ENGINE.wasm PAGE.html` puts the engine, the examples and the scripts in one file.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { instantiate } from "../playground/wasm.js";
import { catalogue } from "./catalogue.js";

const [enginePath, pagePath] = process.argv.slice(2);
const web = fileURLToPath(new URL("..", import.meta.url));
/** The folders of the packages that went into the page. */
const packages = new Set([join(web, "..")]);

/** xz-decompress asks for this module of Node, which it uses only where there are no streams. */
const alias = { "stream/web": "xz-decompress" };

/** @param {string} entry @param {"esm" | "iife"} format */
function bundle(entry, format) {
  const options = { absWorkingDir: web, entryPoints: [`playground/${entry}`], format, bundle: true, minify: true };
  const { outputFiles, metafile } = buildSync({ ...options, alias, write: false, metafile: true });
  for (const input of Object.keys(metafile.inputs)) {
    const folder = input.match(/.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0];
    if (folder) packages.add(join(web, folder));
  }
  return outputFiles[0].text;
}

/** With gzip, the page would be a third larger. @param {Uint8Array} input */
const pack = (input) => execFileSync("xz", ["--check=crc32"], { input, maxBuffer: Infinity }).toString("base64");

function licences() {
  const paths = [...packages].flatMap((folder) =>
    readdirSync(folder).flatMap((name) => (/^(licen[cs]e|notices)/i.test(name) ? [join(folder, name)] : [])),
  );
  return [...new Set(paths.map((path) => readFileSync(path, "utf8")))].join("\n\n");
}

const engine = readFileSync(enginePath);
const packed = {
  engine: pack(engine),
  oniguruma: pack(readFileSync(join(web, "node_modules/vscode-oniguruma/release/onig.wasm"))),
  worker: bundle("worker.js", "iife"),
  catalogue: catalogue(join(web, ".."), instantiate(new WebAssembly.Module(engine))),
};
/** @type {Record<string, string>} */
const parts = {
  style: bundle("page.css", "esm"),
  packed: JSON.stringify(packed).replaceAll("<", "\\u003c"),
  script: bundle("main.js", "esm"),
  licences: licences(),
};
const page = readFileSync(join(web, "playground/page.html"), "utf8").replace(/\{\{(\w+)\}\}/g, (_, name) => parts[name]);
writeFileSync(pagePath, page);
const megabytes = (/** @type {number} */ bytes) => `${(bytes / 1e6).toFixed(2)} MB`;
console.log(`Wrote ${pagePath}: ${megabytes(Buffer.byteLength(page))}, and ${megabytes(gzipSync(page).length)} gzipped.`);
