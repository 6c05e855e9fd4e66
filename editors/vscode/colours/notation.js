// Grammars and lex files.

const { re, token, region, words, escape, lineComment, slashes, comments, string, number, call, format } = require("./rules.js");

/** A quote after a name is a prime, unless it opens a token, as in `E'+'T`. */
const NAME = re`[\p{L}_]\w*(?:'(?![^\w\s']+')\d*)*`;
const ARROW = "::=|->|→|:";
const directive = token("keyword.other.directive", re`%[a-zA-Z][\w-]*`);
const quoted = token("string.quoted.single", re`'(?:[^'\\]|\\.)+'`);
const types = words("support.type", "int float bool text span code addr label type scope");
const code = { include: "#code" };
const block = region("meta.block", re`\{`, re`\}`, [code]);

/** @type {import("./rules.js").Colours} */
const grammar = {
  comments: slashes,
  patterns: [
    ...comments,
    {
      ...region(undefined, "%%", "(?!)", [
        ...comments,
        directive,
        token("keyword.other.directive", re`%%|ε(?!\w)`),
        token(["entity.name.function", "keyword.operator"], re`(${NAME})\s*(${ARROW})`),
        token("entity.name.function", re`^${NAME}(?=\s*$)`),
        token("variable.other", NAME),
        token("keyword.operator", re`${ARROW}|=>|[|*+?]`),
        quoted,
        string,
        block,
      ]),
      beginCaptures: { 0: { name: "keyword.other.directive" } },
    },
    token(
      ["keyword.other.directive", "variable.other.property", "keyword.other", "support.constant"],
      re`(%output)\s+(\w+)(?:\s+(as)\s+(\w+))?`,
    ),
    token(
      ["keyword.other.directive", "variable.other.property", "variable.other.property"],
      re`(%(?:syn|inh|chain))\s+(\w+)(?:\s*->\s*(\w+))?`,
    ),
    directive,
    code,
    quoted,
  ],
  repository: {
    code: {
      patterns: [
        ...comments,
        format([code]),
        string,
        region("string.template", "`", "`", [lineComment, string, region("meta.embedded", re`\{`, re`\}`, [code])]),
        token(["punctuation.accessor", "variable.other.property"], re`(?<!\.)(\.)([\p{L}_]\w*)`),
        token(["storage.type", "entity.name.function"], re`\b(fn)\s+(\w+)`),
        words("keyword.control", "if else match for in"),
        words("storage.type", "let fn"),
        words("constant.language", "true false null None"),
        call,
        types,
        token("variable.language", re`\$(?:\$|\d+)`),
        token("entity.name.type", re`(?=\p{Lu})${NAME}`),
        token("variable.other", NAME),
        number,
        block,
      ],
    },
  },
};

const pattern = [
  escape,
  token("variable.other.constant", re`\{[A-Za-z_]\w*\}`),
  token("constant.other.character-class.regexp", re`\[\^?\]?(?:\\.|\[[^\]]*\]|[^\]\\])*\]`),
  token("keyword.operator.regexp", re`\(\?[=!]|[*+?|^$]`),
];
const comment = token("comment.line", re`^\s*//.*`);
const expression = { name: "string.regexp", patterns: pattern };

/** @type {import("./rules.js").Colours} */
const lex = {
  comments: { lineComment: "//" },
  patterns: [
    {
      ...region(undefined, "^%%", "(?!)", [
        // A line that starts with `//` is a rule if it looks like one.
        token("comment.line", re`^\s*//(?!\S*\s+(?:;|"[^"]*")\s*$).*`),
        {
          match: re`^(<[\w, ]+>(?!\s))?(?:(<<EOF>>)|(.*?))\s+(<[+-]?\w+>)?(?:("[^"]+"|'[^']+')|(;))\s*$`,
          captures: {
            1: { name: "entity.name.tag" },
            2: { name: "constant.language" },
            3: expression,
            4: { name: "entity.name.tag" },
            5: { name: "entity.name.type" },
            6: { name: "keyword.operator" },
          },
        },
      ]),
      beginCaptures: { 0: { name: "keyword.other.directive" } },
    },
    comment,
    region("meta.flags", re`(?<=%grmtools)\{`, re`\}`),
    directive,
    { match: re`^([A-Za-z_]\w*)\s+(.+)`, captures: { 1: { name: "variable.other.constant" }, 2: expression } },
  ],
};

module.exports = { grammar, lex };
