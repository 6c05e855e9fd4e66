// The listings and the built-in languages.

const { re, token, region, words, anyCase, lineComment, slashes, comments, string, number, call, format } = require("./rules.js");

const [CONTROL, TYPE, CONSTANT, BUILT_IN] = ["keyword.control", "storage.type", "constant.language", "support.function"];
const label = token("entity.name.function", re`\b\w+(?=\s*:)`);
/** A quote is written twice. */
const pascalString = token("string.quoted.single", "'(?:[^']|'')*'?");

/** @type {Record<string, import("./rules.js").Colours>} */
module.exports = {
  vm: {
    comments: { lineComment: "//" },
    patterns: [
      lineComment,
      region("string.quoted.double", '"', '"', [token("constant.character.escape", re`\\n`)]),
      label,
      token([CONTROL, "entity.name.function"], re`(?i)\b(jump|jz|pusha)\s+(\w+)`),
      anyCase(CONTROL, "start stop nop err check jump jz pusha call return"),
      anyCase(BUILT_IN, "read write(?:i|f|s|chr|ln)"),
      anyCase(
        "keyword.other",
        `push(?:[ifsngl]|[gfs]p|st) store[gln]? (?:load|alloc|pop|dup|copy)n? padd free popst swap f?(?:add|sub|mul|div)
         f?(?:inf|sup)(?:eq)? mod not equal and or fsin fcos atoi atof itof ftoi stri strf concat strlen charat chrcode`,
      ),
      number,
    ],
  },
  gic: {
    comments: { lineComment: "//" },
    patterns: [
      lineComment,
      string,
      label,
      token([CONTROL, "entity.name.function"], re`\b(goto|call)\s+(\w+)`),
      words(CONTROL, "if False goto call param from_params return halt error check"),
      words(TYPE, "int float string bool address"),
      words(BUILT_IN, "print print_char read new alloc copy sin cos div not length at take drop chr"),
      words(CONSTANT, "null"),
      number,
    ],
  },
  convcc: {
    comments: slashes,
    patterns: [
      ...comments,
      string,
      words(CONTROL, "if else for break return call new"),
      words(TYPE, "def int float string"),
      words(BUILT_IN, "print read"),
      words(CONSTANT, "null"),
      call,
      number,
    ],
  },
  pascal: {
    comments: { lineComment: "//", blockComment: ["{", "}"] },
    patterns: [
      lineComment,
      region("comment.block", re`\{`, re`\}`),
      region("comment.block", re`\(\*`, re`\*\)`),
      pascalString,
      anyCase(CONTROL, "begin end if then else case of otherwise for to downto do while repeat until with goto break continue exit"),
      anyCase(TYPE, "program uses label const type var function procedure forward array record set packed file"),
      anyCase("keyword.other", "and or not xor div mod in shl shr"),
      anyCase("support.type", "integer longint int64 byte word real double boolean char string text"),
      anyCase(BUILT_IN, "write writeln read readln"),
      anyCase(CONSTANT, "true false nil"),
      call,
      token("constant.numeric", re`#\d+|#?\$\h+`),
      number,
    ],
  },
  fortran: {
    comments: { lineComment: "!" },
    patterns: [
      // Many files are in free form, where a statement can start with a C in the first column.
      token("comment.line", re`(?i)^(?:\*|c(?!(?:all|ontinue|haracter|ommon|omplex|ycle|lose)\b|\w*\s*(?:\([^=]*\))?\s*=(?!=))).*|!.*`),
      pascalString,
      token("string.quoted.double", '"[^"]*"?'),
      token("entity.name.tag", re`^\s*\d+(?=\s)`),
      token(CONSTANT, re`(?i)\.(?:true|false)\.`),
      token("keyword.other", re`(?i)\.(?:and|or|not|n?eqv|eq|ne|[lg][te])\.`),
      anyCase(CONTROL, re`if then else(?:if)? end(?:if|do)? do while go\s*to continue stop return call exit cycle`),
      anyCase(TYPE, "program subroutine function implicit none dimension parameter data save common external intrinsic"),
      anyCase("support.type", "integer real double precision logical character"),
      anyCase(BUILT_IN, "print read write format"),
      call,
      token("constant.numeric", re`(?i)\b\d+(?:\.(?![a-z]+\.)\d*)?(?:[de][+-]?\d+)?`),
    ],
  },
  minigo: {
    comments: slashes,
    patterns: [
      ...comments,
      string,
      words(CONTROL, "if else for switch case default break continue return"),
      words(TYPE, "func var int float bool string void"),
      words(CONSTANT, "true false True False"),
      call,
      number,
    ],
  },
  enquanto: {
    comments: { lineComment: "//" },
    patterns: [lineComment, string, anyCase(CONTROL, "se enquanto"), anyCase(TYPE, "int lint"), anyCase(BUILT_IN, "ler escrever"), number],
  },
  bobw: {
    comments: { lineComment: "#", blockComment: ['"""', '"""'] },
    patterns: [
      token("comment.line", "#(?:.*#|.*)"),
      region("comment.block", '"""', '"""'),
      format([number]),
      string,
      words(CONTROL, "if else for and or not"),
      words(TYPE, "int void"),
      words(BUILT_IN, "read write"),
      call,
      number,
    ],
  },
};
