//! Seeded random Pascal programs that end without an error, and print the same whatever the order of
//! evaluation or the size of an integer.
//!
//! Every routine declares some of the same names again, so any statement is valid anywhere.

use fastrand::Rng;

pub type Rules = &'static [(&'static str, &'static [&'static str])];

/// `<name>` stands for one of a rule's choices. The first choice is the one that ends the expansion.
/// `@` is the counter of a loop at the current depth.
#[rustfmt::skip]
const RULES: Rules = &[
    ("digit", &["1", "2", "3", "4", "5", "7", "9"]),
    ("index", &["2", "-1", "abs(<int>) mod 4 - 1"]),
    ("colour", &["hue", "red", "blue", "shade(abs(<int>) mod 3)"]),
    ("int place", &["a", "b", "n", "row[<index>]", "grid[<index>, <colour>]", "item.count", "items[<index>].cells[<index>]", "list^.value", "list^.next^.value"]),
    ("int", &[
        "<int place>", "<digit>", "-<digit><digit>", "<int> + <int>", "<int> - (<int>)", "(<int>) * (<int>) mod 97",
        "(<int>) div <digit>", "(<int>) mod (abs(<int>) + 1)", "(<int>) div (abs(<int>) + 1)", "sqr((<int>) mod 30)",
        "((<int>) and (<int>))", "((<int>) or <digit>)", "((<int>) xor (<int>))", "(abs(<int>) shr 1)", "(not <int place>)",
        "integer(ord(<char>))", "integer(ord(<bool>))", "integer(<colour>)", "integer(length(<string>))",
        "integer(pos(<char>, <string>))", "integer(pos('ab', <string>))",
        "round(half * (<int>))", "trunc(half * (<int>))", "Gcd(abs(<int>), <digit>)", "Made(<int>).count", "Total(row)",
    ]),
    ("real", &[
        "x", "half", "(<int>) * half", "<real> + <real>", "(<real>) * half", "x * (<int>) / (half * 14)", "abs(<real>)",
        "sqrt(abs(<real>))", "ln(1 + abs(<real>))", "exp(sin(<real>))", "arctan(<real>)", "cos(<real>)", "item.weight",
    ]),
    ("char", &["c", "'a'", "'\"'", "'Z'", "''''", "chr(97 + abs(<int>) mod 5)", "upcase(<char>)", "t[1]", "succ('a')"]),
    ("string", &["s", "t", "''", "'abc'", "'b\\n\"a'", "short", "item.name", "copy(<string>, <digit> - 2, <digit>)", "<string> + <char>", "concat(s, 'ab')", "upcase(s)"]),
    ("set", &["members", "[]", "[0, 2, 4..6]", "[<digit>]", "[abs(<int>) mod 9..7]", "(<set> + <set>)", "(<set> * <set>)", "(<set> - <set>)"]),
    ("relation", &["=", "<>", " < ", " > ", " <= ", " >= "]),
    ("bool", &[
        "flag", "<int> <relation> <int>", "<char> <relation> <char>", "<string> <relation> <string>", "odd(<int>)",
        "not (<bool>)", "(<bool>) and (<bool>)", "(<bool>) or (<bool>)", "(<bool>) xor (<bool>)", "abs(<int>) mod 10 in <set>",
        "<char> in ['a'..'c', 'Z']", "members = <set>", "members <= <set>", "list^.next = list", "<colour> <relation> <colour>",
    ]),
    ("statement", &[
        "writeln(<int>)",
        "<int place> := (<int>) mod 1000",
        "<int place> := (<int>) mod 1000",
        "x := round(sin(<real>) * 50) * half",
        "s := copy(<string>, 1, 9)",
        "short := <string>",
        "t[<digit>] := <char>",
        "c := <char>",
        "flag := <bool>",
        "hue := <colour>",
        "members := <set>",
        "begin inc(<int place>); dec(b, <digit>) end",
        "begin items[<index>] := item; item.name := <string>; grid[<index>, red] := 0 end",
        "begin item := Made(<int>); row := items[<index>].cells end",
        "with items[<index>] do begin count := (<int>) mod 1000; writeln(name, count, weight:6:1) end",
        "begin new(node); node^.value := (<int>) mod 1000; node^.next := list; list := node end",
        "begin str(<int>:4, s); insert('xy', s, <digit>); delete(s, <digit>, 2) end",
        "Swap(<int place>, <int place>)",
        "writeln(<int>:<digit>, ' ', <bool>, <char>:2, <string>:<digit>, hue)",
        "writeln(<real> + 0.000123:<digit>:3, ' ', (<int>) * half:0:0)",
        "writeln(<string>, '|', <char>)",
        "if <bool> then <statement>",
        "if <bool> then begin <statement> end else <statement>",
        "case abs(<int>) mod 9 of 0, 2: <statement>; 3..5: <statement>; else <statement> end",
        "for @ := <digit> - 4 to abs(<int>) mod 4 do begin write(@); <body> end",
        "for @ := 3 downto <digit> do begin <body> end",
        "begin @ := 0; while @ < 3 do begin inc(@); <body> end end",
        "begin @ := 3; repeat dec(@); <body> until @ <= 0 end",
    ]),
    ("body", &["<statement>", "<statement>; <statement>", "if <bool> then break; <statement>", "if <bool> then continue; <statement>"]),
];

