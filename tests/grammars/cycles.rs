//! References and circular attributes. Random grammars are held to an evaluator that recomputes every
//! attribute of the tree until none changes.

use fastrand::Rng;
use sdtc::Class;

use crate::support::*;

/// The first two are inherited.
const NAMES: [&str; 5] = ["i", "j", "a", "b", "c"];
const INHERITED: usize = 2;

/// All are monotone on sets of bits, so there is one least fixed point.
enum Term {
    Bits(u8),
    /// A place of the production, and an attribute.
    Local(usize, usize),
    /// The node with that number, counted round the tree.
    Remote(usize, usize),
    Or(Box<[Term; 2]>),
    And(Box<[Term; 2]>),
    Shifted(Box<Term>),
    /// The second, if the first has its lowest bit.
    When(Box<[Term; 2]>),
}

/// By place and attribute.
type Equations = Vec<(usize, usize, Term)>;
/// A node and an attribute.
type Cell = (usize, usize);

struct Node {
    production: usize,
    /// Itself, and then its children.
    places: Vec<usize>,
}

impl Term {
    fn random(random: &mut Rng, arity: usize, depth: usize, has_references: bool) -> Term {
        let mut part =
            || Term::random(&mut random.fork(), arity, depth.saturating_sub(1), has_references);
        let parts = (depth > 0).then(|| Box::new([part(), part()]));
        match (random.usize(..8), parts) {
            (0..3, Some(parts)) => Term::Or(parts),
            (3, Some(parts)) => Term::And(parts),
            (4, Some(parts)) => Term::When(parts),
            (5, Some(parts)) => Term::Shifted(Term::Or(parts).into()),
            _ => match random.usize(..10) {
                0..2 if has_references => {
                    Term::Remote(random.usize(..12), random.usize(..NAMES.len()))
                }
                0..4 => Term::Local(random.usize(..=arity), random.usize(..NAMES.len())),
                _ => Term::Bits(1 << random.u8(..3)),
            },
        }
    }

    fn text(&self) -> String {
        match self {
            Term::Bits(bits) => bits.to_string(),
            Term::Local(place, name) => attribute(*place, *name),
            Term::Remote(number, name) => format!("pick(N.nodes, {number}).{}", NAMES[*name]),
            Term::Or(parts) => format!("({} | {})", parts[0].text(), parts[1].text()),
            Term::And(parts) => format!("({} & {})", parts[0].text(), parts[1].text()),
            Term::Shifted(part) => format!("({} << 1 & 255)", part.text()),
            Term::When(parts) => {
                format!("(if {} & 1 == 1 {{ {} }} else {{ 0 }})", parts[0].text(), parts[1].text())
            }
        }
    }

    /// Notes what it needs: a local attribute in any branch, and a remote one only if it is read.
    fn value(&self, node: &Node, values: &[[u8; 5]], is_taken: bool, needs: &mut Vec<Cell>) -> u8 {
        let mut part = |term: &Term, is_taken| term.value(node, values, is_taken, needs);
        let cell = match self {
            Term::Bits(bits) => return *bits,
            Term::Remote(..) if !is_taken => return 0,
            Term::Local(place, name) => (node.places[*place], *name),
            Term::Remote(number, name) => (number % values.len(), *name),
            Term::Or(parts) => return part(&parts[0], is_taken) | part(&parts[1], is_taken),
            Term::And(parts) => return part(&parts[0], is_taken) & part(&parts[1], is_taken),
            Term::Shifted(inner) => return part(inner, is_taken) << 1,
            Term::When(parts) => {
                let holds = part(&parts[0], is_taken) & 1 == 1;
                return part(&parts[1], is_taken && holds) * u8::from(holds);
            }
        };
        needs.push(cell);
        values[cell.0][cell.1]
    }
}

fn attribute(place: usize, name: usize) -> String {
    format!("N{}.{}", ["", "1", "2"][place], NAMES[name])
}

