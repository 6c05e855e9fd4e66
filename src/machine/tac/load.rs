//! Reads a listing: finds its functions, and gives each name a cell.
//!
//! A function is a label right after a `goto` that jumps over it, and ends at that `goto`'s label.
//! A name means the innermost declaration around it. Any other name that a function assigns is a
//! temporary of its own.

use rustc_hash::{FxHashMap, FxHashSet};

use super::syntax::{self, Line, Operand};
use super::value::Value;
use super::words::{self, Word};
use super::{CONSTANTS, Cell, Code, Function, Instruction, TOP_LEVEL, Variable};
use crate::ir::types::{Type, Types};
use crate::machine::MAX_REPORTS;
use crate::machine::errors::pasted_character;
use crate::text::{Report, Span};

/// Of all the functions together.
const MAX_CELLS: u64 = 1 << 28;
/// A name is looked up in each function around it.
const MAX_NESTING: usize = 1_000;

#[derive(Default)]
pub struct Loader<'a> {
    pub text: &'a str,
    pub functions: Vec<Function>,
    pub constants: Vec<Value>,
    /// For each line, the function that it is in.
    pub owners: Vec<u32>,
    /// Each label with its line, and its function if it starts one.
    pub labels: FxHashMap<&'a str, (u32, Option<u32>, Span)>,
    pub label_spans: Vec<(Span, u32)>,
    /// By function and name, with the declared type if there is one.
    cells: FxHashMap<(u32, &'a str), (Cell, Option<Type>)>,
    pub errors: Vec<Report>,
}

pub fn load(text: &str) -> Result<Code, Vec<Report>> {
    // Each takes some hundreds of bytes while it is loaded.
    const MAX_LINES: usize = 2_000_000;
    if let Some((end, _)) = text.match_indices('\n').nth(MAX_LINES) {
        let message = format!("the listing has more than {MAX_LINES} lines");
        return Err(vec![Report::error(Span::at(end as u32), message)]);
    }
    let mut types = Types::default();
    let Parsed { lines, spans, mut errors, doubtful } = parse_lines(text, &mut types);
    let mut loader = Loader { text, ..Loader::default() };
    loader.find_functions(&lines).map_err(|error| vec![error])?;
    loader.declare_variables(&lines, &types);
    for (line, owner) in lines.iter().zip(loader.owners.clone()) {
        if let Some(Operand::Name(name)) = line.output()
            && loader.find(owner, name.text).is_none()
        {
            loader.add_variable(owner, *name, None, &types);
        }
    }
    let instructions = lines
        .into_iter()
        .enumerate()
        .map(|(index, line)| loader.resolve(line, loader.owners[index]))
        .collect();
    let Loader { functions, constants, label_spans: labels, errors: of_names, .. } = loader;
    let is_sure = |error: &Report| {
        let may_be_misplaced = ["from_params", "goto"].iter().any(|word| doubtful.contains(word));
        !may_be_misplaced && !doubtful.contains(&text[error.span.range()])
    };
    errors.extend(of_names.into_iter().filter(is_sure));
    errors.truncate(MAX_REPORTS);
    match errors.is_empty() {
        true => Ok(Code { instructions, spans, labels, constants, functions, types }),
        false => Err(errors),
    }
}

#[derive(Default)]
struct Parsed<'a> {
    lines: Vec<Line<'a>>,
    spans: Vec<Span>,
    errors: Vec<Report>,
    /// The words of the lines that have errors. An error about one may only follow from those.
    doubtful: FxHashSet<&'a str>,
}

fn parse_lines<'a>(text: &'a str, types: &mut Types) -> Parsed<'a> {
    let (mut parsed, mut offset) = (Parsed::default(), 0);
    for line in text.split('\n') {
        let outcome = words::split(line, offset).and_then(|words| {
            let (Some(first), Some(last)) = (words.first(), words.last()) else { return Ok(()) };
            parsed.lines.push(syntax::parse(&words, types)?);
            parsed.spans.push(first.span.to(last.span));
            Ok(())
        });
        if let Err(error) = outcome {
            parsed.errors.push(pasted_character(line, offset).unwrap_or(error));
            parsed.doubtful.extend(line.split(|character| !words::is_name_part(character)));
        }
        if parsed.errors.len() == MAX_REPORTS {
            break;
        }
        offset += line.len() + 1;
    }
    parsed
}

