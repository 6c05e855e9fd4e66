//! Reads `.vm` text. It takes just what EWVM's parser takes, and goes on after an error.

use rustc_hash::FxHashMap;

use super::Code;
use super::instruction::{Instruction, MNEMONICS, Syntax};
use crate::machine::MAX_LOAD_ERRORS;
use crate::text::{Report, Span, number, words};

/// Operands past this cannot be told apart by any program that fits in memory.
const LARGEST_OPERAND: f64 = (1u64 << 60) as f64;

struct Loader<'a> {
    /// The text with its ASCII letters in lower case, so that offsets stay as they are.
    text: &'a str,
    original: &'a str,
    /// The stretches that EWVM leaves in their own case.
    quoted: Vec<Span>,
    at: usize,
    code: Code,
    labels: FxHashMap<&'a str, u32>,
    jumps: Vec<Jump>,
}

struct Jump {
    index: usize,
    label: Span,
    instruction: fn(u32) -> Instruction,
}

pub fn load(original: &str) -> Result<Code, Vec<Report>> {
    let text = &original.to_ascii_lowercase();
    let quoted = quoted_stretches(original);
    let mut loader = Loader {
        text,
        original,
        quoted,
        at: 0,
        code: Code::default(),
        labels: FxHashMap::default(),
        jumps: Vec::new(),
    };
    let mut errors = Vec::new();
    while loader.skip_space() < text.len() && errors.len() < MAX_LOAD_ERRORS {
        if let Err(error) = loader.item() {
            errors.push(error);
            loader.skip_line();
        }
    }
    if errors.is_empty() {
        errors = loader.resolve_labels();
    }
    if errors.is_empty() { Ok(loader.code) } else { Err(errors) }
}

/// EWVM pairs up the quotes on each line, also in comments, and folds the case of the rest.
fn quoted_stretches(text: &str) -> Vec<Span> {
    let (mut stretches, mut opening) = (Vec::new(), None);
    for (at, mark) in text.match_indices(['"', '\n', '\r', '\u{2028}', '\u{2029}']) {
        match (opening.take(), mark) {
            (Some(start), "\"") => stretches.push(Span::new(start, at + 1)),
            (None, "\"") => opening = Some(at),
            _ => {}
        }
    }
    stretches
}

