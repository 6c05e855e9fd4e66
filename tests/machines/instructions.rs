//! Listings that were written by hand, on the two machines.

use std::io;

use sdtc::{Backend, Error, RunOptions};

use crate::listing;
use crate::support::*;

/// The output, and then the run-time error if there is one.
fn outcome(backend: Backend, text: &str, input: &str) -> String {
    let (printed, error) = run(&listing(backend, text), input);
    printed + &error.map(|error| format!("[{error}]")).unwrap_or_default()
}

#[test]
fn ewvm_runs_each_instruction_as_the_real_one_does() {
    let cases = [
        (
            "pushi 9 pushi 4 copy 2 sub writei copy 2 mul writei copy 2 div writei copy 2 mod writei add writei",
            "5362113",
        ),
        ("pushi 8589934594 pushi 2 div writei", "1"),
        (
            "pushi 1 pushi 2 copy 2 inf writei copy 2 infeq writei copy 2 sup writei supeq not writei",
            "1101",
        ),
        (
            "pushf 1.5 pushf 0.5 copy 2 fadd writef copy 2 fsub writef copy 2 fmul writef fdiv writef",
            "210.753",
        ),
        (
            "pushf 1.5 pushi 1 copy 2 finf writei copy 2 finfeq writei copy 2 fsup writei fsupeq writei",
            "0011",
        ),
        (
            "pushi 1 fsin writef writeln pushi 1 fcos writef",
            "0.8414709848078965\n0.5403023058681398",
        ),
        (
            "pushi 2 pushi 0 copy 2 and writei or writei pushf -3.9 ftoi itof writef pushf 0.0000002 ftoi writei",
            "01-32",
        ),
        ("read atoi stri read atof strf concat writes", "2.517"),
        ("pushs \"Hé\" dup 1 strlen writei dup 1 chrcode writei pushi 1 charat writechr", "272é"),
        ("pushi 55357 writechr pushi 56832 writechr", "😀"),
        ("pushs \"x\" dup 1 equal writei pushs \"x\" pushs \"x\" equal writei", "10"),
        (
            "pushn 3 start pushgp pushi 1 pushi 6 storen pushfp pushi -2 loadn writei pushi 5 pushsp load 0 writei",
            "65",
        ),
        (
            "pushi 2 allocn pushi 1 padd pushi 8 store 0 pushst 0 load 1 writei popst alloc 1 free",
            "8[Illegal Operand: free - element not Struct Address]",
        ),
        (
            "pushi 1 pushi 2 swap pushi 2 copyn pushi 1 popn pushi 2 dupn writei writei writei writei nop writei",
            "22212",
        ),
        (
            "pushi 4 storeg 0 start pushi 3 pusha F call writei stop f: pushl -1 pushg 0 mul storel -1 return",
            "12",
        ),
        (
            "pushi 3 again: dup 1 writei pushi 1 sub dup 1 jz out jump again out: check 1,2",
            "321[Illegal Operand: check - element not between given values]",
        ),
        (
            "pushi 7 storeg -1 pushg -1 writei pushl 3",
            "7[Segmentation Fault: pushg - elements missing]",
        ),
        ("pushi 1 writei err \"Stop\\nhere\"", "1[Error: Stop\nhere]"),
        ("pushs \"Two\nLines\" writes // \"\npushs \"Kept\" writes", "two\nlinesKept"),
        ("read read read", "[the program reads a line, but the input has ended]"),
        ("pushn 99999999999", "[out of memory: the program needs more than 512 MiB]"),
        ("f: pusha f call", "[the recursion is more than 1000000 calls deep]"),
    ];
    for (code, expected) in cases {
        assert_eq!(outcome(Backend::Ewvm, code, " 17th\n2.5kg\n"), expected, "{code}");
    }
}

#[test]
fn the_instruction_limit_is_off_unless_asked_for() {
    let mut options = RunOptions::default();
    let run = |nops: usize, options: &RunOptions| {
        let code = format!("{0}read {0}", "nop ".repeat(nops));
        listing(Backend::Ewvm, &code).run(&mut "x\n".as_bytes(), &mut io::sink(), options)
    };
    assert_eq!(run(9_998, &options).unwrap().len(), 0);
    assert_eq!(run(12_000, &options).unwrap().len(), 1);
    options.ewvm_limits = true;
    assert!(run(9_998, &options).is_ok());
    assert!(matches!(run(9_999, &options), Err(Error::Stopped(_))));
}

#[test]
fn a_string_that_is_cut_gets_a_warning() {
    let code = listing(Backend::Ewvm, "nop\nread\nwrites");
    let mut printed = Vec::new();
    let warnings =
        code.run(&mut "x".repeat(101).as_bytes(), &mut printed, &RunOptions::default()).unwrap();
    assert_eq!(
        (printed.len(), describe(&warnings).as_str()),
        (
            100,
            "code:2:1: warning: EWVM cuts this string to 100 characters\n  help: a longer text can be written in parts\n"
        )
    );
}

