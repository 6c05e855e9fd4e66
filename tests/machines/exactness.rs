//! An integer past ±2^53 gets one warning, at its line, on both machines and with `-O`.

use sdtc::{Options, Output, RunOptions, Source};

use crate::support::*;

/// Each warning about rounding, as its line and what it quotes.
fn assert_warns(text: &str, input: &str, wanted: &[(usize, &str)]) {
    for (optimise, backend) in [false, true].into_iter().flat_map(|it| BACKENDS.map(|to| (it, to)))
    {
        let mut options = Options::default();
        options.optimise = optimise;
        let source = Source::new("input", format!("int a; int b; int i;\n{text}"));
        let Output::Program(program) = CONVCC.translate(&source, &options).unwrap().output else {
            panic!("ConvCC gives code")
        };
        let listing = program.emit(backend).unwrap();
        let all =
            listing.run(&mut input.as_bytes(), &mut Vec::new(), &RunOptions::default()).unwrap();
        let found = all.iter().filter_map(|warning| {
            Some((warning.location().line(), warning.message().split_once(" is past ±2^53")?.0))
        });
        assert_eq!(Vec::from_iter(found), wanted, "{text}, {backend:?}, optimised: {optimise}");
    }
}

#[test]
fn the_limit_itself_is_exact() {
    let text = "read a; read b;\nprint a + b;\nprint -a - b;";
    assert_warns(text, "9007199254740991\n1\n", &[]);
    assert_warns(text, "9007199254740992\n0\n", &[]);
    assert_warns(text, "9007199254740992\n1\n", &[(3, "`9007199254740992 + 1`")]);
    assert_warns("read a;\nprint a - 2;", "-9007199254740991\n", &[(3, "`-9007199254740991 - 2`")]);
}

#[test]
fn a_loop_that_has_long_been_quick_warns_once() {
    let text = "read b; for (i = 0; i < 9000; i = i + 1) {\na = i * b;\nprint a % 7; }";
    assert_warns(text, "2000000000000\n", &[(3, "`4504 * 2000000000000`")]);
}

#[test]
fn a_number_that_is_read_counts() {
    assert_warns("print 1;\nread a; print a;", "9007199254740993\n", &[(3, "`9007199254740993`")]);
}

#[test]
fn the_optimiser_does_not_round_in_silence_either() {
    let wanted = [(3, "`9007199254740991 + 2`")];
    assert_warns("a = 9007199254740991;\na = a + 2;\nprint a - 2;", "", &wanted);
    assert_warns("a = 9007199254740991;\nb = a + 2;\nif (b - a == 1) print 1;", "", &wanted);
}
