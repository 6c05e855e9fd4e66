//! What each instruction takes from the stack and gives to it, for the checker and for messages.

use std::ops::BitOr;

use super::instruction::Instruction;
use super::value::Value;

/// A set of kinds of value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Kinds(u8);

impl Kinds {
    pub const INTEGER: Kinds = Kinds(1);
    /// A number that is not whole.
    pub const FRACTION: Kinds = Kinds(2);
    pub const STRING: Kinds = Kinds(4);
    pub const STACK: Kinds = Kinds(8);
    pub const HEAP: Kinds = Kinds(16);
    pub const CODE: Kinds = Kinds(32);
    pub const UNDEFINED: Kinds = Kinds(64);
    pub const NUMBER: Kinds = Kinds(1 | 2);
    pub const ADDRESS: Kinds = Kinds(8 | 16);
    /// What `storen` will store.
    pub const DATA: Kinds = Kinds(1 | 2 | 4 | 64);
    pub const ANY: Kinds = Kinds(127);

    pub fn of(value: Value) -> Kinds {
        match value {
            _ if value.integer().is_some() => Kinds::INTEGER,
            _ if value.number().is_some() => Kinds::FRACTION,
            _ if value.string().is_some() => Kinds::STRING,
            _ if value.code().is_some() => Kinds::CODE,
            _ if value.heap().is_some() => Kinds::HEAP,
            Value::UNDEFINED => Kinds::UNDEFINED,
            _ => Kinds::STACK,
        }
    }

    pub fn overlaps(self, other: Kinds) -> bool {
        self.0 & other.0 != 0
    }

    pub fn is_within(self, other: Kinds) -> bool {
        self.0 & !other.0 == 0
    }

    pub fn name(self) -> &'static str {
        match self {
            Kinds::INTEGER => "an integer",
            Kinds::FRACTION => "a number that is not whole",
            Kinds::NUMBER => "a number",
            Kinds::STRING => "a string",
            Kinds::CODE => "the address of a label",
            Kinds::UNDEFINED => "an undefined value",
            Kinds::DATA => "a number or a string to store",
            _ if self.is_within(Kinds::ADDRESS) => "an address",
            _ if self.is_within(Kinds::NUMBER | Kinds::STRING) => "a number or a string",
            _ => "a value of another kind",
        }
    }
}

impl BitOr for Kinds {
    type Output = Kinds;

    fn bitor(self, other: Kinds) -> Kinds {
        Kinds(self.0 | other.0)
    }
}

pub struct Signature {
    /// Lowest first.
    pub takes: &'static [Kinds],
    pub gives: Option<Kinds>,
}

impl Instruction {
    /// Those that move a count of values, or call, do more than this says: see `is_regular`.
    pub fn signature(self) -> Signature {
        use Instruction::*;
        const INTEGER: Kinds = Kinds::INTEGER;
        const NUMBER: Kinds = Kinds::NUMBER;
        const STRING: Kinds = Kinds::STRING;
        const ADDRESS: Kinds = Kinds::ADDRESS;
        const ANY: Kinds = Kinds::ANY;
        let (takes, gives): (&[Kinds], _) = match self {
            Stop | Start | Nop | Return | WriteLn | PopSt | Err(_) | Jump(_) => (&[], None),
            PushN(_) | Dup(_) | Pop(_) | Copy(_) => (&[], None),
            Push(value) => (&[], Some(Kinds::of(value))),
            PushG(_) | PushL(_) => (&[], Some(ANY)),
            PushS(_) | Read => (&[], Some(STRING)),
            PushSp | PushFp | PushGp => (&[], Some(Kinds::STACK)),
            Alloc(_) | PushSt(_) => (&[], Some(Kinds::HEAP)),
            PushA(_) => (&[], Some(Kinds::CODE)),
            Add | Sub | Mul | Div | Mod | Inf | InfEq | Sup | SupEq => {
                (&[INTEGER, INTEGER], Some(INTEGER))
            }
            FAdd | FSub | FMul | FDiv => (&[NUMBER, NUMBER], Some(NUMBER)),
            FInf | FInfEq | FSup | FSupEq | And | Or => (&[NUMBER, NUMBER], Some(INTEGER)),
            Equal => (&[ANY, ANY], Some(INTEGER)),
            Not | Itof => (&[INTEGER], Some(INTEGER)),
            FCos | FSin | Check(_) => (&[NUMBER], Some(NUMBER)),
            Ftoi => (&[NUMBER], Some(INTEGER)),
            Stri => (&[INTEGER], Some(STRING)),
            Strf => (&[NUMBER], Some(STRING)),
            Atoi | StrLen | ChrCode => (&[STRING], Some(INTEGER)),
            Atof => (&[STRING], Some(NUMBER)),
            Concat => (&[STRING, STRING], Some(STRING)),
            CharAt => (&[STRING, NUMBER], Some(INTEGER)),
            Load(_) => (&[ADDRESS], Some(ANY)),
            LoadN => (&[ADDRESS, INTEGER], Some(ANY)),
            Padd => (&[ADDRESS, INTEGER], Some(ADDRESS)),
            Store(_) => (&[ADDRESS, ANY], None),
            StoreN => (&[ADDRESS, INTEGER, Kinds::DATA], None),
            AllocN => (&[INTEGER], Some(Kinds::HEAP)),
            StoreG(_) | StoreL(_) | Jz(_) | Free => (&[ANY], None),
            DupN | PopN | CopyN | WriteF => (&[NUMBER], None),
            WriteI | WriteChr => (&[INTEGER], None),
            WriteS => (&[STRING], None),
            Call => (&[Kinds::CODE], None),
            Swap => (&[ANY, ANY], None),
        };
        Signature { takes, gives }
    }

