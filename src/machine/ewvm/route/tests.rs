//! Routes against single steps, on seeded loops that are grown a few instructions at a time.

use fastrand::Rng;

use super::super::{Code, Processor, load};
use crate::machine::showing::Detail;
use crate::machine::{Console, Fault, Limits, Machine};

/// `G`, `L` and `N` stand for a global, a local and a small number. `V` pushes some value, `A` an
/// address, `O` is an operator, and `C` a comparison.
#[rustfmt::skip]
const PIECES: &[&str] = &[
    "V", "V", "V O", "V V O", "V V O storeg G", "V V O storel L", "V V V O O storeg G", "V storeg G",
    "V storel L", "V V O jz skip", "V V O not jz other", "V not jz skip", "pushg 0 pushi 3 mod jz other",
    "V V O V V O swap O storeg G", "V dup 1 storeg G storel L", "V V copy 2 O O O storel L",
    "pushg G V storeg G storel L", "V ftoi storeg G", "V itof storel L", "V check -2, 90 storeg G",
    "V check -9999999999, 9999999999 pop 1", "A V loadn storeg G", "A V V storen", "A load N storel L",
    "A V store N", "A V pushi N sub loadn storeg G", "A V pushi N add padd load N storeg G",
    "A pushi N padd V store N", "V V pushsp load -1 O O storeg G", "V pushfp load N O storel L",
    "V pushfp V store N storeg G", "V pusha f call storeg G", "V pusha f call", "pushn 2 V storel L pop 2",
    "V V pushl N O O storel L", "pushg 5 strlen storeg G", "pushg 5 V charat storeg G", "V writef",
    "pushg 1 pushi N add storeg 1 pushg 1 V C jz skip", "V pushg 2 C jz other pushg 2 pushi N sub storeg 2",
    "pushg 0 V C jz skip", "pushl 0 pushi N sub storel 0 V pushl 0 C not jz other",
    "A V check 0, 3 pushi N sub loadn storeg G", "A V check -1, 2 V storen",
    "pop 1", "dup 2", "swap", "not", "O", "storeg G", "storel N", "return", "start", "nop", "popst",
];
#[rustfmt::skip]
const VALUES: &[&str] = &[
    "pushg G", "pushg G", "pushg 0", "pushl L", "pushl L", "pushi N", "pushi N", "pushi 70", "pushf 0.5",
    "pushg 0 pushi 4 mod", "pushg 0 pushi 9 div", "pushi 1125899906842623", "pushi -2147483648",
    // These turn bad only once there are routes. The first global counts the turns.
    "pushg 0 pushi 36 sub", "pushg 0 pushi 32 div pushf 0.5 fmul",
    "pushg 0 pushi 30 div pushi 9 mul", "pushg 0 pushi 34 div pushi 1125899906842623 mul",
];
const ADDRESSES: &[&str] = &["pushgp", "pushfp", "pushg 4", "pushg 4", "pushgp pushi 1 padd", "V"];
#[rustfmt::skip]
const OPERATORS: &[&str] = &[
    "add", "add", "sub", "sub", "mul", "div", "mod", "inf", "infeq", "sup", "supeq", "equal", "and", "or",
    "fadd", "fsub", "fmul", "fdiv", "finf", "finfeq", "fsup", "fsupeq",
];
#[rustfmt::skip]
const SKELETON: [&str; 6] = [
    "pushi 0 pushi 1 pushi -3 pushi 5 alloc 4 pushs \"text\" pushn 2 start pushn 3 \
     pushg 4 dup 3 pushi 1 store 0 pushi 2 store 1 pushi 3 store 2 pushi 4 store 3 again:",
    "skip:", "other:", "pushg 0 pusha f call pop 1 pushg 0 pushi 1 add storeg 0 jump again f: pushn 3",
    "pushl -1 pushg 0 fadd storel -1", "pop 3 return",
];

