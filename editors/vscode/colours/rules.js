// The pieces that the TextMate grammars are made of.

/** @typedef {{ [key: string]: unknown }} Rule */
/** @typedef {{ comments: { lineComment?: string, blockComment?: string[] }, patterns: Rule[], repository?: Record<string, Rule> }} Colours */

const re = String.raw;

/** A list of scopes is for the pattern's groups. @param {string | string[]} scope @param {string} match @returns {Rule} */
function token(scope, match) {
  if (typeof scope === "string") return { name: scope, match };
  return { match, captures: Object.fromEntries(scope.map((name, index) => [index + 1, { name }])) };
}

/** @param {string | undefined} name @param {string} begin @param {string} end @param {Rule[]} patterns @returns {Rule} */
const region = (name, begin, end, patterns = []) => ({ name, begin, end, patterns });

/** @param {string} scope @param {string} list */
const words = (scope, list) => token(scope, re`\b(?:${list.trim().split(/\s+/).join("|")})\b`);
/** @param {string} scope @param {string} list */
const anyCase = (scope, list) => token(scope, `(?i)${words(scope, list).match}`);

const escape = token("constant.character.escape", re`\\.`);
const lineComment = token("comment.line", "//.*");

module.exports = {
  re,
  token,
  region,
  words,
  anyCase,
  escape,
  lineComment,
  slashes: { lineComment: "//", blockComment: ["/*", "*/"] },
  comments: [lineComment, region("comment.block", re`/\*`, re`\*/`)],
  string: region("string.quoted.double", '"', '"|$', [escape]),
  number: token("constant.numeric", re`\b\d[\d_]*(?:\.\d+)?(?:[eE][+-]?\d+)?\b`),
  call: token("entity.name.function", re`\b[\p{L}_]\w*(?=\()`),
  /** `f"..."`, with `inside` in its holes. @param {Rule[]} inside */
  format: (inside) =>
    region("string.interpolated", re`\bf"`, '"|$', [
      escape,
      token("constant.character.escape", re`\{\{|\}\}`),
      region("meta.embedded", re`\{`, re`\}|$`, inside),
    ]),
};
