//! Importing the grammars of other tools.

use sdtc::{Imported, Language, Options, Severity, Source};

use crate::support::*;

struct Import {
    files: Imported,
    language: Language,
}

fn sources(files: &[(&str, &str)]) -> Vec<Source> {
    files.iter().map(|&(name, text)| Source::new(name, text)).collect()
}

fn imported(files: &[(&str, &str)]) -> Import {
    let files = sdtc::import(&sources(files)).unwrap();
    let (grammar, lexer) = (&files.grammar, &files.lexer);
    let errors = files.notes.iter().filter(|note| note.severity() == Severity::Error);
    assert_eq!(describe(&Vec::from_iter(errors.cloned())), "", "{grammar}\n{lexer}");
    Import { language: language_from(&[("g.y", grammar), ("g.l", lexer)]).unwrap(), files }
}

fn sample(names: &[&str]) -> Import {
    let texts = Vec::from_iter(
        names.iter().map(|it| repository_text(&format!("tests/grammars/foreign/{it}"))),
    );
    imported(&Vec::from_iter(names.iter().copied().zip(texts.iter().map(String::as_str))))
}

fn refusal(files: &[(&str, &str)]) -> String {
    sdtc::import(&sources(files)).unwrap_err().to_string()
}

impl Import {
    #[track_caller]
    fn takes(&self, good: &[&str], bad: &[&str]) {
        let parses = |text: &str| {
            self.language.translate(&Source::new("input", text), &Options::default()).is_ok()
        };
        let wrong = good.iter().filter(|it| !parses(it)).chain(bad.iter().filter(|it| parses(it)));
        assert_eq!(
            Vec::from_iter(wrong),
            [&""; 0],
            "\n{}\n{}",
            self.files.grammar,
            self.files.lexer
        );
    }

    /// The rules, on one line.
    fn rules(&self) -> String {
        let rules = self.files.grammar.split_once("%%").unwrap().1.split("// ----").next().unwrap();
        Vec::from_iter(rules.split_whitespace()).join(" ")
    }

    fn snapshot(&self, name: &str) {
        snapshot(name, &format!("{}\n==== lexer.l\n{}", self.files.grammar, self.files.lexer));
    }
}

#[test]
fn bison_with_flex() {
    let shop = sample(&["shop.yy", "shop.ll"]);
    shop.snapshot("import_bison");
    shop.takes(
        &[
            "Purchase 2x pears && 1x + -3x figs;\n",
            "(* a (* b *)\n c *) offer 1x a \"\\\"\"; /* * */",
            "<GHOST>;",
        ],
        &[
            "buy 2 pears;",
            "buy 2x a #3;",
            "sell 1x a \"b\n\";",
            "(* (* *)",
            "buy 1x a @;",
            "GHOST;",
        ],
    );
}

#[test]
fn ply() {
    let query = sample(&["query.py"]);
    query.snapshot("import_ply");
    query.takes(
        &[
            "SELECT é, 'a b' Und x<=2! FROM selected # c",
            "select 1-2 { a { b } ; } from t",
            "select Nil from nil",
        ],
        &["select -2 from t", "select a from Nil", "select a < b < c from t", "a, b"],
    );
}

#[test]
fn a_handout() {
    let blocks = sample(&["blocks.bnf"]);
    blocks.snapshot("import_handout");
    blocks.takes(&["begin a_name := -42; if 7 then begin a_name := 0 end end"], &["begin end"]);
}

#[test]
fn grmtools_of_any_age() {
    let grammar = "%avoid_insert 'INT'\n%epp INT 'a count'\n%%\n\
        list -> Result<Vec<&'a str>, std::fmt::Error>: 'INT' 'list' { f::<'a>('}', r#\"\"}\"#) } | list '<' \"INT\" { $1 } ;";
    let import =
        imported(&[("a.y", grammar), ("a.l", "%%\n[0-9]+ \"INT\"\n\\; 'list'\n< \"<\"\n\\s+ ;\n")]);
    assert!(import.files.grammar.contains("%epp INT \"a count\""));
    import.takes(&["1 ; < 2"], &["1 list"]);
}

