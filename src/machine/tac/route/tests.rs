//! Operations against single steps, on seeded listings.

use fastrand::Rng;

use super::super::{Processor, load};
use crate::machine::showing::Detail;
use crate::machine::{Console, Limits, Machine};

/// `T` is a new temporary and `U` the one before it. `X` is a variable, `V` any value, `N` a small number,
/// `A` something to index, `O` an operator and `C` a comparison.
#[rustfmt::skip]
const PIECES: &[&str] = &[
    "X = V O V", "T = V O V ; X = U", "T = V ; T = U ; X = U", "i = i + N", "j = j + V", "x = x + V", "T = j - N ; j = U",
    "T = V C V ; X = U", "T = V C V ; if False U goto skip", "T = X C N ; if U goto skip", "if V C V goto skip",
    "if V goto skip", "T = (float) V ; X = U", "T = V O V ; X = U ; X = U", "X = check V , -2 , 90",
    "T = check V , 1 , 4 ; T = U - 1 ; T = A [ U ] ; X = U", "T = check V , -1 , 90 ; T = U - N ; A [ U ] = V",
    "T = check V , 0 , 70 ; T = U - N ; X = U", "T = check V , 0 , 70 ; T = N - U ; X = U", "T = check V , 0 , 3 ; X = v [ U ]",
    "T = check V , 0 , 3 ; v [ N ] = U", "X = A [ V ]", "A [ V ] = V", "param V ; T = call f , 1 ; X = U", "print V",
];
#[rustfmt::skip]
const VALUES: &[&str] = &[
    "X", "X", "X", "N", "N", "turn", "turn", "0.5", "1125899906842623", "-4503599627370497", "\"s\"", "h",
];
const SKELETON: &str = "int i ; int j ; int k ; int turn ; float x ; int[4] v ; int[6] after ; h = new int[4] ; address p ; p = & v[1] ; \
    goto past ; f: ; from_params a ; int own ; goto inner ; g: ; own = own + a ; return own ; inner: ; call g , 0 ; \
    if a > 3 goto end ; return own ; end: ; past: ; again: ; BODY ; skip: ; turn = turn + 1 ; if turn < 5 goto again";

const MOST_STEPS: u64 = 1_000;

fn expand(piece: &str, random: &mut Rng, temporaries: &mut usize) -> String {
    let known = *temporaries;
    let words = piece.split(' ').scan(known, |before, word| {
        Some(match word {
            "T" => {
                *temporaries += 1;
                format!("t{temporaries}")
            }
            ";" => {
                *before = *temporaries;
                word.into()
            }
            "U" => format!("t{before}"),
            "X" => random.choice(["i", "j", "k", "x"]).unwrap().into(),
            "V" => expand(random.choice(VALUES).unwrap(), random, &mut 0),
            "N" => random.i32(-1..5).to_string(),
            "A" => random.choice(["v", "h", "p"]).unwrap().into(),
            "O" => random.choice(["+", "-", "*", "/", "div", "%"]).unwrap().into(),
            "C" => random.choice(["<", "<=", ">", ">=", "==", "!="]).unwrap().into(),
            _ => word.into(),
        })
    });
    Vec::from_iter(words).join(" ")
}

/// All that can be seen once it has run in strides of that many steps, and whether it ended well.
fn outcome(text: &str, stride: u64, is_watched: bool, cells: i64) -> (String, bool) {
    let code = load(text).unwrap_or_else(|errors| panic!("{}\n{text}", errors[0].message));
    let mut machine = Processor::new(&code, Limits { is_watched, ..Limits::default() });
    let (mut input, mut printed, mut has_failed) = (&b""[..], Vec::new(), false);
    let mut console = Console::new(&mut input, &mut printed);
    while machine.next().is_some() && !has_failed && machine.executed() < MOST_STEPS {
        let until = MOST_STEPS.min(machine.executed() + stride);
        has_failed = machine.run(&mut console, until).is_err();
        assert!(machine.executed() <= until);
    }
    console.finish().unwrap();
    let values = machine.stack[code.constants.len()..].iter().take(cells as usize);
    let signs = values.map(|value| value.number().is_ok_and(f64::is_sign_negative));
    let shown = (0..cells).map(|cell| machine.show_cell(cell, Detail::BRIEF));
    let (shown, signs) = (Vec::from_iter(shown), Vec::from_iter(signs));
    let place = (machine.next(), machine.executed(), machine.warnings().len());
    (format!("{place:?} {shown:?} {signs:?} {printed:?}"), machine.next().is_none())
}

#[test]
fn operations_do_what_single_steps_do() {
    const DECLARED_CELLS: i64 = 16;
    for seed in 0..std::env::var("SEEDS").map_or(40, |count| count.parse().unwrap()) {
        let (random, mut body, mut temporaries) = (&mut Rng::with_seed(seed), String::new(), 0);
        for _ in 0..25 {
            let longer = body.clone()
                + &expand(random.choice(PIECES).unwrap(), random, &mut temporaries)
                + " ; ";
            let text = SKELETON.replace("BODY ; ", &longer).replace(" ; ", "\n");
            let stride = random.u64(100..300);
            assert_eq!(outcome(&text, stride, true, 99), outcome(&text, 1, true, 99), "{text}");
            let wanted = outcome(&text, 1, true, DECLARED_CELLS);
            assert_eq!(outcome(&text, stride, false, DECLARED_CELLS), wanted, "{text}");
            if wanted.1 {
                body = longer;
            }
        }
        assert!(body.len() > 20, "seed {seed}");
    }
}
