//! Holds the class, the verdict on circularity and the values of random small grammars to brute
//! force over their small trees. Nothing here shares code with the engine.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use fastrand::Rng;

use crate::support::{grammar, text_of};

const NAMES: [&str; 4] = ["S", "A", "B", "C"];
const MODULUS: i64 = 1009;
const DEPTH: usize = 4;
const MOST_TREES: usize = 150;

/// A place, and a slot among that symbol's attributes, of which the inherited ones come first.
type At = (usize, usize);

struct Rule {
    head: usize,
    children: Vec<usize>,
    equations: BTreeMap<At, Vec<At>>,
}

/// Rule `n` starts with the token `'tn'`, so an input is its tree in preorder.
struct Random {
    inherited: Vec<usize>,
    total: Vec<usize>,
    rules: Vec<Rule>,
}

impl Rule {
    fn symbol(&self, place: usize) -> usize {
        if place == 0 { self.head } else { self.children[place - 1] }
    }
}

impl Random {
    fn new(seed: u64) -> Random {
        let mut random = Rng::with_seed(seed);
        let count = random.usize(2..=NAMES.len());
        let (style, has_inherited) = (seed % 4, !seed.is_multiple_of(16));
        let mut inherited: Vec<usize> = (0..count).map(|_| random.usize(1..=2)).collect();
        inherited[..if has_inherited { 1 } else { count }].fill(0);
        let total = inherited.iter().map(|own| own + if *own == 0 { 1 } else { 2 }).collect();
        let mut made = Random { inherited, total, rules: Vec::new() };
        for head in 0..count {
            for alternative in 0..if head == 0 { 1 } else { random.usize(2..=3) } {
                // The first alternative reaches the next symbol, and so ends the recursion.
                let children = match alternative {
                    0 => (head + 1..count).take(1).collect(),
                    _ => (0..random.usize(..=2)).map(|_| random.usize(1..count)).collect(),
                };
                let rule = Rule { head, children, equations: BTreeMap::new() };
                let equations = made.equations(&rule, style, alternative, &mut random);
                made.rules.push(Rule { equations, ..rule });
            }
        }
        made
    }

    /// Style 0 keeps to the left. Style 1 crosses each child's attributes over, and has each
    /// alternative use just one of them, which is how the merged graphs get a cycle that no tree has.
    fn equations(
        &self,
        rule: &Rule,
        style: u64,
        alternative: usize,
        random: &mut Rng,
    ) -> BTreeMap<At, Vec<At>> {
        let places = 0..=rule.children.len();
        let all =
            places.flat_map(|place| (0..self.total[rule.symbol(place)]).map(move |s| (place, s)));
        let all: Vec<At> = all.collect();
        let is_defined = |&at: &At| (at.0 == 0) != self.is_inherited(rule, at);
        let mut equations = BTreeMap::new();
        for target in all.iter().copied().filter(is_defined) {
            let inherited = self.inherited[rule.symbol(target.0)];
            let mut is_wanted = |&source: &At| match style {
                0 => !is_defined(&source) && self.is_left(rule, target, source) && random.bool(),
                1 if target.0 > 0 => source == (target.0, inherited + 1 - target.1),
                1 if inherited == 0 => source.0 > 0,
                1 => source == (0, alternative % 2) && target.1 == inherited + source.1,
                _ => random.usize(..if is_defined(&source) { 24 } else { 5 }) == 0,
            };
            equations.insert(target, all.iter().copied().filter(|at| is_wanted(at)).collect());
        }
        equations
    }

    fn is_inherited(&self, rule: &Rule, (place, slot): At) -> bool {
        slot < self.inherited[rule.symbol(place)]
    }

    fn is_left(&self, rule: &Rule, target: At, source: At) -> bool {
        let is_own = [0, target.0].contains(&source.0);
        target.0 == 0 || source.0 <= target.0 && (!is_own || self.is_inherited(rule, source))
    }

    fn text(&self) -> String {
        let mut text = String::from("%output a0\n");
        for (symbol, name) in NAMES.iter().enumerate().take(self.total.len()) {
            for slot in 0..self.total[symbol] {
                let kind = if slot < self.inherited[symbol] { "inh" } else { "syn" };
                text += &format!("%{kind} a{slot}: int for {name}\n");
            }
        }
        text += "%%\n";
        let show = |(place, slot): At| match place {
            0 => format!("$$.a{slot}"),
            _ => format!("${}.a{slot}", place + 1),
        };
        for (number, rule) in self.rules.iter().enumerate() {
            let body: Vec<&str> = rule.children.iter().map(|&child| NAMES[child]).collect();
            text += &format!("{} : 't{number}' {} {{\n", NAMES[rule.head], body.join(" "));
            for (&target, sources) in &rule.equations {
                let terms =
                    sources.iter().zip(2..).map(|(&at, by)| format!(" + {by} * {}", show(at)));
                let terms = String::from_iter(terms);
                text +=
                    &format!("  {} = ({}{terms}) % {MODULUS};\n", show(target), number + target.1);
            }
            text += "} ;\n";
        }
        text
    }

