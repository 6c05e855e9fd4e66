//! The limits of EWVM's web page. Each pair of sizes is one that its server took, and one that it did not.

use sdtc::{Backend, Language, Options, Output, RunOptions, Source};

use crate::listing;
use crate::support::*;

/// The warnings of a run, which are the same with and without the limit of instructions.
fn warnings(code: &str, input: &str) -> String {
    let [free, limited] = [false, true].map(|ewvm_limits| {
        let mut options = RunOptions::default();
        options.ewvm_limits = ewvm_limits;
        match listing(Backend::Ewvm, code).run(&mut input.as_bytes(), &mut Vec::new(), &options) {
            Ok(warnings) => describe(&warnings),
            Err(error) => describe(error.diagnostics().split_last().unwrap().1),
        }
    });
    assert_eq!(free, limited);
    free
}

fn assert_edge(code: impl Fn(u32) -> String, input: &str, [fits, fails]: [u32; 2], warning: &str) {
    assert_eq!(warnings(&code(fits), input), "");
    let found = warnings(&code(fails), input);
    assert!(found.contains(warning) && found.matches("warning").count() == 1, "{found}");
}

fn repeated(body: &str, count: u32) -> String {
    format!("pushi 0\na:\n{body}\npushi 1\nadd\ndup 1\npushi {count}\nsupeq\njz a\n")
}

const TOO_LARGE: &str = "could not show this run";

#[test]
fn the_answer_grows_with_the_stack_the_strings_the_heap_and_the_calls() {
    let stack = |n| format!("pushn {n}\nstart\n{}", repeated("pushl 0\nwritei", 100));
    assert_edge(stack, "", [3073, 3265], TOO_LARGE);
    assert_edge(|n| repeated("pushs \"a <line>\\n\"\nwrites", n), "", [158, 169], TOO_LARGE);
    let filling = repeated("pushg 0\npushl 0\npushi 12345\nstoren\nwriteln", 60);
    assert_edge(|n| format!("alloc {n}\nstart\n{filling}"), "", [2392, 2543], TOO_LARGE);
    let function =
        "f: pushl -1 jz e writeln pushfp pushl -1 pushi 1 sub pusha f call pop 2 e: return";
    assert_edge(|n| format!("pushi {n} pusha f call stop {function}"), "", [135, 146], TOO_LARGE);
}

#[test]
fn the_answer_keeps_the_steps_before_a_read_and_only_the_first_after_an_error() {
    let round = "pushi 0\nb:\npushi 1\nadd\ndup 1\npushi 500\nsupeq\njz b\npop 1\nread\nwrites";
    let reading = |n| format!("pushn {n}\nstart\n{}", repeated(round, 3));
    assert_edge(reading, "ab\nab\nab\n", [3178, 3377], TOO_LARGE);
    let failing = |n| format!("pushn {n}\n{}err \"x\"", "nop\n".repeat(300));
    assert_edge(failing, "", [216_973, 230_396], TOO_LARGE);
}

fn padded(code: &str, letters: u32) -> String {
    format!("{code}\n{}//{}", "// é comment: x\n".repeat(3000), "x".repeat(letters as usize))
}

#[test]
fn the_form_holds_the_code_and_with_input_the_output_too() {
    assert_edge(|n| padded("pushi 1 writei", n), "", [6294, 6295], "would refuse this code");
    let reading = |n| padded("pushs \"a b\\n\" writes pushi 12 writei read writes", n);
    assert_edge(reading, "hello, you\n", [6205, 6206], "would refuse this input");
}

#[test]
fn an_empty_line_is_warned_of_once() {
    let code = "read writes\nread pop 1\nread writes\nread pop 1";
    assert_eq!(warnings(code, "a\n \nb\n"), "");
    let found = warnings(code, "a\n\n\n");
    assert!(found.starts_with("code:2:1: warning: this line of input is empty"), "{found}");
    assert_eq!(found.matches("warning").count(), 1);
}

#[test]
fn a_no_break_space_counts_only_outside_strings_and_comments() {
    assert_eq!(warnings("pushs \"a\u{a0}b\" writes // \u{a0}", ""), "");
    assert!(warnings("nop\npushi\u{a0}1", "").starts_with("code:2:1: warning: EWVM's page takes"));
}

#[test]
fn check_sees_what_needs_no_run() {
    let source = format!("var n: integer = 0;\nbegin\n{}end.", "writeln(n + 1);\n".repeat(2000));
    let files = [("a.vm", &*padded("nop", 9000)), ("b.vm", "nop\u{a0}nop"), ("c.pas", &source)];
    let ended = Folder::with(&files).sdtc("check a.vm b.vm c.pas --message-format short", "");
    assert_eq!(ended.code, 0);
    snapshot("machines-refused_by_the_page", &ended.stderr);
}

#[test]
fn the_examples_fit_but_for_the_limit_of_instructions() {
    let examples = files_under(&repository_file("examples"));
    for path in examples.into_iter().filter(|path| has_output(path)) {
        let extension = path.extension().unwrap().to_str().unwrap();
        let Some(language) = Language::for_extension(extension) else { continue };
        let source = Source::from_bytes("example", std::fs::read(&path).unwrap());
        let Output::Program(program) =
            language.translate(&source, &Options::default()).unwrap().output
        else {
            panic!("{path:?} gives no code")
        };
        let (listing, input) = (program.emit(Backend::Ewvm).unwrap(), input_of(&path));
        let found =
            listing.run(&mut input.as_bytes(), &mut Vec::new(), &RunOptions::default()).unwrap();
        assert_eq!(found.len(), usize::from(path.ends_with("queens.pas")), "{}", describe(&found));
    }
}
