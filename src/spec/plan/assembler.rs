//! Appends ops, hands out registers like a stack, and ties up jumps and calls.

use rustc_hash::FxHashMap;

use crate::spec::translator::bnf::{Production, Symbol};
use crate::spec::translator::value::{self, Value};
use crate::spec::translator::{Bytecode, Op, Register, Ty};
use crate::spec::typed::{Function, Local, Occurrence};
use crate::text::{Report, Span};

/// The index of a jump whose target is not known yet.
pub struct Jump(usize);

pub struct Assembler<'a> {
    bytecode: Bytecode,
    pub types: &'a [Ty],
    texts: FxHashMap<String, Value>,
    overflow: Option<Span>,
    /// The expression that the next ops come from.
    pub span: Span,
    /// The first free register. Values never change, so a name may share its value's register.
    pub top: usize,
    pub locals: FxHashMap<Local, Register>,
    pub attributes: FxHashMap<Occurrence, Register>,
    /// Which places of the current production hold a token.
    pub tokens: Vec<bool>,
}

impl<'a> Assembler<'a> {
    pub fn new(types: &'a [Ty]) -> Self {
        Assembler {
            bytecode: Bytecode::default(),
            types,
            texts: FxHashMap::default(),
            overflow: None,
            span: Span::default(),
            top: 0,
            locals: FxHashMap::default(),
            attributes: FxHashMap::default(),
            tokens: Vec::new(),
        }
    }

    /// Starts a routine that runs at a node of this production, and gives its first op.
    pub fn start_production(&mut self, production: &Production) -> u32 {
        let is_token = |place| matches!(production.symbol(place), Symbol::Token(_));
        self.tokens = (0..=production.body.len()).map(is_token).collect();
        self.span = production.span;
        self.start_routine()
    }

    fn start_routine(&mut self) -> u32 {
        self.top = 0;
        self.locals.clear();
        self.attributes.clear();
        self.here()
    }

    /// Adds the functions, and gives the first op of each. Until now, the target of a call was the
    /// number of its function.
    pub fn finish(mut self, functions: &[Function]) -> Result<(Bytecode, Vec<u32>), Report> {
        let entries: Vec<u32> = functions.iter().map(|function| self.function(function)).collect();
        for op in &mut self.bytecode.ops {
            if let Op::Call { target, .. } = op {
                *target = entries[*target as usize];
            }
        }
        match self.overflow {
            Some(span) => Err(Report::error(
                span,
                format!("this needs more than {} values at once", Register::MAX),
            )),
            None => Ok((self.bytecode, entries)),
        }
    }

    fn function(&mut self, function: &Function) -> u32 {
        let entry = self.start_routine();
        for parameter in 0..function.parameters {
            let register = self.reserve(1);
            self.locals.insert(parameter, register);
        }
        let from = self.operand(&function.body);
        self.emit(Op::Return { from });
        entry
    }

    /// Takes `count` registers, and gives the first.
    pub fn reserve(&mut self, count: usize) -> Register {
        let first = self.top;
        self.top += count;
        self.bytecode.frame_size = self.bytecode.frame_size.max(self.top);
        if self.top > Register::MAX.into() {
            self.overflow.get_or_insert(self.span);
            return 0;
        }
        first as Register
    }

    pub fn here(&self) -> u32 {
        self.bytecode.ops.len() as u32
    }

    pub fn emit(&mut self, op: Op) {
        self.bytecode.ops.push(op);
        self.bytecode.spans.push(self.span);
    }

    pub fn copy(&mut self, to: Register, from: Register) {
        if to != from {
            self.emit(Op::Move { to, from });
        }
    }

    pub fn jump(&mut self, op: Op) -> Jump {
        self.emit(op);
        Jump(self.bytecode.ops.len() - 1)
    }

    /// Makes the jumps go to the next op.
    pub fn land(&mut self, jumps: impl IntoIterator<Item = Jump>) {
        let here = self.here();
        for Jump(index) in jumps {
            *self.bytecode.ops[index].target_mut().expect("a jump has a target") = here;
        }
    }

    pub fn text(&mut self, text: &str) -> Value {
        *self.texts.entry(text.into()).or_insert_with(|| {
            self.bytecode.texts.push_str(text);
            value::run(self.bytecode.texts.len() - text.len(), text.len())
        })
    }
}