/// More choices, for programs that may stop with an error, or depend on the order of evaluation.
#[rustfmt::skip]
const RISKY: Rules = &[
    ("int", &["a", "n", "k0", "Bumped(<int place>)", "Twice(<int>)", "Larger(<int>, <int>)", "<int>\n + <int>", "<risk>", "<risk>"]),
    ("risk", &["b div (a mod 3)", "(<int>) div\n (<int>)", "row[\n(<int>) mod 4]", "ord(s[<digit>])", "trunc(sqr(sqr(sqr(x * 99))))", "a * 99999999 * b"]),
    ("statement", &[
        "<int place> := <int>",
        "for @ := -1 to 2 do begin row[@] := grid[@, <colour>] + <int>; <body> end",
        "for @ := 2 downto 0 do begin if row[@] > row[@ - 1] then Swap(row[@], row[@ - 1]); <body> end",
        "begin flag := true; @ := 0; while (@ < 3) and flag do begin if <bool> then flag := false; inc(@); <body> end end",
        "begin a := <digit>; b := a + <digit>; <statement>; write(a, ' ', b, ' ') end",
    ]),
];

/// More choices, for what is beyond the course's core. Programs with an odd seed have them.
#[rustfmt::skip]
const FURTHER: Rules = &[
    ("int place", &["many[abs(<int>) mod 3]", "figure.width", "spot^"]),
    ("int", &[
        "steps[abs(<int>) mod 2](<int>, <digit>)", "Sum(many)", "Sum(row)", "Sum([<int>, <digit>])", "Sum(copy(many, 1, <digit>))",
        "integer(length(many))", "floor(half * (<int>))", "ceil(half * (<int>))", "strtoint(inttostr(<int>))",
        "((a shl n) mod 97)", "Scaled(<int>)", "Scaled(<int>, <digit>)", "Scaled(<char>)",
    ]),
    ("string", &["trim(<string>)", "reversestring(<string>)", "format('%3d:%s', [<int>, <string>])", "stringofchar(<char>, <digit>)"]),
    ("statement", &[
        "setlength(many, 2 + <digit>)",
        "begin other := many; setlength(other, 4); other[0] := <digit>; Shift(other); writeln(Sum(other)) end",
        "Shift(row)",
        "for @ in Made(<int>).cells do begin write(@, ' '); <body> end",
        "for @ in members + [<digit>] do begin write(@); <body> end",
        "fillchar(row, sizeof(row), 0)",
        "fillchar(grid, 4 * <digit>, 255)",
        "begin figure.corners := <digit>; figure.height := figure.width; writeln(figure.height) end",
        "begin val(<string>, a, b); writeln(a, ' ', b) end",
        "begin rewrite(notes); writeln(notes, <int>:<digit>, ' ', <string>); reset(notes); readln(notes, n, s); s := copy(s, 1, 9); n := n mod 99; writeln(eof(notes)); close(notes) end",
        "begin rewrite(book); write(book, item, items[<index>]); seek(book, 1); read(book, item); close(book) end",
    ]),
];

