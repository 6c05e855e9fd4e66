//! Parses one line of a listing. A word is a keyword only where the shape of the line makes it one.

use super::Instruction;
use super::heap::Text;
use super::value::Value;
use super::words::{Kind, Word};
use crate::ir::operator::{Binary, Unary};
use crate::ir::types::{Layout, Type, Types};
use crate::text::{Report, Span, words};

const STATEMENTS: [&str; 13] = [
    "goto",
    "if",
    "param",
    "call",
    "return",
    "from_params",
    "print",
    "print_char",
    "read",
    "try_read",
    "copy",
    "error",
    "halt",
];
const MAX_TYPE_DEPTH: usize = 2_000;

pub enum Operand<'a> {
    Name(Word<'a>),
    Constant(Value),
}

pub type Line<'a> = Instruction<Operand<'a>, Word<'a>>;
type Parsed<T> = Result<T, Report>;

struct Parser<'a, 'w> {
    rest: &'w [Word<'a>],
    last: Span,
    types: &'w mut Types,
}

/// There is at least one word.
pub fn parse<'a>(words: &[Word<'a>], types: &mut Types) -> Parsed<Line<'a>> {
    let mut parser = Parser { rest: words, last: words[words.len() - 1].span, types };
    let line = parser.line()?;
    if parser.rest.is_empty() { Ok(line) } else { Err(parser.expected("the end of the line")) }
}

fn scalar_type(name: &str) -> Option<Type> {
    let number = Type::NAMES
        .iter()
        .position(|known| known.eq_ignore_ascii_case(name) && name.starts_with(char::is_lowercase));
    number.map(|number| Type(number as u32)).filter(|&ty| ty != Type::NULL && ty != Type::INVALID)
}

