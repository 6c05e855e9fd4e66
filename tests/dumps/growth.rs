//! A dump grows linearly, whatever the shape of the program.

use super::*;

fn shapes(size: usize) -> [String; 3] {
    [
        (0..size).map(|n| format!("int v{n}; v{n} = {n} * 2;\n")).collect(),
        format!("int a; a = a{};", " + 1".repeat(size)),
        format!("{}int a;{}", "{ int b; ".repeat(size), "}".repeat(size)),
    ]
}

#[test]
fn four_times_the_program_is_about_four_times_the_dump() {
    let calls = [
        "dump attributes",
        "dump attributes --format json",
        "dump dependencies --format svg",
        "dump symbols",
        "dump expressions",
        "explore",
    ];
    let folder = Folder::with(&[]);
    for (small, large) in shapes(80).iter().zip(&shapes(320)) {
        for call in calls {
            let [small, large] = [small, large]
                .map(|text| folder.prints(&format!("{call} - --lang convcc"), text).len());
            assert!(large <= small * 9 / 2 + 100, "{call}: {small} and {large} bytes");
        }
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs a POSIX shell")]
fn nothing_recurses_on_the_depth_of_the_tree() {
    let folder = with_grammar(
        "%variant Node { In(Node), End } %syn tree: Node for N %inh env: scope[int] for N %%
         S : N { N.env = newscope(); } ;
         N : '(' N1 { N1.env = newscope(N.env); N.tree = In(N1.tree); } | %empty { N.tree = End; } ;",
    );
    folder.write("deep.txt", "(".repeat(4_000));
    let calls = [
        "dump attributes --format svg",
        "dump symbols",
        "dump expressions --format dot",
        "dump attributes --why 1:1:tree --depth 9999",
        "build --course-files out --message-format short",
        "dump steps",
    ];
    for call in calls {
        // With this stack, a frame for each level would not fit.
        let ended = folder.run(
            "sh",
            &["-c", &format!("ulimit -s 400 && sdtc {call} deep.txt --grammar g.y > out.txt")],
            "",
        );
        assert_eq!((ended.code, &*ended.stderr), (0, ""), "{call}");
    }
}

#[test]
fn a_source_that_is_too_long_to_trace_is_refused() {
    let folder = Folder::with(&[("a.ccc", &";".repeat(1_000_001))]);
    let ended = folder.sdtc("dump symbols a.ccc --message-format short", "");
    let message =
        "a.ccc:1:1000002: error: a source of more than a million tokens is too long to inspect\n";
    assert_eq!((ended.code, &*ended.stderr), (1, message));
}