const FURTHER_DECLARATIONS: &str = "\
type step = function(a, b: integer): integer;
var
  many, other: array of integer; spot: ^integer; notes: text; book: file of entry;
  figure: record case corners: integer of 0: (radius: real); 4: (width, height: integer) end;
function Less(a, b: integer): integer; begin Less := (a - b) mod 1000 end;
function Rest(a, b: integer): integer; begin Rest := a mod b end;
const steps: array[0..1] of step = (@Less, @Rest);
function Sum(v: array of integer): integer;
var i: integer;
begin Result := 0; for i := 0 to high(v) do begin Result := (Result + v[i]) mod 1000; v[i] := 0 end end;
procedure Shift(var v: array of integer);
var i: integer;
begin for i := high(v) downto 1 do v[i] := v[i - 1] end;
function Scaled(n: integer; by: integer = 2): integer; begin Scaled := n * by mod 1000 end;
function Scaled(c: char): integer; begin Scaled := ord(c) end;
";

const FURTHER_START: &str =
    "  setlength(many, 3); spot := @row[1]; assign(notes, 'notes'); assign(book, 'book');\n";

/// What only ISO Pascal has. Free Pascal takes it in no mode that has the rest.
#[rustfmt::skip]
const ISO: Rules = &[
    ("int", &["Applied(Twice, <int>)"]),
    ("statement", &["if <bool> then Escape(<int>)", "Visit(Own)"]),
];

const ISO_DECLARATIONS: &str = "\
function Applied(function f(p: integer): integer; p: integer): integer;
begin Applied := f(p mod 1000) end;
procedure Visit(procedure action); begin action end;
procedure Own; begin write('outside') end;
procedure Escape(p: integer); begin if p mod 5 = 4 then goto 9 end;
";

const RISKY_DECLARATIONS: &str = "\
function Bumped(var p: integer): integer;
begin p := p mod 50 + 1; n := n mod 7; Bumped := p end;
function Twice(p: integer): integer;
begin Twice := p + p end;
function Larger(p, q: integer): integer;
begin if p > q then Larger := p else Larger := q end;
";

const DECLARATIONS: &str = "\
program Generated(input, output);
uses math, sysutils, strutils;
type
  shade = (red, green, blue);
  line = array[-1..2] of integer;
  entry = record count: integer; name: string[6]; cells: line; weight: real end;
  link = ^cell;
  cell = record value: integer; next: link end;
var
  a, b, n, k0, k1, k2, k3: integer; x, half: real; c: char; s, t: string; short: string[4]; flag: boolean;
  hue: shade; row: line; grid: array[-1..2, shade] of integer; item: entry; items: array[-1..2] of entry;
  members: set of 0..9; list, node: link;
function Gcd(a, b: integer): integer;
begin if b = 0 then exit(a); Gcd := Gcd(b, a mod b) end;
function Made(n: integer): entry;
begin Result := item; Result.count := n mod 50; Made.weight := n mod 8 * half end;
function Total(v: line): integer;
var i: integer;
begin Result := 0; for i := low(v) to high(v) do begin Result := Result + v[i]; v[i] := 0 end end;
procedure Swap(var p, q: integer);
var kept: integer;
begin kept := p; p := q; q := kept end;
";

pub const INPUT: &str = "12 -7\n\n  3.25e1 x rest of it\n5 ignored\n";