impl<'a> Parser<'a, '_> {
    fn peek(&self, ahead: usize) -> &'a str {
        self.rest.get(ahead).map_or("", |word| word.text)
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_there = self.peek(0) == text;
        self.rest = &self.rest[usize::from(is_there)..];
        is_there
    }

    fn expected(&self, what: &str) -> Report {
        match self.rest.first() {
            Some(found) => {
                Report::error(found.span, format!("expected {what}, found {}", found.quoted()))
            }
            None => Report::error(self.last, format!("expected {what} after this")),
        }
    }

    fn mark(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    fn take<T>(&mut self, what: &str, read: impl FnOnce(Word<'a>) -> Option<T>) -> Parsed<T> {
        let value = self.rest.first().copied().and_then(read).ok_or_else(|| self.expected(what))?;
        self.rest = &self.rest[1..];
        Ok(value)
    }

    fn name(&mut self) -> Parsed<Word<'a>> {
        self.take("a name", |word| (word.kind == Kind::Name && word.text != "null").then_some(word))
    }

    fn variable(&mut self) -> Parsed<Operand<'a>> {
        self.name().map(Operand::Name)
    }

    fn count(&mut self) -> Parsed<u32> {
        self.take("a count", |word| word.text.parse().ok())
    }

    fn is_signed_number(&self) -> bool {
        matches!(self.rest, [sign, digits, ..] if sign.text == "-" && digits.kind == Kind::Number && sign.span.end == digits.span.start)
    }

    fn operand(&mut self) -> Parsed<Operand<'a>> {
        let sign = if self.is_signed_number() && self.eat("-") { -1.0 } else { 1.0 };
        self.take("a name or a constant", |word| {
            Some(Operand::Constant(match word.kind {
                Kind::Mark => return None,
                Kind::Name if word.text == "null" => Value::Null,
                Kind::Name => return Some(Operand::Name(word)),
                Kind::String => {
                    Text::constant(&words::unescape(&word.text[1..word.text.len() - 1]))
                }
                Kind::Number if word.text.contains(['.', 'e']) => {
                    Value::Float(sign * word.text.parse::<f64>().ok()?)
                }
                Kind::Number => Value::Int(sign * word.text.parse::<f64>().ok()?),
            }))
        })
    }

    fn next_operand(&mut self) -> Parsed<Operand<'a>> {
        self.mark(",").and_then(|()| self.operand())
    }

    fn indices(&mut self) -> Parsed<Vec<Operand<'a>>> {
        let mut indices = Vec::new();
        while self.eat("[") {
            indices.push(self.operand()?);
            self.mark("]")?;
        }
        Ok(indices)
    }

    fn scalar_type(&mut self) -> Parsed<Type> {
        self.take("a type", |word| scalar_type(word.text))
    }

    /// As in `{int, string}[10]`. The records that are open are kept in a list, not by recursion.
    fn layout(&mut self) -> Parsed<Type> {
        let mut open: Vec<Vec<Type>> = Vec::new();
        loop {
            while self.peek(1) != "}" && open.len() < MAX_TYPE_DEPTH && self.eat("{") {
                open.push(Vec::new());
            }
            let mut ty = if self.eat("{") {
                self.mark("}").and_then(|()| self.intern(Layout::Record(Vec::new())))?
            } else {
                self.scalar_type()?
            };
            loop {
                while self.eat("[") {
                    let length = self.count()?;
                    ty = self.mark("]").and_then(|()| self.intern(Layout::Array(length, ty)))?;
                }
                let Some(mut fields) = open.pop() else { return Ok(ty) };
                fields.push(ty);
                if self.eat(",") {
                    open.push(fields);
                    break;
                }
                ty = self.mark("}").and_then(|()| self.intern(Layout::Record(fields)))?;
            }
        }
    }

    fn intern(&mut self, layout: Layout) -> Parsed<Type> {
        self.types.intern(layout).ok_or_else(|| Report::error(self.last, "this type is too large"))
    }

    fn line(&mut self) -> Parsed<Line<'a>> {
        if self.peek(1) == ":" {
            let label = self.name()?;
            return self.mark(":").map(|()| Instruction::Label(label));
        }
        if self.rest.iter().any(|word| word.text == "=") {
            return self.assignment();
        }
        if self.peek(0) == "{" || scalar_type(self.peek(0)).is_some() {
            let ty = self.layout()?;
            let variable = self.variable()?;
            return Ok(Instruction::Declare {
                variable,
                ty,
                sizes: if ty.is_scalar() { self.indices()? } else { Vec::new() },
            });
        }
        let keyword = self.name()?;
        Ok(match keyword.text {
            "goto" => Instruction::Goto(self.name()?),
            "if" => self.branch()?,
            "param" => Instruction::Param(self.operand()?),
            "call" => self.call(None)?,
            "return" => {
                Instruction::Return((!self.rest.is_empty()).then(|| self.operand()).transpose()?)
            }
            "from_params" => Instruction::FromParams(self.variable()?),
            "print" => Instruction::Print(self.operand()?),
            "print_char" => Instruction::PrintChar(self.operand()?),
            "read" if self.rest.is_empty() => Instruction::SkipLine,
            "read" => {
                let ty = self
                    .eat("(")
                    .then(|| self.scalar_type().and_then(|ty| self.mark(")").map(|()| ty)))
                    .transpose()?;
                Instruction::Read {
                    ty,
                    base: self.variable()?,
                    indices: self.indices()?,
                    may_end: false,
                }
            }
            "try_read" => Instruction::Read {
                ty: Some(Type::STRING),
                base: self.variable()?,
                indices: Vec::new(),
                may_end: true,
            },
            "copy" => Instruction::CopyCells {
                to: self.operand()?,
                from: self.next_operand()?,
                count: self.next_operand()?,
            },
            "error" => Instruction::Error(self.operand()?),
            "halt" => Instruction::Halt,
            other => {
                return Err(Report::error(
                    keyword.span,
                    format!("{} is not an instruction", keyword.quoted()),
                )
                .suggest(other, STATEMENTS));
            }
        })
    }

    fn branch(&mut self) -> Parsed<Line<'a>> {
        let when = !self.eat("False");
        let test = self.operand()?;
        if !when || self.peek(0) == "goto" {
            self.mark("goto")?;
            return Ok(Instruction::If { test, when, target: self.name()? });
        }
        let operator = self.take("a comparison or `goto`", |word| {
            Binary::from_symbol(word.text).filter(|op| op.is_comparison())
        })?;
        let right = self.operand()?;
        self.mark("goto")?;
        Ok(Instruction::IfCompare { operator, left: test, right, target: self.name()? })
    }

    fn call(&mut self, to: Option<Operand<'a>>) -> Parsed<Line<'a>> {
        let function = self.name()?;
        self.mark(",")?;
        Ok(Instruction::Call { to, function, count: self.count()? })
    }

    fn assignment(&mut self) -> Parsed<Line<'a>> {
        let (to, indices) = (self.variable()?, self.indices()?);
        self.mark("=")?;
        if !indices.is_empty() {
            return Ok(Instruction::Store { base: to, indices, from: self.operand()? });
        }
        if let Some(operator) = self.unary_operator() {
            return Ok(Instruction::Unary { to, operator, operand: self.operand()? });
        }
        let is_plain = self.rest.len() == 1
            || self.peek(1) == "["
            || self.rest.len() == 3 && Binary::from_symbol(self.peek(1)).is_some();
        Ok(if self.eat("&") {
            Instruction::AddressOf { to, base: self.variable()?, indices: self.indices()? }
        } else if !is_plain && self.eat("call") {
            self.call(Some(to))?
        } else if !is_plain && self.eat("new") {
            let (element, sizes) = (self.scalar_type()?, self.indices()?);
            if sizes.is_empty() {
                return Err(self.expected("`[`"));
            }
            Instruction::NewArray { to, element, sizes }
        } else if !is_plain && self.eat("alloc") {
            Instruction::Allocate { to, layout: self.layout()? }
        } else if !is_plain && self.eat("check") {
            Instruction::Check {
                to,
                value: self.operand()?,
                low: self.next_operand()?,
                high: self.next_operand()?,
            }
        } else {
            self.computation(to)?
        })
    }

    fn unary_operator(&mut self) -> Option<Unary> {
        let length = if self.peek(0) == "(" { 3 } else { 1 };
        let operand_words = self.rest.len().checked_sub(length)?;
        let is_one_operand = operand_words == 1 || operand_words == 2 && self.peek(length) == "-";
        let symbol: String = (0..length).map(|ahead| self.peek(ahead)).collect();
        let operator = Unary::from_symbol(&symbol).filter(|_| is_one_operand)?;
        self.rest = &self.rest[length..];
        Some(operator)
    }

    fn computation(&mut self, to: Operand<'a>) -> Parsed<Line<'a>> {
        let left = self.operand()?;
        Ok(match self.peek(0) {
            "" => Instruction::Copy { to, from: left },
            "[" => Instruction::Load { to, base: left, indices: self.indices()? },
            _ => {
                let operator = self.take("an operator", |word| Binary::from_symbol(word.text))?;
                Instruction::Binary { to, operator, left, right: self.operand()? }
            }
        })
    }
}
