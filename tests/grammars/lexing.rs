//! Lex files.

use sdtc::{Dump, DumpFormat, Filter, Options, Source};

use crate::support::{describe, language_from, snapshot, transcript};

/// The tokens, each as its name and its text, and then the errors.
fn scanned(lexer: &str, input: &str) -> String {
    let language = language_from(&[("g.y", "%% S : '(' ')' | %empty ;"), ("g.l", lexer)]).unwrap();
    let (source, options) = (Source::new("input", input), Options::default());
    let shown =
        language.dump(&source, &options, Dump::Tokens, &Filter::default(), DumpFormat::Json);
    let json: serde_json::Value = serde_json::from_str(&shown.unwrap().content).unwrap();
    let tokens = json["tokens"].as_array().unwrap().iter();
    let tokens =
        tokens.map(|it| [&it["symbol"], &it["text"]].map(|it| it.as_str().unwrap()).join(":"));
    Vec::from_iter(tokens).join(" ")
}

#[test]
fn anchors_look_at_the_real_text() {
    assert_eq!(
        scanned("%%\n^# \"FIRST\"\n#$ \"LAST\"\n# \"IN\"\n\\n ;", "###\n#"),
        "FIRST:# IN:# LAST:# FIRST:#"
    );
    assert_eq!(scanned("%%\n\\bx \"EDGE\"\n\\w \"IN\"\n\\s ;", "xéx x"), "EDGE:x IN:é IN:x EDGE:x");
    assert_eq!(scanned("%%\n(?-m:^)a \"TOP\"\n\\Aa \"ANY\"\n\\n ;", "a\na"), "TOP:a ANY:a");
}

#[test]
fn lookahead_is_no_part_of_the_token() {
    let numbers = "%%\n[0-9]+\\.(?!\\.)[0-9]* \"R\"\n[0-9]+ \"I\"\n\\.\\. \"TO\"\n\\s ;";
    assert_eq!(scanned(numbers, "1..2. 3.4"), "I:1 TO:.. R:2. R:3.4");
    assert_eq!(scanned("%%\na(?=bc) \"SHORT\"\nab \"LONG\"\nc ;", "abc"), "LONG:ab");
}

#[test]
fn a_far_lookahead_is_not_read_again_for_each_token() {
    let input = "a".repeat(30_000);
    assert_eq!(scanned("%%\na(?=a*!) \"A\"\n^?a*\\? \"B\"\na ;", &input), "");
    assert_eq!(scanned("%%\na(?=a*!) ;\na \"A\"\n! \"END\"", &(input + "!")), "END:!");
}

#[test]
fn parts_comments_and_longest_matches() {
    let parts = "// digits\nN {D}+|-\nD [0-9]\n%%\n  // a note\n{N}x \"A\"\n[{D}]{2} \"A\"\n//! ;";
    assert_eq!(scanned(parts, "12x-x//!{D"), "A:12x A:-x A:{D");
    assert_eq!(scanned("%%\na|ab \"A\"\nb \"B\"", "ab"), "A:a B:b");
    for rule in ["a|ab", "^(a|ab)"] {
        assert_eq!(scanned(&format!("%longest\n%%\n{rule} \"A\"\nb \"B\""), "ab"), "A:ab");
    }
}

#[test]
fn the_end_of_the_input_makes_its_token_once_in_its_own_state() {
    let lexer = "%x S\n%%\n\\< <+S>;\n<*>a \"A\"\n<<EOF>> \"END\"\n<S><<EOF>> \"INSIDE\"";
    assert_eq!([scanned(lexer, "a"), scanned(lexer, "<a")], ["A:a END:", "A:a INSIDE:"]);
}

#[test]
fn a_rule_that_only_looks_ahead_chooses_the_state() {
    let lexer = "%s LOUD\n%%\n<INITIAL>(?=.*!) <LOUD>\"GO\"\n<LOUD>(?=) <INITIAL>;\n<LOUD>a \"L\"\na \"A\"\n! ;";
    assert_eq!([scanned(lexer, "aa"), scanned(lexer, "a!")], ["A:a A:a", "GO: L:a"]);
}

const LAYOUT: &str = "%indent NL IN OUT\n%%\n[a-z] \"W\"\n#[^\\n]* ;\n\\\\\\n ;\n[ \\t]+ ;";

#[test]
fn layout_follows_python() {
    let names = |input| scanned(LAYOUT, input).replace([':', ' ', '\t', '\''], "");
    assert_eq!(names("a\n  b # c \\\n\n # d\n    e\nf"), "WaNLINWbNLINWeNLOUTOUTWfNL");
    assert_eq!(names("a (\n b\n) \\\n  c\n\td\n"), "Wa((Wb))WcNLINWdNLOUT");
    assert_eq!(names("\n# nothing\n"), "");
}

#[test]
fn errors_in_the_input() {
    let rules = "%% S : L | S L ; L : W NL | W NL IN S OUT ;";
    let nesting = LAYOUT.replace("%%", "%x C\n%%\n<*>\\{ <+C>;\n<C>\\} <-C>;\n<C>. ;");
    let language = language_from(&[("g.y", rules), ("g.l", &nesting)]).unwrap();
    let inputs = ["a\n    b\n  c\n  d\ne", "a\n\tb\n        c", "a\nb { x { y } z\nc", " a", "a b"];
    let outcome = |input: &str| {
        describe(crate::support::translate(&language, input).unwrap_err().diagnostics())
    };
    snapshot("lexing-input", &transcript(&inputs, outcome));
}

#[test]
fn errors_and_warnings_in_lex_files() {
    let cases = [
        "%%\n[0-9 \"NUM\"",
        "%%\n[0-9]+ NUM",
        "%%\n[0-9]+ { return NUM; }",
        "a \"A\"",
        "%option noyywrap\n%%",
        "%%\n<= \"LE\"",
        "%%\n<S>a \"A\"\n  b \"B\"",
        "%%\n[a-z]+ \"ID\"\n[x] \"x\"",
        "%%\n(a|b)*a(a|b){30} \"A\"",
        "DIGIT [0-9]\nA a{A}\n%%\n{DIGT} \"N\"\n{A} \"A\"",
        "%%\n(?<=a)b \"B\"\n(?=a(?!b(?=c))) \"A\"\n//[a ;\n%%\nint main() {}",
        "%indent NL\n%x A A\n%%",
        "%grmtools{size_limit: 99999999999999999999}\n%%",
        "%grmtools{a: [",
        "%%\n\"(\" \"OPEN\"",
        "%grmtools{case_insensitiv}\n%%\n\"<=\" \"LE\"\n\"[^\"]*\" \"STRING\"\n// skip these ;\n\\B% \"BITS\"",
        "%x A B\n%%\n<A>a <B>;",
        "%x A\n%%\nx <A>\"x\"\n<A>a <INITIAL>;",
        "%x A\n%%\nx <A>\"x\"",
    ];
    let outcome = |lexer: &str| match language_from(&[("g.y", "%% S : 'x' 'y' ;"), ("g.l", lexer)])
    {
        Ok(language) => describe(&language.warnings()),
        Err(error) => describe(error.diagnostics()),
    };
    snapshot("lexing-files", &transcript(&cases, outcome));
}
