//! `sdtc grammar transform`.

use std::collections::BTreeMap;

use sdtc::{Backend, Language, Options, Output, Source, Transform, View};

use crate::support::*;
use crate::transform_generator::Random;

const GOALS: [Transform; 4] =
    [Transform::Bnf, Transform::NoLeftRecursion, Transform::LeftFactored, Transform::Ll1];

/// The result, and its warnings.
fn transformed(language: &Language, goal: Transform) -> Result<(Language, String), sdtc::Error> {
    let shown = language.transform(goal)?;
    let files =
        Vec::from_iter(shown.content.iter().map(|(name, text)| (name.as_str(), text.as_str())));
    Ok((language_from(&files)?, describe(&shown.diagnostics)))
}

#[test]
fn the_result_gives_the_same_output_and_has_the_form_or_says_why_not() {
    let mut counts = BTreeMap::<String, usize>::new();
    for seed in 0..35 {
        let mut random = Random::new(seed);
        let (text, goal) = (random.grammar(), GOALS[[0, 1, 2, 3, 3][seed as usize % 5]]);
        let Ok(old) = grammar(&text) else { continue };
        let (new, notes) =
            transformed(&old, goal).unwrap_or_else(|error| panic!("{seed}: {error}\n{text}"));
        for input in (0..12).map(|_| random.sentence()) {
            assert_eq!(text_of(&new, &input), text_of(&old, &input), "{seed}: {input} in\n{text}");
        }
        let [rules, sets] =
            [View::Bnf, View::FirstFollow].map(|view| new.view(view, &Default::default()).unwrap());
        let has_form = match goal {
            Transform::Bnf => !rules.contains(['*', '+', '?']),
            Transform::NoLeftRecursion => !sets.contains("left recursion"),
            Transform::LeftFactored => rules.split("\n<").all(|rule| {
                let firsts = Vec::from_iter(
                    rule.lines().filter_map(|it| it.split(['=', '|']).nth(1)?.split(' ').nth(1)),
                );
                firsts
                    .iter()
                    .all(|first| firsts.iter().filter(|other| *other == first).count() == 1)
            }),
            _ => !sets.contains("not LL(1)"),
        };
        assert_eq!(has_form, !notes.contains("warning: `"), "{seed}: {notes}\n{rules}");
        *counts.entry(format!("{goal:?} {has_form}")).or_default() += 1;
    }
    assert!(GOALS.iter().all(|goal| counts[&format!("{goal:?} true")] >= 3), "{counts:?}");
}

#[test]
fn convcc_is_ll1_but_for_its_else_and_makes_the_same_code() {
    let (new, notes) = transformed(&CONVCC, Transform::Ll1).unwrap();
    assert!(notes.matches("is not LL(1)").count() == 1 && notes.contains("on 'else'"), "{notes}");
    assert!(new.warnings().is_empty() && new.class() == CONVCC.class());
    let programs =
        program_files().into_iter().filter(|it| it.extension().unwrap() == "ccc" && has_output(it));
    let compared = programs.map(|path| {
        let source = Source::from_bytes("a.ccc", std::fs::read(&path).unwrap());
        let [old, new] = [&*CONVCC, &new].map(|it| {
            match it.translate(&source, &Options::default()).unwrap().output {
                Output::Program(program) => program.emit(Backend::Tac).unwrap().text().to_string(),
                _ => unreachable!(),
            }
        });
        assert_eq!(old, new, "{path:?}");
    });
    assert!(compared.count() >= 10);
}

#[test]
fn what_it_writes_and_says() {
    let cases = [
        "ll1 %output v\n%syn v: int for E // its value\n%nonassoc '<'\n%left '+' '-'\n%left '*'\n%right NEG\n%right '^'\n%%\n\
         E : E1 ('+' | '-') E2 { E.v = if $2.text == \"+\" { E1.v + E2.v } else { E1.v - E2.v }; } // sums\n\
           | E1 '*' E2 { E.v = E1.v * E2.v; } | E1 '^' E2 { E.v = pow(E1.v, E2.v); } | E1 '<' E2 { E.v = min(E1.v, E2.v); }\n\
           | '-' E1 %prec NEG { E.v = -E1.v; } | NUM { E.v = int(NUM.text); } ;",
        "bnf %output n\n%syn n: int for Call\n%%\nCall : ID '(' NUM ** ',' ')' ('!' ID1)? { Call.n = len(NUM.text) + len(unwrap_or(ID1.text, \"\")); } ;",
        "bnf %%\nRow : NUM ++ ',' ','? ;",
        "ll1 %group Both = Place Field\n%epp Field \"a field\"\n%syn n: int for Both\n%output n\n%%\n\
         Place : ID { Place.n = 0; } | Field { Place.n = Field.n; } ;\n\nField : Place '.' ID { Field.n = Place.n + 1; } ;\n\n// The end.",
        "ll1 %expect 1\n%%\nS : Sign '-' NUM ;\nSign : '-' | %empty ;",
        "no-left-recursion %output t\n%syn t: text for L\n%%\nL : { let l = newlabel(); } L1 ID { L.t = f\"{L1.t}{l}\"; }\n  | 'b' { L.t = \"\"; } ;",
        "no-left-recursion %output n\n%syn n: int for S L\n%inh depth: int for L\n%%\nS : L { L.depth = 0; S.n = L.n; } ;\n\
         L : L1 ID { L1.depth = L.depth + 1; L.n = L1.n; } | NUM { L.n = L.depth; } ;",
        "left-factored %output n\n%syn n: int for S A\n%inh by: int for A\n%%\n\
         S : A 'x' { A.by = 1; S.n = A.n; }\n  | A 'y' { A.by = 2; S.n = A.n; } ;\nA : NUM { A.n = A.by; } ;",
        "ll1 %%\nS : A 'x' | B 'y' ;\nA : '(' A ')' | 'a' ;\nB : '(' B ')' | 'b' ;",
        "ll1 %left '!'\n%left '+'\n%%\nE : E '!' | E '+' E | ID ;",
        "ll1 %left '+'\n%%\nE : Sum | ID ;\nSum : E '+' E ;",
    ];
    let shown = transcript(&cases, |case| {
        let (goal, text) = case.split_once(' ').unwrap();
        let folder = Folder::with(&[("g.y", text), ("g.l", LEXER)]);
        let ended = folder.sdtc(&format!("grammar transform g.y --to {goal} -o new"), "");
        assert_eq!(ended.code, 0, "{text}\n{}", ended.stderr);
        assert_eq!([folder.read("new/lexer.l"), folder.read("g.y")], [LEXER, text]);
        format!("---- gives\n{}\n{}", folder.read("new/grammar.y"), ended.stderr)
    });
    snapshot("grammars-transforms", &shown);
}

