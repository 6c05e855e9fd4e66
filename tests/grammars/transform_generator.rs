//! Random grammars with all that `grammar transform` has to rewrite, and random texts of them.

use std::fmt::Write;

use fastrand::Rng;

const NAMES: [&str; 4] = ["A", "B", "C", "D"];

enum Element {
    Token(String),
    Number,
    Child(usize),
    /// A token and a nonterminal in parentheses, with this after them.
    Group(String, usize, &'static str),
}

pub struct Random {
    rules: Vec<Vec<Vec<Element>>>,
    random: Rng,
    tokens: usize,
    has_effects: bool,
}

impl Random {
    pub fn new(seed: u64) -> Random {
        let mut made = Random {
            rules: Vec::new(),
            random: Rng::with_seed(seed),
            tokens: 0,
            has_effects: !seed.is_multiple_of(3),
        };
        let count = made.random.usize(1..=NAMES.len());
        for head in 0..count {
            let mut bodies = vec![match made.random.usize(..5) {
                0 if head > 0 => Vec::new(),
                1 => vec![Element::Number],
                _ => [made.token()]
                    .into_iter()
                    .chain((head + 1 < count).then_some(Element::Child(head + 1)))
                    .collect(),
            }];
            for _ in 0..made.random.usize(1..4) {
                let other = made.random.usize(..count);
                let mut body = match made.random.usize(..7) {
                    0..3 => vec![Element::Child(head), made.token()],
                    3 => vec![Element::Child(other), made.token()],
                    4 => vec![Element::Number, made.token()],
                    _ => vec![
                        Element::Token(format!("same{head}")),
                        Element::Child(count - 1),
                        made.token(),
                    ],
                };
                match made.random.usize(..8) {
                    0 => body.push(Element::Number),
                    1 | 2 => body.push(Element::Child(other)),
                    3 | 4 => {
                        let sign = ["*", "+", "?", " ** ','", " ++ ','"][made.random.usize(..5)];
                        body.push(Element::Group(format!("g{}", made.tokens), other, sign))
                    }
                    _ => {}
                }
                body.push(made.token());
                bodies.push(body);
            }
            made.rules.push(bodies);
        }
        made
    }

    fn token(&mut self) -> Element {
        self.tokens += 1;
        Element::Token(format!("t{}", self.tokens))
    }

    /// `v` shows the shape of the tree, and the order of the effects.
    pub fn grammar(&mut self) -> String {
        let all = NAMES[..self.rules.len()].join(" ");
        let mut text = format!(
            "%output v\n%syn v: text for S {all}\n%syn all: text for {all} %collect\n%inh i: int for {all} %copy\n\
             %chain before -> after: int for {all}\n%%\n\
             S : A {{ A.i = 1; A.before = 0; S.v = f\"{{A.v}} {{A.all}} {{A.after}}\"; }} ;\n"
        );
        for (head, name) in NAMES.iter().enumerate().take(self.rules.len()) {
            for index in 0..self.rules[head].len() {
                _ = writeln!(text, "{name} : {} ;", self.production(head, index));
            }
        }
        text
    }

    fn production(&mut self, head: usize, index: usize) -> String {
        let (random, body) = (&mut self.random, &self.rules[head][index]);
        let (mut text, mut last) = (String::new(), String::new());
        let mut shown = vec!["$$.i".to_string()];
        for (element, place) in body.iter().zip(1..) {
            if self.has_effects && place > 1 && random.usize(..4) == 0 {
                text += "{ let mark = newlabel(); } ";
                shown.push("mark".into());
            }
            let own = format!("${place}");
            match element {
                Element::Token(token) => text += &format!("'{token}' "),
                Element::Number => {
                    text += "NUM ";
                    shown.push(own + ".text");
                }
                Element::Child(child) => {
                    text += &format!("{} ", NAMES[*child]);
                    last.extend(
                        (random.usize(..6) == 0).then(|| format!("{own}.i = $$.i + {place}; ")),
                    );
                    shown.extend((random.usize(..6) == 0).then(|| format!("source({own}.span)")));
                    shown.push(own + ".v");
                }
                Element::Group(token, child, sign) => {
                    text += &format!("('{token}' {}9){sign} ", NAMES[*child]);
                    last.extend(random.bool().then(|| format!("{}9.i = 7; ", NAMES[*child])));
                    shown.push(format!("{}9.v", NAMES[*child]));
                }
            }
        }
        let extras = [
            "source($$.span)",
            "$$.line",
            "$$.before",
            if self.has_effects { "newlabel()" } else { "0" },
        ];
        shown.extend(
            extras
                .into_iter()
                .filter(|_| !body.is_empty() && random.usize(..4) == 0)
                .map(String::from),
        );
        last.extend((random.usize(..4) == 0).then(|| format!("$$.all = \"{head}{index}\"; ")));
        last.extend((random.usize(..4) == 0).then_some("$$.after = $$.before + 1; "));
        let holes = String::from_iter(shown.iter().map(|value| format!(" {{{value}}}")));
        format!("{text}{{ {last}let (v, _) = (f\"<{head}{index}{holes}>\", 0); $$.v = v; }}")
    }

    pub fn sentence(&mut self) -> String {
        let mut text = String::new();
        self.derive(0, 4, &mut self.random.clone().fork(), &mut text);
        self.random.u64(..);
        text
    }

    fn derive(&self, head: usize, depth: usize, random: &mut Rng, text: &mut String) {
        let index = if depth == 0 { 0 } else { random.usize(..self.rules[head].len()) };
        for element in &self.rules[head][index] {
            match element {
                Element::Token(token) => {
                    *text += &format!("{token}{}", [" ", "\n"][random.usize(..2)])
                }
                Element::Number => *text += &format!("{} ", random.u8(..)),
                Element::Child(child) => self.derive(*child, depth.saturating_sub(1), random, text),
                Element::Group(token, child, sign) => {
                    for item in 0..random
                        .usize(usize::from(sign.contains('+'))..if *sign == "?" { 2 } else { 4 })
                    {
                        *text += &format!(
                            "{}{token} ",
                            if item > 0 && sign.contains(',') { ", " } else { "" }
                        );
                        self.derive(*child, depth.saturating_sub(2), random, text);
                    }
                }
            }
        }
    }
}
