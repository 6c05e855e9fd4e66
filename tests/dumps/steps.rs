//! `sdtc dump steps`.

use super::*;

const TOP_DOWN: &str = "%% E : T E' ; E' : '+' T E' | ε ; T : ID | '(' E ')' ;";
const BOTTOM_UP: &str = "%left '+' %% E : E '+' E | ID | '(' E ** ',' ')' ;";

#[test]
fn both_parsers_and_their_errors() {
    let folder = with_grammar(TOP_DOWN);
    let inputs = ["a + (b)", "a + + b", "(a", "a ?", ""];
    let mut shown = transcript(&inputs, |input| {
        dialogue(&folder, &["dump steps - --grammar g.y --method ll1"], input)
    });
    let calls =
        ["", " --format json", " --format markdown", " --line 2", " --method ll1", " --format svg"];
    let calls = calls.map(|flags| format!("dump steps - --grammar g.y{flags}"));
    let folder = with_grammar(BOTTOM_UP);
    shown += &dialogue(&folder, &calls.each_ref().map(String::as_str), "a + b\n+ (c, d)");
    shown += &dialogue(&folder, &[&calls[0], "dump tree - --grammar g.y --method lr"], "a b");
    snapshot("inspect-steps", &shown);
}

/// Each form is the one before with its leftmost or its rightmost nonterminal replaced.
#[test]
fn the_forms_are_a_derivation_of_the_input() {
    let (folder, mut random) = (with_grammar(TOP_DOWN), fastrand::Rng::with_seed(1));
    for method in ["ll1", "lr"].repeat(6) {
        let mut input = String::from("ID");
        for _ in 0..random.usize(..8) {
            input =
                [format!("'(' {input} ')'"), format!("{input} '+' ID")][random.usize(..2)].clone();
        }
        let call = format!("dump steps - --grammar g.y --full --format json --method {method}");
        let dump = parsed(&folder.prints(&call, &input.replace("ID", "x").replace('\'', "")));
        let mut steps =
            Vec::from_iter(items(&dump["steps"]).iter().filter(|it| it["form"].is_string()));
        if method == "lr" {
            steps.reverse();
        }
        let mut form = vec!["E"];
        for step in steps {
            let action = step["action"].as_str().unwrap().trim_start_matches("reduce ");
            let (head, body) = action.split_once(" : ").unwrap();
            let mut open = (0..form.len()).filter(|&at| ["E", "E'", "T"].contains(&form[at]));
            let at = if method == "lr" { open.next_back() } else { open.next() }.unwrap();
            assert_eq!(form[at], head);
            form.splice(at..=at, body.split(' ').filter(|symbol| *symbol != "ε"));
            assert_eq!(step["form"], form.join(" "));
        }
        assert_eq!(form.join(" "), input);
    }
}

#[test]
fn an_else_is_taken_at_once() {
    let folder = with_grammar("%expect 1 %% S : 'if' S Else | ID ; Else : ε | 'else' S ;");
    let shown = folder.prints("dump steps - --grammar g.y --method ll1", "if if a else b");
    assert!(shown.contains("⇒ 'if' 'if' ID 'else' S Else\n"), "{shown}");
}
