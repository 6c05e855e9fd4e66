//! Past a limit comes a refusal that names it.

use crate::support::*;

fn refusal(rules: &str) -> String {
    grammar(rules).unwrap_err().to_string()
}

#[test]
fn the_size_of_a_grammar() {
    let alternatives = |count| {
        Vec::from_iter((0..count).map(|n| format!("'k{}' 'k{}'", n / 50, n % 50))).join(" | ")
    };
    assert!(
        refusal(&format!("%% S : {} ;", alternatives(10_001)))
            .contains("more than 10,000 productions")
    );
    assert!(
        refusal(&format!("%% S : ID ; //{}", " ".repeat(2 << 20))).contains("larger than 1 MiB")
    );

    // Each subset of the nonterminals is a state of its own.
    let each = |piece: &dyn Fn(usize) -> String| (0..16).map(piece).collect::<String>();
    let others =
        |own| each(&|n| if n == own { String::new() } else { format!("| 'a{n}' A{own} ") });
    let rules = format!(
        "%% S : 'end' {} ; {}",
        each(&|n| format!("| A{n} ")),
        each(&|n| format!("A{n} : 'b{n}' {} ; ", others(n)))
    );
    assert!(refusal(&rules).contains("LR(0) states"));
}

#[test]
fn a_binary_file_is_called_that() {
    let folder = Folder::with(&[("g.l", LEXER)]);
    let mut random = fastrand::Rng::with_seed(1);
    let noise: Vec<u8> = (0..100_000).map(|_| random.u8(..)).collect();
    for (name, command) in
        [("a.pas", "run"), ("a.vm", "run"), ("a.gic", "check"), ("g.y", "grammar check")]
    {
        folder.write(name, &noise);
        let ended = folder.sdtc(&format!("{command} {name} --message-format short"), "");
        assert_eq!((ended.code, ended.stderr.lines().count()), (1, 1), "{ended:?}");
        assert!(ended.stderr.contains("is not a text file"), "{ended:?}");
    }
}

#[test]
fn programs_that_ask_too_much() {
    let cases = [
        ("a.enq", "LINT a[99999999][99999999];", 1, "too large"),
        ("a.ccc", "int a[99999999][99999999];", 1, "too large"),
        ("b.ccc", "def f() { f(); } f();", 3, "recursion"),
        ("c.ccc", "int n; read n;", 3, "input"),
        ("a.pas", "begin while true do readln end.", 3, "input has ended"),
        ("a.gic", &"\n".repeat(2_000_001), 1, "more than 2000000 lines"),
        ("a.vm", "pushn 99999999999", 3, "memory"),
    ];
    for (name, text, code, cause) in cases {
        let folder = Folder::with(&[(name, text)]);
        for flags in ["", " -O"] {
            let ended = folder.sdtc(&format!("run {name}{flags}"), "");
            assert!(ended.code == code && ended.stderr.contains(cause), "{name}: {ended:?}");
        }
    }
}

#[test]
fn equations_that_never_end_on_long_texts() {
    let rules = "%output n %syn n: int for S
        fn long(n: int) -> text { if n == 0 { \"A\" } else { let half = long(n - 1); half ++ half } }
        %% S : ID { let t = long(20); S.n = len(for i in 0..1000000 { if contains(t, \"B\") { [i] } }); } ;";
    let error = translate(&grammar(rules).unwrap(), "x").unwrap_err().to_string();
    assert!(error.contains("does not seem to end"), "{error}");
}
