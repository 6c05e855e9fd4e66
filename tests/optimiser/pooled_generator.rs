//! Seeded programs in which a few expressions come again and again, as they do in people's code: in
//! branches, in loops and after them, and across calls. That is what makes the optimiser reuse a value.
//!
//! The *small* variables are always from 2 to 7, so each pooled expression is an index from 1 to 49.
//! Every statement has a line to itself, which is what shrinking works on.

use fastrand::Rng;

use crate::dialects::Dialect;
use crate::support::pascal_generator::{Rules, expand};

/// Before a digit, `§` is an index of the pool, `¶` a place, `£` a value and `¤` a small variable. A rule
/// in `«»` is expanded afterwards, so that deep blocks get statements as varied as any. The rules with the
/// names of keywords are a dialect's, which can add choices to any other.
#[rustfmt::skip]
const RULES: Rules = &[
    ("digit", &["2", "3", "4", "5", "6", "7"]),
    ("any small", &["x", "x", "y", "t", "k0", "k0", "k1"]),
    ("small", &["¤0", "¤0", "¤1", "¤1", "<any small>"]),
    ("free small", &["x", "x", "y", "t"]),
    ("form", &[
        "<small> * 2 + 1", "<small> - 1", "<small> + 1", "<small> + <small>", "<small> + <small> - 1", "<small> * <small>",
        "(<small> + <small>) * 2 + 1", "<small> * 3 - 2", "9 - <small>", "<small> <mod> 3 + 1", "<small> + 2",
        "(<small> * <small> + <small>) <mod> 7 + 2",
    ]),
    ("pooled", &["§0", "§0", "§0", "§1", "§1", "§2"]),
    ("index", &["<pooled>", "<pooled>", "<pooled>", "<pooled> + 1", "<pooled> + 2 - 1", "<small>", "<digit>"]),
    ("any place", &["v[<index>]", "v[<index>]", "u[<index>]", "a"]),
    ("place", &["¶0", "¶0", "¶0", "¶1", "¶1", "¶2", "a", "a", "b", "c", "<any place>", "<any place>"]),
    ("dear", &["(<pooled>) * <small> + <place> * 3", "<place> + <place>", "(<place> + <small>) * (<pooled>)", "<signed>"]),
    ("int", &[
        "<place>", "<place>", "<place>", "£0", "£0", "£1", "<pooled>", "<pooled>", "<small>", "<digit>", "0", "1", "<pooled> - 1", "<pooled> + <digit>",
        "<int> + <int>", "<int> - (<int>)", "<place> * <small>", "(<pooled>) * (<pooled>)", "<signed>",
    ]),
    ("signed", &[
        "<small> - <digit>", "(<small> - <digit>) <mod> 3", "(<int>) <mod> <digit>", "(<int>) <div> <digit>", "(<int>) <div> (<pooled>)",
        "(<small> - 4) * (<small> - 5)", "<digit> - <small>", "(<int>) <mod> (<small>)", "(<small> * 1500000000) <div> <digit>",
    ]),
    ("relation", &[" < ", " > ", " <= ", " >= ", " <eq> ", " <ne> "]),
    ("test", &[
        "<small><relation><digit>", "<small><relation><digit>", "<small><relation><small>", "<pooled><relation><digit>",
        "<digit><relation><small>", "<place><relation><int>", "<place> <ne> 0", "c<relation>0", "<signed><relation><edge>",
    ]),
    ("edge", &["0", "1", "-1", "2", "-2", "<digit>"]),
    ("limit", &["<digit>", "<free small>", "<free small>"]),
    ("simple", &[
        "<print><int><printed>", "<print><int><printed>", "<print><place><printed>", "<print>£0<printed>",
        "<print>¶0<printed>\n<place> <gets> <int><;>\n<print>¶0<printed>", "¶0 <gets> ¶0 + 1<;>",
        "<place> <gets> <int><;>", "<place> <gets> <int><;>", "<place> <gets> (<int>) <mod> 97<;>", "<place> <gets> <place><;>",
        "v[§0] <gets> <int><;>", "a <gets> a + v[§0]<;>", "c <gets> <edge><;>", "b <gets> b + 1<;>",
        "c <gets> a<;>\na <gets> b<;>\nb <gets> c<;>",
        "<free small> <gets> <small><;>", "<free small> <gets> <digit><;>", "<free small> <gets> (<pooled>) <mod> 6 + 2<;>",
        "<if>x < 7<then>\nx <gets> x + 1<;>\n<end>", "<if>t > 2<then>\nt <gets> t - 1<;>\n<end>", "<read>",
    ]),
    ("risk", &[
        "<simple>", "<simple>", "<print>7<printed>\nb <gets> 9 <mod> (y - <digit>)<;>\n<print>8<printed>", "<place> <gets> <int> <mod> (<small> - <digit>)<;>",
        "<print>v[<small> * 10 - <digit>]<printed>", "c <gets> u[<pooled> - <digit>]<;>",
    ]),
    ("statement", &[
        "«simple»", "«simple»", "«simple»", "«simple»", "«simple»", "«simple»\n«simple»", "«risk»",
        "<if>«test»<then>\n<block>\n<end>", "<if>«test»<then>\n<block>\n<end>", "<if>«test»<then>\n<block>\n<else>\n<block>\n<end>",
        "<print>£0<printed>\n<if>«test»<then>\n<block>\n<end>\n<print>£0<printed>",
        "<if>«test»<then>\n<print>£0<printed>\n<else>\n<block>\n<end>\n<print>£0<printed>",
        "c <gets> 0<;>\n<if>«test»<then>\nc <gets> 1<;>\n<end>\n<if>c<relation>0<then>\n<block>\n<end>",
        "@ <gets> 2<;>\n<while>@ < <limit><do>\n<body>\n@ <gets> @ + 1<;>\n<end>",
        "@ <gets> 2<;>\n<while>@ <= 5<do>\nv[@] <gets> «int»<;>\n<body>\n@ <gets> @ + <stride><;>\n<end>\n<print>v[@ - 1]<printed>",
        "@ <gets> 2<;>\n<while>@ < <digit><do>\n<probe>\n<probe>\n@ <gets> @ + 1<;>\n<end>",
        "@ <gets> <limit><;>\n<while>@ > 2<do>\n@ <gets> @ - 1<;>\n<body>\n<end>",
    ]),
    // The optimiser knows a counter's range, so these try what it concludes from that.
    ("ranged", &[
        "@ - <digit>", "(@ - <digit>) <mod> <digit>", "(@ - <digit>) <div> 2", "(@ - 4) * (@ - <digit>)", "<digit> - @", "@ <mod> <digit>",
        "(@ - 9) <mod> (@ - 1)", "(@ + 3000000000) <div> (@ - 1)", "(<ranged>) + (<ranged>)", "(<ranged>) * (<ranged>)",
    ]),
    ("probe", &["<print><ranged><printed>", "<if><ranged><relation><edge><then>\n<print><ranged><printed>\n<end>"]),
    ("stride", &["1", "1", "2"]),
    ("block", &["«simple»", "<statement>", "<statement>", "<statement>\n<statement>"]),
    ("body", &["«simple»", "<statement>", "<statement>\n<statement>", "<if>@<relation><digit><then>\n<block>\n<end>\n<statement>"]),
    ("fill", &[
        "k0 <gets> 1<;>\n<while>k0 < 52<do>\nv[k0] <gets> k0 * 7 <mod> 23<;>\nu[k0] <gets> 30 - k0<;>\nk0 <gets> k0 + 1<;>\n<end>",
    ]),
    ("start", &["k0 <gets> 2<;> k1 <gets> 3<;> k2 <gets> 2<;> k3 <gets> 2<;> k4 <gets> 2<;>"]),
    ("finish", &[
        "<print>a<printed>\n<print>b<printed>\nk0 <gets> 1<;>\n<while>k0 < 52<do>\nc <gets> (c * 3 + v[k0] - u[k0]) <mod> 9973<;>\nk0 <gets> k0 + 1<;>\n<end>\n<print>c<printed>",
    ]),
];