#[test]
fn without_a_lexer_a_token_matches_its_name() {
    let grammar = "%token NUM if PLUS \"+\"\n%%\ns: if NUM \"+\" '\\n' '\\\\' '\\'' '\"';";
    imported(&[("a.y", grammar)]).takes(&["if NUM +  \n \\ ' \""], &["if 1 + \n \\ ' \""]);
}

#[test]
fn conflicts_are_counted_as_bison_counts_them() {
    let expected = |rules: &str| {
        let grammar = imported(&[("a.y", &format!("%%\n{rules}"))]).files.grammar;
        Vec::from_iter(grammar.lines().filter(|line| line.starts_with("%expect"))).join(", ")
    };
    assert_eq!(expected("e: e '+' e | e '*' e | 'n';"), "%expect 4");
    assert_eq!(expected("s: a | b; a: 'x'; b: 'x';"), "%expect-rr 1");
    assert_eq!(expected("s: 'a' { f(); } 'b' 'c' | 'a' 'b' 'd';"), "%expect 1");
    assert_eq!(expected("s: 'a' 'b' { f(); } 'c' | 'a' 'b' 'd';"), "");
}

#[test]
fn a_rule_that_derives_itself_keeps_its_language() {
    let lists = imported(&[("a.y", "%%\nlist: list item | ; item: 'x' | '(' list ')' | ;")]);
    lists.takes(&["", "x (x ()) x"], &["(x"]);
    imported(&[("a.y", "%%\na: b | 'x'; b: a | 'y' | b;")]).takes(&["x", "y"], &["xy"]);
    imported(&[("a.txt", "S -> SS | (S) | ε")]).takes(&["", "()(())"], &["(()"]);
}

fn with_flex(rules: &str) -> Import {
    imported(&[("a.y", "%token A B IF\n%%\ns: A | B B | IF A | '\\n' A | A '-';"), ("a.l", rules)])
}

#[test]
fn flex_patterns() {
    with_flex("%%\na|ab|\"x+\"+ return A;\n[a-z]{-}[a-y] return B;")
        .takes(&["ab", "x+x+", "zz"], &["xx", "yy"]);
    with_flex("%%\n^a$\u{a0}return A;\n\\101\\x42? return B;\n. return 0;")
        .takes(&["a\n", "AAB", "AA! AA"], &["aa"]);
    with_flex("%%\n /* signs */;\n; return A;").takes(&[";"], &[";;"]);
    with_flex("%%\n[a-z] return B;\n[a-z]/- return A;\n. return yytext[0];")
        .takes(&["a-", "ab"], &["a"]);
    with_flex("%%\n[\\x80-\\xff]+ return A;\n\\n+ return '\\n';").takes(&["é€", "\n\né"], &["é\n"]);
}

#[test]
fn flex_keywords_in_a_table_or_in_comparisons() {
    let table = "%{\nstruct k words[] = { {\"if\", IF}, {\"b\", B} };\n%}\n%%\n[a-z]+ { int t = find(yytext); return t ? t : A; }";
    with_flex(table).takes(&["if iffy", "b b"], &["iffy if"]);
    let chain = "%%\n[a-zA-Z]+ { if (!strcasecmp(yytext, \"if\")) return IF; else return A; }";
    with_flex(chain).takes(&["If iffy"], &["if if"]);
}

#[test]
fn flex_actions_that_call_code_in_another_file() {
    let grammar = "%token T_WHILE NAME INTEGER\n%%\ns: T_WHILE NAME INTEGER;";
    let lexer = "%%\n[a-z]+ { int k = keyword(yytext); if (k) return k; return NAME; }\n[0-9]+ return IntegerAction();";
    imported(&[("a.y", grammar), ("a.l", lexer)])
        .takes(&["while x 1"], &["x x 1", "while while 1"]);
}

#[test]
fn a_state_that_only_looks_is_left_out() {
    let lexer = "%x COPY\n%%\n<COPY>.* { save(); yy_pop_state(); yyless(0); }\n\\n yy_push_state(COPY);\nb return B;";
    with_flex(lexer).takes(&["b\nb\n"], &["b\n"]);
}

#[test]
fn indentation_becomes_a_declaration() {
    let python = "def t_WS(t):\n  r'[ ]+'\n  return t\ndef t_NEWLINE(t):\n  r'\\n+'\n  return t\nt_X = 'x'\n\
def p_s(p):\n  's : X NEWLINE | X NEWLINE INDENT s DEDENT'";
    imported(&[("a.py", python)]).takes(&["x\n  x\n    x\n"], &["x\nx\n"]);
}