impl<'a> Loader<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn skip_while(&mut self, is_skipped: impl Fn(u8) -> bool) -> usize {
        self.at += self.rest().bytes().take_while(|&byte| is_skipped(byte)).count();
        self.at
    }

    fn skip_space(&mut self) -> usize {
        self.skip_while(|byte| b" \t\r\n".contains(&byte))
    }

    fn skip_line(&mut self) {
        self.skip_while(|byte| byte != b'\n');
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let is_there = self.rest().starts_with(prefix);
        self.at += if is_there { prefix.len() } else { 0 };
        is_there
    }

    fn word(&mut self) -> Option<Span> {
        let (start, end) = (self.at, self.skip_while(|byte| byte.is_ascii_alphanumeric()));
        (end > start).then(|| Span::new(start, end))
    }

    /// A comment, a label or an instruction.
    fn item(&mut self) -> Result<(), Report> {
        let start = self.at;
        if self.eat("//") {
            self.skip_line();
            return Ok(());
        }
        if let Some(label) = self.word().filter(|_| self.eat(":")) {
            self.labels.insert(&self.text[label.range()], self.code.instructions.len() as u32);
            return Ok(());
        }
        let rest = &self.text[start..];
        let candidates = MNEMONICS
            .iter()
            .filter(|(name, _)| name.as_bytes()[0] == rest.as_bytes()[0] && rest.starts_with(name));
        for &(name, syntax) in candidates {
            self.at = start + name.len();
            if let Some(instruction) = self.operands(syntax) {
                self.code.instructions.push(instruction);
                self.code.spans.push(Span::new(start, self.at));
                return Ok(());
            }
        }
        self.at = start;
        Err(self.syntax_error())
    }

    fn operands(&mut self, syntax: Syntax) -> Option<Instruction> {
        if !matches!(syntax, Syntax::Plain(_)) {
            self.skip_space();
        }
        Some(match syntax {
            Syntax::Plain(instruction) => instruction,
            Syntax::IntegerValue => Instruction::Push(self.integer()?),
            Syntax::FloatValue => Instruction::Push(self.float()?),
            Syntax::Integer(instruction) => instruction(
                Some(self.integer()?)
                    .filter(|value| !value.is_nan())?
                    .clamp(-LARGEST_OPERAND, LARGEST_OPERAND) as i64,
            ),
            Syntax::String(instruction) => {
                let string = self.string()?;
                self.code.strings.push(string);
                instruction(self.code.strings.len() as u32 - 1)
            }
            Syntax::Bounds => {
                let low = self.integer()?;
                self.skip_space();
                self.eat(",").then(|| self.skip_space())?;
                let high = self.integer()?;
                self.code.bounds.push((low, high));
                Instruction::Check(self.code.bounds.len() as u32 - 1)
            }
            Syntax::Label(instruction) => {
                let label = self.word()?;
                self.jumps.push(Jump { index: self.code.instructions.len(), label, instruction });
                instruction(0)
            }
        })
    }

    fn sign_and_space(&mut self) {
        _ = self.eat("+") || self.eat("-");
        self.skip_space();
    }

    /// Space after a sign is allowed, and gives NaN.
    fn integer(&mut self) -> Option<f64> {
        let start = self.at;
        self.sign_and_space();
        (self.at < self.skip_while(|byte| byte.is_ascii_digit()))
            .then(|| number::integer_prefix(&self.text[start..self.at]))
    }

    /// Any one character may stand for the point, which is how `1e5` gets through.
    fn float(&mut self) -> Option<f64> {
        let start = self.at;
        self.sign_and_space();
        self.integer()?;
        let whole = self.at;
        self.at += self
            .rest()
            .chars()
            .next()
            .filter(|point| point.len_utf16() == 1)
            .map_or(0, char::len_utf8);
        if self.integer().is_none() {
            self.at = whole;
        }
        Some(number::float_prefix(&self.text[start..self.at]))
    }

    fn string(&mut self) -> Option<String> {
        let start = self.at;
        let length = self.rest().strip_prefix('"')?.find('"')?;
        self.at += length + 2;
        let written = &self.original[start + 1..][..length];
        let keeps_case = |offset: usize| {
            let next = self.quoted.partition_point(|stretch| stretch.end as usize <= offset);
            self.quoted.get(next).is_some_and(|stretch| stretch.start as usize <= offset)
        };
        // Only a string's first line can be inside a pair of quotes that is found on one line.
        let folded = written.split_inclusive('\n').scan(start + 1, |offset, line| {
            let kept = keeps_case(std::mem::replace(offset, *offset + line.len()));
            Some(if kept { line.into() } else { line.to_lowercase() })
        });
        Some(folded.collect::<String>().replace("\\n", "\n"))
    }

    fn syntax_error(&self) -> Report {
        let is_part = |character: char| !character.is_whitespace();
        let start = self.text[..self.at].trim_end_matches(|c: char| c.is_alphanumeric()).len();
        let end = self.at
            + self
                .rest()
                .find(|c| !is_part(c))
                .unwrap_or(self.rest().len())
                .max(self.rest().chars().next().map_or(0, char::len_utf8));
        let (span, word) = (Span::new(start, end), &self.text[start..end]);
        let wanted = match MNEMONICS
            .iter()
            .find(|(name, _)| *name == word)
            .map(|(_, syntax)| syntax)
        {
            Some(Syntax::Integer(_) | Syntax::IntegerValue) => "an integer",
            Some(Syntax::FloatValue) => "a number such as 1.5",
            Some(Syntax::String(_)) => "a string in double quotes",
            Some(Syntax::Bounds) => "two integers, with a comma between them",
            Some(Syntax::Label(_)) => "a label of letters and digits",
            Some(Syntax::Plain(_)) | None => {
                let message = format!(
                    "{} is not an instruction or a label",
                    words::quoted(&self.original[span.range()])
                );
                return Report::error(span, message)
                    .help("a label is letters and digits with `:` right after them, and a comment starts with `//`")
                    .suggest(word, MNEMONICS.iter().map(|(name, _)| *name));
            }
        };
        Report::error(span, format!("`{word}` needs {wanted}"))
    }

    fn resolve_labels(&mut self) -> Vec<Report> {
        let errors = self.jumps.iter().filter_map(|Jump { index, label, instruction }| {
            let name = &self.text[label.range()];
            let Some(&target) = self.labels.get(name) else {
                let message = format!(
                    "the label {} is not defined",
                    words::quoted(&self.original[label.range()])
                );
                return Some(
                    Report::error(*label, message).suggest(name, self.labels.keys().copied()),
                );
            };
            self.code.instructions[*index] = instruction(target);
            None
        });
        errors.take(MAX_LOAD_ERRORS).collect()
    }
}
