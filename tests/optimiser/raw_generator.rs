//! Seeded grammars that make three-address code such as no built-in language does: loops with several
//! ways in, temporaries that are assigned often or never, jumps between a `param` and its call, and
//! ints that overflow or hold arrays.

use fastrand::Rng;

use crate::support::pascal_generator::{Rules, expand};

/// `#` ends the names of the function's own, and `^` those of a function around it. `~` is a number
/// for the labels between `«` and `»`. A backward jump or a call uses up fuel, so every program ends.
#[rustfmt::skip]
const RULES: Rules = &[
    ("digit", &["0", "1", "1", "2", "3", "7", "{-1}"]),
    ("place", &["a#", "a#", "b#", "b#", "t#", "u#", "c#", "a^", "b^"]),
    ("int", &["<digit>", "<digit>", "<place>", "<place>", "<place>", "<place>", "@#"]),
    ("relation", &["==", "!=", " < ", " > ", " <= ", " >= "]),
    ("operator", &["+", "+", "-", "-", "*", "<relation>"]),
    ("text", &["\"a\"", "\"\"", "\"12\"", "\"q\\\"\"", "s#", "s#", "s^"]),
    ("index", &["n# = 1", "n# = 3", "n# = @# % 4", "n# = <int> % 2; n# = n# + 2", "n# = @# + 1; n# = n# % 3; n# = n# + 1"]),
    ("cells", &["v#", "v#", "v^", "h#"]),
    ("risk", &[
        "<place> = <int> div <place>", "<place> = <int> % <place>", "<place> = check <int>, 0, 9", "<place> = h#[<int>]",
        "h#[<int>] = h#[<int>]", "<place> = h#", "<place> = (int) <text>", "<place> = <text> at <int>", "s# = chr <int>",
        "s# = s# + s#; s# = s# + \"0123456789012345678901234567890123456789\"", "x# = x# / 0.0", "x# = (float) <text>",
        "<place> = huge(<int>)", "<place> = huge(<int>)", "<place> = <int> * 9007199254740991", "<place> = (int) x#",
        "«if <int> == 2 goto e~; halt; e~:»", "«if <int> != 2 goto e~; error \"stopped\"; e~:»",
    ]),
    ("simple", &[
        "<place> = <int>", "<place> = <int>", "<place> = <int> <operator> <int>", "<place> = <int> <operator> <int>",
        "a# = a# + 1", "b# = b# - 2", "<place> = <int> % 5", "<place> = <int> div 2", "<place> = - <place>", "<place> = not <place>",
        "t# = a# * b#; u# = t# + 3; <place> = a# * b#", "t# = <place> + 1; <place> = t# - 1",
        "print <int>; print \" \"", "print <int>", "print <text>", "print x#", "print_char 65", "read <place>", "read s#", "read x#",
        "x# = (float) <int>", "x# = x# * 0.5", "x# = 1.0 / x#", "x# = - x#", "<place> = x# <relation> x^",
        "s# = <text>", "s^ = <text> + \"b\"; s^ = s^ take 3", "<place> = length <text>", "<place> = <text> <relation> <text>", "s# = (string) <int>",
        "<index>; <cells>[n#] = <int>", "<index>; <place> = <cells>[n#]", "<index>; <place> = <cells>[n#]", "declare w#", "read v#[2]",
        "w#[0] = <int>", "<place> = w#[0]", "w#[1] = <int>; print w#[1]",
        "p# = & c#", "<index>; p# = & v#[n#]", "p# = & c^", "p# = alloc Int", "p#[0] = <int>", "<place> = p#[0]",
        "q# = & v^[1]; p# = & v#[0]; copy p#, q#, 2",
    ]),
    ("test", &["<int> <relation> <int>", "<place> <relation> <digit>", "<place>", "False <place>", "x# <relation> 1.0", "<text> == <text>", "<text> != \"\""]),
    ("call", &["<place> = leaf(<int>, p#)", "<place> = outer(<int>, <int>)", "<place> = NESTED(<int>, <int>)", "leaf(1, p#)"]),
    ("statement", &[
        "<simple>", "<simple>", "<simple>", "<simple>", "<simple>", "<simple>", "<simple>; <simple>; <simple>",
        "<call>", "<call>", "<rare>", "<rare>", "<risk>",
        "«if <test> goto a~; <statement>; a~:»",
        "«if <test> goto a~; <statement>; goto b~; a~: <statement>; b~:»",
        "«t# = 0; if <test> goto a~; t# = <int>; a~: if False t# goto b~; <statement>; b~:»",
        "«@# = 0; a~: if @# >= 3 goto b~; <body>; @# = @# + 1; goto a~; b~:»",
        "«@# = 0; a~: print t#; t# = b# % 5; if <test> goto b~; t# = @#; b~: @# = @# + 1; if @# < 3 goto a~»",
        "«@# = 4; a~: @# = @# - 1; <body>; if @# > 1 goto a~»",
        "«@# = 0; a~: if @# > <place> goto b~; <body>; if <test> goto b~; @# = @# + 1; if @# < 3 goto a~; b~:»",
        "«@# = 0; t# = 1; a~: if @# >= 3 goto b~; if False t# goto b~; <body>; if <test> goto c~; t# = 0; c~: @# = @# + 1; goto a~; b~:»",
    ]),
    ("body", &["<statement>", "<statement>; <statement>", "<statement>; <statement>; <statement>"]),
    ("rare", &[
        "<simple>", "<risk>", "«fuel = fuel - 1; if fuel < 0 goto a~; if <test> goto <label>; a~:»",
        "«param <int>; if <test> goto a~; <simple>; a~: param p#; <place> = call leaf, 2»",
        "«if <test> goto a~; RETURN; a~:»",
    ]),
    ("label", &["first#", "second#", "third#", "third#", "second#"]),
];

