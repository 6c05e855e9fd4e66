//! `sdtc grammar show`.

use crate::support::*;

const VIEWS: [&str; 9] =
    ["sdd", "sdt", "proof", "bnf", "first-follow", "ll1-table", "lr-table", "scanner", "automaton"];

/// Its tokens and its texts mean something in each of the formats.
const AWKWARD: &str = r#"%output out
%syn out: text for Line List_ %collect
%inh depth: int for List_ %copy
%%
Line : List_ '\\' { List_.depth = 0; } ;
List_ : '|' { let mark = "~^{}#$%&_ λ º→€ 中 ção <b> \"";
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
        "clash.y --as lr-table --format markdown",
        "clash.y --as ll1-table",
        "convcc --as scanner --from FLOAT,STRING,skipped",
        "convcc --as sdd --from Param --attributes params",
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
        "g.y --as scanner --from NUMB",
        "g.y --as lr-table --from Line,List_",
    ];
    snapshot("grammars-wrong_views", &shown(&calls));
}

#[test]
fn no_view_has_a_production_that_only_reports_an_error() {
    let grammar = "%% S : ID | Old ID { error(S.span, \"no\"); } | ID Bad ; Old : NUM ;
                   Bad : NUM NUM { error(Bad.span, \"no\"); } ;";
    let folder = Folder::with(&[("g.y", grammar), ("g.l", LEXER)]);
    for view in VIEWS.iter().filter(|view| **view != "scanner") {
        let shown = folder.prints(&format!("grammar show g.y --as {view}"), "");
        assert!(
            shown.contains("ID") && !["Old", "Bad", "NUM"].iter().any(|it| shown.contains(it)),
            "{shown}"
        );
    }
}

/// Random patterns over two letters, against a regex engine and against each pair of their states.
#[test]
fn a_transition_diagram_is_right_and_minimal() {
    fn pattern(random: &mut fastrand::Rng, depth: u32) -> String {
        let mut part = || pattern(&mut random.fork(), depth - 1);
        let [a, b] = if depth == 0 {
            return ["a", "b", "[ab]"][random.usize(..3)].into();
        } else {
            [part(), part()]
        };
        [format!("{a}{b}"), format!("{a}{b}"), format!("({a}|{b})"), format!("({a})*{b}")]
            [random.usize(..4)]
        .clone()
    }
    let texts = (0..=7).flat_map(|length| {
        (0..1 << length).map(move |bits| (0..length).map(move |at| ['a', 'b'][bits >> at & 1]))
    });
    let texts = Vec::from_iter(texts.map(String::from_iter));
    for seed in 0..30 {
        let pattern = pattern(&mut fastrand::Rng::with_seed(seed), 3);
        let language = language_from(&[
            ("g.y", "%% S : T ;"),
            ("g.l", &format!("%longest\n%%\n{pattern} \"T\"\n")),
        ]);
        let shown = language.unwrap().view(sdtc::View::Scanner, &Default::default()).unwrap();
        let accepting = Vec::from_iter(
            shown.split_once("accepts in ").unwrap().1.split_once('.').unwrap().0.split(", "),
        );
        let edges = Vec::from_iter(
            shown.lines().skip(3).map(|line| Vec::from_iter(line.split_whitespace())),
        );
        let accepts = |from: &str, text: &str| {
            let step = |state: &str, letter: char| {
                edges
                    .iter()
                    .find(|edge| edge[0] == state && edge.contains(&&*letter.to_string()))
                    .map(|it| it[it.len() - 1])
            };
            text.chars().try_fold(from, step).is_some_and(|state| accepting.contains(&state))
        };
        let regex = fancy_regex::Regex::new(&format!("^{pattern}$")).unwrap();
        assert!(
            texts.iter().all(|text| accepts("0", text) == regex.is_match(text).unwrap()),
            "{pattern}\n{shown}"
        );
        let states = std::collections::BTreeSet::from_iter(
            edges.iter().map(|edge| edge[edge.len() - 1]).chain(["0"]),
        );
        let futures = states
            .iter()
            .map(|state| Vec::from_iter(texts.iter().map(|text| accepts(state, text))));
        assert_eq!(
            std::collections::BTreeSet::from_iter(futures).len(),
            states.len(),
            "{pattern}\n{shown}"
        );
    }
}

#[test]
fn a_proof_does_not_pass_over_a_reference() {
    let language =
        grammar("%syn v: int for S A %% S : A { let r = &A; S.v = r.v; } ; A : ID { A.v = 1; } ;")
            .unwrap();
    let proof = language.view(sdtc::View::Proof, &Default::default()).unwrap();
    assert!(
        proof.contains("is not L-attributed")
            && language.view(sdtc::View::Sdt, &Default::default()).is_err(),
        "{proof}"
    );
}

#[test]
fn the_picture_of_the_automaton_has_each_state_and_edge() {
    let [dot, svg] = ["dot", "svg"].map(|format| {
        folder().prints(&format!("grammar show g.y --as automaton --format {format}"), "")
    });
    let edges = svg.matches("marker-end").count() + svg.matches(" to state ").count();
    assert_eq!(edges, dot.matches(" -> ").count());
    assert_eq!(svg.matches(">state ").count(), dot.matches("\"state ").count());
}

#[test]
#[ignore = "needs pdflatex"]
fn latex_compiles() {
    let folder = folder();
    let calls = VIEWS.map(|view| format!("g.y --as {view}"));
    for call in calls.iter().map(String::as_str).chain([
        "pascal --as sdt",
        "convcc --as first-follow",
        "convcc --as lr-table",
        "pascal --as scanner",
    ]) {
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
