//! Lists, options and groups, and the textbook's spellings.

use fastrand::Rng;
use sdtc::{Class, Dump, DumpFormat, Filter, Language, Options, Source, View, ViewOptions};

use crate::support::{describe, grammar, snapshot, text_of, transcript};

/// Each leaf is a nonterminal of its own, for the keyword `k` and its number.
enum Element {
    Leaf(usize),
    Group(Vec<Vec<Element>>),
    Optional(Box<Element>),
    Repeat(Box<Element>, Option<Box<Element>>, bool),
}

/// Each choice starts with a leaf, which keeps the grammar free of conflicts.
fn random_element(random: &mut Rng, leaves: &mut usize, depth: u32) -> Element {
    let mut solid = |random: &mut Rng, depth: u32| {
        if depth == 0 || random.bool() {
            *leaves += 1;
            return Element::Leaf(*leaves - 1);
        }
        let choices = (0..random.usize(1..3))
            .map(|_| [0, depth - 1].map(|depth| random_element(random, leaves, depth)).into());
        Element::Group(choices.collect())
    };
    match if depth == 0 { 0 } else { random.u32(..5) } {
        0 => solid(random, depth),
        1 => Element::Optional(solid(random, depth).into()),
        kind => Element::Repeat(
            solid(random, depth).into(),
            (kind == 2).then(|| solid(random, 0).into()),
            random.bool(),
        ),
    }
}

impl Element {
    fn written(&self) -> String {
        match self {
            Element::Leaf(leaf) => format!("N{leaf}_"),
            Element::Group(choices) => {
                let choice =
                    |all: &Vec<Element>| Vec::from_iter(all.iter().map(Element::written)).join(" ");
                format!("({})", Vec::from_iter(choices.iter().map(choice)).join(" | "))
            }
            Element::Optional(inner) => inner.written() + "?",
            Element::Repeat(item, separator, can_be_empty) => {
                let sign = if *can_be_empty { "*" } else { "+" };
                item.written()
                    + &separator
                        .as_ref()
                        .map_or(sign.into(), |it| format!(" {sign}{sign} {}", it.written()))
            }
        }
    }

    /// Adds the leaves of a sentence, and gives for each of its own how the positions of that are printed.
    fn derive(&self, random: &mut Rng, sentence: &mut Vec<usize>) -> Vec<(usize, String)> {
        let leaves = |of: &Element| {
            Vec::from_iter(
                of.derive(&mut Rng::with_seed(0), &mut Vec::new()).into_iter().map(|it| it.0),
            )
        };
        let mut optional = |inner: &Element, is_taken: bool, random: &mut Rng| match is_taken {
            true => inner
                .derive(random, sentence)
                .into_iter()
                .map(|(leaf, it)| (leaf, format!("Some({it})")))
                .collect(),
            false => Vec::from_iter(leaves(inner).into_iter().map(|leaf| (leaf, "None".into()))),
        };
        match self {
            Element::Optional(inner) => optional(inner, random.bool(), random),
            Element::Group(choices) if choices.len() > 1 => {
                let taken = random.usize(..choices.len());
                let all = choices
                    .iter()
                    .enumerate()
                    .flat_map(|(at, all)| all.iter().map(move |it| (at, it)));
                all.flat_map(|(at, inner)| optional(inner, at == taken, random)).collect()
            }
            Element::Group(only) => {
                only[0].iter().flat_map(|it| it.derive(random, sentence)).collect()
            }
            Element::Leaf(leaf) => {
                sentence.push(*leaf);
                vec![(*leaf, (sentence.len() - 1).to_string())]
            }
            Element::Repeat(item, separator, can_be_empty) => {
                let mut values = Vec::new();
                for round in 0..random.usize(usize::from(!can_be_empty)..4) {
                    let parts = separator.iter().filter(|_| round > 0).chain([item]);
                    values.extend(parts.flat_map(|part| part.derive(random, sentence)));
                }
                let list = |leaf| {
                    Vec::from_iter(values.iter().filter(|it| it.0 == leaf).map(|it| it.1.clone()))
                        .join(", ")
                };
                let own = [item].into_iter().chain(separator).flat_map(|part| leaves(part));
                own.map(|leaf| (leaf, format!("[{}]", list(leaf)))).collect()
            }
        }
    }
}

fn dumped(language: &Language, what: Dump, input: &str) -> String {
    let (source, options) = (Source::new("input", input), Options::default());
    language.dump(&source, &options, what, &Filter::default(), DumpFormat::Text).unwrap().content
}