const NAMES: [(&str, &str); 21] = [
    ("a", "newvariable(\"a\", Int)"),
    ("b", "newvariable(\"b\", Int)"),
    ("c", "newvariable(\"c\", Int)"),
    ("h", "newvariable(\"h\", Int)"),
    ("x", "newvariable(\"x\", Float)"),
    ("s", "newvariable(\"s\", String)"),
    ("v", "newvariable(\"v\", array(4, Int))"),
    ("w", "newvariable(\"w\", record([Int, Int]))"),
    ("p", "newtemp(Address)"),
    ("q", "newtemp(Address)"),
    ("t", "newtemp(Int)"),
    ("u", "newtemp(Int)"),
    ("n", "newtemp(Int)"),
    ("k0", "newtemp(Int)"),
    ("k1", "newtemp(Int)"),
    ("k2", "newtemp(Int)"),
    ("k3", "newtemp(Int)"),
    ("k4", "newtemp(Int)"),
    ("first", "newlabel()"),
    ("second", "newlabel()"),
    ("third", "newlabel()"),
];

struct Generator {
    random: Rng,
    lets: String,
    labels: usize,
}

impl Generator {
    fn statement(&mut self) -> String {
        let mut text = String::new();
        let depth = self.random.usize(4..8);
        expand(&mut self.random, &[RULES], "<statement>", depth, 0, &mut text);
        text
    }

    fn body(&mut self, own: &str, around: &str, nested: &str) -> String {
        for (name, value) in NAMES {
            self.lets += &format!("let {name}{own} = {value};\n");
        }
        let is_function = own != "T";
        let mut parts = vec![
            if is_function {
                "from_params a#; from_params b#"
            } else {
                "declare a#; declare b#; read b#"
            }
            .into(),
            "declare c#; declare x#; declare s#; declare v#; declare h#[4]; p# = & c#".into(),
            "k0# = 0; k1# = 1; k2# = 0; k3# = 2; k4# = 0; t# = 1".into(),
            if self.random.u8(..4) == 0 { "" } else { "u# = 0" }.to_string(),
            "fuel = fuel - 1; if fuel < 0 goto third#".into(),
        ];
        for label in ["first#:", "second#:", ""] {
            parts.extend((0..self.random.usize(1..4)).map(|_| self.statement()));
            parts.push(label.into());
        }
        parts.push("third#: print a#; print c#; print v#[1]; RETURN; u# = 0".into());
        let text = parts.join(";\n");
        // A variable has one declaration, which may be anywhere.
        let text = match text.split_once("declare w#") {
            Some((before, after)) => {
                format!("{before}declare w#{}", after.replace("declare w#", ""))
            }
            None => text + "; declare w#",
        };
        let text = text.replace("RETURN", if is_function { "return b#" } else { "return" });
        let text = text.replace("NESTED", nested).replace('#', own).replace('^', around);
        format!("`{}`", self.with_labels(&text))
    }

    /// Numbers and declares the labels, and drops empty instructions.
    fn with_labels(&mut self, text: &str) -> String {
        let (mut out, mut open) = (String::new(), Vec::new());
        for character in text.chars() {
            match character {
                '«' => {
                    self.labels += 1;
                    open.push((self.labels, String::new()));
                }
                '»' => _ = open.pop(),
                '~' => {
                    let (number, seen) = open.last_mut().unwrap();
                    let letter = out.chars().last().unwrap();
                    if !seen.contains(letter) {
                        seen.push(letter);
                        self.lets += &format!("let {letter}{number} = newlabel();\n");
                    }
                    out += &number.to_string();
                }
                _ => out.push(character),
            }
        }
        let parts = out.split(';').filter(|part| !part.trim().is_empty());
        Vec::from_iter(parts).join(";").replace(":;", ":")
    }
}

/// A grammar for the input `go`. Its program reads numbers.
pub fn grammar(seed: u64) -> String {
    let mut generator = Generator { random: Rng::with_seed(seed), lets: String::new(), labels: 0 };
    let inner = generator.body("I", "O", "inner");
    let outer = generator.body("O", "T", "inner");
    let top = generator.body("T", "T", "outer");
    format!(
        "%output code
%syn code: code for S
%routine huge(n: Int) -> Int `count = 11; n = n + 2; again: n = n * n; count = count - 1; if count goto again; return n`
%%
S : ID {{
let (fuel, m, r) = (newvariable(\"fuel\", Int), newvariable(\"m\", Int), newvariable(\"r\", Address));
let (leaf, inner, outer) = (newfunction(\"leaf\"), newfunction(\"inner\"), newfunction(\"outer\"));
let (old, small) = (newtemp(Int), newlabel());
{}
S.code = `declare fuel; fuel = 25`
  ++ define(leaf, `from_params m; from_params r; old = r[0]; if m < 2 goto small; r[0] = m; small: return old`)
  ++ define(outer, {outer} ++ define(inner, {inner}))
  ++ {top};
}} ;",
        generator.lets
    )
}
