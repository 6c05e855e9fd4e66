// Writes each language's TextMate grammar and configuration to `built/`.

const fs = require("node:fs");
const path = require("node:path");

const folder = path.join(__dirname, "..", "built");
const all = { ...require("./notation.js"), ...require("./languages.js") };

fs.mkdirSync(folder, { recursive: true });
for (const [name, { comments, ...rules }] of Object.entries(all)) {
  // In a regular expression, brackets need not be in pairs.
  const brackets = name === "lex" ? [] : ["()", "[]", "{}"].map((pair) => [...pair]);
  const autoClosingPairs = brackets.map(([open, close]) => ({ open, close, notIn: ["string", "comment"] }));
  const write = (/** @type {string} */ ending, /** @type {object} */ value) =>
    fs.writeFileSync(path.join(folder, name + ending), JSON.stringify(value));
  write(".json", { scopeName: `source.sdtc-${name}`, ...rules });
  write(".config.json", { comments, brackets, autoClosingPairs });
}
