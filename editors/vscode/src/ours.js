// Tells sdtc's `.y`, `.l` and `.go` files from those of Yacc, flex and Go.

const fs = require("node:fs");
const path = require("node:path");

/** Declarations that Yacc lacks. Bison's `%output` takes a quoted file name. */
const OWN_DECLARATION =
  /^[ \t]*(%(syn|inh|chain|record|variant|routine|pattern|use)\s|%output[ \t]+\w)|^fn \w+\s*[(<]/m;
/** Rust's Yacc, grmtools, has `fn` too, but after its rules. @param {string} text */
const isGrammar = (text) => OWN_DECLARATION.test(text.split(/^%%/m)[0]);

/** It is empty if it cannot be read. @param {string} file */
function read(file) {
  try {
    return fs.statSync(file).isFile() ? fs.readFileSync(file, "utf8").replace(/^\uFEFF/, "") : "";
  } catch {
    return "";
  }
}

/** Whether a `.y` file in the folder has a `%use` of the module. @param {string} folder @param {string} file */
function isUsedFrom(folder, file) {
  const name = path.relative(folder, file).replaceAll("\\", "/").slice(0, -2);
  const uses = (/** @type {string} */ line) =>
    /^\s*%use\s/.test(line) && (line.includes(`"${name}"`) || line.includes(`"${name}.y"`));
  try {
    const grammars = fs.readdirSync(folder).filter((other) => /\.y$/i.test(other));
    return grammars.some((other) => read(path.join(folder, other)).split("\n").some(uses));
  } catch {
    return false;
  }
}

/** @param {string} folder @returns {boolean} */
function isInGoModule(folder) {
  const parent = path.dirname(folder);
  return fs.existsSync(path.join(folder, "go.mod")) || (parent !== folder && isInGoModule(parent));
}

/**
 * The language of a file whose extension others use too, if it is one of ours.
 * @param {string} file
 * @param {string} text
 */
function languageOf(file, text) {
  const { dir, name, ext } = path.parse(file);
  switch (ext.toLowerCase()) {
    case ".y": {
      const isUsed = () => [dir, path.dirname(dir)].some((folder) => isUsedFrom(folder, file));
      return isGrammar(text) || isUsed() ? "sdtc-grammar" : undefined;
    }
    case ".l": {
      const grammars = name.toLowerCase() === "lexer" ? ["grammar", name] : [name];
      const isRead = grammars.some((stem) => isGrammar(read(path.join(dir, `${stem}.y`))));
      return isRead ? "sdtc-lex" : undefined;
    }
    case ".go": {
      const isMinigo = /^\s*func\s/m.test(text) && !/^\s*package\s/m.test(text) && !isInGoModule(dir);
      return isMinigo ? "sdtc-minigo" : undefined;
    }
  }
}

module.exports = { languageOf };
