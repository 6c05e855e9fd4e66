//! Reads `.vm` text. It takes just what EWVM's parser takes, and goes on after an error.

use rustc_hash::FxHashMap;

use super::instruction::{Instruction, MNEMONICS, Syntax};
use super::syntax_errors;
use super::value::Value;
use super::{Code, Form};
use crate::machine::MAX_REPORTS;
use crate::machine::errors::{pasted_character, undefined_name};
use crate::text::{Report, Span, number};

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
        code: Code { form: Form::of(original), ..Code::default() },
        labels: FxHashMap::default(),
        jumps: Vec::new(),
    };
    let mut errors = Vec::new();
    while loader.skip_space() < text.len() && errors.len() < MAX_REPORTS {
        if loader.item().is_none() {
            errors.push(loader.give_up_line());
        }
    }
    loader.resolve_labels(&mut errors);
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
        loop {
            let at = self.skip_while(|byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n'));
            // A no-break space is what a space often becomes when it is copied from a page.
            if !self.eat("\u{a0}") {
                return at;
            }
            self.code.form.no_break_space.get_or_insert(at);
        }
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
    fn item(&mut self) -> Option<()> {
        let start = self.at;
        if self.eat("//") {
            self.skip_line();
            return Some(());
        }
        if let Some(label) = self.word().filter(|_| self.eat(":")) {
            let target = self.code.instructions.len() as u32;
            self.labels.insert(&self.text[label.range()], target);
            self.code.labels.push((label, target));
            return Some(());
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
                return Some(());
            }
        }
        self.at = start;
        None
    }

    fn operands(&mut self, syntax: Syntax) -> Option<Instruction> {
        if !matches!(syntax, Syntax::Plain(_)) {
            self.skip_space();
        }
        Some(match syntax {
            Syntax::Plain(instruction) => instruction,
            Syntax::IntegerValue => Instruction::Push(Value::from_number(self.integer()?)),
            Syntax::FloatValue => Instruction::Push(Value::from_number(self.float()?)),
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

    /// Explains the error at this place. The labels on its line get no errors of their own.
    fn give_up_line(&mut self) -> Report {
        let line_start = self.text[..self.at].rfind('\n').map_or(0, |end| end + 1);
        let is_on_line = |span: &Span| span.end as usize > line_start;
        let previous = self.code.spans.last().copied().filter(is_on_line);
        let error = syntax_errors::explain(self.original, self.at, previous);
        while self.jumps.pop_if(|jump| is_on_line(&jump.label)).is_some() {}
        self.skip_line();
        // Prose that strayed into the file can have such characters by right.
        let line = &self.original[line_start..self.at];
        let is_code = previous.is_some()
            || line.split_whitespace().next().and_then(syntax_errors::mnemonic_at).is_some();
        let error = pasted_character(line, line_start).filter(|_| is_code).unwrap_or(error);
        for (before, _) in self.text[line_start..self.at]
            .split_whitespace()
            .filter_map(|word| word.split_once(':'))
        {
            self.labels.entry(before).or_default();
        }
        error
    }

    fn resolve_labels(&mut self, errors: &mut Vec<Report>) {
        for Jump { index, label, instruction } in &self.jumps {
            match self.labels.get(&self.text[label.range()]) {
                Some(&target) => self.code.instructions[*index] = instruction(target),
                None if errors.len() >= MAX_REPORTS => return,
                None => {
                    let name = (&self.original[label.range()], *label);
                    errors.push(undefined_name("label", name, &self.code.labels, self.original));
                }
            }
        }
    }
}