/// A production's number is its arity, or 3 for a second one without children.
fn written(productions: &[Equations], is_circular: [bool; 5]) -> String {
    let declarations =
        NAMES.iter().zip(is_circular).enumerate().map(|(index, (name, is_circular))| {
            let kind = if index < INHERITED { "inh" } else { "syn" };
            format!("%{kind} {name}: int for N {}\n", if is_circular { "%circular(0)" } else { "" })
        });
    let rules = productions.iter().enumerate().map(|(number, equations)| {
        let children = |name: &str| {
            String::from_iter((1..=number % 3).map(|place| format!(" ++ N{place}.{name}")))
        };
        let equations = equations.iter().map(|(place, name, term)| {
            format!("{} = {};\n", attribute(*place, *name), term.text())
        });
        format!(
            "N : '{number}' {} {{ {} N.all = [&N]{}; N.out = [N.i, N.j, N.a, N.b, N.c]{}; }} ;\n",
            ["", "N1", "N1 N2"][number % 3],
            String::from_iter(equations),
            children("all"),
            children("out"),
        )
    });
    format!(
        "%output out %syn out: [int] for S N %collect %syn all: [&N] for N %inh nodes: [&N] for N %copy
         fn pick(nodes: [&N], number: int) -> &N {{ nodes[number % len(nodes)] }}
         {} %% S : N {{ N.nodes = N.all; N.i = 0; N.j = 0; }} ;\n{}",
        String::from_iter(declarations),
        String::from_iter(rules)
    )
}

fn grow(random: &mut Rng, depth: usize, nodes: &mut Vec<Node>) -> usize {
    let (own, production) =
        (nodes.len(), if depth == 0 { 3 * random.usize(..2) } else { random.usize(..4) });
    nodes.push(Node { production, places: vec![own] });
    for _ in 0..production % 3 {
        let child = grow(random, depth - 1, nodes);
        nodes[own].places.push(child);
    }
    own
}

/// The values and whether they have a cycle, unless one has no circular attribute.
fn naive(
    productions: &[Equations],
    is_circular: [bool; 5],
    nodes: &[Node],
) -> Option<(String, bool)> {
    let (mut values, mut needs) = (vec![[0; 5]; nodes.len()], Vec::new());
    loop {
        let before = values.clone();
        needs.clear();
        for node in nodes {
            for (place, name, term) in &productions[node.production] {
                let mut own = Vec::new();
                values[node.places[*place]][*name] = term.value(node, &before, true, &mut own);
                needs.push(((node.places[*place], *name), own));
            }
        }
        if values == before {
            break;
        }
    }
    let has_cycle = |mut left: Vec<(Cell, Vec<Cell>)>| {
        while let Some(free) =
            left.iter().position(|(_, own)| left.iter().all(|(cell, _)| !own.contains(cell)))
        {
            left.swap_remove(free);
        }
        !left.is_empty()
    };
    let plain = needs.iter().filter(|((_, name), _)| !is_circular[*name]);
    (!has_cycle(plain.cloned().collect()))
        .then(|| (format!("{:?}\n", values.concat()), has_cycle(needs)))
}

#[test]
fn random_grammars_agree_with_a_naive_evaluator() {
    // Refused grammars, inputs with a wrong cycle, inputs without a cycle, and fixed points.
    let mut counts = [0; 4];
    for seed in 0..400 {
        let random = &mut Rng::with_seed(seed);
        let is_circular = [(); 5].map(|()| random.u64(..4) < seed % 4);
        let productions = Vec::from_iter((0..4).map(|number| {
            let own = (INHERITED..NAMES.len()).map(|name| (0, name));
            let targets = own.chain(
                (1..=number % 3).flat_map(|place| (0..INHERITED).map(move |name| (place, name))),
            );
            Vec::from_iter(targets.map(|(place, name)| {
                (place, name, Term::random(random, number % 3, 1 + seed as usize % 2, seed % 5 > 0))
            }))
        }));
        let text = written(&productions, is_circular);
        let language = match language_from(&[("g.y", &text), ("g.l", "%%\n\\s+ ;")]) {
            Ok(language) => language,
            Err(error) => {
                // The input that the error names must have such a cycle.
                let message = error.diagnostics()[0].message();
                let input = message
                    .split("in the tree of the input `")
                    .nth(1)
                    .unwrap_or_else(|| panic!("{error}"));
                let nodes = parsed(input);
                assert!(naive(&productions, is_circular, &nodes).is_none(), "{error}\n{text}");
                counts[0] += 1;
                continue;
            }
        };
        assert_eq!(
            language.class(),
            if is_circular.contains(&true) { Class::Circular } else { Class::Reference }
        );
        for _ in 0..12 {
            let mut nodes = Vec::new();
            grow(random, 4, &mut nodes);
            let input = String::from_iter(nodes.iter().map(|node| node.production.to_string()));
            match naive(&productions, is_circular, &nodes) {
                Some((values, has_cycle)) => {
                    assert_eq!(text_of(&language, &input), values, "{input}\n{text}");
                    counts[2 + usize::from(has_cycle)] += 1;
                }
                None => {
                    let error = translate(&language, &input).expect_err(&text).to_string();
                    assert!(error.contains("needs itself"), "{error}");
                    counts[1] += 1;
                }
            }
        }
    }
    assert!(counts.iter().all(|&count| count >= 100), "{counts:?}");
}

