//! `sdtc grammar show`.

use crate::support::*;

const VIEWS: [&str; 6] = ["sdd", "sdt", "proof", "bnf", "first-follow", "automaton"];

/// Its tokens and its texts mean something in each of the formats.
const AWKWARD: &str = r#"%output out
%syn out: text for Line List_ %collect
%inh depth: int for List_ %copy
%%
Line : List_ '\\' { List_.depth = 0; } ;
List_ : '|' { let mark = "~^{}#$%&_ λ ção <b> \"";
              warning($1.span, f"`{List_.depth}`"); }
        '"' List_1 { List_.out = mark
                        ++ List_1.out; }
      | %empty ;
"#;

fn folder() -> Folder {
    let [binary, lexer] =
        ["y", "l"].map(|kind| repository_text(&format!("sdd/textbook/binary.{kind}")));
    Folder::with(&[
        ("g.y", AWKWARD),
        ("g.l", LEXER),
        ("binary.y", &binary),
        ("binary.l", &lexer),
        ("clash.y", "%% E : E '+' E | ID Args ; Args : '+' | %empty ;"),
        ("clash.l", LEXER),
    ])
}

fn shown(calls: &[&str]) -> String {
    let folder = folder();
    transcript(calls, |call| {
        let Ended { code, stdout, stderr } = folder.sdtc(&format!("grammar show {call}"), "");
        if code == 0 { stdout } else { format!("exit {code}\n{stderr}") }
    })
}

#[test]
fn each_view_and_format() {
    let texts = VIEWS.map(|view| format!("g.y --as {view}"));
    let mut calls: Vec<&str> = texts.iter().map(String::as_str).collect();
    calls.extend([
        "g.y --as sdt --format markdown",
        "g.y --as sdd --format latex",
        "binary.y --as proof",
        "clash.y --as first-follow",
        "clash.y --as automaton --format text --from Args",
        "clash.y --as automaton",
    ]);
    snapshot("grammars-views", &shown(&calls));
}

#[test]
fn wrong_calls() {
    let calls = [
        "binary.y --as sdt --message-format short",
        "g.y --as sdd --from List",
        "g.y --as bnf --from Nothing",
        "g.y --as proof --attributes dept",
        "g.y --as bnf --attributes depth",
        "g.y --as sdd --format dot",
        "g.y --as sdd -o g.l",
        "pascl --as bnf",
    ];
    snapshot("grammars-wrong_views", &shown(&calls));
}

#[test]
fn the_courses_parts_of_convcc() {
    let folder = folder();
    let page = repository_text("docs/writing/grammars.md");
    let calls: Vec<&str> =
        page.lines().filter_map(|line| line.strip_prefix("sdtc grammar show convcc")).collect();
    calls.iter().for_each(|call| _ = folder.prints(&format!("grammar show convcc{call}"), ""));
    for kind in ["sdd", "sdt"] {
        let [trees, declarations] =
            ["EXPA", "DEC"].map(|part| folder.read(&format!("{part}.{kind}")));
        assert!(trees.contains("production:\n    Sum : Sum1 AddOp Term\nrules:\n"), "{trees}");
        assert!(trees.contains("Sum.tree = ") && !trees.contains("Sum.code = "), "{trees}");
        assert!(
            declarations.contains("new_variable(") && !declarations.contains("Sum"),
            "{declarations}"
        );
    }
}

#[test]
fn the_picture_of_the_automaton_has_each_state_and_edge() {
    let [dot, svg] = ["dot", "svg"].map(|format| {
        folder().prints(&format!("grammar show g.y --as automaton --format {format}"), "")
    });
    assert_eq!(svg.matches("marker-end").count(), dot.matches(" -> ").count());
    assert_eq!(svg.matches(">state ").count(), dot.matches("\"state ").count());
}

#[test]
#[ignore = "needs pdflatex"]
fn latex_compiles() {
    let folder = folder();
    let calls = VIEWS.map(|view| format!("g.y --as {view}"));
    for call in
        calls.iter().map(String::as_str).chain(["pascal --as sdt", "convcc --as first-follow"])
    {
        folder.prints(&format!("grammar show {call} -o view.tex"), "");
        let ended =
            folder.run("pdflatex", &["-interaction=nonstopmode", "-halt-on-error", "view.tex"], "");
        assert_eq!(ended.code, 0, "{call}: {}", ended.stdout);
    }
}

#[test]
#[ignore = "needs dot"]
fn graphviz_takes_the_automaton() {
    let folder = folder();
    let ended =
        folder.run("dot", &["-Tsvg"], &folder.prints("grammar show g.y --as automaton", ""));
    assert!(ended.stderr.is_empty() && ended.stdout.contains("state 6"), "{ended:?}");
}