    /// Whether its signature is all that it does to the stack, and the next instruction can follow.
    pub fn is_regular(self) -> bool {
        use Instruction::*;
        let moves_many = matches!(self, PushN(_) | Dup(_) | Pop(_) | Copy(_) | DupN | PopN | CopyN);
        !moves_many && !matches!(self, Swap | Call | Start | Stop | Return | Err(_) | Jump(_))
    }

    /// Why a frame can lack values that the stack has.
    pub fn rule_of_frames(is_top_level: bool, fp: i64) -> Option<&'static str> {
        match is_top_level {
            true => (fp > 0).then_some("what was pushed before `start` cannot be popped"),
            false => Some(
                "a function cannot pop its arguments, but reads them with `pushl -1` and so on",
            ),
        }
    }

    /// The usual cure for giving it a value of the wrong kind.
    pub fn remedy(self, wanted: Kinds, found: Kinds) -> Option<&'static str> {
        use Instruction::*;
        let is_number = found.is_within(Kinds::NUMBER);
        Some(match (self, found) {
            (_, Kinds::UNDEFINED) => {
                "a cell is undefined until something is stored in it; only `pushn` fills with zeros"
            }
            (WriteI | WriteF, Kinds::STRING) => "`writes` writes a string",
            (WriteChr, Kinds::STRING) => "`writes` writes a string, and `chrcode` gives its code",
            (WriteI, Kinds::FRACTION) => "`writef` writes any number",
            (WriteS, _) if is_number => "`writei` and `writef` write a number",
            (Call, _) => "`pusha LABEL` goes right before `call`, after the arguments",
            (StoreN, _) if wanted == Kinds::DATA => "`padd` and then `store 0` stores an address",
            (StoreN | LoadN | Padd, Kinds::INTEGER) => {
                "the address comes before the index; `pushgp pushi N padd` gives that of global N"
            }
            (Store(_) | StoreN | LoadN | Padd, _) if wanted == Kinds::ADDRESS => {
                "the address is pushed first, then any index, and then any value"
            }
            (_, Kinds::STRING) if wanted.is_within(Kinds::NUMBER) => {
                "`atoi` and `atof` read a number from a string, and `chrcode` gives its first code"
            }
            (Add | Sub | Mul | Div | Inf | InfEq | Sup | SupEq, Kinds::FRACTION) => {
                "the instruction with an `f` before this name takes any number"
            }
            (_, Kinds::FRACTION) if wanted == Kinds::INTEGER => "`ftoi` drops the fraction",
            _ if wanted == Kinds::STRING && is_number => "`stri` and `strf` make a number a string",
            (Add | Sub, _) if found.is_within(Kinds::ADDRESS) => "`padd` moves an address",
            _ => return None,
        })
    }
}
