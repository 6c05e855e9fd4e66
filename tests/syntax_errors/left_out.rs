//! Leaves tokens out of the examples, at seeded places, and counts the errors.

use std::ops::Range;

use fancy_regex::Regex;
use fastrand::Rng;
use sdtc::Language;

use crate::errors;
use crate::support::*;

const KINDS: [(&str, &[&str]); 4] = [
    ("bracket", &["(", ")", "[", "]", "{", "}"]),
    ("quote", &["\"", "'"]),
    ("separator", &[",", ";", ":"]),
    ("block word", &["begin", "end", "then", "do", "of", "repeat", "until", "::", ":;"]),
];

struct Example {
    language: Language,
    text: String,
    /// Outside comments. A string gives only its quotes.
    tokens: Vec<Range<usize>>,
}

impl Example {
    fn all() -> Vec<Example> {
        let files = program_files().into_iter().filter(|path| has_output(path));
        let example = |path: std::path::PathBuf| {
            let extension = path.extension()?.to_str()?;
            let (language, text) =
                (Language::for_extension(extension)?, repository_text(path.to_str()?));
            let whole = match extension {
                "pas" => r"\{[^}]*\}|\(\*[\s\S]*?\*\)|//.*|'([^'\n]|'')*'",
                "f" => r"(?m)^[C*] .*|!.*|'([^'\n]|'')*'",
                "bobw" => r#""""[\s\S]*?"""|#.*|"([^"\\\n]|\\.)*""#,
                _ => r#"/\*[\s\S]*?\*/|//.*|"([^"\\\n]|\\.)*""#,
            };
            let mut tokens = Vec::new();
            for found in Regex::new(&format!(r"{whole}|\w+|:[=:;]|.")).unwrap().find_iter(&text) {
                let Range { start, end } = found.unwrap().range();
                match text[start..].starts_with(['"', '\'']) && !text[start..].starts_with("\"\"\"")
                {
                    true => tokens.extend([start..start + 1, end - 1..end]),
                    false => tokens.push(start..end),
                }
            }
            let is_short = text.lines().count() <= 120;
            (is_short && errors(&language, &text).is_empty()).then_some(Example {
                language,
                text,
                tokens,
            })
        };
        files.filter_map(example).collect()
    }

    fn pick(&self, random: &mut Rng, spellings: &[&str]) -> Option<Range<usize>> {
        let is_one = |token: &&Range<usize>| spellings.contains(&&self.text[(*token).clone()]);
        random.choice(Vec::from_iter(self.tokens.iter().filter(is_one))).cloned()
    }

    /// The lines of the errors once those tokens are spaces.
    fn error_lines(&self, left_out: &[&Range<usize>]) -> Vec<usize> {
        let mut text = self.text.clone();
        left_out.iter().for_each(|&it| text.replace_range(it.clone(), &" ".repeat(it.len())));
        errors(&self.language, &text).iter().map(|error| error.location().line()).collect()
    }

    fn line(&self, token: &Range<usize>) -> usize {
        self.text[..token.start].matches('\n').count() + 1
    }
}

#[test]
fn one_token_left_out_gets_one_error_near_its_place() {
    const TRIALS: usize = 200;
    let (examples, mut random) = (Example::all(), Rng::with_seed(1));
    for (kind, spellings) in KINDS {
        let trials = std::iter::repeat_with(|| {
            let example = random.choice(&examples)?;
            let token = example.pick(&mut random, spellings)?;
            let lines = example.error_lines(&[&token]);
            if lines.len() > 1 {
                let line = example.text.lines().nth(example.line(&token) - 1)?.trim();
                println!(
                    "{} errors without a `{}` of: {line}",
                    lines.len(),
                    &example.text[token.clone()]
                );
            }
            Some((lines.len() == 1, lines.first()?.abs_diff(example.line(&token)) <= 1))
        });
        let (single, near): (Vec<bool>, Vec<bool>) = trials.flatten().take(TRIALS).unzip();
        let [single, near] = [single, near].map(|all| all.iter().filter(|&&it| it).count());
        println!("{kind}: of {TRIALS}, {single} get one error, and {near} get it within a line");
        assert!(single * 100 >= TRIALS * 95 && near * 100 >= TRIALS * 80, "{kind}");
    }
}

#[test]
fn two_slips_far_apart_get_two_errors() {
    const TRIALS: usize = 200;
    let (examples, mut random) = (Example::all(), Rng::with_seed(2));
    let trials = std::iter::repeat_with(|| {
        let example = random.choice(&examples)?;
        let mut pick = || {
            let (_, spellings) = random.choice(KINDS)?;
            example.pick(&mut random, spellings)
        };
        let (first, second) = (pick()?, pick()?);
        let is_wrong = |token| example.error_lines(&[token]).len() == 1;
        (example.line(&first) + 10 <= example.line(&second)
            && is_wrong(&first)
            && is_wrong(&second))
        .then(|| example.error_lines(&[&first, &second]).len())
    });
    let counts = Vec::from_iter(trials.flatten().take(TRIALS));
    let [fewer, two] =
        [0..2, 2..3].map(|it| counts.iter().filter(|&count| it.contains(count)).count());
    println!("of {TRIALS}, {two} get two errors, and {fewer} get fewer");
    assert!(two * 100 >= TRIALS * 90);
}