fn parsed(input: &str) -> Vec<Node> {
    let (mut nodes, mut parents) = (Vec::<Node>::new(), Vec::<usize>::new());
    for (own, production) in input.chars().filter_map(|it| it.to_digit(4)).enumerate() {
        parents.pop().into_iter().for_each(|parent| nodes[parent].places.push(own));
        nodes.push(Node { production: production as usize, places: vec![own] });
        parents.extend((0..production % 3).map(|_| own));
    }
    nodes
}

const CONSTANTS: &str = r#"%output out
%syn out: int for P
%syn own: [text: &D] for P D %collect
%inh defs: [text: &D] for D %copy
%syn v: int for D
fn value(defs: [text: &D], name: text) -> int { match get(defs, name) { Some(d) => d.v, None => 0 } }
%%
P : D+ { D.defs = P.own; P.out = (&D)[0].v; } ;
D : ID1 '=' ID2* NUM ';' { D.own = [ID1.text: &D]; D.v = int(NUM.text) + sum(for name in ID2.text { [value(D.defs, name)] }); } ;"#;

fn name(number: usize) -> String {
    number.to_string().bytes().map(|digit| char::from(digit - b'0' + b'a')).collect()
}

#[test]
fn long_chains_and_wide_loops_need_no_native_stack() {
    const COUNT: usize = 50_000;
    let chain = String::from_iter((0..COUNT).map(|n| format!("{} = {} 1;", name(n), name(n + 1))));
    let wide = format!("a = {} 0;", String::from_iter((1..COUNT).map(|n| name(n) + " ")))
        + &String::from_iter((1..COUNT).map(|n| format!("{} = 2;", name(n))));
    let ring = format!("{chain}{} = a 0;", name(COUNT));
    let work = move || {
        let language = grammar(CONSTANTS).unwrap();
        assert_eq!([&chain, &wide].map(|input| text_of(&language, input)), ["50000\n", "99998\n"]);
        assert!(
            translate(&language, &ring)
                .unwrap_err()
                .to_string()
                .contains("a cycle of 50001 attributes")
        );
        let capped = CONSTANTS
            .replace("v: int for D", "v: int for D %circular(0)")
            .replace("d.v,", "min(d.v, 7),");
        assert_eq!(text_of(&grammar(&capped).unwrap(), &ring), "8\n");
    };
    std::thread::Builder::new().stack_size(1 << 20).spawn(work).unwrap().join().unwrap();
}

/// Every item needs the table that all of them make, so there are as many cycles through it as items.
#[test]
fn many_cycles_through_one_attribute_take_linear_work() {
    let language = grammar(
        "%output total %syn total: int for P %inh all: int for D %syn v: int for D %circular(0) %%
         P : D+ { P.total = sum(D.v); D.all = P.total; } ; D : NUM { D.v = min(D.all + 1, int(NUM.text)); } ;",
    );
    assert_eq!(text_of(&language.unwrap(), &"3 ".repeat(20_000)), "60000\n");
}