#[test]
fn a_token_that_always_loses_gets_a_stand_in() {
    let import = with_flex("%%\n[a-z]+ return A;\nif return IF;\n");
    import.takes(&["if", "<IF> x"], &["if x"]);
    let note = "a.l:3: this rule is left out: an earlier rule matches all that this one does";
    assert!(import.files.grammar.contains(note), "{}", import.files.grammar);
}

#[test]
fn a_string_that_is_gathered_in_a_state_has_all_of_its_text() {
    let lexer = sample(&["shop.yy", "shop.ll"]).files.lexer;
    let grammar =
        "%output t %syn t: text for S %% S : NOTE1 NOTE2 { S.t = NOTE2.text ++ NOTE1.text; } ;";
    let language = language_from(&[("g.y", grammar), ("g.l", &lexer)]).unwrap();
    assert_eq!(text_of(&language, r#""b\\" "c\"d""#), r#""c\"d""b\\""#);
}

#[test]
fn ply_flags_and_several_files() {
    let parser = "from scan import *\ndef p_s(p):\n\t's : IF X'\n";
    let scan = |call: &str| {
        let rules =
            "tokens = ['X']\ntokens.append('IF')\nt_ignore = '_'\nt_X = r'x y'\nt_IF = 'if'\n";
        imported(&[("parse.py", parser), ("scan.py", &format!("{rules}lex.lex({call})"))])
    };
    scan("").takes(&["if_xy"], &["IF_xy", "if_x y"]);
    scan("reflags=re.I").takes(&["IF_x y"], &["if_xy"]);
    scan("reflags=int(re.VERBOSE) | re.IGNORECASE").takes(&["IF_XY"], &["if_x y"]);
}

#[test]
fn handouts_in_many_styles() {
    for (handout, rules) in [
        ("S → aSb | ab | λ", "S : 'a' S 'b' | 'a' 'b' | %empty ;"),
        (
            "(1) E -> E+T\n(2) E -> T\n(3) T -> (E)\n(4) | id",
            "E : E '+' T | T ; T : '(' E ')' | id ;",
        ),
        ("<s> ::= <n> n", "s : 'n' 'n' ;"),
        ("E → TE'\nE’ → +TE' | ε\nT → id", "E : T E' ; E' : '+' T E' | %empty ; T : id ;"),
        (
            "s = 'a', { ',', 'a' }, [ 'b' | t ] ;\nt = { s }, 'c' ;",
            "s : 'a' ++ ',' ('b' | t)? ; t : s* 'c' ;",
        ),
        ("S -> a // or else\n  → b # c  # why\nT -> S", "S : 'a' | 'b' '#' 'c' ; T : S ;"),
        ("L ::= x L | &\n# the end", "L : 'x' L | %empty ;"),
        (
            "<if> ::= if <x-y> ;\n<x-y> ::= <= | [ n ] | <empty>",
            "if : 'if' x_y ';' ; x_y : '<=' | '[' 'n' ']' | %empty ;",
        ),
        ("a list = 'x', a list | “y” ; b = a list ;", "a_list : 'x' a_list | 'y' ; b : a_list ;"),
        ("call:\n  NAME ( )\n  call . NAME\n\nIn short.", "call : NAME '(' ')' | call '.' NAME ;"),
        ("s = 'a' t .\nt = \"'\" | '' .", "s : 'a' t ; t : \"'\" | %empty ;"),
    ] {
        assert_eq!(imported(&[("handout.txt", handout)]).rules(), rules);
    }
    let takes =
        |handout, good: &[&str], bad: &[&str]| imported(&[("a.txt", handout)]).takes(good, bad);
    takes(
        "S -> a S'\nS' -> − a | first S' | second S' | third S' | fourth S' | fifth S' | sixth S' | ε",
        &["a sixth -a"],
        &["a a"],
    );
    takes("L -> ( x { , x } ) [ ; ]", &["(x, x, x);", "(x)"], &["()"]);
    takes("P -> { (S ;)* } x?\nS -> a ((+| -) a)+", &["{a+a-a; a-a;} x", "{}"], &["{a;}"]);
    takes("n ::= [a-c0-9]+ { ['x'] }", &["a0c xx"], &["d"]);
}

#[test]
fn bad_input_is_refused_in_a_few_words() {
    let deep = format!("x = {}", "(".repeat(100));
    let nesting = format!("x = [0]\n{}", "x = [x]\n".repeat(30_000));
    let doubling = format!("x = 'ab'\n{}def p_s(p): 's : X'", "x = x + x\n".repeat(60));
    let (nested, large) =
        (format!("s = {}'a'{}", "(".repeat(60), ")".repeat(60)), "x".repeat(2 << 20));
    for (name, text, message) in [
        ("a.y", "%%\ns: 'a' { f(;", "a.y:2:8: error: this block is never closed"),
        (
            "a.y",
            "%%\ns: s 'a';",
            "a.y:2:4: error: the start symbol `s` derives no string of tokens",
        ),
        (
            "a.y",
            "%%\n'a': b;",
            "a.y:2:1: error: expected a rule, as in `name : symbols ;`, found `'a'`",
        ),
        (
            "a.y",
            "%syn n: int for S\n%%\nS: ;",
            "a.y:1:1: error: this grammar is in sdtc's notation already",
        ),
        ("a.l", "%%\na return A;", "a.l:1:1: error: there is no grammar in these files"),
        ("a.txt", "Dear all,", "a.txt:1:1: error: there are no rules in this file"),
        ("a.txt", &nested, "a.txt:1:55: error: brackets are nested too deeply"),
        ("a.txt", &large, "a.txt:1:1: error: the file is larger than 1 MiB"),
        ("a.py", &nesting, "a.py:1:1: error: there is no grammar in these files"),
        ("a.py", &deep, "a.py:1:1: error: brackets are nested too deeply"),
        (
            "a.py",
            &doubling,
            "a.py:1:1: error: the constants of these files take too long to work out",
        ),
    ] {
        assert_eq!(refusal(&[(name, text)]), message);
    }
}

#[test]
fn the_command_replaces_nothing() {
    let folder =
        Folder::with(&[("h.txt", "S -> a S | b"), ("in.txt", "a a b"), ("old/lexer.l", "mine")]);
    assert!(
        folder.prints("grammar import h.txt -o new", "").starts_with("Wrote grammar.y, lexer.l.")
    );
    assert_eq!(folder.prints("check in.txt --grammar new", ""), "");
    let refused = folder.sdtc("grammar import h.txt -o old", "");
    assert!(refused.code == 2 && refused.stderr.contains("nothing was written"), "{refused:?}");
    assert!(folder.read("old/lexer.l") == "mine" && !folder.path("old/grammar.y").exists());
}

#[test]
fn other_commands_name_the_import_only_for_foreign_files() {
    let folder = Folder::with(&[
        ("bison.y", "%union { int n; }\n%%\ns: 'a' { $$ = 1; };"),
        ("bare.y", "%token A\n%%\ns: A;"),
        ("bare.l", "%%\na { return A; }\n"),
        ("ply.py", "def p_s(p):\n  's : A'"),
        ("handout.txt", "s → a"),
        ("typed.y", "%syn n: int for S\n%type <n> S\n%%\nS: 'a' { $$ = 1; };"),
        ("undeclared.y", "%%\nS: 'a' { $$.n = $1.text; };"),
        ("headless.y", "S -> 'a' ;"),
    ]);
    let check = |name| folder.sdtc(&format!("grammar check {name} --message-format short"), "");
    for name in ["bison.y", "bare.y", "ply.py", "handout.txt"] {
        let Ended { code, stderr, .. } = check(name);
        assert!(
            code == 1 && stderr.lines().count() == 1 && stderr.contains("grammar import"),
            "{stderr}"
        );
        let shown = folder.sdtc(&format!("grammar show {name} --as first-follow"), "");
        assert!(shown.code == 0 && shown.stdout.contains("LL(1)"), "{shown:?}");
    }
    for name in ["typed.y", "undeclared.y", "headless.y"] {
        let Ended { code, stderr, .. } = check(name);
        assert!(code == 1 && !stderr.contains("import"), "{stderr}");
    }
}