#[test]
fn random_bodies_give_each_symbol_its_values_and_a_flat_tree() {
    for seed in 0..120 {
        let (mut random, mut leaves) = (Rng::with_seed(seed), 0);
        let body = Element::Group(vec![
            [2, 1].map(|depth| random_element(&mut random, &mut leaves, depth)).into(),
        ]);
        let each = |text: &str| {
            String::from_iter((0..leaves).map(|leaf| text.replace('#', &leaf.to_string())))
        };
        let rules = format!(
            "%output out %group N = {} %syn out: text for Top S %chain before -> after: int for S N
             %inh base: int for S N %copy %inh own: int for N %syn total: int for S N %collect %%
             Top : S {{ S.before = 0; S.base = 100; Top.out = f\"{{S.out}}{{S.after}} {{S.total}}\"; }} ;
             S : {} {{ {} S.out = f\"{}\"; }} ; {}",
            each("N#_ "),
            body.written(),
            each("N#_.own = #; "),
            each("{N#_.before} "),
            each("N#_ : 'k#' { $$.after = $$.before + 1; $$.total = $$.base + $$.own; } ;"),
        );
        let language = grammar(&rules).unwrap_or_else(|error| panic!("{error}\n{rules}"));
        assert_eq!(language.class(), Class::LAttributed);
        for _ in 0..6 {
            let mut sentence = Vec::new();
            let values = body.derive(&mut random, &mut sentence);
            let input = String::from_iter(sentence.iter().map(|leaf| format!("k{leaf} ")));
            let total: usize = sentence.iter().map(|leaf| 100 + leaf).sum();
            let expected = format!(
                "{}{} {total}",
                String::from_iter(values.iter().map(|it| it.1.clone() + " ")),
                sentence.len()
            );
            assert_eq!(text_of(&language, &input), expected, "{input} with {rules}");
            assert_eq!(
                dumped(&language, Dump::Tree, &input).lines().count(),
                2 + 2 * sentence.len(),
                "{rules}"
            );
            let attributes = dumped(&language, Dump::Attributes, &input);
            assert_eq!(attributes.matches(" own = ").count(), sentence.len());
            assert!(attributes.contains(&format!("total = {total}")), "{attributes}");
        }
    }
}

const CALL: &str = "%output out %syn out: text for Call Arg %collect %inh of: text for Arg
    %chain before -> after: int for Args Arg %syn out: text for Args %collect %%
    Call : ID '(' Args ')' { Args.before = 1; } ;
    Args : 'ref'? Arg ** (',' | ';') { Arg.of = \"f\"; } ;
    Arg  : NUM { Arg.out = f\"{Arg.of}{Arg.before}={NUM.text} \"; Arg.after = Arg.before + 1; } ;";

#[test]
fn views_and_dumps_show_what_was_written() {
    let language = grammar(CALL).unwrap();
    assert_eq!(text_of(&language, "g(7, 8; 9)"), "f1=7 f2=8 f3=9 ");
    let views = [View::Sdd, View::Sdt, View::Proof, View::Bnf, View::FirstFollow];
    let views = views.map(|view| language.view(view, &ViewOptions::default()).unwrap());
    let dumps =
        [Dump::Attributes, Dump::Dependencies].map(|what| dumped(&language, what, "g(7, 8)"));
    snapshot("lists-shown", &[&views[..], &dumps].concat().join("\n----\n"));
}

#[test]
fn options_and_shared_lists_add_no_conflict() {
    let rules = "%output n %syn n: int for S %%
        S : 'a'? ID* ';' { S.n = len(ID.line); } | 'b'? ID1+ '=' NUM? { S.n = -len(ID1.text); } ;";
    let language = grammar(rules).unwrap();
    assert_eq!(
        ["x y ;", "x y z =", "a ;"].map(|it| text_of(&language, it)),
        ["2\n", "-3\n", "0\n"]
    );
}

#[test]
fn a_choice_of_tokens_keeps_the_precedence_of_each() {
    let rules = "%output s %syn s: text for E %left '+' '-' %left '*' %%
        E : E1 ('+' | '-' | '*') E2 { E.s = f\"({E1.s}{$2.text}{E2.s})\"; } | NUM { E.s = NUM.text; } ;";
    assert_eq!(text_of(&grammar(rules).unwrap(), "1 - 2 * 3 + 4"), "((1-(2*3))+4)");
}

#[test]
fn an_equation_holds_for_each_item_even_of_a_chain_or_from_the_right() {
    let rules = "%output s %syn s: text for S X %collect %chain a -> b: int for X %%
        S : X+ NUM { X.a = int(NUM.text); } ; X : ID { X.b = X.a + 1; X.s = f\"{X.b}\"; } ;";
    let language = grammar(rules).unwrap();
    assert_eq!(
        (language.class(), text_of(&language, "x y 4").as_str()),
        (Class::StronglyNonCircular, "55")
    );
}

#[test]
fn primes_arrows_and_keywords_name_symbols() {
    let rules = "%output n %syn n: int for for E' E'' fn %%
        for -> E' fn  { for.n = E'.n + fn.n; }
        E'
          → 'E' E'1 E''  { E'.n = E'1.n + E''.n; } | ε { E'.n = 0; }
        E'' ::= ('x')  { E''.n = 1; }
        fn : NUM'+'ID':' { fn.n = 10; }";
    assert_eq!(text_of(&grammar(rules).unwrap(), "E E x x 1 + a :"), "12\n");
    let own_epsilon =
        "%output n %syn n: int for S ε %% S : ε { S.n = ε.n; } ; ε : ID { ε.n = 3; } ;";
    assert_eq!(text_of(&grammar(own_epsilon).unwrap(), "x"), "3\n");
}

#[test]
fn errors() {
    let cases = [
        "%% S : (ID | NUM ;",
        "%% S : ID) ;",
        "%% S : ID | * ID ;",
        "%% S : ID ** ;",
        "%% S : ( | ) ;",
        "%% S : (ID { })* ;",
        "%% S : (ID?)* ;",
        "%% S : ID* ID* ;",
        "%% S : 'a'? 'b'? 'c'? 'd'? 'e'? 'f'? 'g'? 'h'? 'i'? 'j'? 'k'? ;",
        "%syn s: text for S %% S : ID* NUM? { S.s = ID.text ++ \"\"; } | '(' NUM? { S.s = NUM.text; } ;",
        "%syn s: text for S %% S : (ID NUM)? { S.s = $1.text; } ;",
        "%inh n: int for X %% S : X* ; X : ID ;",
        "%chain a -> b: int for X %% S : X+ ; X : ID ;",
        "%inh a: int for X %syn b: int for X %% S : X+ { X.a = sum(X.b); } ; X : ID { X.b = X.a; } ;",
        "%% S : ID T' ;\nT' : NUM { T'.x = ; } ;",
        "%% S : ID T' ;",
    ];
    snapshot(
        "lists-errors",
        &transcript(&cases, |it| describe(grammar(it).unwrap_err().diagnostics())),
    );
}
