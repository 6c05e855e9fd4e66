//! `sdtc check` on listings that load.

use serde_json::Value;

use crate::support::{Folder, snapshot, transcript};

/// Each warning on a line, with its notes and its help. None may be an error.
fn warnings(file: &str, code: &str) -> String {
    let ended =
        Folder::with(&[(file, code)]).sdtc(&format!("check {file} --message-format json"), "");
    assert_eq!(ended.code, 0, "{code}\n{}", ended.stderr);
    let placed = |part: &Value| {
        format!("{}:{}: {}\n", part["line"], part["column"], part["message"].as_str().unwrap())
    };
    let mut text = String::new();
    for warning in ended.stderr.lines().map(|line| line.parse::<Value>().unwrap()) {
        text += &placed(&warning);
        text.extend(
            warning["notes"].as_array().unwrap().iter().map(|note| format!("  {}", placed(note))),
        );
        text.extend(warning["help"].as_str().map(|help| format!("  help: {help}\n")));
    }
    text
}

fn faults_in(file: &str, cases: &[&str]) -> String {
    transcript(cases, |code| {
        Some(warnings(file, code)).filter(|found| !found.is_empty()).expect(code)
    })
}

#[test]
fn faults_of_the_stack() {
    let cases = [
        "pushi 1 add writei",
        "pushi 1 start writei",
        "pushi 1 pushi 3 popn",
        "pushi 1 pusha f call stop\nf: writei return",
        "read atoi jz skip\npushi 5\nskip: stop",
        "again: pushi 1\nread atoi jz again",
        "pushn 9 again: pop 1 read atoi jz again",
        "again: pushi 1 pusha f call\njump again\nf: pushl -1 writei return",
        "pushi 0 pusha f call writei stop\nf: pushn 2 pushi 7 storel -1 return",
        "pushi 3 pusha f call pop 1 stop\nf: pushl -1 jz zero pushi 1 return\nzero: return",
        "start pushi 1 pusha f call pop 1 stop\nf: pushl -2 storel -1 return",
        "pusha f call\nf: nop return",
        "pushn 2 start pushg 2 writei pushl 0 writei",
    ];
    snapshot("machines-faults_of_the_stack", &faults_in("a.vm", &cases));
}

#[test]
fn wrong_operands_and_traps() {
    let long = format!("pushs \"{}\" writes", "é".repeat(101));
    let cases = [
        "pushs \"7\" writei",
        "pushi 7 writes",
        "pushf 1.5 pushi 2 fdiv pushi 1 add writei",
        "pushn 1 start read storeg 0\nagain: pushg 0 pushi 1 sub jz again",
        "read pusha f call pop 1 stop\nf: pushl -1 pushi 2 mul writei return",
        "pusha f call writei stop\nf: pushs \"a\" return",
        "pushn 5 start pushg 0 pushi 2 loadn writei",
        "alloc 2 pushi 0 alloc 1 storen",
        "pusha f pushi 1 call stop f: return",
        "read jz end end:",
        "read pushs \"yes\" equal writei",
        "pushs \"a\" pushs \"b\" start pushg 0 pushg 1 equal writei",
        "pushs \"abc\" pushi 0 charat pushs \"a\" equal writei",
        "pushi 1 pushi 0 div writei",
        "alloc 1 free",
        "Twice: nop\ntwice: stop",
        &long,
    ];
    snapshot("machines-wrong_operands_and_traps", &faults_in("a.vm", &cases));
}

#[test]
fn right_stack_code_gets_no_warning() {
    let cases = [
        "",
        // Recursion, with the result in the argument's cell or on top.
        "pushi 5 pusha f call writei stop f: pushl -1 jz end pushl -1 pushi 1 sub pusha f call storel -1 end: return",
        "pushi 5 pusha f call writei stop f: pushl -1 pushi 1 add return",
        "again: pusha f call pop 3 jump again f: pushn 3 return",
        // A variable is made by its first store, or holds one kind and then another.
        "start again: read atoi storeg 0 pushg 0 jz again pushg 0 writei",
        "pushn 1 start read storeg 0 pushg 0 atoi storeg 0 pushg 0 writei",
        "pushn 1 start pusha f call pushg 0 writes stop f: read storeg 0 return",
        "pushn 1 start pushgp read store 0 pushg 0 writes",
        "pushn 1 start again: pushg 0 jz set pushg 0 load 0 writei stop set: alloc 1 storeg 0 jump again",
        "read atof writei pushf 2.0 writei pushs \"a\" dup 1 equal writei",
        "read atoi dup 1 jz bad pushi 1 swap jz bad stop bad: err \"no\"",
        "pusha f start read atoi pushn 3 swap popn pushg 0 call stop f: return",
        "pushi 1 pusha show call pushs \"a\" pusha show call pop 2 stop show: pushl -1 jz end end: return",
        "pushn 99999999999 pushn 99999999999 pop 5",
    ];
    cases.iter().for_each(|code| assert_eq!(warnings("a.vm", code), "", "{code}"));
}

#[test]
fn faults_of_three_address_code() {
    let function = "goto end\nf:\nfrom_params a\nreturn a\nend:\n";
    let calls = [
        "call f, 1",
        "param 1\nparam 2\ncall f, 1",
        "int c\nif c goto over\nparam 1\nover:\ncall f, 1",
    ];
    let calls = calls.map(|call| format!("{function}{call}"));
    let others = [
        "string s\nt0 = s\nt1 = t0 * 2\nt2 = t1 + 1",
        "t0 = 1 / 2\nint v[3]\nt1 = v[t0]",
        "float x\nx[0] = 1",
        "t0 = \"a\" + 1\nt1 = new int[2]\nprint t1",
        "print t0\nt0 = 1",
    ];
    let cases = Vec::from_iter(calls.iter().map(String::as_str).chain(others));
    snapshot("machines-faults_of_three_address_code", &faults_in("a.gic", &cases));
    let right = "int c\nif c goto on\nt0 = 1\non:\nif c goto end\nprint t0\nend:\nint v\nv = new int[2]\nv[0] = 1";
    assert_eq!(warnings("a.gic", right), "");
}

#[test]
fn long_and_tangled_code_is_checked_or_given_up() {
    let labels = (0..20_000).map(|n| format!("pushg 0 jz l{n} pusha f{n} call l{n}:\n"));
    let functions =
        |end: &str| String::from_iter((0..20_000).map(|n| format!("f{n}: nop {end}\n")));
    let main = format!("pushi 0 start\n{}", String::from_iter(labels));
    assert!(
        warnings("a.vm", &format!("{main} add stop\n{}", functions("return")))
            .contains("\n20002:2: the stack underflows")
    );
    // Each function runs on into all those after it.
    assert!(
        warnings("a.vm", &format!("{main} stop\n{} return", functions("")))
            .contains("too many paths")
    );
}
