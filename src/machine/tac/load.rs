//! Reads a listing: finds its functions, and gives each name a cell.
//!
//! A function is a label right after a `goto` that jumps over it, and ends at that `goto`'s label.
//! A name means the innermost declaration around it. Any other name that a function assigns is a
//! temporary of its own.

use rustc_hash::{FxHashMap, FxHashSet};

use super::syntax::{self, Line, Operand};
use super::value::Value;
use super::words::{self, Word};
use super::{CONSTANTS, Cell, Code, Function, Instruction, TOP_LEVEL};
use crate::ir::types::{Type, Types};
use crate::machine::{MAX_CELLS, MAX_LOAD_ERRORS};
use crate::text::{Report, Span, words::counted};

#[derive(Default)]
struct Loader<'a> {
    functions: Vec<Function>,
    parents: Vec<u32>,
    /// For each line, the function that it is in.
    owners: Vec<u32>,
    /// Each label with its line, and its function if it starts one.
    labels: FxHashMap<&'a str, (u32, Option<u32>, Span)>,
    /// By function and name, with the declared type if there is one.
    cells: FxHashMap<(u32, &'a str), (Cell, Option<Type>)>,
    cell_count: usize,
    errors: Vec<Report>,
}

pub fn load(text: &str) -> Result<Code, Vec<Report>> {
    let mut types = Types::default();
    let (lines, spans) = parse_lines(text, &mut types)?;
    let mut loader = Loader::default();
    loader.find_functions(&lines);
    loader.declare_variables(&lines, &types);
    for (line, owner) in lines.iter().zip(loader.owners.clone()) {
        assigned(line).inspect(|name| loader.add_temporary(owner, name.text));
    }
    let instructions = lines
        .into_iter()
        .enumerate()
        .map(|(index, line)| loader.resolve(line, loader.owners[index]))
        .collect();
    loader.errors.truncate(MAX_LOAD_ERRORS);
    if loader.errors.is_empty() {
        Ok(Code { instructions, spans, functions: loader.functions, types })
    } else {
        Err(loader.errors)
    }
}

fn parse_lines<'a>(
    text: &'a str,
    types: &mut Types,
) -> Result<(Vec<Line<'a>>, Vec<Span>), Vec<Report>> {
    let (mut lines, mut spans, mut errors, mut offset) = (Vec::new(), Vec::new(), Vec::new(), 0);
    for line in text.split('\n') {
        let parsed = words::split(line, offset).and_then(|words| {
            let (Some(first), Some(last)) = (words.first(), words.last()) else { return Ok(()) };
            spans.push(first.span.to(last.span));
            syntax::parse(&words, types).map(|line| lines.push(line))
        });
        errors.extend(parsed.err());
        if errors.len() == MAX_LOAD_ERRORS {
            break;
        }
        offset += line.len() + 1;
    }
    if errors.is_empty() { Ok((lines, spans)) } else { Err(errors) }
}

/// The name that a line gives a value to.
fn assigned<'a>(line: &Line<'a>) -> Option<Word<'a>> {
    use Instruction::*;
    let to = match line {
        Copy { to, .. }
        | Unary { to, .. }
        | Binary { to, .. }
        | Check { to, .. }
        | Load { to, .. } => to,
        AddressOf { to, .. }
        | NewArray { to, .. }
        | Allocate { to, .. }
        | Call { to: Some(to), .. } => to,
        Read { base, indices, .. } if indices.is_empty() => base,
        _ => return None,
    };
    match to {
        Operand::Name(name) => Some(*name),
        Operand::Constant(_) => None,
    }
}

fn jump_target<'a>(line: &Line<'a>) -> Option<&'a str> {
    match line {
        Instruction::Goto(target)
        | Instruction::If { target, .. }
        | Instruction::IfCompare { target, .. } => Some(target.text),
        _ => None,
    }
}

