//! Wrong changes to small programs, each of which a checker must refuse.

use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::ir::operator::Binary;
use crate::ir::{self, Addr, Op};
use crate::opt::graph::{Exit, Graph, Step};
use crate::opt::{Context, Optimiser, Pass};
use crate::{Backend, Language, Options, Output, Program, Source};

fn translated(text: &str, optimise: bool) -> Program {
    let source = Source::new("input", format!("int a; int b; int v[3]; {text}"));
    let options = Options { optimise, ..Options::default() };
    match Language::built_in("convcc").unwrap().translate(&source, &options).unwrap().output {
        Output::Program(program) => program,
        _ => unreachable!(),
    }
}

fn complaint(work: impl FnOnce()) -> String {
    let panic = catch_unwind(AssertUnwindSafe(work)).expect_err("the change is let through");
    panic.downcast_ref::<String>().unwrap().clone()
}

/// `pass` runs on each function, and must leave all but the top level alone.
fn assert_refused(text: &str, pass: Pass, fault: &str) {
    let mut code: Box<ir::Program> = translated(text, false).code;
    let said = complaint(|| Optimiser::new(&mut code).for_each_function(&[("a slip", pass)]));
    assert!(said.contains("after a slip") && said.contains(fault), "{said}");
}

fn steps(graph: &mut Graph, is_wanted: fn(Op) -> bool) -> Vec<&mut Step> {
    let all = graph.blocks.iter_mut().flat_map(|block| &mut block.code);
    all.filter(|step| is_wanted(step.op)).collect()
}

fn is_product(op: Op) -> bool {
    matches!(op, Op::Binary { operator: Binary::Multiply, .. })
}

/// The last of them becomes a copy of the first.
fn reuse(steps: Vec<&mut Step>) {
    if let [first, .., last] = &mut { steps }[..] {
        let [from, to] = [&first, &last].map(|step| step.op.output().unwrap());
        **last = Step::copy(to, from, last.tag);
    }
}

const REUSE_PRODUCT: Pass = Pass::Local(|graph, _| reuse(steps(graph, is_product)));
const WRONG_VALUE: &str = "does not give the value that it did";

#[test]
fn a_value_from_a_branch_that_need_not_be_taken() {
    assert_refused("read a; if (a > 1) print a * 2; print a * 2;", REUSE_PRODUCT, WRONG_VALUE);
}

#[test]
fn a_value_from_the_last_round_of_a_loop() {
    let text = "for (a = 0; a < 5; a = a + 1) print a * 2; print a * 2;";
    assert_refused(text, REUSE_PRODUCT, WRONG_VALUE);
}

#[test]
fn a_value_from_before_a_loop_that_changes_it_late() {
    let text = "int c; print c * 2; for (a = 0; a < 5; a = a + 1) { print c * 2; c = b; b = a; }";
    assert_refused(text, REUSE_PRODUCT, WRONG_VALUE);
}

#[test]
fn a_value_from_before_a_call_that_changes_it() {
    let text = "def f() { read a; } def g() { f(); } read a; print a * 2; g(); print a * 2;";
    assert_refused(text, REUSE_PRODUCT, WRONG_VALUE);
}

#[test]
fn an_element_from_before_a_store_that_may_be_to_it() {
    let pass = Pass::Local(|graph, _| reuse(steps(graph, |op| matches!(op, Op::Load { .. }))));
    assert_refused("read a; read b; print v[a]; v[b] = 1; print v[a];", pass, WRONG_VALUE);
}

#[test]
fn a_value_that_is_still_there_is_let_through() {
    let text = "read a; print a * 2; for (b = 0; b < 5; b = b + 1) if (b > 2) print a * 2;";
    Optimiser::new(&mut translated(text, false).code).for_each_function(&[("", REUSE_PRODUCT)]);
}

fn drop_all(graph: &mut Graph, is_dropped: impl Fn(Op) -> bool) {
    graph.blocks.iter_mut().for_each(|block| block.code.retain(|step| !is_dropped(step.op)));
}

#[test]
fn an_instruction_that_may_fail_is_dropped() {
    let pass = Pass::Local(|graph, _| drop_all(graph, is_product));
    assert_refused("read a; b = a * a;", pass, "is gone, though it may fail");
}

#[test]
fn a_store_that_a_callee_reads_is_dropped() {
    fn drop_sevens(graph: &mut Graph, context: &mut Context) {
        let is_seven = |from: Addr| context.program.operands.int_value(from) == Some(7);
        drop_all(graph, |op| matches!(op, Op::Copy { from, .. } if is_seven(from)));
    }
    let text = "def f() { print a; } a = 7; f();";
    assert_refused(text, Pass::Local(drop_sevens), "leaves others another value to read");
}

#[test]
fn a_branch_goes_the_other_way() {
    fn reverse(graph: &mut Graph, _: &mut Context) {
        for block in &mut graph.blocks {
            if let Exit::Branch { yes, no, .. } = &mut block.exit {
                std::mem::swap(yes, no);
            }
        }
    }
    let text = "read a; if (a > 1) print a; else print b;";
    assert_refused(text, Pass::Local(reverse), "does not go as it did");
    assert_refused(text, Pass::Flow(reverse), "a path no longer runs");
}

#[test]
fn a_temporary_is_not_assigned_on_some_path() {
    let mut code = translated("read a; if (a > 1) print a * 2; print a * 2;", false).code;
    let mut optimiser = Optimiser::new(&mut code);
    reuse(steps(optimiser.graphs[0].as_mut().unwrap(), is_product));
    assert!(complaint(|| optimiser.write_back("")).contains("can read an unassigned temporary"));
}

#[test]
fn two_counters_that_are_both_live_share_a_cell_on_ewvm() {
    let text = "for (a = 0; a < 5; a = a + 1) for (b = 0; b < 5; b = b + 1) print a - b;";
    let mut program = translated(text, true);
    program.emit(Backend::Ewvm).unwrap();
    let lifetimes = &mut program.code.notes.as_mut().unwrap().functions[0].lifetimes;
    lifetimes.values_mut().zip(1..).for_each(|(lifetime, start)| *lifetime = start..start + 1);
    assert!(complaint(|| drop(program.emit(Backend::Ewvm))).contains("does not do what"));
}