impl<'a> Loader<'a> {
    fn find_functions(&mut self, lines: &[Line<'a>]) -> Result<(), Report> {
        let jumped_to: FxHashSet<&str> =
            lines.iter().filter_map(|line| Some(line.target()?.text)).collect();
        self.functions = vec![Function::default(), Function::default()];
        // The functions around the current line, each with the label that ends it.
        let mut open: Vec<(u32, Word)> = Vec::new();
        for (index, line) in lines.iter().enumerate() {
            if let Instruction::Label(label) = line {
                open.pop_if(|(_, end)| end.text == label.text);
                let is_generated = label
                    .text
                    .strip_prefix("LABEL")
                    .is_some_and(|rest| rest.parse::<u32>().is_ok());
                let mut function = None;
                if let Some(Instruction::Goto(end)) = lines[..index].last()
                    && !is_generated
                    && !jumped_to.contains(label.text)
                    && !self.labels.contains_key(end.text)
                {
                    if open.len() == MAX_NESTING {
                        let message = format!("functions are nested more than {MAX_NESTING} deep");
                        return Err(Report::error(label.span, message));
                    }
                    function = Some(self.functions.len() as u32);
                    let parent = open.last().map_or(TOP_LEVEL, |(outer, _)| *outer);
                    open.push((self.functions.len() as u32, *end));
                    self.functions.push(Function {
                        entry: index as u32,
                        parent,
                        ..Function::default()
                    });
                }
                self.label_spans.push((label.span, index as u32));
                if let Some((.., first)) =
                    self.labels.insert(label.text, (index as u32, function, label.span))
                {
                    self.errors.push(Report::repeated(label.text, label.span, first));
                }
            }
            self.owners.push(open.last().map_or(TOP_LEVEL, |(inner, _)| *inner));
        }
        Ok(())
    }

    fn declare_variables(&mut self, lines: &[Line<'a>], types: &Types) {
        let mut total = 0;
        for (index, line) in lines.iter().enumerate() {
            let owner = self.owners[index];
            let function = &mut self.functions[owner as usize];
            let (name, ty) = match line {
                Instruction::Declare { variable: Operand::Name(name), ty, .. } => (name, Some(*ty)),
                Instruction::FromParams(Operand::Name(name)) => {
                    if owner == TOP_LEVEL
                        || index as u32 != function.entry + 1 + function.parameters
                    {
                        self.errors.push(Report::error(
                            name.span,
                            "`from_params` must come right after a function's label",
                        ));
                    }
                    function.parameters += 1;
                    (name, None)
                }
                _ => continue,
            };
            // The course's own listings declare a name again for each block that has it.
            if let Some((_, first)) = self.cells.get(&(owner, name.text)) {
                if ty.is_none() || *first != ty {
                    self.errors.push(Report::error(
                        name.span,
                        format!("{} is already declared, as something else", name.quoted()),
                    ));
                }
                continue;
            }
            total += u64::from(ty.map_or(1, |ty| types.width(ty)));
            if total > MAX_CELLS {
                let message = format!("the variables take more than {MAX_CELLS} cells");
                return self.errors.push(Report::error(name.span, message));
            }
            self.add_variable(owner, *name, ty, types);
        }
    }

    fn add_variable(&mut self, owner: u32, name: Word<'a>, ty: Option<Type>, types: &Types) {
        let function = &mut self.functions[owner as usize];
        let (offset, stored) = (function.cells, ty.unwrap_or(Type::INT));
        function.cells += types.width(stored);
        function.variables.push(Variable { name: name.span, offset, ty });
        if types.cell(stored).map(Type::stored) != Some(Type::INT) {
            function.other_zeros.push((offset, stored));
        }
        let cell = Cell { function: owner, offset, is_flat: !stored.is_scalar() };
        self.cells.insert((owner, name.text), (cell, ty));
    }

    pub fn enclosing(&self, function: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(function), |&inner| {
            Some(self.functions[inner as usize].parent).filter(|&outer| outer != CONSTANTS)
        })
    }

    pub fn find(&self, function: u32, name: &str) -> Option<(Cell, Option<Type>)> {
        self.enclosing(function).find_map(|outer| {
            let is_visible = |(cell, ty): &(Cell, Option<Type>)| {
                outer == function
                    || ty.is_some()
                    || cell.offset < self.functions[outer as usize].parameters
            };
            self.cells.get(&(outer, name)).copied().filter(is_visible)
        })
    }
}