#[test]
fn the_tac_machine_runs_listings_in_the_style_of_the_course() {
    let cases = [
        ("int v[2][3]\nt0 = 1\nv[t0][2] = 7\nt1 = v[1][2]\nt2 = - t1\nt3 = t2 -1\nprint t3", "-8"),
        ("float x\nx = 0\nread x\nt0 = x / 2\nprint t0\nt1 = 7 div -2\nprint t1", "1.25-3"),
        (
            "goto end\ntwice:\nfrom_params n\nn = n * 2\nprint n\nend:\nparam 4\nt0 = call twice, 1\nprint t0",
            "80",
        ),
        (
            "i = 0\nloop:\nprint i // a comment\ni = i + 1\nif i < 3 goto loop\nif i goto out\nprint 9\nout:",
            "012",
        ),
        (
            "{int, string}[2] r\np = & r[2]\np[1] = \"b\"\nq = & r\ncopy q, p, 2\ns = r[1]\nn = length s\nc = s at 0\nprint_char c\nprint n",
            "b1",
        ),
        (
            "p = alloc {float, address}\nread p[0]\nq = p[1]\nx = p[0]\nprint x\nx = q[0]",
            "2.5[this follows a null address]",
        ),
        ("t0 = new int[2]\nt0[2] = 1", "[index 2 is outside an array of 2 elements]"),
        ("int x\nt0 = x[0]", "[expected an array, found the int 0]"),
        ("t0 = \"a\" * 2", "[expected a number, found a string]"),
        ("t0 = check 5, 1, 3", "[5 is outside the range 1 to 3]"),
        ("print 1\nerror \"no\"", "1[no]"),
        (
            "s = \"ab\"\nagain:\ns = s + s\ngoto again",
            "[a string holds at most 16777216 characters]",
        ),
    ];
    for (code, expected) in cases {
        assert_eq!(outcome(Backend::Tac, code, "2.5\n"), expected, "{code}");
    }
}

#[test]
fn listings_that_cannot_start() {
    let refusal = |backend| {
        move |code: &str| describe(listing(backend, code).check().unwrap_err().diagnostics())
    };
    let vm = [
        "pushi x\nwritee\npushs 'a'\nmy_label:\npushf .5",
        "jump dnoe\ndone:",
        "pushs “a”\npushi –1\npushs \"–\" x // –\nDone – no errors\npushs \"a”",
        "Parsing was successful\npushi 2.5\ndup\nwritei 3\njz end_if\nend :\n; note\njump Nowhere\nnowher:",
        "pushs \"say \"hi\"\"\npushi \"a\"\ncheck 1 2\npusha",
    ];
    let gic = [
        "x = = 1\npritn x\ny = \"open\nif x\nint 3",
        "x = 2 − 1\nprint “a”",
        "x = 1 +\nprint x\ngoto finsh\nfinish:",
        "goto nowhere\nprint ghost\nfrom_params p\nt0 = call f, 0",
        "goto LABEL0\nf:\nfrom_params a\ngoto LABEL0\nLABEL0:\ncall f, 2\nint[2] v\nprint v\nLABEL0:",
    ];
    snapshot(
        "machines-listings_that_cannot_start",
        &(transcript(&vm, refusal(Backend::Ewvm)) + &transcript(&gic, refusal(Backend::Tac))),
    );
}

#[test]
fn numbers_stay_exact_where_small_integers_end() {
    let cases = [
        (
            "pushi 1125899906842623 pushi 1 add dup 1 writei pushi 1 sub writei",
            "11258999068426241125899906842623",
        ),
        ("pushi 9007199254740992 pushi 1 add writei", "9007199254740992"),
        (
            "pushi 1 pushi 0 pushi -1 mul fdiv writef pushi 1 pushi -4 pushi 2 mod fdiv writef",
            "-Infinity-Infinity",
        ),
        (
            "pushf 1.5 pushf 0.5 fadd dup 1 pushi 2 equal writei pushi 2 sub jz zero stop zero: pushi 7 writei",
            "17",
        ),
        (
            "pushgp pushf 0.5 padd dup 1 pushgp equal writei pushgp pushf 0.5 padd equal writei",
            "01",
        ),
    ];
    for (code, expected) in cases {
        assert_eq!(outcome(Backend::Ewvm, code, ""), expected, "{code}");
    }
}

#[test]
fn strings_that_share_a_buffer_keep_their_own_text() {
    let code = "s = \"ab\"\nagain:\ns = s + s\nn = length s\nif n < 512 goto again\n\
        a = s + \"1\"\nb = s + \"2\"\nc = \"3\" + a\nd = \"4\" + a\ne = c + c\n\
        print a\nprint b\nprint c\nprint d\nprint e\nprint s";
    let s = "ab".repeat(256);
    assert_eq!(outcome(Backend::Tac, code, ""), format!("{s}1{s}23{s}14{s}13{s}13{s}1{s}"));
}

#[test]
fn a_library_user_can_bound_a_run() {
    let mut options = RunOptions::default();
    options.max_steps = Some(500);
    for (backend, code) in
        [(Backend::Ewvm, "again: jump again"), (Backend::Tac, "again:\ngoto again")]
    {
        let error =
            listing(backend, code).run(&mut io::empty(), &mut io::sink(), &options).unwrap_err();
        assert!(error.to_string().ends_with("within its limit of 500 instructions"), "{error}");
    }
}

#[test]
fn functions_nest_only_so_deep() {
    let nested = |depth| {
        let starts = (0..depth).map(|n| format!("goto end{n}\nf{n}:\nx = 1\n"));
        let ends = (0..depth).rev().map(|n| format!("end{n}:\n"));
        listing(Backend::Tac, &String::from_iter(starts.chain(ends))).check()
    };
    assert!(nested(1_000).is_ok());
    assert!(nested(1_001).unwrap_err().to_string().ends_with("nested more than 1000 deep"));
}