#[test]
fn an_effect_happens_once_though_its_statement_waits() {
    let text = CONSTANTS.replace(
        "D.v = int(NUM.text)",
        "D.v = { warning(ID1.span, f\"{&D} {(&D).line}\"); int(NUM.text) }",
    );
    let source = sdtc::Source::new("in", "a = b c 1;\nb = c 2;\nc = 3;");
    let warnings =
        grammar(&text).unwrap().translate(&source, &Default::default()).unwrap().warnings;
    assert_eq!(
        Vec::from_iter(warnings.iter().map(|it| it.message())),
        ["&D@1:1 1", "&D@2:1 2", "&D@3:1 3"]
    );
}

/// Were both iterated together, `b` would keep the `true` that the first round gives it.
#[test]
fn a_cycle_sees_only_the_result_of_one_that_it_needs() {
    let language = grammar(
        "%output out %syn out: text for S %syn b: bool for S %circular(false) %syn a: int for S %circular(0) %%
         S : ID { S.b = S.b || S.a < 3; S.a = min(S.a + 1, 3); let made = newlabel(); S.out = f\"{S.b} {S.a} {made}\"; } ;",
    );
    assert_eq!(text_of(&language.unwrap(), "x"), "false 3 LABEL0");
}

#[test]
fn sets() {
    let language = grammar(
        r#"%output out %syn out: text for S %% S : ID* NUM* { let n = for t in NUM.text { [int(t) - 5] };
           S.out = f"{set(ID.text)} {union(n, [9, -5])} {intersection(ID.text, ["c" ++ "a", "z"])} {difference(n, [0, 0])}"; } ;"#,
    );
    assert_eq!(
        text_of(&language.unwrap(), "ca b ca 7 5 1 7"),
        r#"["b", "ca"] [-5, -4, 0, 2, 9] ["ca"] [-4, 2]"#
    );
}

#[test]
fn errors() {
    let circular = CONSTANTS.replace("v: int for D", "v: int for D %circular(0)");
    let inputs = [
        (CONSTANTS.into(), "a = b 1;\nb = c 1;\nc = b 1;"),
        (circular.clone(), "a = a 1;"),
        (circular.clone(), "a = a a 1;"),
        (circular.replace("Some(d) => d.v", "Some(d) => { newlabel(); d.v }"), "a = b 0; b = a 0;"),
    ];
    let on_inputs = inputs.map(|(text, input)| {
        transcript(&[input], |input| {
            describe(translate(&grammar(&text).unwrap(), input).unwrap_err().diagnostics())
        })
    });
    let cases = [
        "%syn r: &T for S %% S : ID { S.r = &S; } ;",
        "%syn r: &S for S %% S : ID { S.r = &ID; } ;",
        "%syn r: &S for S fn f() -> &S { &S } %% S : ID { S.r = f(); } ;",
        "%syn n: int for S %% S : ID { S.n = (&S).m; } ;",
        "%syn n: int for S A %% S : A* { S.n = (&A).n; } ; A : ID { A.n = 1; } ;",
        "%syn n: int for S %circular(\"\") %% S : ID { S.n = 1; } ;",
        "%syn n: int for S %circular(0) %circular(1) %% S : ID { S.n = 1; } ;",
        "%syn n: code for S %circular(``) %% S : ID { S.n = S.n; } ;",
        "%syn n: label for S %circular(newlabel()) %% S : ID { S.n = S.n; } ;",
        "%syn n: int for S %circular(0) %syn m: int for S %% S : ID { S.n = S.n; S.m = S.m; } ;",
        "%syn n: int for A %circular(0) %inh i: int for A B %copy %syn m: int for B %% S : A { A.i = A.n; } ;\n\
         A : B { A.n = B.m; } ;\nB : ID { let x = { warning(ID.span, \"w\"); B.i }; B.m = x; } ;",
    ];
    let of_grammars = transcript(&cases, |case| describe(grammar(case).unwrap_err().diagnostics()));
    snapshot("cycles-errors", &(on_inputs.concat() + &of_grammars));
}

#[test]
fn an_ampersand_after_a_block_is_still_the_operator() {
    let language = grammar(
        "%output n %syn n: int for S fn f(m: int) -> int { if m > 0 { 7 } else { 0 } &m | 8 } %% S : ID { S.n = f(5); } ;",
    );
    assert_eq!(text_of(&language.unwrap(), "x"), "13\n");
}
