//! Grammars that build on a built-in language, or on a module's productions.

use std::fs;

use sdtc::{Class, Language};

use crate::support::*;

fn extension(text: &str) -> Language {
    language_from(&[("g.y", text)]).unwrap_or_else(|error| panic!("{error}"))
}

fn printed(language: &Language, program: &str) -> String {
    run_on_both(&compile(language, program), "").0
}

fn from_repository(name: &str) -> Language {
    Language::from_grammar(repository_file(&format!("sdd/extensions/{name}.y")), |file| {
        fs::read(file)
    })
    .unwrap()
}

#[test]
fn each_extension_runs_its_program_in_one_pass() {
    let files = files_under(&repository_file("sdd/extensions"));
    let programs = files
        .iter()
        .filter(|path| !["y", "l", "out"].iter().any(|it| path.extension().unwrap() == *it));
    assert!(programs.clone().count() >= LANGUAGES.len() + 3);
    for path in programs {
        let language =
            Language::from_grammar(path.with_extension("y"), |file| fs::read(file)).unwrap();
        assert_eq!(
            (language.class(), describe(&language.warnings())),
            (Class::LAttributed, String::new())
        );
        let [program, output] =
            [path.clone(), path.with_extension("out")].map(|it| fs::read_to_string(it).unwrap());
        assert_eq!(printed(&language, &program), output, "{path:?}");
    }
}

#[test]
fn an_extension_keeps_the_programs_of_its_base() {
    for (name, base) in
        [("bobw_functions", "bobw"), ("enquanto_plus", "enq"), ("minigo_slices", "go")]
    {
        let (extended, plain) = (from_repository(name), Language::for_extension(base).unwrap());
        let programs = program_files()
            .into_iter()
            .filter(|it| it.extension().unwrap() == base && has_output(it));
        assert!(programs.clone().count() >= 2);
        for path in programs {
            let text = fs::read_to_string(&path).unwrap();
            let [own, theirs] =
                [&extended, &plain].map(|it| run_on_both(&compile(it, &text), &input_of(&path)));
            assert_eq!(own, theirs, "{path:?}");
        }
    }
}

#[test]
fn the_extensions_report_their_own_errors() {
    let cases: [(&str, &[&str]); 3] = [
        (
            "bobw_functions",
            &[
                "int x\n:: void f(a) :: return a :;\n:: int g(a, a) :: int y; return :;\n|| main ||\nf(); x = f(1); g(1, 2, 3); y = 1\n:;",
            ],
        ),
        (
            "enquanto_plus",
            &[
                "FUNCAO INT f(INT n) { FUNCAO INT g() { } DEVOLVER 1.5; }\nINT i; LINT v[2];\ni <- f(1, 2); i <- f; i(1); v[0.5] <- 1.5 % 2;\nDEVOLVER 1;",
                "INT i; return i;",
            ],
        ),
        (
            "minigo_slices",
            &[
                "func main() void { a := []int{1, \"x\"}; var b []float = a; n := 1; a = append(n, 1); a = append(a, 0.5); print(a); }",
                "func main() void { a := make([]int, 2); print(a[1]); print(a[2]); }",
            ],
        ),
    ];
    let transcripts = cases.map(|(name, programs)| {
        let language = from_repository(name);
        transcript(programs, |program| match translate(&language, program) {
            Ok(_) => format!("{:?}\n", run_on_both(&compile(&language, program), "")),
            Err(error) => describe(error.diagnostics()),
        })
    });
    snapshot("extending-programs", &transcripts.concat());
}

#[test]
fn a_new_extension_of_each_language_runs() {
    let folder = Folder::with(&[]);
    for (name, ending) in LANGUAGES {
        folder.prints(&format!("grammar new {name} --extend {name}"), "");
        assert_eq!(
            folder.prints(&format!("run {name}/example.{ending} --grammar {name}"), ""),
            "2\n4\n"
        );
        assert!(folder.read(&format!("{name}/grammar.y")).lines().count() < 10);
    }
}