fn expand(piece: &str, rng: &mut Rng) -> String {
    let words = piece.split(' ').map(|word| match word {
        "G" => rng.i32(1..4).to_string(),
        "L" => rng.i32(-1..3).to_string(),
        "N" => rng.i32(-1..5).to_string(),
        "V" => expand(rng.choice(VALUES).unwrap(), rng),
        "A" => expand(rng.choice(ADDRESSES).unwrap(), rng),
        "C" => rng.choice(["inf", "infeq", "sup", "supeq"]).unwrap().into(),
        "O" => rng.choice(OPERATORS).unwrap().to_string(),
        _ => word.into(),
    });
    Vec::from_iter(words).join(" ")
}

/// All that can be told of a run, whether it failed, and whether it had routes.
fn outcome(code: &Code, steps: u64, stride: u64) -> (String, bool, bool) {
    let (mut input, mut output) = (&b""[..], Vec::new());
    let mut console = Console::new(&mut input, &mut output);
    let mut machine = Processor::new(code, Limits::default());
    machine.page_run = None;
    let ended = (1..=steps / stride).try_for_each(|turn| machine.run(&mut console, turn * stride));
    let message = match &ended {
        Err(Fault::Refused(message) | Fault::Exhausted(message)) => message,
        _ => "",
    };
    let (stack, heap) = (&machine.memory.stack, &machine.memory.heap);
    // The bits tell a negative zero.
    let bits =
        stack.values().iter().chain(&heap.cells).map(|value| value.number().map(f64::to_bits));
    let cells = (-2..machine.height().min(24)).map(|cell| machine.show_cell(cell, Detail::BRIEF));
    let warnings = machine.warnings().iter().map(|warning| &warning.places);
    let place = (machine.executed, machine.next, machine.depth(), stack.fp());
    let state = (place, Vec::from_iter(cells), Vec::from_iter(bits), Vec::from_iter(warnings));
    let told = format!("{message} {state:?} {}", String::from_utf8_lossy(&output));
    (told, ended.is_err() || machine.next().is_none(), machine.routes.operations > 0)
}

#[test]
fn routes_leave_the_state_that_single_steps_would() {
    let seeds = std::env::var("SDTC_SEEDS").map_or(70, |seeds| seeds.parse().unwrap());
    let (mut lasting, mut failing_late) = (0, 0);
    for seed in 0..seeds {
        let mut rng = Rng::with_seed(seed);
        let mut program = Vec::from(SKELETON.map(String::from));
        for _ in 0..12 {
            let mut grown = program.clone();
            grown
                .insert(rng.usize(1..program.len()), expand(rng.choice(PIECES).unwrap(), &mut rng));
            let (text, steps) = (grown.join("\n"), rng.u64(4_000..6_000));
            let code = load(&text).unwrap();
            let (quick, has_stopped, had_routes) = outcome(&code, steps, steps);
            assert_eq!(
                outcome(&code, steps, 1),
                (quick, has_stopped, false),
                "{steps} steps of\n{text}"
            );
            lasting += usize::from(had_routes && !has_stopped);
            failing_late += usize::from(had_routes && has_stopped);
            if !has_stopped {
                program = grown;
            }
        }
    }
    assert!(lasting > 300 && failing_late > 10, "{lasting} and {failing_late}");
}

#[test]
fn every_shape_of_counting_loop_ends_on_the_same_turn() {
    let steps =
        [("pushi 1 add", 500), ("pushi 3 add", 500), ("pushi 1 sub", -500), ("pushi 4 sub", -500)];
    let tests = ["inf", "infeq", "sup", "supeq"].map(|test| [test.into(), format!("{test} not")]);
    for ((step, limit), test) in
        steps.iter().flat_map(|step| tests.as_flattened().iter().map(move |test| (step, test)))
    {
        let step = format!("pushg 0 {step} storeg 0");
        for bound in [format!("pushi {limit}"), "pushg 1".into()] {
            for test in [
                format!("pushg 0 {bound} {test} jz done"),
                format!("{bound} pushg 0 {test} jz done"),
            ] {
                for body in [format!("{step} {test}"), format!("{test} {step}")] {
                    let text = format!(
                        "pushi 0 pushi {limit} pushi 0 again: {body} pushg 0 storeg 2 jump again done:"
                    );
                    let code = load(&text).unwrap();
                    assert_eq!(
                        outcome(&code, 9_000, 9_000).0,
                        outcome(&code, 9_000, 1).0,
                        "{text}"
                    );
                }
            }
        }
    }
}