    fn trees(&self, symbol: usize, depth: usize) -> Vec<Vec<usize>> {
        let mut all = Vec::new();
        for (number, rule) in
            self.rules.iter().enumerate().filter(|(_, r)| r.head == symbol && depth > 0)
        {
            let mut trees = vec![vec![number]];
            for &child in &rule.children {
                let below = self.trees(child, depth - 1);
                let longer = trees
                    .iter()
                    .flat_map(|tree| below.iter().map(move |b| [&tree[..], b].concat()));
                trees = longer.take(MOST_TREES).collect();
            }
            all.extend(trees);
        }
        all
    }

    /// The output, or `None` if any attribute of the tree is on a cycle.
    fn value(&self, tree: &[usize]) -> Option<i64> {
        let mut equations = Vec::new();
        self.instantiate(tree, &mut 0, &mut equations);
        let mut values: HashMap<At, i64> = HashMap::new();
        while !equations.is_empty() {
            let ready = equations
                .iter()
                .position(|(_, _, needs)| needs.iter().all(|n| values.contains_key(n)));
            let (target, constant, needs) = equations.swap_remove(ready?);
            let sum: i64 = needs.iter().zip(2..).map(|(needed, by)| by * values[needed]).sum();
            values.insert(target, (constant + sum) % MODULUS);
        }
        Some(values[&(0, 0)])
    }

    fn instantiate(
        &self,
        tree: &[usize],
        next: &mut usize,
        equations: &mut Vec<(At, i64, Vec<At>)>,
    ) {
        let (number, mut nodes) = (tree[*next], vec![*next]);
        *next += 1;
        for _ in &self.rules[number].children {
            nodes.push(*next);
            self.instantiate(tree, next, equations);
        }
        let instance = |&(place, slot): &At| (nodes[place], slot);
        for (target, sources) in &self.rules[number].equations {
            equations.push((
                instance(target),
                (number + target.1) as i64,
                sources.iter().map(instance).collect(),
            ));
        }
    }

    fn is_strong(&self) -> bool {
        let mut merged: BTreeSet<(usize, usize, usize)> = BTreeSet::new();
        loop {
            let known = merged.len();
            for rule in &self.rules {
                let own = rule
                    .equations
                    .iter()
                    .flat_map(|(&to, from)| from.iter().map(move |&at| (to, at)));
                let mut needs: BTreeSet<(At, At)> = own.collect();
                for (&child, place) in rule.children.iter().zip(1..) {
                    let below = merged.iter().filter(|edge| edge.0 == child);
                    needs.extend(below.map(|&(_, from, to)| ((place, from), (place, to))));
                }
                for middle in Vec::from_iter(needs.iter().map(|edge| edge.0)) {
                    let onward: Vec<At> =
                        needs.iter().filter(|e| e.0 == middle).map(|e| e.1).collect();
                    let users: Vec<At> =
                        needs.iter().filter(|e| e.1 == middle).map(|e| e.0).collect();
                    needs.extend(
                        users.iter().flat_map(|&from| onward.iter().map(move |&to| (from, to))),
                    );
                }
                if needs.iter().any(|(from, to)| from == to) {
                    return false;
                }
                let through = needs
                    .iter()
                    .filter(|(from, to)| from.0 + to.0 == 0 && self.is_inherited(rule, *to));
                merged.extend(through.map(|(from, to)| (rule.head, from.1, to.1)));
            }
            if merged.len() == known {
                return true;
            }
        }
    }

    /// For a grammar that is not circular.
    fn class(&self) -> &'static str {
        let keeps_left = |rule: &Rule| {
            let mut equations = rule.equations.iter();
            equations.all(|(&to, from)| from.iter().all(|&source| self.is_left(rule, to, source)))
        };
        match () {
            _ if self.inherited.iter().all(|&count| count == 0) => "s-attributed",
            _ if self.rules.iter().all(keeps_left) => "l-attributed",
            _ if self.is_strong() => "strongly-non-circular",
            _ => "non-circular",
        }
    }
}