#[test]
fn a_module_beside_the_grammar_wins_over_a_built_in_language() {
    let own = "%output n %syn n: int for S %% S : NUM { S.n = 7; } ;";
    let language =
        language_from(&[("g.y", "%use \"bobw\""), ("bobw.y", own), ("bobw.l", LEXER)]).unwrap();
    assert_eq!(text_of(&language, "1"), "7\n");
    let named_like_it = language_from(&[("bobw.y", "%use \"bobw\"")]).unwrap();
    assert_eq!(printed(&named_like_it, "|| main || write(\"a\") :;"), "a");
}

#[test]
fn its_lex_rules_go_on_from_those_of_the_base_and_win_ties() {
    let rules = "%use \"pascal\" %% Factor : BINARY => '5' | ROMAN => '10' ;";
    let with = |lexer: &str| language_from(&[("g.y", rules), ("g.l", lexer)]).unwrap();
    let language = with("%%\n0b{WORD} \"BINARY\"\nx \"ROMAN\"\n#!.* ;");
    assert_eq!(
        printed(&language, "var xx: integer; #! note\nbegin xx := 0B101 + X; write(xx) end."),
        "15"
    );
    let language = with("%grmtools{!case_insensitive}\n%%\n0b1 \"BINARY\"\nX|Y \"ROMAN\"");
    assert_eq!(printed(&language, "var y: integer; BEGIN y := X; WRITE(y + Y) END."), "20");
}

#[test]
fn a_precedence_goes_among_those_of_the_base() {
    let language = extension(
        "%use \"bobw\" %left '+' '@' %right '^' %%
         Expr : Expr1 '@' Expr2 => Expr1 '-' Expr2 | Expr1 '^' Expr2 => Expr1 '*' '10' '+' Expr2 ;",
    );
    let program =
        "|| main || write(f\"{9 @ 2 + 1} {9 @ 2 * 3} {1 + 2 ^ 3} {1 ^ 2 * 3} {1 ^ 2 ^ 3}\") :;";
    assert_eq!(printed(&language, program), "8 3 24 16 33");
}

#[test]
fn the_advice_for_a_dangling_else_holds_in_an_extension() {
    let language = extension(
        "%use \"pascal\" %nonassoc SHORT %nonassoc 'else' %%
         Statement : 'unless' Expr 'do' Statement1 %prec SHORT => 'if' Expr 'then' 'else' Statement1
                   | 'unless' Expr 'do' Statement1 'else' Statement2 => 'if' Expr 'then' Statement2 'else' Statement1 ;",
    );
    assert_eq!(
        printed(&language, "begin if true then unless true do write(1) else write(2) end."),
        "2"
    );
}

#[test]
fn the_grader_finds_an_extension_without_a_lex_file() {
    let folder = Folder::with(&[
        ("suite/a.pas", "begin write(7 % 4) end."),
        ("suite/a.out", "3"),
        ("class/ana/more.y", "%use \"pascal\"\n%% MulOp : '%' => 'mod' ;"),
    ]);
    assert!(folder.prints("test suite --class class", "").contains("1/1"));
}