/// Its lines are all from 2 to 7.
pub fn input(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    (0..2000).map(|_| format!("{}\n", random.u8(2..8))).collect()
}

/// In a dialect's frame, a line `…` stands for some statements that call no routine, and `……` for some that may.
pub fn program(seed: u64, dialect: &Dialect) -> String {
    let random = &mut Rng::with_seed(seed);
    let (plain, calling) = ([RULES, dialect.rules], [RULES, dialect.rules, dialect.calls]);
    let mut text = String::new();
    for line in dialect.frame.split_inclusive('\n') {
        let (tables, line, count): (&[Rules], _, _) = match line {
            "…\n" => (&plain, "<statement>\n", random.usize(1..3)),
            "……\n" => (&calling, "<statement>\n", random.usize(2..6)),
            _ => (&plain, line, 1),
        };
        for _ in 0..count {
            let (depth, mut outline) = (random.usize(3..8), String::new());
            expand(random, tables, line, depth, 0, &mut outline);
            expand(random, tables, &outline.replace('«', "<").replace('»', ">"), 5, 0, &mut text);
        }
    }
    for (mark, rule) in
        [('£', "<dear>"), ('¶', "<any place>"), ('§', "<form>"), ('¤', "<any small>")]
    {
        for number in 0..3 {
            let mut choice = String::new();
            while choice.is_empty() || choice.contains(mark) {
                choice.clear();
                expand(random, &plain, rule, 9, 0, &mut choice);
            }
            let choice = if mark == '£' { format!("({choice})") } else { choice };
            text = text.replace(&format!("{mark}{number}"), &choice);
        }
    }
    text
}