#[test]
fn class_circularity_and_values_agree_with_brute_force() {
    let mut verdicts: BTreeMap<&str, usize> = BTreeMap::new();
    for seed in 0..400 {
        let random = Random::new(seed);
        let text = random.text();
        let verdict = match grammar(&text) {
            Err(error) => {
                for error in
                    error.diagnostics().iter().filter(|d| d.severity() == sdtc::Severity::Error)
                {
                    let (_, input) = error.message().split_once("the input `").expect(&text);
                    let tokens = input.trim_end_matches('`').split(' ');
                    let tree: Vec<usize> =
                        tokens.map(|token| token[1..].parse().unwrap()).collect();
                    assert_eq!(random.value(&tree), None, "{error} in\n{text}");
                }
                "circular"
            }
            Ok(language) => {
                assert_eq!(language.class().to_string(), random.class(), "{text}");
                for tree in random.trees(0, DEPTH) {
                    let input: String = tree.iter().map(|rule| format!("t{rule} ")).collect();
                    let wanted = random.value(&tree).map(|value| format!("{value}\n"));
                    assert_eq!(Some(text_of(&language, &input)), wanted, "{input} in\n{text}");
                }
                random.class()
            }
        };
        *verdicts.entry(verdict).or_default() += 1;
    }
    assert!(verdicts.len() == 5 && verdicts.values().all(|&count| count >= 10), "{verdicts:?}");
}

impl Random {
    /// Empties each equation that the attributes in one slot do not need. Gives the attributes that are left.
    fn cut_down_to(&mut self, slot: usize) -> BTreeSet<At> {
        let owners = (0..self.total.len()).filter(|&symbol| slot < self.total[symbol]);
        let mut needed: BTreeSet<At> = owners.map(|symbol| (symbol, slot)).collect();
        for rule in self.rules.iter().cycle().take(self.rules.len() * 16) {
            for (&(place, slot), sources) in &rule.equations {
                if needed.contains(&(rule.symbol(place), slot)) {
                    needed.extend(sources.iter().map(|&(place, slot)| (rule.symbol(place), slot)));
                }
            }
        }
        for rule in &mut self.rules {
            let symbols = Vec::from_iter((0..=rule.children.len()).map(|at| rule.symbol(at)));
            let idle = rule
                .equations
                .iter_mut()
                .filter(|(at, _)| !needed.contains(&(symbols[at.0], at.1)));
            idle.for_each(|(_, sources)| sources.clear());
        }
        needed
    }
}

#[test]
fn the_proof_of_a_part_agrees_with_the_class_of_that_part_alone() {
    let mut verdicts = BTreeMap::new();
    for seed in 0..160 {
        let (mut random, slot) = (Random::new(seed), seed as usize / 4 % 3);
        let text = random.text();
        let Ok(language) = grammar(&text) else { continue };
        let verdict = |attributes: Vec<String>| {
            let mut options = sdtc::ViewOptions::default();
            options.attributes = attributes;
            let [proof, rules] =
                [sdtc::View::Proof, sdtc::View::Sdd].map(|it| language.view(it, &options));
            let proof = proof.ok()?.replace('\n', " ");
            assert_eq!(
                proof.contains("NOT ALLOWED"),
                proof.contains("is not L-attributed"),
                "{text}"
            );
            let class = match () {
                _ if proof.contains("is not L-attributed") => "neither",
                _ if proof.contains("is S-attributed") => "s-attributed",
                _ => "l-attributed",
            };
            Some((class, rules.unwrap().matches(" % ").count()))
        };
        let class_of = |language: &sdtc::Language| match language.class().to_string() {
            class if class.ends_with("attributed") => class,
            _ => "neither".into(),
        };
        assert_eq!(verdict(Vec::new()).unwrap().0, class_of(&language), "{text}");

        let Some((class, equations)) = verdict(vec![format!("a{slot}")]) else { continue };
        let needed = random.cut_down_to(slot);
        let wanted = match needed.iter().any(|&(symbol, slot)| slot < random.inherited[symbol]) {
            true => class_of(&grammar(&random.text()).unwrap()),
            false => "s-attributed".into(),
        };
        let defined = |rule: &Rule| {
            rule.equations.keys().filter(|at| needed.contains(&(rule.symbol(at.0), at.1))).count()
        };
        assert_eq!(
            (class, equations),
            (&*wanted, random.rules.iter().map(defined).sum()),
            "a{slot} in\n{text}"
        );
        *verdicts.entry(class).or_insert(0) += 1;
    }
    assert!(verdicts.len() == 3 && verdicts.values().all(|&count| count >= 3), "{verdicts:?}");
}