#[test]
fn it_keeps_the_modules_and_replaces_no_file() {
    let files = [
        ("g.y", "%use \"parts/list\" %start L"),
        ("parts/list.y", "%% L : L ID | ID ;"),
        ("g.l", LEXER),
        ("old/lexer.l", "mine"),
    ];
    let folder = Folder::with(&files);
    folder.prints("grammar transform g.y --to ll1 -o new", "");
    assert!(folder.read("new/parts/list.y").contains("L' : ID L'"));
    assert_eq!(folder.sdtc("grammar transform g.y --to ll1 -o old", "").code, 2);
    assert!(folder.read("old/lexer.l") == "mine" && !folder.path("old/grammar.y").exists());
}

#[test]
fn what_rests_on_the_shape_of_the_tree_is_refused() {
    let again = [
        ("g.y", "%use \"more\" %% S : S ID | ID ;"),
        ("more.y", "%% S : ID { warning(ID.span, \"one\"); } ;"),
        ("g.l", LEXER),
    ];
    let texts = [
        "%use \"convcc\"",
        "%% S : 'a' | 'b' => 'a' ;",
        "%syn own: &S for S %% S : ID { S.own = &S; } ;",
    ];
    let languages = texts
        .map(|text| language_from(&[("g.y", text), ("g.l", "%%\n[a-z]+ \"ID\"\n")]))
        .into_iter()
        .chain([language_from(&again)]);
    for (language, why) in languages.zip(["extends", "forwards", "references", "another module"]) {
        let error = language.unwrap().transform(Transform::Ll1).unwrap_err().to_string();
        assert!(error.contains(why), "{error}");
    }
}

/// Random precedences for some infix, prefix and postfix operators. The output is the tree.
#[test]
fn levels_give_the_trees_that_precedence_gave() {
    let mut rewritten = 0;
    for seed in 0..30 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut signs = ['+', '*', '^', '~', '?', '!'];
        random.shuffle(&mut signs[seed as usize % 3..]);
        let signs = &signs[..random.usize(3..=6)];
        let (mut text, mut rules) = (String::from("%output t %syn t: text for E\n"), String::new());
        for sign in signs {
            text += &format!("{} '{sign}'\n", ["%left", "%right"][random.usize(..2)]);
            let (body, tree) = match sign {
                '~' | '?' => (format!("'{sign}' E1"), format!("{sign}{{E1.t}}")),
                '!' => ("E1 '!'".into(), "{E1.t}!".into()),
                _ => (format!("E1 '{sign}' E2"), format!("{{E1.t}}{sign}{{E2.t}}")),
            };
            rules += &format!("| {body} {{ E.t = f\"({tree})\"; }} ");
        }
        let text = format!("{text}%% E : ID {{ E.t = ID.text; }} {rules};");
        let old = grammar(&text).unwrap();
        let (new, notes) =
            transformed(&old, Transform::Ll1).unwrap_or_else(|error| panic!("{error}\n{text}"));
        rewritten += usize::from(!notes.contains("still left-recursive"));
        for _ in 0..60 {
            let mut input = String::from("a");
            for sign in (0..5).map(|_| signs[random.usize(..signs.len())]).collect::<Vec<_>>() {
                let at = input
                    .match_indices('a')
                    .map(|(at, _)| at)
                    .nth(random.usize(..2))
                    .unwrap_or(input.find('a').unwrap());
                let part = match sign {
                    '~' | '?' => format!("{sign}a"),
                    '!' => "a!".into(),
                    _ => format!("a{sign}a"),
                };
                input.replace_range(at..=at, &part);
            }
            assert_eq!(text_of(&new, &input), text_of(&old, &input), "{text}");
        }
    }
    assert!(rewritten >= 18, "{rewritten}");
}
