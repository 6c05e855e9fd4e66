//! Inputs that would overflow the stack of a recursive pass, or stall a quadratic one.

use crate::support::*;

const COUNT: usize = 50_000;

fn printed(text: &str) -> String {
    run_on_both(&compile(&CONVCC, text), "").0
}

fn errors(text: &str) -> Vec<String> {
    translate(&CONVCC, text)
        .unwrap_err()
        .diagnostics()
        .iter()
        .map(|error| error.message().into())
        .collect()
}

#[test]
fn long_and_deep_expressions() {
    assert_eq!(printed(&format!("print 0{};", " + 1".repeat(COUNT))), COUNT.to_string());
    assert_eq!(
        printed(&format!("print {}0{};", "1 + (".repeat(COUNT), ")".repeat(COUNT))),
        COUNT.to_string()
    );
}

#[test]
fn deep_scopes_that_shadow_and_reach_outwards() {
    let text =
        format!("int n; {}{} print n;", "{ int x; n = n + 1; ".repeat(COUNT), "}".repeat(COUNT));
    assert_eq!(printed(&text), COUNT.to_string());
}

#[test]
fn a_long_chain_of_arrays_is_freed() {
    let text = format!(
        "int head; int i; for (i = 0; i < {COUNT}; i = i + 1) {{ int next[1]; next[0] = head; head = next; }} print i;"
    );
    assert_eq!(printed(&text), COUNT.to_string());
}

#[test]
fn errors_without_end_are_cut_off() {
    assert_eq!(
        errors(&"x = 1;\n".repeat(COUNT)).last().unwrap(),
        "49000 more errors are not shown"
    );
    assert!(
        errors(&"int x\n".repeat(COUNT))
            .iter()
            .any(|error| error.starts_with("too many syntax errors"))
    );
    assert_eq!(
        errors(&format!("print {}1;", "(".repeat(COUNT))),
        ["unexpected `;`: expected `)` or an operator"]
    );
}

#[test]
fn an_error_is_found_after_any_number_of_tokens() {
    let rules = "%output n %syn n: int for L %reject OLD \"too old\" %%
        L : L1 Item { L.n = L1.n + 1; } | { L.n = 0; } ; Item : 'x' | OLD | '(' ')' ;";
    let language = language_from(&[("g.y", rules), ("g.l", "%%\n\\s ;\nold \"OLD\"")]).unwrap();
    for count in (1000..1200).step_by(3).chain([COUNT]) {
        let before = "x\n".repeat(count);
        assert_eq!(text_of(&language, &before), format!("{count}\n"));
        for (wrong, message) in [("old", "too old"), ("@", "`@`"), (")", "`)`")] {
            let error = translate(&language, &format!("{before}{wrong}")).unwrap_err();
            let [only] = error.diagnostics() else { panic!("{error}") };
            assert!(only.message().contains(message), "{error}");
            assert!(
                wrong == ")" || only.location().to_string() == format!("input:{}:1", count + 1)
            );
        }
    }
}

#[test]
fn a_token_that_never_ends_is_not_read_again_and_again() {
    let lexer = "%%\n/\\*.*?\\*/ ;\n[/* ] \"MARK\"";
    let rules = "%output n %syn n: int for L %% L : L1 MARK { L.n = L1.n + 1; } | { L.n = 0; } ;";
    let language = language_from(&[("g.y", rules), ("g.l", lexer)]).unwrap();
    assert_eq!(text_of(&language, &"/* ".repeat(4 * COUNT)), format!("{}\n", 12 * COUNT));
}

#[test]
fn a_deep_value_is_compared_and_printed() {
    let rules = "%output out %variant N { Zero, Next(N) } %syn out: text for S %syn a: N for L %syn b: N for L %%
        S : L { S.out = f\"{L.a == L.b} {len(f\"{L.a}\")}\"; } ;
        L : ID L1 { L.a = Next(L1.a); L.b = Next(L1.b); } | { L.a = Zero; L.b = Zero; } ;";
    assert_eq!(
        text_of(&grammar(rules).unwrap(), &"x ".repeat(COUNT)),
        format!("true {}", 6 * COUNT + 4)
    );
}

#[test]
fn damaged_programs_get_the_same_errors_every_time() {
    for seed in 0..60 {
        let mut random = fastrand::Rng::with_seed(seed);
        let text = generator::program(seed, 40);
        let mut words: Vec<&str> = text.split_inclusive([' ', '(', '[', ';']).collect();
        words.remove(random.usize(..words.len()));
        words.insert(
            random.usize(..words.len()),
            random.choice(["; ", ") ", "1 ", "@", "else "]).unwrap(),
        );
        let outcome =
            || translate(&CONVCC, &words.concat()).err().map(|error| describe(error.diagnostics()));
        assert_eq!(outcome(), outcome());
    }
}
