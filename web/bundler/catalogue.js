// Finds the playground's examples in the repository's folders. The engine says what belongs together.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, extname, join, relative } from "node:path";

/** @typedef {ReturnType<typeof import("../playground/wasm.js").instantiate>} Ask */

/** The menu's groups, by folder of `sdd/`. Any other folder that has programs is a group by its own name. */
const GROUPS = new Map([
  ["template", "A language of your own"],
  ["textbook", "Textbook grammars"],
  ["extensions", "Extended languages"],
]);

/** @param {string} folder */
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .flatMap((entry) => (entry.isFile() ? [join(entry.parentPath, entry.name)] : []))
    .sort();
/** @param {string} path @param {string} extension */
const beside = (path, extension) => path.slice(0, -extname(path).length) + extension;
/** @param {string} path @returns {TextFile} */
const read = (path) => ({ name: basename(path), text: readFileSync(path, "utf8").replaceAll("\r\n", "\n") });

/** @template T @param {Answer<T>} answer */
function sure(answer) {
  if (answer.failed) throw new Error(answer.reason ?? answer.messages.map((it) => `${it.file}:${it.line}: ${it.text}`).join("\n"));
  return answer;
}

/** @param {string} root @param {Ask} ask @returns {Catalogue} */
export function catalogue(root, ask) {
  /** @param {string} path @param {string} group @param {string} base @param {string} title @returns {Example} */
  const example = (path, group, base, title = basename(path)) => {
    const input = existsSync(beside(path, ".in")) ? read(beside(path, ".in")).text : undefined;
    return { id: relative(root, path).replaceAll("\\", "/"), group, title, base, program: read(path), input };
  };

  const paths = filesIn(join(root, "examples"));
  const { files } = sure(ask("open", { files: paths.map((name) => ({ name, bytes: [] })) }));
  const builtIn = sure(ask("menus", {})).languages.map(({ name }) => name);
  const examples = builtIn.flatMap((name) => {
    const own = paths.filter((_, index) => files[index].language === name).map((path) => example(path, `Built in: ${name}`, name));
    // The page opens on the first, which should not wait for input.
    return own.sort((one, other) => Number(Boolean(one.input)) - Number(Boolean(other.input)));
  });

  /** @type {Catalogue["grammars"]} */
  const grammars = {};
  for (const folder of new Set([...GROUPS.keys(), ...readdirSync(join(root, "sdd"))])) {
    const all = existsSync(join(root, "sdd", folder)) && !builtIn.includes(folder) ? filesIn(join(root, "sdd", folder)) : [];
    for (const path of all.filter((it) => extname(it) === ".y")) {
      const near = all.filter((it) => dirname(it) === dirname(path) && it !== path);
      const isOwn = (/** @type {string} */ it) => basename(path) === "grammar.y" || beside(it, ".y") === path;
      const programs = near.filter((it) => isOwn(it) && !/\.(y|l|in|out|errors|fails|md|gic|vm|html)$/.test(it));
      if (programs.length === 0) continue;
      const offered = [path, ...near.filter((it) => /\.[yl]$/.test(it))].map(read);
      const { used } = sure(ask("check", { grammar: offered }));
      const base = relative(join(root, "sdd"), basename(path) === "grammar.y" ? dirname(path) : beside(path, "")).replaceAll("\\", "/");
      grammars[base] = offered.filter(({ name }) => used.includes(name));
      const title = (/** @type {string} */ it) => basename(base) + (programs.length > 1 ? `: ${basename(it)}` : "");
      examples.push(...programs.map((it) => example(it, GROUPS.get(folder) ?? folder, base, title(it))));
    }
  }

  const listings = filesIn(join(root, "web/playground/listings"));
  examples.push(...listings.map((path) => example(path, "Code from any compiler", "", `Paste a ${extname(path)} file`)));
  return { grammars, examples };
}