#[test]
fn settings_equations_and_functions_of_the_user_win() {
    let language = extension(
        "%use \"enquanto\" %checks on
         fn operation(a: Value, op: text, b: Value, at: span) -> Value { operation(a, if op == \"+\" { \"*\" } else { op }, b, at) }
         fn all_indexed(unlike_the_base: int) -> int { unlike_the_base }
         %% Expr : '-' Expr2 { Expr.value = operation(Expr2.value, \"-\", ready(constant(all_indexed(1))), $1.span); } ;",
    );
    let program = compile(&language, "LINT v[2]; ESCREVER(3 + 4); ESCREVER(-9); ESCREVER(v[5]);");
    assert_eq!(run_on_both(&program, ""), ("128".into(), true));
    assert!(describe(&language.warnings()).contains("`all_indexed` has other types"));

    let counter = extension(
        "%use \"enquanto\" %output loops %syn loops: int for Program Stmts %collect
         %% Statement : 'ENQUANTO' '(' Test ')' Block { Statement.loops = 1 + Block.loops; } ;",
    );
    assert_eq!(
        text_of(&counter, "INT a; ENQUANTO (a < 1) { SE (a = 0) { ENQUANTO (a < 1) { } } }"),
        "2\n"
    );
    assert_eq!(describe(&counter.warnings()), "");
}

#[test]
fn a_production_that_is_written_again_has_the_statements_of_both() {
    let base = "%syn n: int for S %% S : ID NUM* { let first = ID.text; warning(S.span, \"base\"); S.n = len(NUM.text); } ;";
    let root = "%use \"base\" %output out %syn out: text for S %% S : ID1 NUM2* { warning(S.span, \"root\"); S.out = f\"{first} {S.n} {NUM2.text}\"; } ;";
    let folder = Folder::with(&[("g.y", root), ("base.y", base), ("g.l", LEXER), ("in", "a 1 2")]);
    let ended = folder.sdtc("run in --grammar g.y --message-format short", "");
    assert_eq!(ended.stdout, "a 2 [\"1\", \"2\"]");
    assert_eq!(ended.stderr, "in:1:1: warning: base\nin:1:1: warning: root\n");
    assert!(folder.prints("grammar show g.y --as sdd", "").contains("{S.n} {NUM.text}"));
}

#[test]
fn a_mistake_of_the_base_goes_when_its_word_is_added() {
    let language = extension(
        "%use \"bobw\" %% Statement : 'while' Expr '::' Body ':;' => 'if' Expr '::' Body ':;' ;",
    );
    let error = |program| translate(&language, program).unwrap_err().to_string();
    assert!(!error("|| main ||\nwhile 1 + :: :;\n:;").contains("has no `while`"));
    assert!(error("|| main ||\nprint(1)\n:;").contains("bobw has no `print`"));
}

#[test]
fn errors() {
    let cases = [
        "%use \"pascl\"",
        "%use \"bobw\" \"minigo\"",
        "%use \"bobw\" %left '+' '*'",
        "%use \"bobw\" %inh env: int for Expr",
        "%use \"bobw\" %% Expr : Expr1 '@' Expr2 => Expr1 '+' Expr2 ;",
        "%use \"bobw\" %% Statement : Lvalue '=' Expr => ID '(' ')' ;",
        "%use \"enquanto\" %% Statement : Block ;",
        "%use \"enquanto\" %% Block : '{' Statements '}' => '{' '}' ;",
        "%use \"enquanto\" %% Expr : NUM { Expr.value = invalid(); Expr.value = invalid(); } ;",
        "%use \"base\" %% S : ID { S.n = 2; } ;",
    ];
    let outcome = |case: &str| {
        let base = "%syn n: int for S %% S : ID { S.n = 1; } ;";
        let error =
            language_from(&[("g.y", case), ("base.y", base), ("base.l", LEXER)]).unwrap_err();
        // The lines of a built-in language change too often.
        let lines = describe(error.diagnostics());
        String::from_iter(lines.lines().map(|line| match line.split_once("built-in/") {
            Some((before, rest)) => {
                format!("{before}built-in: {}\n", rest.split_once(": ").unwrap().1)
            }
            None => format!("{line}\n"),
        }))
    };
    snapshot("extending-errors", &transcript(&cases, outcome));
}

#[test]
#[cfg_attr(windows, ignore = "needs a POSIX shell")]
fn the_manual_can_be_followed() {
    assert!(pages::follow("docs/writing/extending.md", &Folder::with(&[])) >= 3);
    assert!(pages::follow("docs/writing/references.md", &Folder::with(&[])) >= 3);
}
