//! The instructions, and their names in the order in which EWVM's parser tries them.

use super::value::Value;

#[rustfmt::skip]
#[derive(Clone, Copy)]
pub enum Instruction {
    Stop, Start, Nop,
    Add, Sub, Mul, Div, Mod, Not, Inf, InfEq, Sup, SupEq, Equal, And, Or,
    FAdd, FSub, FMul, FDiv, FCos, FSin, FInf, FInfEq, FSup, FSupEq,
    Atoi, Atof, Itof, Ftoi, Stri, Strf, Concat, StrLen, CharAt, ChrCode,
    PushSp, PushFp, PushGp, LoadN, StoreN, Padd, AllocN, Free, PopSt,
    Swap, DupN, PopN, CopyN,
    Read, WriteI, WriteF, WriteS, WriteChr, WriteLn,
    Call, Return,
    /// Both `pushi` and `pushf`.
    Push(Value),
    PushN(i64), PushG(i64), PushL(i64), StoreG(i64), StoreL(i64), Load(i64), Store(i64),
    Dup(i64), Pop(i64), Copy(i64), Alloc(i64), PushSt(i64),
    /// These hold an index into one of the code's tables.
    PushS(u32), Err(u32), Check(u32),
    Jump(u32), Jz(u32), PushA(u32),
}

/// What follows an instruction's name.
#[derive(Clone, Copy)]
pub enum Syntax {
    Plain(Instruction),
    Integer(fn(i64) -> Instruction),
    IntegerValue,
    FloatValue,
    String(fn(u32) -> Instruction),
    Bounds,
    Label(fn(u32) -> Instruction),
}

impl Instruction {
    /// `pushf` goes by the name of `pushi`. Neither can fail but for lack of memory.
    pub fn name(self) -> &'static str {
        let is_mine = |syntax: &Syntax| {
            let sample = match *syntax {
                Syntax::Plain(instruction) => instruction,
                Syntax::Integer(instruction) => instruction(0),
                Syntax::IntegerValue | Syntax::FloatValue => Push(Value::ZERO),
                Syntax::String(instruction) | Syntax::Label(instruction) => instruction(0),
                Syntax::Bounds => Check(0),
            };
            std::mem::discriminant(&sample) == std::mem::discriminant(&self)
        };
        MNEMONICS.iter().find(|(_, syntax)| is_mine(syntax)).map_or("", |(name, _)| name)
    }
}

use Instruction::*;
use Syntax::{Integer, Plain};

/// A name needs no space after it, so each comes before those that it starts with.
#[rustfmt::skip]
pub const MNEMONICS: [(&str, Syntax); 77] = [
    ("stop", Plain(Stop)), ("start", Plain(Start)), ("nop", Plain(Nop)),
    ("add", Plain(Add)), ("sub", Plain(Sub)), ("mul", Plain(Mul)), ("div", Plain(Div)),
    ("mod", Plain(Mod)), ("not", Plain(Not)), ("and", Plain(And)), ("or", Plain(Or)),
    ("infeq", Plain(InfEq)), ("inf", Plain(Inf)), ("supeq", Plain(SupEq)), ("sup", Plain(Sup)),
    ("equal", Plain(Equal)),
    ("fadd", Plain(FAdd)), ("fsub", Plain(FSub)), ("fmul", Plain(FMul)), ("fdiv", Plain(FDiv)),
    ("fcos", Plain(FCos)), ("fsin", Plain(FSin)),
    ("finfeq", Plain(FInfEq)), ("finf", Plain(FInf)), ("fsupeq", Plain(FSupEq)), ("fsup", Plain(FSup)),
    ("atoi", Plain(Atoi)), ("atof", Plain(Atof)), ("itof", Plain(Itof)), ("ftoi", Plain(Ftoi)),
    ("stri", Plain(Stri)), ("strf", Plain(Strf)),
    ("concat", Plain(Concat)), ("strlen", Plain(StrLen)), ("charat", Plain(CharAt)),
    ("chrcode", Plain(ChrCode)),
    ("pushsp", Plain(PushSp)), ("pushfp", Plain(PushFp)), ("pushgp", Plain(PushGp)),
    ("loadn", Plain(LoadN)), ("storen", Plain(StoreN)), ("padd", Plain(Padd)),
    ("allocn", Plain(AllocN)), ("free", Plain(Free)), ("popst", Plain(PopSt)),
    ("swap", Plain(Swap)), ("dupn", Plain(DupN)), ("popn", Plain(PopN)), ("copyn", Plain(CopyN)),
    ("read", Plain(Read)), ("writei", Plain(WriteI)), ("writef", Plain(WriteF)),
    ("writes", Plain(WriteS)), ("writechr", Plain(WriteChr)), ("writeln", Plain(WriteLn)),
    ("call", Plain(Call)), ("return", Plain(Return)),
    ("pushi", Syntax::IntegerValue), ("pushn", Integer(PushN)), ("pushg", Integer(PushG)),
    ("pushl", Integer(PushL)), ("load", Integer(Load)), ("storel", Integer(StoreL)),
    ("storeg", Integer(StoreG)), ("store", Integer(Store)), ("dup", Integer(Dup)),
    ("pop", Integer(Pop)), ("copy", Integer(Copy)), ("alloc", Integer(Alloc)),
    ("pushst", Integer(PushSt)),
    ("pushf", Syntax::FloatValue), ("pushs", Syntax::String(PushS)), ("err", Syntax::String(Err)),
    ("check", Syntax::Bounds),
    ("jump", Syntax::Label(Jump)), ("jz", Syntax::Label(Jz)), ("pusha", Syntax::Label(PushA)),
];