const START: &str = "\
  half := 0.5; t := 'abcdefghi'; new(list); list^.value := 1; list^.next := list;
  read(a, b); read(x); read(c, c); readln(s); readln(n); s := copy(s, 1, 9);
";

/// A rule has the choices of all the tables.
pub fn expand(
    random: &mut Rng,
    tables: &[Rules],
    text: &str,
    depth: usize,
    loops: usize,
    out: &mut String,
) {
    let text = text.replace('@', &format!("k{loops}"));
    let mut rest = text.as_str();
    while let Some(open) = rest.find('<') {
        out.push_str(&rest[..open]);
        rest = &rest[open + 1..];
        let is_named =
            |name: &str| rest.strip_prefix(name).is_some_and(|after| after.starts_with('>'));
        let rules =
            Vec::from_iter(tables.iter().copied().flatten().filter(|(name, _)| is_named(name)));
        let choices = Vec::from_iter(rules.iter().flat_map(|(_, choices)| choices.iter()));
        let Some((name, _)) = rules.first() else {
            out.push('<');
            continue;
        };
        rest = &rest[name.len() + 1..];
        let is_last = depth == 0 && *name != "digit" || *name == "statement" && loops > 3;
        let choice = choices[if is_last { 0 } else { random.usize(..choices.len()) }];
        expand(
            random,
            tables,
            choice,
            depth.saturating_sub(1),
            loops + usize::from(*name == "body"),
            out,
        );
    }
    out.push_str(rest);
}

fn statements(random: &mut Rng, tables: &[Rules], count: usize, out: &mut String) {
    for _ in 0..count {
        let depth = random.usize(2..7);
        expand(random, tables, "  <statement>;\n", depth, 0, out);
    }
}

pub fn program(seed: u64) -> String {
    generate(seed, vec![RULES], DECLARATIONS.into(), 1)
}

/// A shorter program, which ends, though perhaps with a run-time error.
pub fn risky_program(seed: u64) -> String {
    let declarations = [DECLARATIONS, RISKY_DECLARATIONS].concat();
    if seed % 4 < 3 {
        return generate(seed, vec![RULES, RISKY], declarations, 3);
    }
    let declarations = declarations.replacen("type", "label 9;\ntype", 1) + ISO_DECLARATIONS;
    generate(seed, vec![RULES, RISKY, ISO], declarations, 3)
        .replace(
            "procedure Inner",
            "procedure Own; begin write(a, s); a := depth end;\nprocedure Inner",
        )
        .replace("  writeln(a, ' ', b, ' ', n,", "9: writeln(a, ' ', b, ' ', n,")
}

fn generate(seed: u64, mut tables: Vec<Rules>, mut text: String, shortening: usize) -> String {
    let random = &mut Rng::with_seed(seed);
    let mut start = START.to_string();
    if seed % 2 == 1 {
        tables.push(FURTHER);
        text += FURTHER_DECLARATIONS;
        start += FURTHER_START;
    }
    let tables = &tables;
    text += "procedure Outer(a: integer; var b: integer; row: line; depth: integer);\n";
    text += "var k0, k1, k2, k3: integer; s: string;\n";
    text += "procedure Inner(n: integer; var item: entry);\nvar k0, k1, k2, k3: integer;\nbegin\n";
    statements(random, tables, 8 / shortening, &mut text);
    text += "  if depth > 0 then Outer(n, a, row, depth - 1);\n";
    statements(random, tables, 3 / shortening, &mut text);
    text += "end;\nbegin\n  s := 'local';\n";
    statements(random, tables, 8 / shortening, &mut text);
    text += "  Inner(b, items[0]);\n  writeln(a, ' ', b, ' ', s, Total(row));\nend;\nbegin\n";
    text += &start;
    statements(random, tables, 15 / shortening, &mut text);
    text += "  Outer(n, b, row, 2);\n";
    statements(random, tables, 10 / shortening, &mut text);
    text + "  writeln(a, ' ', b, ' ', n, ' ', s, t, Total(row), x:9:3)\nend.\n"
}