impl<'a> Loader<'a> {
    fn find_functions(&mut self, lines: &[Line<'a>]) {
        let jumped_to: FxHashSet<&str> = lines.iter().filter_map(jump_target).collect();
        self.functions = vec![Function::default(), Function::default()];
        self.parents = vec![CONSTANTS; 2];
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
                    function = Some(self.functions.len() as u32);
                    self.parents.push(open.last().map_or(TOP_LEVEL, |(outer, _)| *outer));
                    open.push((self.functions.len() as u32, *end));
                    self.functions.push(Function { entry: index as u32, ..Function::default() });
                }
                if let Some((.., first)) =
                    self.labels.insert(label.text, (index as u32, function, label.span))
                {
                    self.errors.push(Report::repeated(label.text, label.span, first));
                }
            }
            self.owners.push(open.last().map_or(TOP_LEVEL, |(inner, _)| *inner));
        }
    }

    fn declare_variables(&mut self, lines: &[Line<'a>], types: &Types) {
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
            self.cell_count += ty.map_or(1, |ty| types.width(ty) as usize);
            if self.cell_count > MAX_CELLS {
                return self.errors.push(Report::error(
                    name.span,
                    format!("the variables take more than {MAX_CELLS} cells"),
                ));
            }
            let cell = Cell {
                function: owner,
                offset: function.frame.len() as u32,
                is_flat: ty.is_some_and(|ty| !ty.is_scalar()),
            };
            Value::push_zeros(&mut function.frame, ty.unwrap_or(Type::INT), types);
            self.cells.insert((owner, name.text), (cell, ty));
        }
    }

    fn add_temporary(&mut self, function: u32, name: &'a str) {
        if self.find(function, name).is_none() {
            let cell = self.new_cell(function, Value::Int(0.0));
            self.cells.insert((function, name), (cell, None));
        }
    }

    fn new_cell(&mut self, function: u32, value: Value) -> Cell {
        let frame = &mut self.functions[function as usize].frame;
        frame.push(value);
        Cell { function, offset: frame.len() as u32 - 1, is_flat: false }
    }

    fn enclosing(&self, function: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(function), |&inner| {
            Some(self.parents[inner as usize]).filter(|&outer| outer != CONSTANTS)
        })
    }

    fn find(&self, function: u32, name: &str) -> Option<(Cell, Option<Type>)> {
        self.enclosing(function).find_map(|outer| {
            let is_visible = |(cell, ty): &(Cell, Option<Type>)| {
                outer == function
                    || ty.is_some()
                    || cell.offset < self.functions[outer as usize].parameters
            };
            self.cells.get(&(outer, name)).copied().filter(is_visible)
        })
    }

    fn cell(&mut self, operand: Operand, function: u32) -> Cell {
        let value = match operand {
            Operand::Constant(value) => value,
            Operand::Name(name) => match self.find(function, name.text) {
                Some((cell, _)) => return cell,
                None => {
                    self.errors.push(Report::error(
                        name.span,
                        format!("{} is never declared or assigned", name.quoted()),
                    ));
                    Value::Null
                }
            },
        };
        self.new_cell(CONSTANTS, value)
    }

    /// An operand that is read or written whole.
    fn scalar(&mut self, operand: Operand, function: u32) -> Cell {
        let name = if let Operand::Name(name) = operand { Some(name) } else { None };
        let cell = self.cell(operand, function);
        self.errors.extend(name.filter(|_| cell.is_flat).map(|name| {
            Report::error(
                name.span,
                format!("{} has several cells, so it needs an index", name.quoted()),
            )
        }));
        cell
    }

    fn scalars(&mut self, operands: Vec<Operand>, function: u32) -> Vec<Cell> {
        operands.into_iter().map(|operand| self.scalar(operand, function)).collect()
    }

    fn label(&mut self, name: Word, function: u32) -> u32 {
        let error = match self.labels.get(name.text) {
            Some(&(line, ..)) if self.owners[line as usize] == function => return line,
            Some(_) => Report::error(
                name.span,
                format!("the label {} is in another function", name.quoted()),
            ),
            None => self.undefined("label", name),
        };
        self.errors.push(error);
        0
    }

    fn callee(&mut self, name: Word, count: u32, caller: u32) -> u32 {
        let error = match self.labels.get(name.text) {
            Some(&(_, Some(callee), span)) => match self.functions[callee as usize].parameters {
                _ if self.enclosing(caller).all(|outer| outer != self.parents[callee as usize]) => {
                    Report::error(name.span, format!("{} is inside another function", name.quoted()))
                }
                wanted if wanted == count => return callee,
                wanted => Report::error(name.span, format!("{} takes {}, not {count}", name.quoted(), counted(wanted as usize, "argument")))
                    .note(span, "defined here"),
            },
            Some(_) => Report::error(name.span, format!("{} is not a function", name.quoted()))
                .help("a function's label comes right after a `goto` over its body, and nothing jumps to it"),
            None => self.undefined("function", name),
        };
        self.errors.push(error);
        TOP_LEVEL
    }

    fn undefined(&self, kind: &str, name: Word) -> Report {
        let known = self.labels.keys().copied().take_while(|_| self.errors.len() < MAX_LOAD_ERRORS);
        Report::error(name.span, format!("the {kind} {} is not defined", name.quoted()))
            .suggest(name.text, known)
    }

    fn resolve(&mut self, line: Line<'a>, f: u32) -> Instruction<Cell, u32> {
        use Instruction::*;
        match line {
            Declare { variable, ty, sizes } => {
                Declare { variable: self.cell(variable, f), ty, sizes: self.scalars(sizes, f) }
            }
            FromParams(parameter) => FromParams(self.scalar(parameter, f)),
            Copy { to, from } => Copy { to: self.scalar(to, f), from: self.scalar(from, f) },
            Unary { to, operator, operand } => {
                Unary { to: self.scalar(to, f), operator, operand: self.scalar(operand, f) }
            }
            Binary { to, operator, left, right } => Binary {
                to: self.scalar(to, f),
                operator,
                left: self.scalar(left, f),
                right: self.scalar(right, f),
            },
            Check { to, value, low, high } => Check {
                to: self.scalar(to, f),
                value: self.scalar(value, f),
                low: self.scalar(low, f),
                high: self.scalar(high, f),
            },
            Load { to, base, indices } => Load {
                to: self.scalar(to, f),
                base: self.cell(base, f),
                indices: self.scalars(indices, f),
            },
            Store { base, indices, from } => Store {
                base: self.cell(base, f),
                indices: self.scalars(indices, f),
                from: self.scalar(from, f),
            },
            AddressOf { to, base, indices } => AddressOf {
                to: self.scalar(to, f),
                base: self.cell(base, f),
                indices: self.scalars(indices, f),
            },
            NewArray { to, element, sizes } => {
                NewArray { to: self.scalar(to, f), element, sizes: self.scalars(sizes, f) }
            }
            Allocate { to, layout } => Allocate { to: self.scalar(to, f), layout },
            CopyCells { to, from, count } => CopyCells {
                to: self.scalar(to, f),
                from: self.scalar(from, f),
                count: self.scalar(count, f),
            },
            Label(_) => Label(f),
            Goto(target) => Goto(self.label(target, f)),
            If { test, when, target } => {
                If { test: self.scalar(test, f), when, target: self.label(target, f) }
            }
            IfCompare { operator, left, right, target } => IfCompare {
                operator,
                left: self.scalar(left, f),
                right: self.scalar(right, f),
                target: self.label(target, f),
            },
            Param(argument) => Param(self.scalar(argument, f)),
            Call { to, function, count } => Call {
                to: to.map(|to| self.scalar(to, f)),
                function: self.callee(function, count, f),
                count,
            },
            Return(value) => Return(value.map(|value| self.scalar(value, f))),
            Error(message) => Error(self.scalar(message, f)),
            Halt => Halt,
            SkipLine => SkipLine,
            Print(value) => Print(self.scalar(value, f)),
            PrintChar(code) => PrintChar(self.scalar(code, f)),
            Read { base: Operand::Name(name), indices, ty } if indices.is_empty() => {
                let declared = self.find(f, name.text).and_then(|(_, ty)| ty);
                Read {
                    base: self.scalar(Operand::Name(name), f),
                    indices: Vec::new(),
                    ty: ty.or(declared),
                }
            }
            Read { base, indices, ty } => {
                Read { base: self.cell(base, f), indices: self.scalars(indices, f), ty }
            }
        }
    }
}
