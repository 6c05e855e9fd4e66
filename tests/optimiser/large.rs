//! Shapes that would overflow the stack of a recursive pass, or outrun the bounds that keep one linear.

use crate::same::assert_same;
use crate::support::CONVCC;

const COUNT: usize = 1_000;

fn each(part: impl Fn(usize) -> String) -> String {
    (0..COUNT).map(part).collect()
}

fn assert_runs_the_same(name: &str, text: &str) {
    assert!(!assert_same(
        &CONVCC,
        &format!("int a; int b; read a; {text} print b;"),
        None,
        "1\n",
        name
    ));
}

#[test]
fn deep_loops_and_tests() {
    let loops =
        each(|n| format!("int i{n}; for (i{n} = 0; i{n} < a; i{n} = i{n} + 1) {{ b = b + a * 2;"));
    assert_runs_the_same("loops", &(loops + &"}".repeat(COUNT)));
    let tests = each(|n| format!("if (b < a + {n}) {{ b = b + a;"));
    assert_runs_the_same("tests", &(tests + &"} else print a;".repeat(COUNT)));
}

#[test]
fn many_variables_that_are_all_live() {
    let assigned = each(|n| format!("int x{n}; x{n} = a + {n};"));
    assert_runs_the_same("live", &(assigned + &each(|n| format!("if (x{n} % 2) b = b + x{n};"))));
}

#[test]
fn a_long_chain_of_calls() {
    let chain = each(|n| format!("def f{}(int x) {{ x = f{n}(x); return x + 1; }}", n + 1));
    assert_runs_the_same(
        "calls",
        &format!("def f0(int x) {{ return x; }} {chain} b = f{COUNT}(a);"),
    );
}
